package problem

import (
	"slices"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/model"
)

// Reserved returns the slots of the band that no channel may use on link e, in rising order.
func (p *Problem) Reserved(e int) model.SlotRanges {
	band := p.Instance.Optics.Slots
	ranges := slices.DeleteFunc(p.Instance.Links[e].Reserved.Tidy(), func(slots [2]int) bool { return slots[0] >= band })
	for i := range ranges {
		ranges[i][1] = min(ranges[i][1], band-1)
	}
	return ranges
}

// OpenSlots counts those that channels may use on link e.
func (p *Problem) OpenSlots(e int) int { return p.Instance.Optics.OpenSlots(p.Instance.Links[e]) }

// isClosed reports whether a link is left out for having no open slots. Best effort still counts it as a way round a failure.
func (p *Problem) isClosed(link model.Link) bool {
	return link.Reserved != nil && p.Instance.Optics != nil && !p.Policy.BestEffort && p.Instance.Optics.OpenSlots(link) == 0
}

// usable reports whether a new channel can cross link e.
func (p *Problem) usable(e int) bool { return !p.closed[e] && p.Instance.InReach(p.Instance.Links[e]) }

// FillsMoreThan reports whether some slots, per link, take more than a share of those that are open on any.
func (p *Problem) FillsMoreThan(share float64, slots []int) bool {
	for e, taken := range slots {
		if float64(taken) > share*float64(p.OpenSlots(e)) {
			return true
		}
	}
	return false
}

// firstBudget leaves room on each link for the gaps between its channels.
func (p *Problem) firstBudget() SlotBudget {
	const gaps = 0.07 // of a full link
	slots := make([]int, p.Links())
	for e := range slots {
		open := p.OpenSlots(e)
		slots[e] = open - int(gaps*float64(open))
	}
	return SlotBudget{Slots: slots}
}

// SlotBudget is the spectrum that a search aims to stay within. No proof may rest on it.
type SlotBudget struct {
	// Slots is per link.
	Slots []int
	// ShadowPrices, if set, holds for each link a price per slot.
	ShadowPrices []float64
	// Strict ranks a plan that keeps within it before any that does not, however cheap.
	Strict bool
}

func (r SlotBudget) shadowPrice(e int) float64 {
	if r.ShadowPrices == nil {
		return 0
	}
	return r.ShadowPrices[e]
}

func (r SlotBudget) shadowPriceOn(path graphs.Path) (total float64) {
	for i := 0; r.ShadowPrices != nil && i < len(path.Edges); i++ {
		total += r.ShadowPrices[path.Edges[i]]
	}
	return total
}

// Within returns the same problem with another budget.
func (p *Problem) Within(budget SlotBudget) *Problem {
	narrowed := *p
	narrowed.SlotBudget = budget
	return &narrowed
}
