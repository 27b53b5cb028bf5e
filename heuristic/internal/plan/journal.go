package plan

import (
	"slices"

	"github.com/otnplan/otnplan/heuristic/internal/sets"
)

// journal records the move in progress, and which LSPs earlier moves have changed.
type journal struct {
	entries []entry
	oldLegs Leg    // what the entries refer to
	before  totals // at the last commit

	visited sets.Marks // over legs, within one commit
	changed sets.Marks // over LSPs, since the last patch
	changes []*LSP
}

// entry is a leg as it was.
type entry struct {
	lsp      *LSP
	role     Role
	from, to int // in oldLegs
}

// Mark is a point in the move in progress.
type Mark int

func newJournal(lsps int) journal {
	return journal{visited: sets.NewMarks(len(Roles) * lsps), changed: sets.NewMarks(lsps)}
}

// SetLeg replaces a leg by a copy of another. It checks no rule.
func (p *Plan) SetLeg(d *LSP, r Role, leg Leg) {
	if len(leg)+len(d.legs[r]) == 0 {
		return
	}
	j := &p.journal
	from := len(j.oldLegs)
	j.oldLegs = append(j.oldLegs, d.legs[r]...)
	j.entries = append(j.entries, entry{d, r, from, len(j.oldLegs)})
	p.replaceLeg(d, r, leg)
}

// DropLeg takes a leg out.
func (p *Plan) DropLeg(d *LSP, r Role) { p.SetLeg(d, r, nil) }

// DropLegs takes both legs out.
func (p *Plan) DropLegs(d *LSP) {
	p.DropLeg(d, Spare)
	p.DropLeg(d, Working)
}

// Mark returns the present point, for Undo.
func (p *Plan) Mark() Mark { return Mark(len(p.journal.entries)) }

// Undo takes the move back to a point.
func (p *Plan) Undo(to Mark) {
	j := &p.journal
	for _, e := range slices.Backward(j.entries[to:]) {
		p.replaceLeg(e.lsp, e.role, j.oldLegs[e.from:e.to])
	}
	j.entries = j.entries[:to]
}

// Rollback ends a move by undoing all of it.
func (p *Plan) Rollback() {
	p.Undo(0)
	p.totals = p.journal.before // sums of floats do not come back to the last bit
	p.Commit()
}

// Commit ends a move. The lightpaths without riders leave the plan.
func (p *Plan) Commit() {
	j := &p.journal
	j.visited.Clear()
	for _, e := range j.entries {
		first := j.visited.Add(len(Roles)*e.lsp.Index + int(e.role))
		if first && !slices.Equal(e.lsp.legs[e.role], j.oldLegs[e.from:e.to]) {
			p.MarkChanged(e.lsp)
		}
	}
	j.entries, j.oldLegs, j.before = j.entries[:0], j.oldLegs[:0], p.totals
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
