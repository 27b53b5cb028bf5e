package fluid

import (
	"slices"

	"github.com/otnplan/otnplan/heuristic/internal/plan"
)

// Recombine crosses the fluid plan with siblings: other children of its last patch. The child has the lightpaths
// that any of them opened, and none that one of them closed, unless the others' changes have made that worth keeping.
// It returns all that a sibling needs to have the same fluid plan.
func (a *Annealer) Recombine(siblings []*plan.Patch) *plan.Patch {
	pl := a.Plan
	closed := slices.Clone(pl.Closed())
	for _, sibling := range siblings {
		a.inherit(sibling)
		closed = append(closed, sibling.Closed...)
	}
	for _, b := range closed {
		l := pl.Find(b)
		if l != nil {
			a.try(a.allowance(), func() bool { return a.rerouteClients(l) })
		}
	}
	return pl.Patch()
}

// inherit gives the LSPs that a sibling has moved its routes. One that both have moved
// keeps its own, unless they use a lightpath that the sibling has closed.
func (a *Annealer) inherit(sibling *plan.Patch) {
	pl := a.Plan
	own := pl.BuildAll(&sibling.Routing)
	for _, b := range sibling.Closed {
		l := pl.Find(b)
		if l != nil {
			pl.Ban(l)
		}
	}
	stranded := func(d *plan.LSP, r plan.Role) bool { return slices.ContainsFunc(d.Route(r), (*plan.Lightpath).Banned) }
	for k, i := range sibling.LSPs {
		d := pl.LSPs[i]
		if pl.Changed(d) && !stranded(d, working) && !stranded(d, spare) {
			continue
		}
		pl.MarkChanged(d)
		for _, r := range plan.Roles {
			a.route = plan.Translate(a.route[:0], sibling.Routes[k][r], own)
			pl.SetRoute(d, r, a.route)
		}
	}
	pl.Commit()
}
