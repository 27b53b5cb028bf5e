package plan

import (
	"math"
	"slices"
)

// Restraints say how far a plan may move from its starting plan.
type Restraints struct {
	// SpareOnly keeps the working routes as they are.
	SpareOnly bool
	// MaxChanges is the most LSPs that may leave their homes, at ChangeCost each.
	MaxChanges int
	ChangeCost float64
}

// Unrestrained returns restraints that allow everything.
func Unrestrained() Restraints { return Restraints{MaxChanges: math.MaxInt} }

// Restraints returns those in force.
func (p *Plan) Restraints() Restraints { return p.restraints }

// Restrain puts restraints in force.
func (p *Plan) Restrain(r Restraints) {
	p.restraints, p.movable = r, p.movable[:0]
	for _, d := range p.LSPs {
		d.frozen = (d.home != nil && r.MaxChanges == 0) || (r.SpareOnly && !d.NeedsSpare())
		if !d.frozen {
			p.movable = append(p.movable, d)
		}
	}
}

// ChangesLeft returns how many more LSPs may leave their homes. Below 0, too many have.
func (p *Plan) ChangesLeft() int { return p.restraints.MaxChanges - p.moved }

// SetHome makes it a change for an LSP to leave its present routes, whose lightpaths must be pinned.
func (d *LSP) SetHome() {
	d.home = &[2]Route{slices.Clone(d.routes[Working]), slices.Clone(d.routes[Spare])}
}

// Home returns the routes that it is a change to leave, or nil.
func (d *LSP) Home() *[2]Route { return d.home }

// Pin keeps a lightpath in the plan, at no cost, while it has no clients.
func (l *Lightpath) Pin() { l.pinned = true }

// Pinned reports whether the lightpath is installed, or belongs to a starting plan that it is a change to leave.
func (l *Lightpath) Pinned() bool { return l.pinned }

func (p *Plan) trackHome(d *LSP) {
	away := false
	for r, route := range d.routes {
		away = away || (len(route) > 0 && !slices.Equal(route, d.home[r]))
	}
	switch {
	case away && !d.away:
		p.moved++
	case !away && d.away:
		p.moved--
	}
	d.away = away
}

// Frozen reports whether moves must leave the LSP alone.
func (d *LSP) Frozen() bool { return d.frozen }

// Movable returns the LSPs that are not frozen.
func (p *Plan) Movable() []*LSP { return p.movable }
