// Package gsnr estimates the signal quality of a link with the band full.
//
// It lays a link out in amplified spans, by the rules that GNPy's auto-design follows. It then carries one channel through them,
// and adds up two noises: the amplifiers' spontaneous emission, and the fibres' nonlinear interference by the
// Gaussian noise model (Poggiolini, 2012). Each is a fraction of the signal, in 0.1 nm, and a mean over the channels.
package gsnr

import (
	"cmp"
	"math"

	"github.com/otnplan/otnplan/model"
)

// Estimator holds a valid line system, and what it has worked out for it.
type Estimator struct {
	*model.LineSystem
	efficiencies map[glass]float64
}

// New returns one for the line system of some optics.
func New(optics *model.Optics) *Estimator {
	return &Estimator{cmp.Or(optics.LineSystem, model.DefaultLineSystem()), map[glass]float64{}}
}

// Link returns the GSNR in dB of a link's worse direction. It is rounded down to three decimals, and is never 0.
func (e *Estimator) Link(link model.Link) float64 {
	const lowest, step = -100, 0.001
	noise := 0.0
	for _, parts := range e.Directions(link) {
		noise = max(noise, e.noise(parts))
	}
	if !(noise < linear(-lowest)) {
		return lowest
	}
	return cmp.Or(min(model.MaxDB, math.Floor(-decibels(noise)*1000)/1000), -step)
}

// noise carries a channel along one direction.
func (e *Estimator) noise(parts []model.Part) (noise float64) {
	dBm := e.ROADMPowerDBm
	if parts[0].Kind == model.ROADM {
		dBm, parts = *cmp.Or(parts[0].PowerDB, &dBm), parts[1:]
	}
	parts = e.padded(amplified(parts))
	for i, part := range parts {
		switch part.Kind {
		case model.Amplifier:
			amplifier, outDBm := e.setUp(parts, i, dBm)
			noise += e.emission(amplifier, dBm, outDBm-dBm)
			dBm = outDBm
		case model.Fibre:
			noise += e.interference(part, dBm-part.PadDB-*part.InDB)
		}
		dBm -= e.loss(parts, i)
	}
	if dBm < e.ROADMPowerDBm { // with no preamplifier, the next link's booster gets less than it should
		booster := e.choose(e.Boosters, false, dBm, e.PowerDBm)
		noise += e.emission(booster, dBm, e.PowerDBm-dBm)
	}
	return noise
}

// emission returns the noise of an amplifier at some input power and gain.
func (e *Estimator) emission(a *model.AmplifierType, inDBm, gainDB float64) float64 {
	const photonsMW = 1.6e-6 // Planck's constant, times 193.2 THz, times 12.5 GHz
	return photonsMW * linear(e.noiseFigure(a, gainDB, inDBm)-inDBm)
}

func linear(db float64) float64 { return math.Pow(10, db/10) }

func decibels(ratio float64) float64 { return 10 * math.Log10(ratio) }
