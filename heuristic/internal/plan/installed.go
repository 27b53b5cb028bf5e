package plan

import (
	"math"
	"math/rand/v2"

	"github.com/otnplan/otnplan/internal/problem"
)

// An installed lightpath is in the plan for good, once for each role that it may have. These are its forms.
// While one is lit, the other is not listed at its routers. While none is, its idle form is paid for.
// A fluid plan may light both, and then pays for a copy. So the moves that open and close lightpaths choose the roles too.

// asset is an installed lightpath.
type asset struct {
	*problem.Installed
	forms [2]*Lightpath
	// idle is nil if the lightpath is only on offer.
	idle *Lightpath
	// markup is added to the prices of its modules, and taken off the plan's cost again.
	markup float64
}

// install gives an empty plan the problem's installed lightpaths.
func (p *Plan) install() {
	for _, installed := range p.Problem.Installed {
		a := &asset{Installed: installed}
		if installed.Idle != nil {
			p.addIdle(a)
		}
		for r, form := range installed.Forms {
			if form == nil {
				continue
			}
			l := p.takeSlot(p.Problem.Elements())
			l.asset, l.blueprint, l.pinned = a, form, true
			p.add(l, form.Role, Paths{form.Route, form.Backup}, nil)
			a.forms[r], p.built[form] = l, l
		}
		p.assets = append(p.assets, a)
	}
	p.Commit()
}

func (p *Plan) addIdle(a *asset) {
	form := a.Idle
	if p.modular {
		a.markup = p.markupOn(form)
		p.equipment -= a.markup
	}
	a.idle = &Lightpath{asset: a, blueprint: form}
	p.describe(a.idle, form.Role, Paths{form.Route, form.Backup}, nil)
	p.book(a.idle, +1)
}

// markupOn returns what makes the price of a form that of as much new capacity. Routes are steered by
// prices, and what an installed lightpath once cost says nothing of what its capacity is worth today.
func (p *Plan) markupOn(form *Blueprint) float64 {
	lowest := p.Problem.ModulesOf(form)[0]
	worth := p.Nominal(form.Role).Of(len(form.Route.Edges), len(form.Backup.Edges)) * float64(lowest.Capacity) / float64(p.Capacity())
	return math.Ceil((worth-lowest.Price)/p.prices.quantum) * p.prices.quantum
}

// light books a lightpath that has got its first client (+1), or releases one that has lost its last (-1).
func (p *Plan) light(l *Lightpath, sign int) {
	p.book(l, sign)
	if l.asset == nil {
		return
	}
	twin := l.Twin()
	if l.Owned() {
		p.book(l.asset.idle, -sign)
	}
	if twin != nil && p.charge == nil {
		p.setListed(l, l.Lit() || !twin.Lit())
		p.setListed(twin, twin.Lit() || !l.Lit())
	}
}

// Twin returns the other form of an installed lightpath, or nil.
func (l *Lightpath) Twin() *Lightpath {
	if l.asset == nil {
		return nil
	}
	return l.asset.forms[l.Role.Other()]
}

// Clashes reports whether both forms of an installed lightpath are lit. Only a fluid plan may stay so.
func (l *Lightpath) Clashes() bool { return l.Lit() && l.twinIsLit() }

func (l *Lightpath) twinIsLit() bool { return l.Twin() != nil && l.Twin().Lit() }

// Laid reports whether its paths are given.
func (l *Lightpath) Laid() bool { return l.asset != nil }

// Owned reports whether it is paid for even while it is empty.
func (l *Lightpath) Owned() bool { return l.asset != nil && l.asset.idle != nil && !l.twinIsLit() }

// Dispensable reports whether it is more worth closing than another: it is emptier, or only the other is owned.
func (l *Lightpath) Dispensable(other *Lightpath) bool {
	if l.Owned() != other.Owned() {
		return other.Owned()
	}
	return l.Fill() < other.Fill()
}

// Sunk returns the part of its price that is paid for either way.
func (l *Lightpath) Sunk() float64 {
	if !l.Owned() {
		return 0
	}
	return l.asset.idle.Price
}

// Due returns the rest, which is what lighting it costs and closing it saves.
func (l *Lightpath) Due() float64 { return l.Price - l.Sunk() }

// OfferedRoute returns an LSP's in the problem's Offered design.
func (p *Plan) OfferedRoute(d *LSP, r Role) (route Route) {
	offered := p.Problem.Offered
	for _, k := range offered.Routes[d.Index][r] {
		l := &offered.Lightpaths[k]
		route = append(route, p.Find(l.Installed.Forms[l.Role]))
	}
	return route
}

// DrawUnlit returns an unlit form of a random installed lightpath, or nil if that has none. The problem must have some.
func (p *Plan) DrawUnlit(rng *rand.Rand) *Lightpath {
	forms, first := p.assets[rng.IntN(len(p.assets))].forms, Roles[rng.IntN(2)]
	for _, l := range [2]*Lightpath{forms[first], forms[first.Other()]} {
		if l != nil && !l.Lit() {
			return l
		}
	}
	return nil
}

// BuildHard is BuildAll for the routing of a fluid plan. Where that has both forms of an installed
// lightpath, the second becomes a new one on the same paths, or nil if no rate that is sold can take them.
func (p *Plan) BuildHard(fluid *Routing) []*Lightpath {
	own, seen := p.BuildAll(fluid), map[*asset]bool{}
	for k, l := range own {
		switch {
		case l.asset == nil:
		case !seen[l.asset]:
			seen[l.asset] = true
		case p.modular && len(p.Problem.Modules(nil, p.Problem.Rates, l.Route, l.Backup)) == 0:
			own[k] = nil
		default:
			own[k] = p.Add(l.Role, l.Paths)
		}
	}
	return own
}
