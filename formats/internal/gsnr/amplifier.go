package gsnr

import (
	"cmp"
	"math"
	"slices"

	"github.com/otnplan/otnplan/model"
)

// setUp returns the type of the amplifier that is one of the parts, and the power at which a channel leaves it.
func (e *Estimator) setUp(parts []model.Part, i int, inDBm float64) (a *model.AmplifierType, outDBm float64) {
	part := parts[i]
	switch {
	case e.FixedGains && part.GainDB != nil:
		outDBm = inDBm + *part.GainDB
	case part.PowerDB != nil:
		outDBm = e.PowerDBm + *part.PowerDB
	case i == len(parts)-1:
		outDBm = e.PowerDBm + part.LossDB
	default:
		outDBm = e.launchPower(e.spanLoss(parts, i+1)) + part.LossDB
	}
	a = e.Amplifier(part.Type)
	if a != nil {
		return a, min(outDBm, e.saturation(a, e.design))
	}
	var only []string
	switch i {
	case 0:
		only = e.Boosters
	case len(parts) - 1:
		only = e.Preamplifiers
	}
	raman := i > 0 && parts[i-1].Kind == model.Fibre && parts[i-1].DBPerKm < e.RamanDBPerKm
	a = e.choose(only, raman, inDBm, outDBm)
	return a, min(outDBm, e.mostPower(a, inDBm))
}

// launchPower rises with the loss of the span, as the best power does.
func (e *Estimator) launchPower(lossDB float64) float64 {
	const usualDB, slope, finest = 20, 0.3, 0.01
	step := max(finest, e.PowerRangeDB[2])
	offset := step * math.RoundToEven(slope*(lossDB-usualDB)/step)
	return e.PowerDBm + min(max(offset, e.PowerRangeDB[0]), e.PowerRangeDB[1])
}

// choose returns the quietest amplifier among those that suit the gain and give the power, or that come nearest to it.
func (e *Estimator) choose(only []string, raman bool, inDBm, outDBm float64) *model.AmplifierType {
	const nearDB = 0.3
	candidates, gainDB := e.suited(only, raman, outDBm-inDBm), outDBm-inDBm
	strongest := math.Inf(-1)
	for _, a := range candidates {
		strongest = max(strongest, e.mostPower(a, inDBm))
	}
	needed := outDBm
	if strongest <= outDBm {
		needed = strongest - nearDB
	}
	candidates = slices.DeleteFunc(candidates, func(a *model.AmplifierType) bool { return e.mostPower(a, inDBm) <= needed })
	noise := func(a *model.AmplifierType) float64 { return e.emission(a, inDBm, gainDB, e.design) }
	return slices.MinFunc(candidates, func(x, y *model.AmplifierType) int { return cmp.Compare(noise(x), noise(y)) })
}

// suited lists the amplifiers that may be chosen, and are not meant for a much higher gain. Failing those, it lists any that may be chosen.
func (e *Estimator) suited(only []string, raman bool, gainDB float64) []*model.AmplifierType {
	const paddingDB = 3 // that an ordinary one may take at its input
	var suited, ordinary []*model.AmplifierType
	for k := range e.Amplifiers {
		a := &e.Amplifiers[k]
		allowed := slices.Contains(only, a.ID) || (len(only) == 0 && a.Auto)
		if allowed && !a.Raman {
			ordinary = append(ordinary, a)
		}
		if allowed && ((a.Raman && raman && gainDB > a.MinGainDB) || (!a.Raman && gainDB+paddingDB > a.MinGainDB)) {
			suited = append(suited, a)
		}
	}
	switch {
	case len(suited) > 0:
		return suited
	case len(ordinary) > 0:
		return ordinary
	}
	return e.suited(nil, raman, gainDB)
}

// stages returns those of an amplifier: itself, or its two.
func (e *Estimator) stages(a *model.AmplifierType) []*model.AmplifierType {
	if a.Model != model.DualStage {
		return []*model.AmplifierType{a}
	}
	return []*model.AmplifierType{e.Amplifier(a.Stages[0]), e.Amplifier(a.Stages[1])}
}

// saturation returns the most power that an amplifier gives each channel.
func (e *Estimator) saturation(a *model.AmplifierType, l load) float64 {
	stages := e.stages(a)
	return stages[len(stages)-1].MaxPowerDBm - decibels(l.channels)
}

// mostPower also minds its gain.
func (e *Estimator) mostPower(a *model.AmplifierType, inDBm float64) float64 {
	outDBm := inDBm + e.ExtraGainDB
	for _, stage := range e.stages(a) {
		outDBm += stage.MaxGainDB
	}
	return min(outDBm, e.saturation(a, e.design))
}

// noiseFigure is in dB, at some gain and some input power in dBm. Below its lowest gain an amplifier is padded at its input, which adds as much.
func (e *Estimator) noiseFigure(a *model.AmplifierType, gainDB, per50GHz float64) float64 {
	const osnrAtOneMW = 58 // in dB, of an amplifier with a noise figure of 0 dB
	padDB := max(0, a.MinGainDB-gainDB)
	switch a.Model {
	case model.DualStage:
		first, second := e.Amplifier(a.Stages[0]), e.Amplifier(a.Stages[1])
		return cascade(e.noiseFigure(first, first.MaxGainDB, per50GHz), first.MaxGainDB, e.noiseFigure(second, gainDB-first.MaxGainDB, per50GHz))
	case model.VariableGain:
		return padDB + twoCoils(a, gainDB+padDB)
	case model.OpenROADM:
		osnr := 0.0
		for _, coefficient := range a.OSNR {
			osnr = osnr*per50GHz + coefficient
		}
		return padDB + per50GHz + osnrAtOneMW - osnr
	case model.OpenROADMPreamplifier:
		return padDB + per50GHz + osnrAtOneMW - min((4*per50GHz+275)/7, 33)
	case model.OpenROADMBooster:
		return -model.MaxDB // its noise counts as the ROADM's
	}
	return padDB + a.MinNFdB
}

// cascade is Friis's formula for two stages, in dB.
func cascade(firstNF, firstGain, secondNF float64) float64 {
	return decibels(linear(firstNF) + linear(secondNF-firstGain))
}

// twoCoils returns the noise figure of an amplifier that lowers its gain by an attenuator between two coils. The second coil's
// share then grows by 2 dB for each dB of gain that is given up. The figures at both ends of the range fix the two shares.
func twoCoils(a *model.AmplifierType, gainDB float64) float64 {
	growth := func(gain float64) float64 { return linear(a.MaxGainDB - gain + max(0, a.MaxGainDB-gain)) }
	if a.MaxGainDB == a.MinGainDB {
		return a.MinNFdB
	}
	second := (linear(a.MaxNFdB) - linear(a.MinNFdB)) / (growth(a.MinGainDB) - 1)
	first := max(0, linear(a.MinNFdB)-second)
	return decibels(first + second*growth(gainDB))
}
