package gnpyout

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/otnplan/otnplan/model"
)

type equipment struct {
	Amplifiers   []amplifier   `json:"Edfa"`
	Fibres       []fibre       `json:"Fiber"`
	Spans        []spanRules   `json:"Span"`
	ROADMs       []roadm       `json:"Roadm"`
	Loads        []load        `json:"SI"`
	Transceivers []transceiver `json:"Transceiver"`
}

type amplifier struct {
	Variety  string           `json:"type_variety"`
	Model    model.NoiseModel `json:"type_def"`
	MinGain  float64          `json:"gain_min"`
	MaxGain  float64          `json:"gain_flatmax,omitempty"`
	MaxPower float64          `json:"p_max,omitempty"`
	MinNF    *float64         `json:"nf_min,omitempty"`
	MaxNF    *float64         `json:"nf_max,omitempty"`
	FixedNF  *float64         `json:"nf0,omitempty"`
	OSNR     []float64        `json:"nf_coef,omitempty"`
	First    string           `json:"preamp_variety,omitempty"`
	Second   string           `json:"booster_variety,omitempty"`
	Raman    bool             `json:"raman,omitempty"`
	Auto     bool             `json:"allowed_for_design"`
	LowHz    float64          `json:"f_min,omitempty"`
	HighHz   float64          `json:"f_max,omitempty"`
}

type fibre struct {
	Variety    string  `json:"type_variety"`
	Dispersion float64 `json:"dispersion"`
	Area       float64 `json:"effective_area"`
	PMD        float64 `json:"pmd_coef"`
}

type spanRules struct {
	PowerMode   bool       `json:"power_mode"`
	PowerRange  [3]float64 `json:"delta_power_range_db"`
	RamanLoss   float64    `json:"max_fiber_lineic_loss_for_raman"`
	ExtraGain   float64    `json:"target_extended_gain"`
	MaxLength   float64    `json:"max_length"`
	LengthUnits string     `json:"length_units"`
	MaxLoss     float64    `json:"max_loss"`
	Padding     float64    `json:"padding"`
	Ageing      float64    `json:"EOL"`
	ConIn       float64    `json:"con_in"`
	ConOut      float64    `json:"con_out"`
}

type roadm struct {
	Variety      string       `json:"type_variety"`
	Power        float64      `json:"target_pch_out_db"`
	AddDrop      float64      `json:"add_drop_osnr"`
	PMD          float64      `json:"pmd"`
	PDL          float64      `json:"pdl"`
	Restrictions restrictions `json:"restrictions"`
}

type restrictions struct {
	Preamplifiers []string `json:"preamp_variety_list"`
	Boosters      []string `json:"booster_variety_list"`
}

type load struct {
	LowHz      float64    `json:"f_min"`
	HighHz     float64    `json:"f_max"`
	Baud       float64    `json:"baud_rate"`
	Spacing    float64    `json:"spacing"`
	Power      float64    `json:"power_dbm"`
	TxPower    float64    `json:"tx_power_dbm"`
	PowerRange [3]float64 `json:"power_range_db"`
	RollOff    float64    `json:"roll_off"`
	TxOSNR     float64    `json:"tx_osnr"`
	Margin     float64    `json:"sys_margins"`
}

type transceiver struct {
	Variety   string `json:"type_variety"`
	Frequency band   `json:"frequency"`
	Modes     []mode `json:"mode"`
}

type band struct {
	LowHz  float64 `json:"min"`
	HighHz float64 `json:"max"`
}

type mode struct {
	Format  string  `json:"format"`
	Baud    float64 `json:"baud_rate"`
	OSNR    float64 `json:"OSNR"`
	BitRate float64 `json:"bit_rate"`
	RollOff float64 `json:"roll_off"`
	TxOSNR  float64 `json:"tx_osnr"`
	Spacing float64 `json:"min_spacing"`
	Cost    float64 `json:"cost"`
}

const (
	rollOff = 0.15
	// noiseless is the OSNR of the transmitters, whose noise is in that of adding and dropping.
	noiseless = 100
	// usualPMD and usualMaxLoss are figures that GNPy wants, and that decide nothing here.
	usualPMD, usualMaxLoss = 1.265e-15, 28
)

func (x *exporter) equipment() equipment {
	s, optics := x.line.LineSystem, x.Optics
	lowHz := math.Round(optics.LowestTHz() * 1e12)
	loaded := band{lowHz, lowHz + float64(s.Channels)*s.SpacingGHz*1e9}
	whole := band{lowHz, max(loaded.HighHz, lowHz+float64(optics.Slots)*model.SlotGHz*1e9)}
	e := equipment{
		Spans: []spanRules{{
			PowerMode: !s.FixedGains, PowerRange: s.PowerRangeDB, RamanLoss: s.RamanDBPerKm, ExtraGain: s.ExtraGainDB,
			MaxLength: s.MaxSpanKm, LengthUnits: "km", MaxLoss: usualMaxLoss, Padding: s.MinSpanDB, Ageing: s.AgeingDB, ConIn: s.InDB, ConOut: s.OutDB,
		}},
		ROADMs: []roadm{{
			Variety: "default", Power: s.ROADMPowerDBm, AddDrop: cmp.Or(optics.AddDropGSNRdB, noiseless),
			Restrictions: restrictions{append([]string{}, s.Preamplifiers...), append([]string{}, s.Boosters...)},
		}},
		Loads: []load{{
			LowHz: loaded.LowHz, HighHz: loaded.HighHz, Baud: s.GBaud * 1e9, Spacing: s.SpacingGHz * 1e9, Power: s.PowerDBm, TxPower: s.PowerDBm,
			PowerRange: [3]float64{0, 0, 1}, RollOff: rollOff, TxOSNR: noiseless, Margin: optics.MarginDB,
		}},
		Transceivers: x.transceivers(loaded),
	}
	for _, f := range s.Fibres {
		e.Fibres = append(e.Fibres, fibre{f.ID, f.Dispersion / 1e6, f.Area / 1e12, usualPMD})
	}
	for _, a := range s.Amplifiers {
		e.Amplifiers = append(e.Amplifiers, newAmplifier(a, whole))
	}
	return e
}

// newAmplifier returns one that covers a band.
func newAmplifier(a model.AmplifierType, covered band) amplifier {
	const guardHz, usualLowHz, usualHighHz = 25e9, 191.275e12, 196.125e12
	out := amplifier{Variety: a.ID, Model: a.Model, MinGain: a.MinGainDB, MaxGain: a.MaxGainDB, MaxPower: a.MaxPowerDBm, OSNR: a.OSNR, Raman: a.Raman, Auto: a.Auto}
	switch a.Model {
	case model.VariableGain:
		out.MinNF, out.MaxNF = &a.MinNFdB, &a.MaxNFdB
	case model.FixedGain:
		out.FixedNF = &a.MinNFdB
	case model.DualStage:
		out.First, out.Second = a.Stages[0], a.Stages[1]
	}
	if covered.LowHz-guardHz < usualLowHz || covered.HighHz+guardHz > usualHighHz {
		out.LowHz, out.HighHz = covered.LowHz-guardHz, covered.HighHz+guardHz
	}
	return out
}

// transceivers gives each the band of the full load, which GNPy fills with channels like the one that it checks.
func (x *exporter) transceivers(loaded band) (list []transceiver) {
	for _, rate := range x.Optics.Rates {
		variety, format := modeOf(rate)
		k := slices.IndexFunc(list, func(t transceiver) bool { return t.Variety == variety })
		if k < 0 {
			k, list = len(list), append(list, transceiver{Variety: variety, Frequency: loaded})
		}
		widthGHz := float64(rate.Slots) * model.SlotGHz
		gbaud := cmp.Or(rate.GBaud, math.Floor(widthGHz/(1+rollOff)))
		list[k].Modes = append(list[k].Modes, mode{format, gbaud * 1e9, rate.MinGSNRdB, rate.Gbps * 1e9, rollOff, noiseless, widthGHz * 1e9, rate.Transponder})
	}
	return list
}

// modeOf returns the names by which GNPy knows a rate: those that it came with, or else its own.
func modeOf(rate model.Rate) (variety, format string) {
	const own = "otnplan"
	variety, format, _ = strings.Cut(rate.ID, "/")
	if variety == "" || variety == own || format == "" {
		return own, rate.ID
	}
	return variety, format
}
