// Package gsnr estimates the signal quality of a link with the band full.
//
// It lays a link out in amplified spans, by the rules that GNPy's auto-design follows. It then carries one channel through them,
// and adds up two noises: the amplifiers' spontaneous emission, and the fibres' nonlinear interference by the
// Gaussian noise model (Poggiolini, 2012). Each is a fraction of the signal, in 0.1 nm.
package gsnr

import (
	"cmp"
	"math"

	"github.com/otnplan/otnplan/model"
)

// Estimator holds a valid line system, and what it has worked out for it.
type Estimator struct {
	*model.LineSystem
	// design is the load for which amplifiers are chosen and set.
	design       load
	efficiencies map[glass]float64
}

// load is like channels that fill the band.
type load struct {
	channels, gbaud, spacingGHz float64
	// central is set for the channel in the middle, which suffers the most. Otherwise it is their mean that counts.
	central bool
}

// New returns one for the line system of some optics.
func New(optics *model.Optics) *Estimator {
	s := cmp.Or(optics.LineSystem, model.DefaultLineSystem())
	return &Estimator{s, load{channels: float64(s.Channels), gbaud: s.GBaud, spacingGHz: s.SpacingGHz}, map[glass]float64{}}
}

// Link returns the GSNR in dB of a link's worse direction. It is rounded down to three decimals, and is never 0.
func (e *Estimator) Link(link model.Link) float64 {
	const step = 0.001
	return cmp.Or(math.Floor(e.worse(link, e.design)*1000)/1000, -step)
}

// worse returns the GSNR of a link's worse direction under some load.
func (e *Estimator) worse(link model.Link, l load) float64 {
	const lowestDB, highestDB = -100, 100
	noise := linear(-highestDB)
	for _, parts := range e.Directions(link) {
		noise = max(noise, e.noise(parts, l))
	}
	if !(noise < linear(-lowestDB)) {
		return lowestDB
	}
	return -decibels(noise)
}

// noise carries a channel along one direction. The gains are those of the design, unless the load saturates an amplifier.
func (e *Estimator) noise(parts []model.Part, l load) (noise float64) {
	designedDBm := e.ROADMPowerDBm
	if parts[0].Kind == model.ROADM {
		designedDBm, parts = *cmp.Or(parts[0].PowerDB, &designedDBm), parts[1:]
	}
	dBm := designedDBm
	parts = e.padded(amplified(parts))
	for i, part := range parts {
		switch part.Kind {
		case model.Amplifier:
			amplifier, outDBm := e.setUp(parts, i, designedDBm)
			gainDB := min(outDBm-designedDBm, e.saturation(amplifier, l)-dBm)
			noise += e.emission(amplifier, dBm, gainDB, l)
			designedDBm, dBm = outDBm, dBm+gainDB
		case model.Fibre:
			noise += e.interference(part, dBm-part.PadDB-*part.InDB, l)
		}
		designedDBm, dBm = designedDBm-e.loss(parts, i), dBm-e.loss(parts, i)
	}
	if dBm < e.ROADMPowerDBm { // with no preamplifier, the next link's booster gets less than it should
		booster := e.choose(e.Boosters, false, dBm, e.PowerDBm)
		noise += e.emission(booster, dBm, e.PowerDBm-dBm, l)
	}
	return noise
}

// emission returns the noise of an amplifier at some input power and gain.
func (e *Estimator) emission(a *model.AmplifierType, inDBm, gainDB float64, l load) float64 {
	const photonsMW = 1.6e-6 // Planck's constant, times 193.2 THz, times 12.5 GHz
	return photonsMW * linear(e.noiseFigure(a, gainDB, l.per50GHz(inDBm))-inDBm)
}

// per50GHz returns a channel's power in that width.
func (l load) per50GHz(dBm float64) float64 { return dBm + decibels(50/l.spacingGHz) }

func linear(db float64) float64 { return math.Pow(10, db/10) }

func decibels(ratio float64) float64 { return 10 * math.Log10(ratio) }
