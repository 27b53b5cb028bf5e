package model

import "cmp"

// Plant is what lies along a link. No rule looks at it: it serves to estimate the link's GSNR, and to export it to GNPy.
type Plant struct {
	// Forward leads from the link's A to its B. Backward is the same if it is empty.
	Forward  []Part `json:"forward"`
	Backward []Part `json:"backward,omitempty"`
}

// PartKind tells what a Part is.
type PartKind string

// The kinds. Amplifiers that are not listed are taken to stand at both ends of a link, and between two fibres that no splice joins.
const (
	Fibre     PartKind = "fibre"
	Amplifier PartKind = "amplifier"
	Splice    PartKind = "splice"
	// ROADM is the one from which a direction starts. It is listed only for its PowerDB.
	ROADM PartKind = "roadm"
)

// Part is a piece of a link. What it leaves out follows the LineSystem.
type Part struct {
	Kind PartKind `json:"kind"`
	// Type is the id of a fibre or an amplifier in the LineSystem.
	Type string `json:"type,omitempty"`
	// Km is the length of a fibre. Those without one share what the others leave of the link's.
	Km float64 `json:"km,omitempty"`
	// DBPerKm is a fibre's attenuation. Zero means DefaultDBPerKm.
	DBPerKm float64 `json:"db_per_km,omitempty"`
	// InDB and OutDB are the losses of a fibre's connectors, and PadDB that of an attenuator before it.
	InDB  *float64 `json:"in_db,omitempty"`
	OutDB *float64 `json:"out_db,omitempty"`
	PadDB float64  `json:"pad_db,omitempty"`
	// LossDB is that of a splice, of the splices within a fibre, or of an attenuator after an amplifier.
	LossDB float64 `json:"loss_db,omitempty"`
	// GainDB is an amplifier's gain. It counts only in a LineSystem with FixedGains.
	GainDB *float64 `json:"gain_db,omitempty"`
	// PowerDB is a channel's power after a ROADM in dBm, or after an amplifier in dB above the LineSystem's.
	PowerDB *float64 `json:"power_db,omitempty"`
}

// DefaultDBPerKm is the attenuation of standard fibre.
const DefaultDBPerKm = 0.2

// Check is Part.Check for all its parts. A nil one has none.
func (p *Plant) Check(prefix string) error {
	if p == nil {
		return nil
	}
	for i, part := range p.Forward {
		err := part.Check(item(prefix+"forward", i, "."))
		if err != nil {
			return err
		}
	}
	for i, part := range p.Backward {
		err := part.Check(item(prefix+"backward", i, "."))
		if err != nil {
			return err
		}
	}
	return nil
}

// Check returns an *InstanceError for its first fault. The prefix goes before the name of the field.
func (p Part) Check(prefix string) error {
	const longestKm, highestDBPerKm = 1e5, 100
	switch p.Kind {
	case Fibre, Amplifier, Splice, ROADM:
	default:
		return fault(prefix+"kind", "is %q; it must be fibre, amplifier, splice or roadm", p.Kind)
	}
	stated := func(db *float64) float64 { return *cmp.Or(db, new(0.0)) }
	return checkLimits(prefix,
		limit{"km", p.Km, 0, longestKm}, limit{"db_per_km", p.DBPerKm, 0, highestDBPerKm},
		limit{"in_db", stated(p.InDB), 0, MaxDB}, limit{"out_db", stated(p.OutDB), 0, MaxDB},
		limit{"pad_db", p.PadDB, 0, MaxDB}, limit{"loss_db", p.LossDB, 0, MaxDB},
		limit{"gain_db", stated(p.GainDB), -MaxDB, MaxDB}, limit{"power_db", stated(p.PowerDB), -MaxDB, MaxDB})
}
