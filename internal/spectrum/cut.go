package spectrum

import (
	"iter"
	"math"
	"slices"

	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/model"
)

// cutter holds the tables with which a path is cut into channels.
type cutter struct {
	window
	// before and after hold, per node of the path, the fewest channels up to it and from it on.
	before, after []int
	labels        []cutLabel
	// steps holds by how much the price of the channel in hand rises from each first slot to the next.
	steps   []int64
	round   uint32
	counted []counted // per path
}

// cutLabel is the cheapest known way to light a path up to one of its nodes.
type cutLabel struct {
	cost       float64
	price      int64
	from, slot int
}

// counted is the last channel of a path that has entered the steps.
type counted struct {
	round uint32
	slot  int32
}

// cut returns the placement of a path, on its present fibres and on one page, that pays the least
// for pushing out others and for regenerators. Of equals it takes the lowest slots.
func (a *assigner) cut(x *path, page int) placement {
	c, hops := &a.cutter, len(x.Edges)
	c.window = a.window(x, page)
	c.before, c.after = a.channelsUpTo(c.before, x, slices.All(x.Edges)), a.channelsUpTo(c.after, x, slices.Backward(x.Edges))
	slices.Reverse(c.after)
	c.labels = append(c.labels[:0], slices.Repeat([]cutLabel{{cost: math.Inf(1)}}, hops+1)...)
	c.labels[0].cost = 0
	a.takeUp(x)
	for from := range hops {
		if math.IsInf(c.labels[from].cost, 1) {
			continue
		}
		a.beginChannel()
		var sofar model.Stretch
		for to := from + 1; to <= hops; to++ {
			sofar = sofar.Plus(a.p.Stretches[x.Edges[to-1]])
			if to > from+1 && !x.rate.Spans(sofar) && x.given == nil {
				break
			}
			a.extendChannel(x, x.Edges[to-1])
			if !a.mayCut(x, from, to) {
				continue
			}
			slot, price := c.cheapestSlot()
			cost := c.labels[from].cost + float64(price) + a.regenerator + cheapRegenerator*float64(slot)/float64(a.slots*hops)
			if cost < c.labels[to].cost {
				c.labels[to] = cutLabel{cost, c.labels[from].price + price, from, slot}
			}
		}
	}
	way := placement{Path: x.Path, price: float64(c.labels[hops].price), free: c.labels[hops].price == 0}
	for to := hops; to > 0; to = c.labels[to].from {
		way.channels = append(way.channels, problem.Channel{Links: to - c.labels[to].from, Slot: c.labels[to].slot})
	}
	slices.Reverse(way.channels)
	return way
}

// mayCut reports whether a path may have a channel between two of its nodes.
func (a *assigner) mayCut(x *path, from, to int) bool {
	if x.given != nil {
		return to == len(x.Edges)
	}
	return a.regenerator != 0 || a.cutter.before[from]+1+a.cutter.after[to] <= x.fewest
}

// channelsUpTo lists the fewest channels over none, one, two and more of some links.
func (a *assigner) channelsUpTo(counts []int, x *path, links iter.Seq2[int, int]) []int {
	counts = append(counts[:0], 0)
	count, sofar := 0, problem.Unlit()
	for _, e := range links {
		sofar = sofar.Plus(a.p.Stretches[e])
		if !x.rate.Spans(sofar) {
			count, sofar = count+1, a.p.Stretches[e]
		}
		counts = append(counts, count)
	}
	return counts
}

func (a *assigner) beginChannel() {
	c := &a.cutter
	if c.counted == nil {
		c.counted = make([]counted, len(a.verdicts))
	}
	c.round++
	c.steps = append(c.steps[:0], make([]int64, c.count+1)...)
}

// extendChannel adds the paths that the channel in hand would meet on one more link.
func (a *assigner) extendChannel(x *path, e int) {
	c := &a.cutter
	for _, other := range a.on(e, c.page) {
		seen := counted{c.round, other.slot}
		if c.counted[other.path.number] == seen || !a.clashes(x, other.path) {
			continue
		}
		c.counted[other.path.number] = seen
		from, to := c.blocked(x, other)
		c.steps[from] += int64(other.path.weight)
		c.steps[to] -= int64(other.path.weight)
	}
}

func (c *cutter) cheapestSlot() (best int, least int64) {
	price := int64(0)
	least = math.MaxInt64
	for slot, step := range c.steps[:c.count] {
		price += step
		if price < least {
			best, least = c.first+slot, price
		}
		if price == 0 {
			break
		}
	}
	return best, least
}
