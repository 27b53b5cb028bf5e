package foreign

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/tree"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// IsGNPyEquipment reports whether JSON is GNPy's library of equipment.
func IsGNPyEquipment(root *tree.Value) bool { return gnpyEquipment(root) != nil }

func gnpyEquipment(root *tree.Value) *tree.Value {
	return cmp.Or(gnpyPart(root, "Transceiver"), gnpyPart(root, "Edfa"), gnpyPart(root, "SI"))
}

// equipmentReader makes optics of such a library. What that leaves out gets GNPy's own default.
type equipmentReader struct {
	gnpyNumbers
	library *tree.Value
	notes   *input.Notes
	optics  *model.Optics
	// modes holds that of each rate.
	modes []*tree.Value
}

// ReadGNPyEquipment takes each mode of a transceiver for a rate. The spectral information gives the band, the load and the margin.
func ReadGNPyEquipment(doc *tree.Document, notes *input.Notes) (*model.Optics, error) {
	r := &equipmentReader{gnpyNumbers: gnpyNumbers{doc: doc}, library: gnpyEquipment(doc.Root), notes: notes}
	r.optics = &model.Optics{SlotKmPrice: model.Coherent().SlotKmPrice, LineSystem: model.DefaultLineSystem()}
	r.readBand()
	r.readRates()
	r.readROADM()
	r.readSpanRules()
	r.readFibres()
	r.readAmplifiers()
	if len(r.optics.Rates) == 0 {
		r.fail(r.library, "Transceiver", "has no mode, so there is no rate to plan with")
	}
	if r.err != nil {
		return nil, r.err
	}
	return r.optics, r.place(r.optics.Validate())
}

// place gives a fault in the optics the line of its mode, if it has one.
func (r *equipmentReader) place(err error) error {
	fault, faulty := errors.AsType[*model.InstanceError](err)
	if !faulty {
		return err
	}
	at := input.Place{File: r.doc.File}
	for k, mode := range r.modes {
		if strings.HasPrefix(fault.Field, fmt.Sprintf("optics.rates[%d]", k)) {
			at = r.doc.At(mode)
		}
	}
	return at.FieldErrorf(strings.TrimPrefix(fault.Field, "optics."), "%s", fault.Cause)
}

// usual returns the entry of a section that serves by default, or nil.
func (r *equipmentReader) usual(section string) *tree.Value {
	entries := r.library.Get(section).List()
	for _, v := range entries {
		if !v.Has("type_variety") || v.Get("type_variety").String() == "default" {
			return v
		}
	}
	if len(entries) == 0 {
		return nil
	}
	return entries[0]
}

// readBand keeps to the slots of the grid that lie wholly within it.
func (r *equipmentReader) readBand() {
	const slack, halfSlot = 1e-6, model.SlotGHz / 2
	si, system := r.usual("SI"), r.optics.LineSystem
	lowGHz, highGHz := r.or(si, "f_min", 191.35e12)/1e9, r.or(si, "f_max", 196.1e12)/1e9
	system.GBaud, system.SpacingGHz, system.PowerDBm = r.or(si, "baud_rate", 32e9)/1e9, r.or(si, "spacing", 50e9)/1e9, r.or(si, "power_dbm", 0)
	if !(lowGHz >= model.MinTHz*1e3 && highGHz <= model.MaxTHz*1e3 && system.SpacingGHz >= 1 && lowGHz+system.SpacingGHz <= highGHz) {
		r.fail(si, "SI", "f_min, f_max and spacing must be in Hz, and leave room for a channel")
		return
	}
	system.Channels = int((highGHz-lowGHz)/system.SpacingGHz + slack)
	first := model.Frequency{N: int(math.Ceil((lowGHz-model.AnchorTHz*1000)/halfSlot - slack))}
	r.optics.FirstTHz, r.optics.MarginDB = first.CentreTHz(), r.or(si, "sys_margins", 0)
	r.optics.Slots = int((highGHz-r.optics.FirstTHz*1000)/model.SlotGHz + slack)
	r.notes.Addf("%s gives a band of %d slots from %v THz, and a margin of %v dB", r.doc.File, r.optics.Slots, r.optics.FirstTHz, r.optics.MarginDB)
}

func (r *equipmentReader) readRates() {
	penalised := 0
	for _, transceiver := range r.library.Get("Transceiver").List() {
		for _, mode := range transceiver.Get("mode").List() {
			rate := model.Rate{
				ID:   input.CleanName(transceiver.Get("type_variety").String() + "/" + mode.Get("format").String()),
				Gbps: r.needed(mode, "bit_rate") / 1e9, MinGSNRdB: r.needed(mode, "OSNR"), GBaud: r.or(mode, "baud_rate", 0) / 1e9,
				Slots: int(min(model.MaxSlots, math.Ceil(r.needed(mode, "min_spacing")/1e9/model.SlotGHz-1e-6))),
			}
			if rate.Gbps < 0.1 || rate.MinGSNRdB <= 0 {
				r.fail(mode, "mode", "needs a bit_rate in bit/s, and an OSNR above 0 dB")
			}
			r.optics.Rates, r.modes = append(r.optics.Rates, rate), append(r.modes, mode)
			if mode.Has("penalties") {
				penalised++
			}
		}
	}
	r.setPrices()
	if penalised > 0 {
		r.notes.Addf("the penalties of %s for dispersion, PMD and PDL are not modelled; allow for them in the margin", text.Count(penalised, "mode"))
	}
}

// setPrices takes a mode's cost for its transponder's. The others grow with the capacity as those of the coherent catalogue do.
func (r *equipmentReader) setPrices() {
	base := model.Coherent().Rates[0]
	var lacking []string
	price := func(mode *tree.Value, key string, usual float64) float64 {
		if !mode.Has(key) && !slices.Contains(lacking, key) {
			lacking = append(lacking, key)
		}
		return r.or(mode, key, math.Round(usual*10)/10)
	}
	for k, mode := range r.modes {
		rate := &r.optics.Rates[k]
		times := max(0, rate.Gbps) / base.Gbps
		rate.Transponder = price(mode, "cost", base.Transponder*math.Pow(times, 0.6))
		rate.IPInterface = price(mode, "ip_interface", base.IPInterface*math.Pow(times, 0.84))
		rate.OXCPort = price(mode, "oxc_port", base.OXCPort)
	}
	r.notes.Addf("a mode's cost is its transponder's price; %s lacks %s, which got illustrative prices (--rate-prices FILE gives your own)",
		r.doc.File, text.List(append(lacking, "slot_km_price"), 4))
}

// readROADM counts the noisiest transmitter with adding and dropping.
func (r *equipmentReader) readROADM() {
	roadm, system := r.usual("Roadm"), r.optics.LineSystem
	transmitter := math.Inf(1)
	for _, mode := range r.modes {
		transmitter = min(transmitter, r.or(mode, "tx_osnr", r.or(r.usual("SI"), "tx_osnr", 45)))
	}
	noise := math.Pow(10, -transmitter/10) + math.Pow(10, -r.or(roadm, "add_drop_osnr", 100)/10)
	r.optics.AddDropGSNRdB = math.Floor(-10*math.Log10(noise)*1000+0.01) / 1000

	system.ROADMPowerDBm = r.or(roadm, "target_pch_out_db", system.ROADMPowerDBm)
	perGBaud, perGHz := r.or(roadm, "target_psd_out_mWperGHz", 0), r.or(roadm, "target_out_mWperSlotWidth", 0)
	mW := cmp.Or(perGBaud*system.GBaud, perGHz*system.SpacingGHz)
	if mW > 0 {
		system.ROADMPowerDBm = math.Round(1e4*math.Log10(mW)) / 1000
	}
	names := func(key string) (ids []string) {
		for _, v := range roadm.Get("restrictions").Get(key).List() {
			ids = append(ids, v.String())
		}
		return ids
	}
	system.Boosters, system.Preamplifiers = names("booster_variety_list"), names("preamp_variety_list")
}

func (r *equipmentReader) readSpanRules() {
	span, s := r.usual("Span"), r.optics.LineSystem
	s.MaxSpanKm, s.MinSpanDB = r.or(span, "max_length", s.MaxSpanKm), r.or(span, "padding", s.MinSpanDB)
	if span.Get("length_units").String() == "m" && span.Has("max_length") {
		s.MaxSpanKm /= 1000
	}
	s.InDB, s.OutDB, s.AgeingDB = r.or(span, "con_in", 0), r.or(span, "con_out", 0), r.or(span, "EOL", 0)
	s.ExtraGainDB, s.RamanDBPerKm = r.or(span, "target_extended_gain", s.ExtraGainDB), r.or(span, "max_fiber_lineic_loss_for_raman", s.RamanDBPerKm)
	s.FixedGains = span.Get("power_mode").String() == "false"
	copy(s.PowerRangeDB[:], r.list(span, "delta_power_range_db"))
	for i, key := range []string{"min_value", "max_value", "step"} { // as the YANG model has it
		s.PowerRangeDB[i] = r.or(span.Get("delta_power_range_dict_db"), key, s.PowerRangeDB[i])
	}
}

func (r *equipmentReader) readFibres() {
	const gammaTimesArea = 0.1054 // per W and m, times square micrometres
	standard := r.optics.LineSystem.Fibres[0]
	var fibres []model.FibreType
	for _, v := range r.library.Get("Fiber").List() {
		area := gammaTimesArea / r.or(v, "gamma", gammaTimesArea/standard.Area)
		fibres = append(fibres, model.FibreType{
			ID: v.Get("type_variety").String(), Dispersion: rounded(r.or(v, "dispersion", standard.Dispersion*1e-6) * 1e6), Area: rounded(r.or(v, "effective_area", area*1e-12) * 1e12),
		})
	}
	first := slices.IndexFunc(fibres, func(f model.FibreType) bool { return f.ID == standard.ID })
	if first > 0 {
		fibres[0], fibres[first] = fibres[first], fibres[0]
	}
	if len(fibres) > 0 {
		r.optics.LineSystem.Fibres = fibres
	}
}

func rounded(x float64) float64 { return math.Round(x*1e6) / 1e6 }

// readAmplifiers keeps the usual ones if the library has none.
func (r *equipmentReader) readAmplifiers() {
	const usualNF = 7
	var amplifiers []model.AmplifierType
	var guessed []string
	for _, v := range r.library.Get("Edfa").List() {
		kind := cmp.Or(v.Get("type_def").String(), string(model.VariableGain))
		if kind == "multi_band" {
			v.Forget()
			continue
		}
		a := model.AmplifierType{
			ID: v.Get("type_variety").String(), Model: model.NoiseModel(kind[strings.LastIndex(kind, ":")+1:]),
			MinGainDB: r.or(v, "gain_min", 0), MaxGainDB: r.or(v, "gain_flatmax", 0), MaxPowerDBm: r.or(v, "p_max", 0),
			Raman: v.Get("raman").String() == "true", Auto: v.Get("allowed_for_design").String() == "true",
		}
		switch a.Model {
		case "advanced_model":
			a.Model, a.MinNFdB = model.FixedGain, usualNF
			guessed = append(guessed, a.ID)
		case model.VariableGain:
			a.MinNFdB, a.MaxNFdB = r.needed(v, "nf_min"), r.needed(v, "nf_max")
		case model.FixedGain:
			a.MinNFdB = r.needed(v, "nf0")
		case model.DualStage:
			a.Stages = []string{v.Get("preamp_variety").String(), v.Get("booster_variety").String()}
		case model.OpenROADM:
			a.OSNR = r.polynomial(v)
		}
		amplifiers = append(amplifiers, a)
	}
	if len(amplifiers) > 0 {
		r.optics.LineSystem.Amplifiers = amplifiers
	}
	if len(guessed) > 0 {
		r.notes.Addf("gave %s with noise in files of their own a noise figure of %d dB: %s", text.Count(len(guessed), "amplifier"), usualNF, text.List(guessed, 3))
	}
}

// polynomial reads a list of numbers or, as the YANG model has it, of objects.
func (r *equipmentReader) polynomial(amplifier *tree.Value) (coefficients []float64) {
	for _, v := range amplifier.Get("nf_coef").List() {
		coefficients = append(coefficients, *r.parse(cmp.Or(v.Get("nf_coef"), v), "nf_coef"))
	}
	return coefficients
}
