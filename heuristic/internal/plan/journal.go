package plan

import (
	"slices"

	"github.com/otnplan/otnplan/heuristic/internal/sets"
)

// journal records the move in progress, and which LSPs earlier moves have changed.
type journal struct {
	entries   []entry
	oldRoutes Route  // what the entries refer to
	before    totals // at the last commit

	visited   sets.Marks // over routes, within one commit
	changed   sets.Marks // over LSPs, since the last patch
	changes   []*LSP
	moved     []*LSP // by one commit
	record    *Moves
	routesSet int
}

// entry is a route as it was.
type entry struct {
	lsp      *LSP
	role     Role
	from, to int // in oldRoutes
}

// Mark is a point in the move in progress.
type Mark int

func newJournal(lsps int) journal {
	return journal{visited: sets.NewMarks(len(Roles) * lsps), changed: sets.NewMarks(lsps)}
}

// SetRoute replaces a route by a copy of another. It checks no rule.
func (p *Plan) SetRoute(d *LSP, r Role, route Route) {
	if len(route)+len(d.routes[r]) == 0 {
		return
	}
	j := &p.journal
	j.routesSet++
	from := len(j.oldRoutes)
	j.oldRoutes = append(j.oldRoutes, d.routes[r]...)
	j.entries = append(j.entries, entry{d, r, from, len(j.oldRoutes)})
	p.replaceRoute(d, r, route)
}

// DropRoute takes a route out.
func (p *Plan) DropRoute(d *LSP, r Role) { p.SetRoute(d, r, nil) }

// DropRoutes takes both routes out.
func (p *Plan) DropRoutes(d *LSP) {
	p.DropRoute(d, Spare)
	p.DropRoute(d, Working)
}

// RoutesSet returns how many have been set so far.
func (p *Plan) RoutesSet() int { return p.journal.routesSet }

// Mark returns the present point, for Undo.
func (p *Plan) Mark() Mark { return Mark(len(p.journal.entries)) }

// Undo takes the move back to a point.
func (p *Plan) Undo(to Mark) {
	j := &p.journal
	for _, e := range slices.Backward(j.entries[to:]) {
		p.replaceRoute(e.lsp, e.role, j.oldRoutes[e.from:e.to])
	}
	j.entries = j.entries[:to]
}

// Rollback ends a move by undoing all of it.
func (p *Plan) Rollback() {
	p.Undo(0)
	p.totals = p.journal.before // sums of floats do not come back to the last bit
	p.Commit()
}

// Commit ends a move. The lightpaths without clients leave the plan.
func (p *Plan) Commit() {
	j := &p.journal
	j.visited.Clear()
	j.moved = j.moved[:0]
	for _, e := range j.entries {
		first := j.visited.Add(len(Roles)*e.lsp.Index + int(e.role))
		if first && !slices.Equal(e.lsp.routes[e.role], j.oldRoutes[e.from:e.to]) {
			p.MarkChanged(e.lsp)
			j.moved = append(j.moved, e.lsp)
		}
	}
	p.record(slices.Compact(j.moved))
	j.entries, j.oldRoutes, j.before = j.entries[:0], j.oldRoutes[:0], p.totals
	p.offered = nil
	p.sweep()
}

// MarkChanged puts an LSP into the next patch.
func (p *Plan) MarkChanged(d *LSP) {
	if p.journal.changed.Add(d.Index) {
		p.journal.changes = append(p.journal.changes, d)
	}
}

// Changed reports whether an LSP is in the next patch.
func (p *Plan) Changed(d *LSP) bool { return p.journal.changed.Has(d.Index) }

// Closed returns the lightpaths that the next patch lists as closed.
func (p *Plan) Closed() []*Blueprint { return p.closed }

// ForgetChanges empties the next patch.
func (p *Plan) ForgetChanges() {
	p.journal.changed.Clear()
	p.journal.changes = p.journal.changes[:0]
	p.closed = p.closed[:0]
}
