package installed

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/formats/internal/unit"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// rateName matches one that says its capacity, such as 100G, 100GE or 2.5 Gbps.
var rateName = regexp.MustCompile(`^(\d+(?:\.\d+)?) ?([A-Za-z/]*)$`)

// gbpsOf returns a lightpath's capacity, which the name of its rate may give, or 0.
func gbpsOf(l *raw.Lightpath) float64 {
	match := rateName.FindStringSubmatch(l.Rate)
	if l.Gbps > 0 || match == nil {
		return l.Gbps
	}
	number, _ := strconv.ParseFloat(match[1], 64) // one out of range is refused as a capacity
	stated, _ := unit.BitRate.Parse(cmp.Or(match[2], "Gbps"))
	return number * stated.Size / unit.Gigabit
}

// CommonestGbps returns the capacity that most lightpaths have, the highest of equals, or 0.
func CommonestGbps(lightpaths []raw.Lightpath) (commonest float64) {
	counts := map[float64]int{}
	for k := range lightpaths {
		gbps := gbpsOf(&lightpaths[k])
		if gbps == 0 || gbps > model.MaxCapacityGbps {
			continue
		}
		counts[gbps]++
		if counts[gbps] > counts[commonest] || (counts[gbps] == counts[commonest] && gbps > commonest) {
			commonest = gbps
		}
	}
	return commonest
}

// NeedOptics reports whether some lightpaths have another capacity than C.
func NeedOptics(in *model.Instance, lightpaths []raw.Lightpath) bool {
	return slices.ContainsFunc(lightpaths, func(l raw.Lightpath) bool { return gbpsOf(&l) != 0 && gbpsOf(&l) != in.CapacityGbps })
}

// Catalogue returns one that sells what an instance without optics does, at its prices, in a band that never runs short.
// Its links must have lengths. If those are all alike, a plan costs about the same with it as without.
func Catalogue(in *model.Instance, lightpaths int) *model.Optics {
	const leastBand = 1000
	rate := model.Rate{
		ID: nameFor(in.CapacityGbps), Gbps: in.CapacityGbps, Slots: 1,
		Transponder: in.Prices.Transponder, IPInterface: in.Prices.IPInterface, OXCPort: in.Prices.OXCPort,
	}
	for _, link := range in.Links {
		rate.ReachKm = max(rate.ReachKm, link.Km)
	}
	return &model.Optics{Slots: min(leastBand+4*lightpaths, model.MaxSlots), Rates: []model.Rate{rate}}
}

func nameFor(gbps float64) string { return strconv.FormatFloat(gbps, 'f', -1, 64) + "G" }

// rater finds the rates of lightpaths in a catalogue, and adds those that it lacks.
type rater struct {
	*model.Optics
	// source is the catalogue of the lightpaths' own file, or nil. listed counts the rates that were there at first.
	source *model.Optics
	listed int
	// links holds the worst of those between two nodes.
	links map[[2]string]model.Stretch
}

func rate(in *model.Instance, from *raw.Installation, notes *input.Notes) error {
	if in.Optics == nil {
		return dropRates(from.Lightpaths)
	}
	in.Optics = in.Optics.Clone() // it may be the caller's
	r := rater{Optics: in.Optics, source: from.Optics, listed: len(in.Optics.Rates), links: map[[2]string]model.Stretch{}}
	for _, link := range in.Links {
		key := raw.LinkKey(link.A, link.B)
		r.links[key] = r.links[key].Max(link.Stretch())
	}
	open := 0
	for k := range from.Lightpaths {
		l := &from.Lightpaths[k]
		if l.Rate == "" && l.Gbps == 0 {
			open++
			continue
		}
		err := r.setRate(l)
		if err != nil {
			return err
		}
	}
	if open > 0 && len(r.Rates) > 1 {
		notes.Addf("left the rate of %s to the plan, since neither it nor a capacity is given", text.Count(open, "installed lightpath"))
	}
	if len(r.Rates) > r.listed {
		notes.Addf("added %s for what is installed but not sold: %s", text.Count(len(r.Rates)-r.listed, "legacy rate"), text.List(ids(r.Rates[r.listed:]), 6))
	}
	return nil
}

// dropRates is for an instance without optics, in which all have the capacity C.
func dropRates(lightpaths []raw.Lightpath) error {
	for k := range lightpaths {
		l := &lightpaths[k]
		if l.Rate != "" && gbpsOf(l) == 0 {
			return l.At.Errorf("the rate %s says no capacity, and there are no optics to find it in; give a capacity, or --optics", input.Quote(l.Rate))
		}
		l.Rate = ""
	}
	return nil
}

func ids(rates []model.Rate) (list []string) {
	for _, r := range rates {
		list = append(list, r.ID)
	}
	return list
}

func named(optics *model.Optics, id string) int {
	if optics == nil {
		return -1
	}
	exact := slices.Index(ids(optics.Rates), id)
	if exact >= 0 {
		return exact
	}
	return slices.IndexFunc(optics.Rates, func(r model.Rate) bool { return strings.EqualFold(r.ID, id) })
}

func (r *rater) setRate(l *raw.Lightpath) error {
	k, inSource, gbps := named(r.Optics, l.Rate), named(r.source, l.Rate), gbpsOf(l)
	switch {
	case k >= 0 && l.Gbps != 0 && l.Gbps != r.Rates[k].Gbps:
		return l.At.Errorf("the capacity is %v Gbps, but rate %s has %v", l.Gbps, input.Quote(l.Rate), r.Rates[k].Gbps)
	case k >= 0:
	case inSource >= 0:
		k = r.addLegacy(r.source.Rates[inSource])
	case gbps == 0:
		return l.At.Errorf("unknown rate %s%s; the rates are %s", input.Quote(l.Rate), text.Suggest(l.Rate, ids(r.Rates)), text.List(ids(r.Rates), 8))
	case gbps > model.MaxCapacityGbps:
		return l.At.Errorf("a capacity of %v Gbps is above the limit of %d; state its unit", gbps, model.MaxCapacityGbps)
	default:
		k = r.withCapacity(l, gbps)
	}
	if len(r.Rates) > model.MaxRates {
		return l.At.Errorf("with this capacity there are more rates than the limit of %d", model.MaxRates)
	}
	if l.Width != 0 && l.Width != r.Rates[k].Slots {
		return l.At.Errorf("it is lit on %s, but rate %s takes %d", text.Count(l.Width, "slot"), input.Quote(r.Rates[k].ID), r.Rates[k].Slots)
	}
	l.Rate = r.Rates[k].ID
	return nil
}

// withCapacity returns the likeliest rate of a capacity: the cheapest that needs no regenerator, else that of the longest reach.
func (r *rater) withCapacity(l *raw.Lightpath, gbps float64) int {
	whole, best := r.stretch(l.Route).Max(r.stretch(l.Protection)), -1
	covered := func(rate model.Rate) float64 {
		reach := r.Reach(rate)
		if whole.Within(reach) {
			return 1
		}
		return min(reach.Km/whole.Km, reach.Noise/whole.Noise)
	}
	worse := func(x, y model.Rate) bool {
		return cmp.Or(cmp.Compare(covered(y), covered(x)), cmp.Compare(x.Transponder+x.IPInterface, y.Transponder+y.IPInterface)) > 0
	}
	for k, rate := range r.Rates {
		if rate.Gbps == gbps && (l.Width == 0 || l.Width == rate.Slots) && (best < 0 || worse(r.Rates[best], rate)) {
			best = k
		}
	}
	if best < 0 {
		best = r.addLegacy(r.scaled(gbps, l.Width))
	}
	if best >= r.listed {
		r.Rates[best] = r.Stretched(r.Rates[best], whole)
	}
	return best
}

func (r *rater) stretch(nodes []string) (total model.Stretch) {
	for i := 1; i < len(nodes); i++ {
		total = total.Plus(r.links[raw.LinkKey(nodes[i-1], nodes[i])])
	}
	return total
}

// scaled makes a rate from the nearest listed one, at the same prices per Gbps. So the price of transit stays as it is.
func (r *rater) scaled(gbps float64, width int) model.Rate {
	distance := func(x model.Rate) float64 { return math.Abs(math.Log(x.Gbps / gbps)) }
	rate := slices.MinFunc(r.Rates[:r.listed], func(x, y model.Rate) int { return cmp.Compare(distance(x), distance(y)) })
	factor := gbps / rate.Gbps
	for _, price := range []*float64{&rate.Transponder, &rate.IPInterface, &rate.OXCPort} {
		*price = min(math.Ceil(*price*factor*1e6-1e-6)/1e6, model.MaxPrice)
	}
	rate.ID, rate.Gbps, rate.Slots, rate.GBaud = nameFor(gbps), gbps, cmp.Or(width, rate.Slots), 0
	return rate
}

func (r *rater) addLegacy(rate model.Rate) int {
	for named(r.Optics, rate.ID) >= 0 {
		rate.ID += "'"
	}
	rate.Legacy = true
	r.Rates = append(r.Rates, rate)
	return len(r.Rates) - 1
}
