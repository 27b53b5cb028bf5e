package problem

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/internal/load"
	"github.com/otnplan/otnplan/model"
)

// Rate is a line rate, with what a lightpath of it holds.
type Rate struct {
	model.Rate
	Capacity load.Units
	// Number is its place in Problem.AllRates.
	Number int
	reach
}

// EndsPrice is that of a lightpath without its regenerators and its slots.
func (r *Rate) EndsPrice() float64 { return r.LightpathPrice() + r.ChannelPrice() }

// Module is a rate at which some paths can be lit, with its price.
type Module struct {
	Rate     *Rate
	Capacity load.Units
	Price    float64
}

// Optical reports whether the instance has a catalogue of rates.
func (p *Problem) Optical() bool { return p.Rates != nil }

func (p *Problem) numberRates() error {
	p.Typical = p.Capacity
	if p.Instance.Optics == nil {
		return nil
	}
	var others []*Rate
	for _, r := range p.Instance.Optics.Rates {
		rate := &Rate{Rate: r, Capacity: p.Holds(p.Limits.Usable(r.Gbps)), reach: p.reachOf(r)}
		if r.Legacy || rate.Capacity == 0 { // one below a unit of load holds no LSP
			others = append(others, rate)
		} else {
			p.Rates = append(p.Rates, rate)
		}
	}
	slices.SortStableFunc(p.Rates, byCapacity)
	p.AllRates = slices.Concat(p.Rates, others)
	for i, r := range p.AllRates {
		r.Number = i
	}
	err := p.checkSold()
	if err != nil {
		return err
	}
	p.Capacity = p.Rates[len(p.Rates)-1].Capacity
	p.barLinks()
	p.Reference = p.likeliestRate()
	p.Typical = p.Reference.Capacity
	p.SlotBudget = p.firstBudget()
	return nil
}

func byCapacity(x, y *Rate) int { return cmp.Compare(x.Capacity, y.Capacity) }

// rateNamed returns nil if none of some rates has an id.
func rateNamed(rates []*Rate, id string) *Rate {
	for _, r := range rates {
		if r.ID == id {
			return r
		}
	}
	return nil
}

// checkSold refuses an LSP that only a legacy rate can hold. The search must be able to buy a way for each.
func (p *Problem) checkSold() error {
	if len(p.Rates) == 0 {
		return &model.InstanceError{Field: "optics.rates", Cause: "every rate is legacy; a plan needs one that is sold"}
	}
	highest := p.Rates[len(p.Rates)-1]
	for _, d := range p.Demands {
		if d.Bandwidth > highest.Capacity && highest.Capacity < p.Capacity {
			cause := fmt.Sprintf("LSP %q has %v Gbps, more than the highest rate that is sold, %s, may carry; split it with --lsp-gbps", p.Instance.LSPs[d.LSP].ID, d.Gbps, highest.ID)
			return &model.InstanceError{Field: fmt.Sprintf("lsps[%d].gbps", d.LSP), Cause: cause}
		}
	}
	return nil
}

// likeliestRate estimates which rate that crosses most links would make the cheapest plan by itself.
func (p *Problem) likeliestRate() *Rate {
	const mostLinks, hopsPerRoute, linksPerLightpath = 0.8, 2, 3
	traffic, ends := 0.0, map[int]bool{}
	for _, d := range p.Demands {
		traffic += d.Gbps
		ends[d.A], ends[d.B] = true, true
	}
	usable := p.Reached(p.farthest(0))
	best, least := p.farthest(0), math.Inf(1)
	for _, r := range p.Rates {
		links, price := p.Reached(r), r.EndsPrice()
		for _, e := range links {
			price += linksPerLightpath * p.LinkShare(r, e) / float64(len(links))
		}
		cost := price * (hopsPerRoute*traffic/r.Gbps + float64(len(ends))/2)
		if float64(len(links)) >= mostLinks*float64(len(usable)) && cost < least {
			best, least = r, cost
		}
	}
	return best
}

// SlotPrice returns that of a rate's slots on link e.
func (p *Problem) SlotPrice(r *Rate, e int) float64 {
	return p.Instance.Optics.SlotKmPrice * float64(r.Slots) * p.Km[e]
}

// LinkShare estimates what link e adds to the price of a long lightpath: its slots, and its share of a regenerator.
func (p *Problem) LinkShare(r *Rate, e int) float64 {
	return p.SlotPrice(r, e) + p.SlotBudget.shadowPrice(e)*float64(r.Slots) + r.ChannelPrice()*min(1, p.ReachShare(r, e))
}

// PathPrice returns that of a lightpath, or of a protection lightpath, with the fewest regenerators.
// It is 0 for an empty path, and +Inf if the rate cannot cross it.
func (p *Problem) PathPrice(r *Rate, path graphs.Path) float64 {
	channels, ok := p.FewestChannels(r, path)
	switch {
	case !ok:
		return math.Inf(1)
	case channels == 0:
		return 0
	}
	return p.priceIn(channels, r, path)
}

// priceIn is PathPrice with so many channels.
func (p *Problem) priceIn(channels int, r *Rate, path graphs.Path) float64 {
	price := r.LightpathPrice() + r.ChannelPrice()*float64(channels)
	for _, e := range path.Edges {
		price += p.SlotPrice(r, e)
	}
	return price
}

// Modules appends, by rising capacity and price, the rates worth having on a route and its backup. Their prices include the shadow prices of the SlotBudget.
func (p *Problem) Modules(modules []Module, rates []*Rate, route, backup graphs.Path) []Module {
	first, shadowPrice := len(modules), p.SlotBudget.shadowPriceOn(route)+p.SlotBudget.shadowPriceOn(backup)
	for _, r := range rates {
		price := p.PathPrice(r, route) + p.PathPrice(r, backup) + shadowPrice*float64(r.Slots)
		if !math.IsInf(price, 1) {
			modules = addModule(modules, first, Module{r, r.Capacity, price})
		}
	}
	return modules
}

// addModule offers the highest so far to the list that begins at first, and drops those that it makes needless.
func addModule(modules []Module, first int, module Module) []Module {
	for len(modules) > first && module.beats(modules[len(modules)-1]) {
		modules = modules[:len(modules)-1]
	}
	if len(modules) == first || modules[len(modules)-1].Capacity < module.Capacity {
		modules = append(modules, module)
	}
	return modules
}

// beats reports whether a module makes another, of no more capacity, needless. Of equally cheap ones, the narrower is better, and then that with more margin.
func (t Module) beats(lower Module) bool {
	if t.Price != lower.Price {
		return t.Price < lower.Price
	}
	return cmp.Or(cmp.Compare(t.Rate.Slots, lower.Rate.Slots), cmp.Compare(lower.Rate.Reach.Noise, t.Rate.Reach.Noise)) <= 0
}
