package formats

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// traffic is a list of one-way demands.
type traffic struct {
	demands []demand
	// unit is empty if the file states none.
	unit rateUnit
}

type demand struct {
	from, to string
	value    float64
	at       place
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

// stateUnit records the unit that a file names.
func (t *traffic) stateUnit(name string, notes *notes) {
	unit, ok := parseUnit(name)
	if !ok && name != "" {
		notes.addf("the traffic's unit %s is not a known bit rate", quote(name))
	}
	t.unit = unit
}

func (t *traffic) add(at place, from, to string, value float64) error {
	if value < 0 {
		return at.errorf("the demand from %s to %s is negative: %v", quote(from), quote(to), value)
	}
	t.demands = append(t.demands, demand{from, to, value, at})
	return nil
}

func (t *traffic) addText(at place, from, to, value string) error {
	x, err := parseNumber(at, "demand", value)
	if err != nil {
		return err
	}
	return t.add(at, from, to, x)
}

// flows makes one two-way flow, as yet without an id, for each pair of nodes:
// demands in one direction add up, and the larger direction counts.
func (t *traffic) flows(names *nameIndex, o *Options, notes *notes) ([]model.LSP, error) {
	type pair struct {
		ends [2]int
		ways [2]float64
	}
	var pairs []pair
	index := map[[2]int]int{}
	zeros, repeats, twoWay := 0, 0, 0
	for _, d := range t.demands {
		ends, err := names.resolveEnds(d.at, d.from, d.to)
		switch {
		case err != nil:
			return nil, err
		case d.value == 0:
			zeros++
			continue
		case ends[0] == ends[1]:
			return nil, d.at.errorf("a demand goes from node %s to itself", quote(d.from))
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
	factor := t.reportUnit(len(pairs), o, notes)
	if zeros > 0 {
		notes.addf("dropped %s of zero", text.Count(zeros, "demand"))
	}
	if repeats > 0 {
		notes.addf("added up %s in the same direction", text.Count(repeats, "repeated demand"))
	}
	if twoWay > 0 {
		notes.addf("took the larger direction for %s with demands both ways", text.Count(twoWay, "node pair"))
	}
	slices.SortFunc(pairs, func(x, y pair) int { return slices.Compare(x.ends[:], y.ends[:]) })
	flows := make([]model.LSP, len(pairs))
	for i, p := range pairs {
		flows[i] = model.LSP{A: names.ids[p.ends[0]], B: names.ids[p.ends[1]], Gbps: max(p.ways[0], p.ways[1]) * factor}
	}
	return flows, nil
}

// reportUnit returns the Gbps that one unit of the traffic stands for.
func (t *traffic) reportUnit(pairs int, o *Options, notes *notes) float64 {
	switch {
	case pairs == 0:
	case t.unit.name == "" && o.TotalGbps == 0 && o.DemandScale == 0:
		notes.addf("the traffic states no unit, so it was read as Gbps (--total-gbps or --demand-scale rescales it)")
	case t.unit.name != "" && t.unit.gbps != 1:
		notes.addf("converted the traffic from %s to Gbps", t.unit.name)
		return t.unit.gbps
	}
	return 1
}
