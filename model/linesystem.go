package model

import (
	"cmp"
	"slices"
)

// LineSystem says how links are built and loaded. Like a Plant, it serves only estimates and GNPy.
type LineSystem struct {
	// The full load is so many channels, each launched at PowerDBm into a span of 20 dB.
	Channels   int     `json:"channels"`
	GBaud      float64 `json:"gbaud"`
	SpacingGHz float64 `json:"spacing_ghz"`
	PowerDBm   float64 `json:"power_dbm"`
	// ROADMPowerDBm is that of a channel which leaves a ROADM.
	ROADMPowerDBm float64 `json:"roadm_power_dbm"`
	// PowerRangeDB is the least and the most by which the launch power follows a span's loss, and its step.
	PowerRangeDB [3]float64 `json:"power_range_db"`
	// FixedGains is set if amplifiers keep the gain that a Part gives them, and not the power.
	FixedGains bool `json:"fixed_gains,omitempty"`

	// A fibre of MaxSpanKm or more is split, and a span is padded to MinSpanDB.
	MaxSpanKm float64 `json:"max_span_km"`
	MinSpanDB float64 `json:"min_span_db"`
	// InDB and OutDB are the losses of connectors, and AgeingDB what a span will have lost by the end of its life.
	InDB     float64 `json:"in_db"`
	OutDB    float64 `json:"out_db"`
	AgeingDB float64 `json:"ageing_db"`
	// ExtraGainDB is how far an amplifier may be driven beyond its flat gain.
	ExtraGainDB float64 `json:"extra_gain_db"`
	// RamanDBPerKm is the attenuation from which a fibre gets no Raman amplifier.
	RamanDBPerKm float64 `json:"raman_db_per_km"`

	// The first fibre serves where a Part names none.
	Fibres     []FibreType     `json:"fibres"`
	Amplifiers []AmplifierType `json:"amplifiers"`
	// Boosters and Preamplifiers, if set, list the only amplifiers that are chosen after a ROADM and before one.
	Boosters      []string `json:"boosters,omitempty"`
	Preamplifiers []string `json:"preamplifiers,omitempty"`
}

func (s *LineSystem) clone() *LineSystem {
	if s == nil {
		return nil
	}
	clone := *s
	clone.Fibres, clone.Amplifiers = slices.Clone(s.Fibres), slices.Clone(s.Amplifiers)
	clone.Boosters, clone.Preamplifiers = slices.Clone(s.Boosters), slices.Clone(s.Preamplifiers)
	for k, a := range s.Amplifiers {
		clone.Amplifiers[k].OSNR, clone.Amplifiers[k].Stages = slices.Clone(a.OSNR), slices.Clone(a.Stages)
	}
	return &clone
}

// FibreType is a kind of glass.
type FibreType struct {
	ID string `json:"id"`
	// Dispersion is in ps/nm/km, and Area the effective one in square micrometres.
	Dispersion float64 `json:"dispersion"`
	Area       float64 `json:"area"`
}

// NoiseModel tells how an amplifier's noise figure is found. The names are GNPy's.
type NoiseModel string

// The noise models.
const (
	// VariableGain has MinNFdB at its highest gain, and MaxNFdB at its lowest.
	VariableGain NoiseModel = "variable_gain"
	// FixedGain has MinNFdB.
	FixedGain NoiseModel = "fixed_gain"
	// DualStage is its two Stages. The first runs at its highest gain.
	DualStage NoiseModel = "dual_stage"
	// OpenROADM has the polynomial OSNR. The other two follow the masks of the Open ROADM agreement.
	OpenROADM             NoiseModel = "openroadm"
	OpenROADMPreamplifier NoiseModel = "openroadm_preamp"
	OpenROADMBooster      NoiseModel = "openroadm_booster"
)

// AmplifierType is a kind of amplifier.
type AmplifierType struct {
	ID          string     `json:"id"`
	Model       NoiseModel `json:"model"`
	MinGainDB   float64    `json:"min_gain_db"`
	MaxGainDB   float64    `json:"max_gain_db,omitempty"`
	MaxPowerDBm float64    `json:"max_power_dbm,omitempty"`
	MinNFdB     float64    `json:"min_nf_db,omitempty"`
	MaxNFdB     float64    `json:"max_nf_db,omitempty"`
	// OSNR gives that in dB from a channel's input power in dBm. The highest power comes first.
	OSNR   []float64 `json:"osnr,omitempty"`
	Stages []string  `json:"stages,omitempty"`
	Raman  bool      `json:"raman,omitempty"`
	// Auto is set if it may be chosen where a Part names none.
	Auto bool `json:"auto,omitempty"`
}

// DefaultLineSystem returns a full C band on ordinary equipment. The figures are those of the examples of GNPy, by the Telecom Infra Project.
func DefaultLineSystem() *LineSystem {
	return &LineSystem{
		Channels: 96, GBaud: 32, SpacingGHz: 50, ROADMPowerDBm: -20, PowerRangeDB: [3]float64{-2, 3, 0.5},
		MaxSpanKm: 150, MinSpanDB: 10, ExtraGainDB: 2.5, RamanDBPerKm: 0.25,
		Fibres: []FibreType{{"SSMF", 16.7, 83}, {"NZDF", 5, 72}, {"LOF", 22, 125}},
		Amplifiers: []AmplifierType{
			{ID: "std_low_gain", Model: VariableGain, MinGainDB: 8, MaxGainDB: 16, MaxPowerDBm: 23, MinNFdB: 6.5, MaxNFdB: 11, Auto: true},
			{ID: "std_medium_gain", Model: VariableGain, MinGainDB: 15, MaxGainDB: 26, MaxPowerDBm: 23, MinNFdB: 6, MaxNFdB: 10, Auto: true},
			{ID: "std_high_gain", Model: VariableGain, MinGainDB: 25, MaxGainDB: 35, MaxPowerDBm: 21, MinNFdB: 5.5, MaxNFdB: 7, Auto: true},
			{ID: "raman", Model: FixedGain, MinGainDB: 12, MaxGainDB: 12, MaxPowerDBm: 21, MinNFdB: -1},
			{ID: "raman+low", Model: DualStage, MinGainDB: 25, Stages: []string{"raman", "std_low_gain"}, Raman: true, Auto: true},
			{ID: "raman+medium", Model: DualStage, MinGainDB: 25, Stages: []string{"raman", "std_medium_gain"}, Raman: true, Auto: true},
			{ID: "medium+low", Model: DualStage, MinGainDB: 25, Stages: []string{"std_medium_gain", "std_low_gain"}, Auto: true},
		},
	}
}

// Amplifier returns the type with an id, or nil.
func (s *LineSystem) Amplifier(id string) *AmplifierType {
	for k := 0; s != nil && k < len(s.Amplifiers); k++ {
		if s.Amplifiers[k].ID == id {
			return &s.Amplifiers[k]
		}
	}
	return nil
}

func (s *LineSystem) check() error {
	const prefix, mostTypes = "optics.line_system.", 1000
	if s == nil {
		return nil
	}
	err := checkLimits(prefix,
		limit{"channels", float64(s.Channels), 1, 10_000}, limit{"gbaud", s.GBaud, 1, 1000}, limit{"spacing_ghz", s.SpacingGHz, s.GBaud, 10_000},
		limit{"power_dbm", s.PowerDBm, -50, 50}, limit{"roadm_power_dbm", s.ROADMPowerDBm, -50, 50},
		limit{"power_range_db[0]", s.PowerRangeDB[0], -50, 50}, limit{"power_range_db[1]", s.PowerRangeDB[1], s.PowerRangeDB[0], 50},
		limit{"power_range_db[2]", s.PowerRangeDB[2], 0, 50}, limit{"max_span_km", s.MaxSpanKm, 10, 1e5}, limit{"min_span_db", s.MinSpanDB, 0, 50},
		limit{"in_db", s.InDB, 0, 50}, limit{"out_db", s.OutDB, 0, 50}, limit{"ageing_db", s.AgeingDB, 0, 50},
		limit{"extra_gain_db", s.ExtraGainDB, 0, 50}, limit{"raman_db_per_km", s.RamanDBPerKm, 0, 50})
	if len(s.Fibres) == 0 || max(len(s.Fibres), len(s.Amplifiers)) > mostTypes {
		return fault(prefix+"fibres", "there must be a type of fibre, and at most %d types of fibre or of amplifier", mostTypes)
	}
	for i, f := range s.Fibres {
		err = cmp.Or(err, checkLimits(item(prefix+"fibres", i, "."), limit{"dispersion", f.Dispersion, -1000, 1000}, limit{"area", f.Area, 1, 1e6}))
	}
	for i, a := range s.Amplifiers {
		err = cmp.Or(err, s.checkAmplifier(item(prefix+"amplifiers", i, "."), a))
	}
	for _, id := range slices.Concat(s.Boosters, s.Preamplifiers) {
		if err == nil && s.Amplifier(id) == nil {
			err = fault(prefix+"amplifiers", "there is none of the type %q, to which the ROADMs are restricted", id)
		}
	}
	if err == nil && !slices.ContainsFunc(s.Amplifiers, func(a AmplifierType) bool { return a.Auto && !a.Raman }) {
		return fault(prefix+"amplifiers", "none may be chosen for an ordinary span")
	}
	return err
}

func (s *LineSystem) checkAmplifier(prefix string, a AmplifierType) error {
	limits := []limit{{"min_gain_db", a.MinGainDB, 0, MaxDB}}
	if a.Model != DualStage {
		limits = append(limits, limit{"max_gain_db", a.MaxGainDB, a.MinGainDB, MaxDB}, limit{"max_power_dbm", a.MaxPowerDBm, 1, 50}, limit{"min_nf_db", a.MinNFdB, -50, 50})
	}
	isSingle := func(id string) bool { return s.Amplifier(id) != nil && s.Amplifier(id).Model != DualStage }
	switch a.Model {
	case VariableGain:
		limits = append(limits, limit{"max_nf_db", a.MaxNFdB, a.MinNFdB, 50})
	case DualStage:
		if len(a.Stages) != 2 || !isSingle(a.Stages[0]) || !isSingle(a.Stages[1]) {
			return fault(prefix+"stages", "amplifier %q has %q; it needs two that are listed, each of one stage", a.ID, a.Stages)
		}
	case OpenROADM:
		if len(a.OSNR) == 0 || len(a.OSNR) > 10 {
			return fault(prefix+"osnr", "amplifier %q needs from 1 to 10 coefficients", a.ID)
		}
		for _, coefficient := range a.OSNR {
			limits = append(limits, limit{"osnr", coefficient, -1000, 1000})
		}
	case FixedGain, OpenROADMPreamplifier, OpenROADMBooster:
	default:
		return fault(prefix+"model", "amplifier %q has the unknown model %q", a.ID, a.Model)
	}
	return checkLimits(prefix, limits...)
}
