package raw

import (
	"cmp"
	"slices"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/unit"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// Traffic is a list of demands.
type Traffic struct {
	Demands []Demand
	// TwoWay is set if each demand takes both directions, so that opposite ones add up.
	TwoWay bool
	// Class and Sample are those of the demands that are added next. Demands of different samples do not add up.
	Class, Sample string
	// WholeSamples counts the samples that each list all traffic, so that a pair which is missing had none.
	WholeSamples int
	// Classes are those that the demands' own limits make.
	Classes  []Class
	classIDs map[string]bool
	// Order is set if the file's tool matches nodes by position.
	Order *Order
	// unit is empty if the file states none.
	unit unit.Unit
	// ownUnits counts the demands that came with a unit of their own.
	ownUnits int
}

// Demand is traffic from one node to another, in the list's unit.
type Demand struct {
	From, To      string
	value         float64
	At            input.Place
	class, sample string
}

// StateUnit records the unit that a file names. It must come before the demands.
func (t *Traffic) StateUnit(name string, notes *input.Notes) {
	stated, ok := unit.BitRate.Parse(name)
	if !ok && name != "" {
		notes.Addf("the traffic's unit %s is not a known bit rate", input.Quote(name))
	}
	t.unit = stated
}

// Add adds a demand in the list's unit.
func (t *Traffic) Add(at input.Place, from, to string, value float64) error {
	if value < 0 {
		return at.Errorf("the demand from %s to %s is negative: %v", input.Quote(from), input.Quote(to), value)
	}
	t.Demands = append(t.Demands, Demand{from, to, value, at, t.Class, t.Sample})
	return nil
}

// AddIn adds a demand in a unit of its own. The zero Unit is the list's.
func (t *Traffic) AddIn(at input.Place, from, to string, value float64, own unit.Unit) error {
	if own.Size != 0 && own != t.unit && value != 0 {
		t.ownUnits++
		value = value * own.Size / cmp.Or(t.unit.Size, unit.Gigabit)
	}
	return t.Add(at, from, to, value)
}

// AddText adds a demand whose value is yet to be parsed.
func (t *Traffic) AddText(at input.Place, from, to, value string) error {
	x, err := input.ParseNumber(at, "demand", value)
	if err != nil {
		return err
	}
	return t.Add(at, from, to, x)
}

// Join adds the demands of another list.
func (t *Traffic) Join(other Traffic) {
	if len(t.Demands) == 0 {
		*t = other
		return
	}
	for _, class := range other.Classes {
		t.addClass(class)
	}
	for _, d := range other.Demands {
		d.value *= cmp.Or(other.unit.Size, unit.Gigabit) / cmp.Or(t.unit.Size, unit.Gigabit)
		t.Demands = append(t.Demands, d)
	}
	if other.unit.Size != 0 {
		t.ownUnits += len(other.Demands)
	}
}

// Flows makes one two-way flow, as yet without an id, for each pair of nodes and each class:
// demands in one direction add up, and the larger direction counts.
func (t *Traffic) Flows(names *Names, rescaled bool, notes *input.Notes) ([]model.LSP, error) {
	type kind struct {
		ends  [2]int
		class string
	}
	type pair struct {
		kind
		ways [2]float64
	}
	var pairs []pair
	index := map[kind]int{}
	zeros, repeats, twoWay := 0, 0, 0
	for _, d := range t.Demands {
		ends, err := names.ResolveEnds(d.At, d.From, d.To)
		switch {
		case err != nil:
			return nil, err
		case d.value == 0:
			zeros++
			continue
		case ends[0] == ends[1]:
			return nil, d.At.Errorf("a demand goes from node %s to itself", input.Quote(d.From))
		}
		key := kind{[2]int{min(ends[0], ends[1]), max(ends[0], ends[1])}, d.class}
		_, known := index[key]
		if !known {
			index[key], pairs = len(pairs), append(pairs, pair{kind: key})
		}
		p, way := &pairs[index[key]], 0
		if p.ends != ends && !t.TwoWay {
			way = 1
		}
		if p.ways[way] > 0 {
			repeats++
		} else if p.ways[1-way] > 0 {
			twoWay++
		}
		p.ways[way] += d.value
	}
	factor := t.reportUnit(len(pairs), rescaled, notes)
	if zeros > 0 {
		notes.Addf("dropped %s of zero", text.Count(zeros, "demand"))
	}
	if repeats > 0 && t.TwoWay {
		notes.Addf("added up %s between the same nodes, since each takes both directions", text.Count(repeats, "further request"))
	} else if repeats > 0 {
		notes.Addf("added up %s in the same direction", text.Count(repeats, "repeated demand"))
	}
	if twoWay > 0 {
		notes.Addf("took the larger direction for %s with demands both ways", text.Count(twoWay, "node pair"))
	}
	slices.SortFunc(pairs, func(x, y pair) int {
		return cmp.Or(slices.Compare(x.ends[:], y.ends[:]), cmp.Compare(x.class, y.class))
	})
	flows := make([]model.LSP, len(pairs))
	for i, p := range pairs {
		flows[i] = model.LSP{A: names.IDs[p.ends[0]], B: names.IDs[p.ends[1]], Gbps: max(p.ways[0], p.ways[1]) * factor, Class: p.class}
	}
	return flows, nil
}

// StatesUnit reports whether the list, or any of its demands, has a unit.
func (t *Traffic) StatesUnit() bool { return t.unit.Size != 0 || t.ownUnits > 0 }

// reportUnit returns the Gbps that one unit of the traffic stands for.
func (t *Traffic) reportUnit(pairs int, rescaled bool, notes *input.Notes) float64 {
	switch {
	case pairs == 0:
	case t.unit.Name != "" && t.unit.Size != unit.Gigabit:
		notes.Addf("converted the traffic from %s to Gbps", t.unit.Name)
		return t.unit.Size / unit.Gigabit
	case t.unit.Name == "" && t.ownUnits == 0 && !rescaled:
		notes.Addf("the traffic states no unit, so it was read as Gbps (--total-gbps or --demand-scale rescales it)")
	case t.unit.Name == "" && t.ownUnits > 0:
		t.reportBare(notes)
	}
	return 1
}

// reportBare notes the demands without a unit among those that have one.
func (t *Traffic) reportBare(notes *input.Notes) {
	bare := -t.ownUnits
	for _, d := range t.Demands {
		if d.value != 0 {
			bare++
		}
	}
	if bare > 0 {
		notes.Addf("read %s without a unit as Gbps", text.Count(bare, "demand"))
	}
}

// NoteDiagonal tells of the values that a matrix has from a node to itself, if it has any.
func NoteDiagonal(notes *input.Notes, count int) {
	if count > 0 {
		notes.Addf("dropped %s on the matrix's diagonal: traffic within a node needs no lightpath", text.Count(count, "value"))
	}
}
