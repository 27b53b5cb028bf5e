package spectrum

import (
	"math/rand/v2"
	"slices"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/internal/load"
	"github.com/otnplan/otnplan/internal/problem"
)

// kind decides with whom a path may share slots.
type kind int8

const (
	working kind = iota
	spare
	protection
)

// path is a lightpath or a protection lightpath.
type path struct {
	graphs.Path
	number, lightpath int32
	kind              kind
	rate              *problem.Rate
	// needs lists the elements whose failure calls on it, if it may share slots.
	needs []int
	// fewest is the number of channels that its reach demands.
	fewest int
	// movable is set if any route between its ends will do.
	movable bool
	// kept is set while it has the channels of an earlier plan.
	kept bool
	// given is set if it is one channel of an installed lightpath, and not all of a path. It has no regenerators, whatever its length.
	given *problem.Channel

	channels []problem.Channel // empty while it waits
	// weight is the price of pushing it out.
	weight int32
}

// A path's weight begins with a fixed part, and one for each link at the reference rate's width. One that must stay is immovable.
const (
	fixedWeight, linkWeight = 64, 20
	immovable               = 1 << 24
)

func (a *assigner) firstWeight(x *path) int32 {
	return int32(min(fixedWeight+linkWeight*x.area()/a.p.Reference.Slots, immovable>>9))
}

// side is its place in a lightpath's Paths.
func (k kind) side() int {
	if k == protection {
		return 1
	}
	return 0
}

// area is the spectrum that it takes.
func (x *path) area() int { return x.rate.Slots * len(x.Edges) }

// newAssigner gives each lightpath in use a rate, unless it has one. It returns nil if one is overloaded, or if slots that are given do not fit.
func newAssigner(p *problem.Problem, d *problem.Design, rng *rand.Rand) *assigner {
	d = p.WithInstalled(d)
	a := &assigner{p: p, design: new(*d), rng: rng}
	a.design.Lightpaths = slices.Clone(d.Lightpaths)
	used, duties := d.Used(), p.Duties(d)
	// Where nothing is protected or limited, a route matters to nothing but its own price.
	anyRoute := !p.Rules.Survivable() && p.Limits.WavelengthsPerLink == 0 && !p.Timed && !p.Avoids && !p.Rents
	for k := range a.design.Lightpaths {
		l := &a.design.Lightpaths[k]
		if !used[k] {
			continue
		}
		free := l.Rate == nil && l.Installed == nil
		if l.Rate == nil {
			l.Rate = cheapestRate(p, l, duties[k].Load)
		}
		if l.Rate == nil {
			return nil
		}
		a.addPath(k, kind(l.Role), duties[k].Calls)
		route := a.paths[len(a.paths)-1]
		route.movable = anyRoute && free && route.fewest == 1
		if len(l.Backup.Edges) > 0 {
			a.addPath(k, protection, p.Switching(l))
		}
	}
	a.band, a.waiting = newBand(p, a.paths), slices.Clone(a.paths)
	if !a.placeGiven() {
		return nil
	}
	return a
}

// addPath adds one of a lightpath's two or, if its channels are given, each of those.
func (a *assigner) addPath(lightpath int, k kind, needs []int) {
	l := &a.design.Lightpaths[lightpath]
	fibres := l.Paths()[k.side()]
	if l.Installed == nil || len(l.Installed.Channels[k.side()]) == 0 {
		a.add(lightpath, k, fibres, needs)
		return
	}
	for _, c := range l.Installed.Channels[k.side()] {
		x := a.add(lightpath, k, graphs.Path{Nodes: fibres.Nodes[:c.Links+1], Edges: fibres.Edges[:c.Links]}, needs)
		x.given, x.fewest = &c, 1
		fibres = graphs.Path{Nodes: fibres.Nodes[c.Links:], Edges: fibres.Edges[c.Links:]}
	}
}

// placeGiven puts the channels whose slots are given there for good. It reports false if the design needs two at once that overlap.
func (a *assigner) placeGiven() (fits bool) {
	fits = true
	a.waiting = slices.DeleteFunc(a.waiting, func(x *path) bool {
		if x.given == nil || x.given.Slot == problem.OpenSlot {
			return false
		}
		way := placement{Path: x.Path, channels: []problem.Channel{*x.given}}
		fits = fits && x.given.Slot <= a.slots-x.rate.Slots
		a.rivals(x, way, func(*path, int) { fits = false })
		a.place(x, way)
		x.kept, x.weight = true, immovable
		return true
	})
	return fits
}

func cheapestRate(p *problem.Problem, l *problem.Lightpath, need load.Units) *problem.Rate {
	modules := p.Modules(nil, p.Rates, l.Route, l.Backup)
	if l.Installed != nil {
		modules = p.ModulesOf(l)
	}
	for _, module := range modules {
		if module.Capacity >= need {
			return module.Rate
		}
	}
	return nil
}

func (a *assigner) add(lightpath int, k kind, fibres graphs.Path, needs []int) *path {
	x := &path{
		Path: fibres, number: int32(len(a.paths)), lightpath: int32(lightpath), kind: k,
		rate: a.design.Lightpaths[lightpath].Rate, needs: needs,
	}
	x.weight = a.firstWeight(x)
	x.fewest, _ = a.p.FewestChannels(x.rate, fibres)
	a.paths = append(a.paths, x)
	return x
}
