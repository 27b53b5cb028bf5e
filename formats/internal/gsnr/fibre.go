package gsnr

import (
	"math"

	"github.com/otnplan/otnplan/model"
)

// FibreType returns the one with an id, or else the first.
func (e *Estimator) FibreType(id string) model.FibreType {
	for _, f := range e.Fibres {
		if f.ID == id {
			return f
		}
	}
	return e.Fibres[0]
}

// glass is all that the interference in a long fibre depends on, beside the power.
type glass struct {
	model.FibreType
	dbPerKm float64
	load
}

// interference returns the noise of a fibre into which each channel is launched at some power.
func (e *Estimator) interference(fibre model.Part, dBm float64, l load) float64 {
	const leastDBPerKm = 0.01 // the closed form needs a loss
	g := glass{e.FibreType(fibre.Type), max(leastDBPerKm, fibre.DBPerKm), l}
	if e.efficiencies[g] == 0 {
		e.efficiencies[g] = g.efficiency()
	}
	spentWatts := linear(dBm) / 1000 * (1 - linear(-g.dbPerKm*fibre.Km))
	return e.efficiencies[g] * spentWatts * spentWatts
}

// efficiency returns the noise of an endless fibre per watt squared. It sums what each channel does to each, and is in SI units.
func (g glass) efficiency() float64 {
	const (
		wavelength, lightSpeed = 1550e-9, 299_792_458
		nonlinearIndex         = 2.6e-20 // of silica
		referenceBand          = 12.5e9
		leastDispersion        = 0.1 // the closed form needs some
		self, cross            = 16.0 / 27, 32.0 / 27
	)
	gamma := 2 * math.Pi * nonlinearIndex / (wavelength * g.Area * 1e-12)
	beta2 := max(leastDispersion, math.Abs(g.Dispersion)) * 1e-6 * wavelength * wavelength / (2 * math.Pi * lightSpeed)
	length := 1000 * decibels(math.E) / g.dbPerKm
	baud := g.gbaud * 1e9

	// overlap is what a channel that lies so many places away contributes.
	overlap := func(places float64) float64 {
		offset, scale := places*g.spacingGHz*1e9, math.Pi*math.Pi*length*beta2*baud
		return (math.Asinh(scale*(offset+baud/2)) - math.Asinh(scale*(offset-baud/2))) / 2
	}
	sum := self * overlap(0)
	for places := 1.0; places < g.channels; places++ {
		sum += cross * g.neighbours(places) * overlap(places)
	}
	return gamma * gamma * length * sum * referenceBand / (2 * math.Pi * beta2 * baud * baud * baud)
}

// neighbours returns how many channels lie so many places away from the one that counts.
func (l load) neighbours(places float64) float64 {
	switch {
	case !l.central:
		return 2 * (l.channels - places) / l.channels
	case 2*places <= l.channels:
		return 2
	}
	return 0
}
