package plan

import "slices"

// Moves are those that one plan has kept, for another to try. The zero value is empty.
type Moves struct {
	moves []move
	edits []edit
	hops  []*Blueprint
}

// move is the edits up to an end, and by how much they raised the objective.
type move struct {
	end  int
	rise float64
}

// edit gives an LSP both routes, so that they keep the rules between them in any plan.
type edit struct {
	lsp int
	// bounds delimit the routes in hops.
	bounds [3]int
}

// Record empties a list, and adds to it each move that the plan keeps from now on. nil ends that.
func (p *Plan) Record(list *Moves) {
	p.journal.record = list
	if list != nil {
		*list = Moves{list.moves[:0], list.edits[:0], list.hops[:0]}
	}
}

// record adds the move in progress, which has changed some LSPs.
func (p *Plan) record(lsps []*LSP) {
	list := p.journal.record
	if list == nil || len(lsps) == 0 {
		return
	}
	for _, d := range lsps {
		e := edit{lsp: d.Index, bounds: [3]int{len(list.hops)}}
		for r, route := range d.routes {
			for _, l := range route {
				list.hops = append(list.hops, p.blueprintOf(l))
			}
			e.bounds[r+1] = len(list.hops)
		}
		list.edits = append(list.edits, e)
	}
	list.moves = append(list.moves, move{len(list.edits), p.Objective() - p.objectiveOf(&p.journal.before)})
}

// Replay tries another plan's moves, and keeps each that fits and costs at most slack more here than it did there.
// All their LSPs go into the next patch, so that the other plan can follow this one again.
func (p *Plan) Replay(list *Moves, slack float64) {
	begin := 0
	for _, m := range list.moves {
		edits, objective := list.edits[begin:m.end], p.Objective()
		begin = m.end
		for _, e := range edits {
			p.apply(e, list.hops)
		}
		overloads := slices.ContainsFunc(edits, func(e edit) bool { return !p.LSPs[e.lsp].Fits(Working) || !p.LSPs[e.lsp].Fits(Spare) })
		if overloads || p.ChangesLeft() < 0 || p.Objective() > objective+max(0, m.rise)+slack+Rounding(objective+m.rise) {
			p.Rollback()
		} else {
			p.Commit()
		}
	}
}

func (p *Plan) apply(e edit, hops []*Blueprint) {
	d := p.LSPs[e.lsp]
	p.MarkChanged(d)
	for _, r := range Roles {
		p.route = p.route[:0]
		for _, b := range hops[e.bounds[r]:e.bounds[r+1]] {
			p.route = append(p.route, p.Build(b))
		}
		if !slices.Equal(p.route, d.routes[r]) {
			p.SetRoute(d, r, p.route)
		}
	}
}
