package problem

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/internal/load"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// A rate's reach limits a channel's length, its noise, or both. Each adds up along a path, so they are taken together as a model.Stretch.

// reach is how far a rate gets in this network.
type reach struct {
	Reach model.Stretch
	// perShare turns a stretch into a share of the reach, by whichever of length and noise binds more.
	perShare model.Stretch
	// crossed counts the links that it can cross, and shares adds up the shares of all links.
	crossed int
	shares  float64
	// barred lists the usable links that neither it nor any higher rate that is sold can cross.
	barred []int
}

func (p *Problem) reachOf(rate model.Rate) reach {
	r := reach{Reach: p.Instance.Optics.Reach(rate)}
	var all model.Stretch
	for e, link := range p.Stretches {
		all = all.Plus(link)
		if !p.closed[e] && link.Within(r.Reach) {
			r.crossed++
		}
	}
	const tiny = 1e-100 // for a rate that adding and dropping alone defeats
	byKm, byNoise := 1/r.Reach.Km, 1/max(tiny, r.Reach.Noise)
	if all.Noise*byNoise > all.Km*byKm {
		r.perShare.Noise, r.shares = byNoise, all.Noise*byNoise
	} else {
		r.perShare.Km, r.shares = byKm, all.Km*byKm
	}
	return r
}

// barLinks sets the barred links of the rates that are sold.
func (p *Problem) barLinks() {
	var barred []int
	for e := range p.Stretches {
		if p.usable(e) {
			barred = append(barred, e)
		}
	}
	for _, r := range slices.Backward(p.Rates) {
		barred = slices.DeleteFunc(slices.Clone(barred), func(e int) bool { return p.Crosses(r, e) })
		r.barred = barred
	}
}

// Crosses reports whether one channel of a rate can cross link e.
func (p *Problem) Crosses(r *Rate, e int) bool { return !p.closed[e] && p.Stretches[e].Within(r.Reach) }

// Reached returns the links that a rate can cross.
func (p *Problem) Reached(r *Rate) (links []int) {
	for e := range p.Stretches {
		if p.Crosses(r, e) {
			links = append(links, e)
		}
	}
	return links
}

// ReachShare returns the part of a rate's reach that link e takes. Those of a channel add up to at most 1, but for rounding.
func (p *Problem) ReachShare(r *Rate, e int) float64 {
	return p.Stretches[e].Km*r.perShare.Km + p.Stretches[e].Noise*r.perShare.Noise
}

// Spans reports whether one channel can have a stretch that is a sum. It allows the verifier to add it up in another order.
func (r *Rate) Spans(s model.Stretch) bool {
	const above = 1 + 1e-13
	return s.Km*above <= r.Reach.Km && s.Noise*above <= r.Reach.Noise
}

// Stretch returns that of some links.
func (p *Problem) Stretch(links []int) (total model.Stretch) {
	for _, e := range links {
		total = total.Plus(p.Stretches[e])
	}
	return total
}

// FewestChannels returns how many a path takes at a rate. It reports false if a link is beyond its reach.
func (p *Problem) FewestChannels(r *Rate, path graphs.Path) (count int, ok bool) {
	sofar := Unlit()
	for _, e := range path.Edges {
		sofar = sofar.Plus(p.Stretches[e])
		if r.Spans(sofar) && !p.closed[e] {
			continue
		}
		if !p.Crosses(r, e) {
			return 0, false
		}
		count, sofar = count+1, p.Stretches[e]
	}
	return count, true
}

// Unlit returns a stretch that no rate spans, so that a channel begins with the next link.
func Unlit() model.Stretch { return model.Stretch{Km: math.Inf(1), Noise: math.Inf(1)} }

// farthest returns the rate of the longest reach among those that hold some bandwidth, and of equals the highest.
func (p *Problem) farthest(bandwidth load.Units) (best *Rate) {
	for _, r := range p.Rates {
		if r.Capacity >= bandwidth && (best == nil || cmp.Or(cmp.Compare(r.crossed, best.crossed), cmp.Compare(best.shares, r.shares)) >= 0) {
			best = r
		}
	}
	return best
}

// confinement is how reach confines a bandwidth. Without optics it is the zero one.
type confinement struct {
	// highest is the highest rate that has the same barred links as the bandwidth, and farthest as in the method.
	highest, farthest *Rate
}

func (p *Problem) confinementOf(bandwidth load.Units) confinement {
	c := confinement{farthest: p.farthest(bandwidth)}
	for _, r := range p.Rates {
		if r.Capacity >= bandwidth && (c.highest == nil || len(r.barred) == len(c.highest.barred)) {
			c.highest = r
		}
	}
	return c
}

// describeReach says what limits a rate.
func (p *Problem) describeReach(r *Rate) string {
	km, db := text.Number(r.ReachKm)+" km", text.Number(p.Instance.Optics.NeededDB(r.Rate))+" dB"
	switch {
	case r.MinGSNRdB == 0:
		return km
	case r.ReachKm == 0:
		return db
	}
	return km + " and " + db
}

// whyUnused says what keeps every rate off a link.
func (p *Problem) whyUnused(link model.Link) string {
	optics, farthest := p.Instance.Optics, p.farthest(0)
	if p.isClosed(link) {
		return "its reserved slots leave room for no channel"
	}
	if !optics.BySignal() {
		return fmt.Sprintf("its %s km are beyond every reach, of which the longest is %s", text.Number(link.Km), p.describeReach(farthest))
	}
	return fmt.Sprintf("a channel over its %s km has a GSNR of %.2f dB, which is beyond every reach; rate %s is held to %s, margin included",
		text.Number(link.Km), optics.GSNRdB(link.Stretch()), farthest.ID, p.describeReach(farthest))
}
