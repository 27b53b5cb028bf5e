package draft

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// Traffic is a list of one-way demands.
type Traffic struct {
	Demands []Demand
	// unit is empty if the file states none.
	unit rateUnit
}

type Demand struct {
	From, To string
	value    float64
	At       input.Place
}

type rateUnit struct {
	name string
	gbps float64
}

var unitPattern = regexp.MustCompile(`(?i)^([kmgt]?)(?:bps|b/s|bits?(?:/s(?:ec)?|ps|persec(?:ond)?)?)$`)

// parseUnit understands Mbps, Gbit/s, MBITPERSEC and their like.
func parseUnit(s string) (rateUnit, bool) {
	match := unitPattern.FindStringSubmatch(strings.TrimSpace(s))
	if match == nil || strings.HasSuffix(s, "B/s") {
		return rateUnit{}, false
	}
	i := strings.Index(" kmgt", strings.ToLower(match[1]))
	return rateUnit{[]string{"bit/s", "kbps", "Mbps", "Gbps", "Tbps"}[max(i, 0)], math.Pow10(3*max(i, 0) - 9)}, true
}

// StateUnit records the unit that a file names.
func (t *Traffic) StateUnit(name string, notes *input.Notes) {
	unit, ok := parseUnit(name)
	if !ok && name != "" {
		notes.Addf("the traffic's unit %s is not a known bit rate", input.Quote(name))
	}
	t.unit = unit
}

func (t *Traffic) Add(at input.Place, from, to string, value float64) error {
	if value < 0 {
		return at.Errorf("the demand from %s to %s is negative: %v", input.Quote(from), input.Quote(to), value)
	}
	t.Demands = append(t.Demands, Demand{from, to, value, at})
	return nil
}

func (t *Traffic) AddText(at input.Place, from, to, value string) error {
	x, err := input.ParseNumber(at, "demand", value)
	if err != nil {
		return err
	}
	return t.Add(at, from, to, x)
}

// Flows makes one two-way flow, as yet without an id, for each pair of nodes:
// demands in one direction add up, and the larger direction counts.
func (t *Traffic) Flows(names *Names, rescaled bool, notes *input.Notes) ([]model.LSP, error) {
	type pair struct {
		ends [2]int
		ways [2]float64
	}
	var pairs []pair
	index := map[[2]int]int{}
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
		key := [2]int{min(ends[0], ends[1]), max(ends[0], ends[1])}
		if _, known := index[key]; !known {
			index[key], pairs = len(pairs), append(pairs, pair{ends: key})
		}
		p, way := &pairs[index[key]], 0
		if p.ends != ends {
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
	if repeats > 0 {
		notes.Addf("added up %s in the same direction", text.Count(repeats, "repeated demand"))
	}
	if twoWay > 0 {
		notes.Addf("took the larger direction for %s with demands both ways", text.Count(twoWay, "node pair"))
	}
	slices.SortFunc(pairs, func(x, y pair) int { return slices.Compare(x.ends[:], y.ends[:]) })
	flows := make([]model.LSP, len(pairs))
	for i, p := range pairs {
		flows[i] = model.LSP{A: names.IDs[p.ends[0]], B: names.IDs[p.ends[1]], Gbps: max(p.ways[0], p.ways[1]) * factor}
	}
	return flows, nil
}

// reportUnit returns the Gbps that one unit of the traffic stands for.
func (t *Traffic) reportUnit(pairs int, rescaled bool, notes *input.Notes) float64 {
	switch {
	case pairs == 0:
	case t.unit.name == "" && !rescaled:
		notes.Addf("the traffic states no unit, so it was read as Gbps (--total-gbps or --demand-scale rescales it)")
	case t.unit.name != "" && t.unit.gbps != 1:
		notes.Addf("converted the traffic from %s to Gbps", t.unit.name)
		return t.unit.gbps
	}
	return 1
}
