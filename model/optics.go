package model

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/otnplan/otnplan/internal/text"
)

// The largest catalogue that Validate accepts.
const (
	MaxSlots   = 1_000_000
	MaxRates   = 100
	MaxReachKm = 1e12
)

// Optics is a catalogue of line rates, with the band that they share.
// An instance that has one makes no use of CapacityGbps and Prices.
type Optics struct {
	// Slots is the width of the band on every link. A slot is 12.5 GHz, and 384 make the C band.
	Slots int `json:"slots"`
	// SlotKmPrice is the price of one slot over one km.
	SlotKmPrice float64 `json:"slot_km_price,omitempty"`
	// FirstTHz is the lower edge of slot 0. Zero means DefaultFirstTHz.
	FirstTHz float64 `json:"first_thz,omitempty"`
	// AddDropGSNRdB, if set, is that of adding and dropping a channel. MarginDB is what it must have above its rate's MinGSNRdB.
	AddDropGSNRdB float64 `json:"add_drop_gsnr_db,omitempty"`
	MarginDB      float64 `json:"margin_db,omitempty"`
	Rates         []Rate  `json:"rates"`
	// LineSystem is nil for DefaultLineSystem.
	LineSystem *LineSystem `json:"line_system,omitempty"`
}

// Clone returns a copy that shares no memory with it. That of nil is nil.
func (o *Optics) Clone() *Optics {
	if o == nil {
		return nil
	}
	clone := *o
	clone.Rates = slices.Clone(o.Rates)
	clone.LineSystem = o.LineSystem.clone()
	return &clone
}

// Rate is a kind of transponder, with the router interface and the OXC port that go with it.
type Rate struct {
	ID   string  `json:"id"`
	Gbps float64 `json:"gbps"`
	// ReachKm is the greatest length of a channel. With MinGSNRdB it may be 0, for any.
	ReachKm float64 `json:"reach_km,omitempty"`
	// Slots is the width of a channel.
	Slots       int     `json:"slots"`
	Transponder float64 `json:"transponder"`
	IPInterface float64 `json:"ip_interface"`
	OXCPort     float64 `json:"oxc_port"`
	// Legacy marks a rate that is no longer sold. Only installed lightpaths have it.
	Legacy bool `json:"legacy,omitempty"`
	// MinGSNRdB, if set, is the least signal quality at which a channel works.
	MinGSNRdB float64 `json:"min_gsnr_db,omitempty"`
	// PenaltyDB adds to MinGSNRdB. It is for what the links' figures leave out, such as that this rate packs the band more densely.
	PenaltyDB float64 `json:"penalty_db,omitempty"`
	// GBaud, if set, is its symbol rate. It serves only estimates and GNPy.
	GBaud float64 `json:"gbaud,omitempty"`
}

// Channel is a stretch of a lightpath between two transponders. It begins where the one before it ends.
type Channel struct {
	// To is the node at which it ends.
	To string `json:"to"`
	// Slot is the lowest of its slots, counted from 0.
	Slot int `json:"slot"`
}

// Coherent returns a catalogue of coherent transponders for the C band. Its reaches
// and widths are typical of ZR+ modules and line cards. Its prices are illustrative.
func Coherent() *Optics {
	return &Optics{Slots: 384, SlotKmPrice: 0.0001, Rates: []Rate{
		{ID: "100G", Gbps: 100, ReachKm: 3000, Slots: 4, Transponder: 2, IPInterface: 2.5, OXCPort: 0.5},
		{ID: "200G", Gbps: 200, ReachKm: 3000, Slots: 6, Transponder: 3, IPInterface: 4.5, OXCPort: 0.5},
		{ID: "400G-metro", Gbps: 400, ReachKm: 600, Slots: 6, Transponder: 3.5, IPInterface: 8, OXCPort: 0.5},
		{ID: "400G", Gbps: 400, ReachKm: 2500, Slots: 8, Transponder: 6, IPInterface: 8, OXCPort: 0.5},
		{ID: "800G", Gbps: 800, ReachKm: 150, Slots: 8, Transponder: 7, IPInterface: 14, OXCPort: 0.5},
	}}
}

// CoherentGSNR returns the same transponders, each held to a signal quality in place of a length.
// Its thresholds are typical of their kind, and it keeps a margin of 2 dB.
func CoherentGSNR() *Optics {
	optics := Coherent()
	optics.AddDropGSNRdB, optics.MarginDB = 35.9, 2
	for k, signal := range []struct{ gsnrDB, gbaud float64 }{{12, 32}, {15, 63}, {22, 63}, {17.5, 87}, {26, 90}} {
		rate := &optics.Rates[k]
		rate.ReachKm, rate.MinGSNRdB, rate.GBaud = 0, signal.gsnrDB, signal.gbaud
	}
	return optics
}

// LightpathPrice is that of the two ends of a lightpath.
func (r Rate) LightpathPrice() float64 { return 2 * (r.IPInterface + r.OXCPort) }

// ChannelPrice is that of the two ends of a channel.
func (r Rate) ChannelPrice() float64 { return 2 * (r.OXCPort + r.Transponder) }

// transitPrice is c_TT.
func (o *Optics) transitPrice() float64 {
	least := math.Inf(1)
	for _, r := range o.Rates {
		least = min(least, r.IPInterface/r.Gbps)
	}
	return least
}

// LargestGbps returns the most that a lightpath can carry: C, or the highest rate.
func (in *Instance) LargestGbps() float64 {
	in = in.WithDefaults()
	if in.Optics == nil {
		return in.CapacityGbps
	}
	largest := 0.0
	for _, r := range in.Optics.Rates {
		largest = max(largest, r.Gbps)
	}
	return largest
}

// rateNamed returns the position of a rate.
func (o *Optics) rateNamed(id string) (int, error) {
	var ids []string
	for k, r := range o.Rates {
		if r.ID == id {
			return k, nil
		}
		ids = append(ids, r.ID)
	}
	return 0, fmt.Errorf("its rate %q is not one of %s", id, text.List(ids, 8))
}

// Validate returns an *InstanceError for the first fault in the catalogue.
func (o *Optics) Validate() error {
	switch {
	case o == nil:
		return fault("optics", "is missing")
	case o.Slots < 1 || o.Slots > MaxSlots:
		return fault("optics.slots", "is %d; the band must have from 1 to %d slots (the C band has 384)", o.Slots, MaxSlots)
	case len(o.Rates) == 0 || len(o.Rates) > MaxRates:
		return fault("optics.rates", "there are %d rates; there must be from 1 to %d", len(o.Rates), MaxRates)
	}
	err := cmp.Or(
		checkPrice("optics.slot_km_price", o.SlotKmPrice), o.checkGrid(), o.LineSystem.check(),
		checkLimits("optics.", limit{"add_drop_gsnr_db", o.AddDropGSNRdB, 0, MaxDB}, limit{"margin_db", o.MarginDB, 0, MaxDB}))
	if err != nil {
		return err
	}
	index := map[string]int{}
	for i, r := range o.Rates {
		if err := register(index, "optics.rates", i, r.ID); err != nil {
			return err
		}
		if err := r.check(item("optics.rates", i, "."), o.Slots); err != nil {
			return err
		}
	}
	return nil
}

func (r Rate) check(prefix string, band int) error {
	switch {
	case !(r.Gbps >= 1e-9 && r.Gbps <= MaxCapacityGbps):
		return fault(prefix+"gbps", "rate %q has %v; it must be above 0 and at most %d", r.ID, r.Gbps, MaxCapacityGbps)
	case !(r.ReachKm >= 0 && r.ReachKm <= MaxReachKm) || (r.ReachKm == 0 && r.MinGSNRdB == 0):
		return fault(prefix+"reach_km", "rate %q has %v; it must be above 0 and at most %g, unless min_gsnr_db takes its place", r.ID, r.ReachKm, MaxReachKm)
	case r.GBaud > 0 && r.GBaud < 0.1:
		return fault(prefix+"gbaud", "rate %q has %v; a symbol rate is at least 0.1 GBd", r.ID, r.GBaud)
	case r.Slots < 1 || r.Slots > band:
		return fault(prefix+"slots", "rate %q has %d; it must be from 1 to the band's %d", r.ID, r.Slots, band)
	}
	return cmp.Or(
		Prices{r.Transponder, r.IPInterface, r.OXCPort}.check(prefix),
		checkLimits(prefix, limit{"min_gsnr_db", r.MinGSNRdB, 0, MaxDB}, limit{"penalty_db", r.PenaltyDB, 0, MaxDB}, limit{"gbaud", r.GBaud, 0, float64(r.Slots) * SlotGHz}))
}
