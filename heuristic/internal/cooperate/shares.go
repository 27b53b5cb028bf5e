// Package cooperate has all workers improve one plan, where a population would cost more than it gives.
package cooperate

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"

	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/heuristic/internal/team"
	"github.com/otnplan/otnplan/heuristic/internal/tuning"
)

// InShares spends a run on one plan, for networks so large that a population costs more than it gives.
// In each epoch every worker anneals its share of the LSPs, and the shares are then merged.
func InShares(r *team.Run, hot tuning.Temperature) {
	const epochMoves = 8000 // enough to repay the merging
	r.Synchronise()
	parent := &plan.Patch{}
	for cooling := r.Cooling(hot, 1); r.Before(1); r.Report() {
		epoch := r.Epoch(cooling, epochMoves)
		children := eachShare(r.Team, parent, func(w *team.Worker) { epoch.Work(w, nil) })
		interrupted := errors.Is(r.Context().Err(), context.Canceled)
		if !interrupted { // which cannot wait
			parent = merge(r.Leader(), children)
		}
		r.Remember(r.Leader())
	}
}

// BuildInShares completes the leader's plan, which all workers must have. It reports false if time ran out.
func BuildInShares(ctx context.Context, t *team.Team) bool {
	var failed atomic.Bool
	shares := eachShare(t, &plan.Patch{}, func(w *team.Worker) {
		if !w.Builder.Complete(ctx) {
			failed.Store(true)
		}
	})
	if failed.Load() {
		return false
	}
	merge(t.Leader(), shares)
	return true
}

// eachShare brings the leader's changes to the others, has each work on its share, and returns the others' changes.
func eachShare(t *team.Team, changes *plan.Patch, work func(*team.Worker)) []*plan.Patch {
	owners, patches := divide(t.Leader(), len(t.Workers)), make([]*plan.Patch, len(t.Workers))
	t.Each(func(w *team.Worker) {
		if w != t.Leader() {
			w.Plan.Follow(changes)
		}
		w.Plan.Focus(func(d *plan.LSP) bool { return owners[d.Index] == w.Number })
		work(w)
		w.Plan.Unfreeze()
		if w != t.Leader() {
			patches[w.Number] = w.Plan.Patch()
		}
	})
	return patches[1:]
}

// divide returns each LSP's owner. It shares them out evenly, by where they lie along
// a random axis, so that LSPs on the same lightpaths mostly stay together.
func divide(w *team.Worker, workers int) []int {
	p := w.Plan.Problem
	pole := func() []int16 { return p.Hops(w.Rand.IntN(p.Nodes())) }
	north, south, east, west := pole(), pole(), pole(), pole()
	positions := make([]int, p.Nodes())
	for v := range positions {
		positions[v] = 3*int(north[v]-south[v]) + int(east[v]-west[v])
	}
	lowest := slices.Min(positions)
	key := func(i int) int { return positions[p.Demands[i].A] + positions[p.Demands[i].B] - 2*lowest }
	// A counting sort: ranks[k] becomes the rank of the next LSP with key k.
	ranks := make([]int, 2*(slices.Max(positions)-lowest)+2)
	for i := range p.Demands {
		ranks[key(i)+1]++
	}
	for k := 1; k < len(ranks); k++ {
		ranks[k] += ranks[k-1]
	}
	owners := make([]int, len(p.Demands))
	for i := range owners {
		owners[i] = ranks[key(i)] * workers / len(owners)
		ranks[key(i)]++
	}
	return owners
}

// merge is the crossover by LSPs: those in a patch take its routes and lightpaths,
// if they fit. It returns all that a donor needs to have the same plan.
func merge(w *team.Worker, donors []*plan.Patch) *plan.Patch {
	pl := w.Plan
	var route plan.Route
	for _, donor := range donors {
		own := pl.BuildAll(&donor.Routing)
		for _, i := range donor.LSPs {
			pl.DropRoutes(pl.LSPs[i])
			pl.MarkChanged(pl.LSPs[i])
		}
		for k, i := range donor.LSPs {
			for _, r := range plan.Roles {
				route = plan.Translate(route[:0], donor.Routes[k][r], own)
				w.Groomer.Adopt(pl.LSPs[i], r, route)
			}
		}
	}
	w.Mend()
	return pl.Patch()
}
