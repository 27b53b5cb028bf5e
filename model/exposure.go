package model

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/otnplan/otnplan/internal/clock"
)

// allowance tells what two paths between the same ends may have in common:
// the ends and, in a best-effort plan, what no two paths can avoid sharing.
type allowance struct {
	net        *network
	bestEffort bool
	pairs      map[[2]int]*unavoidable
	proving    time.Duration
}

// unavoidable holds what is known of one pair of nodes.
type unavoidable struct {
	separators []event // cut nodes, bridges and, once examined, groups
	examined   bool    // whether the groups have been
	tangled    bool    // every two paths share a group beyond the separators
}

// proofTime bounds the time spent on the NP-hard question of risk groups.
const proofTime = time.Minute

func (al *allowance) permits(a, b int, ev event) bool {
	if ev == event(a) || ev == event(b) {
		return true
	}
	n := al.net
	if !al.bestEffort || ev >= n.routerEvent(0) {
		return false
	}
	key := [2]int{min(a, b), max(a, b)}
	u := al.pairs[key]
	if u == nil {
		u = &unavoidable{}
		nodes, edges := n.usable.Separators(a, b)
		for _, v := range nodes {
			u.separators = append(u.separators, event(v))
		}
		for _, e := range edges {
			u.separators = append(u.separators, n.linkEvent(e))
		}
		if al.pairs == nil {
			al.pairs = map[[2]int]*unavoidable{}
		}
		al.pairs[key] = u
	}
	group := ev >= n.groupEvent(0)
	if group && !u.examined {
		al.examineGroups(a, b, u)
	}
	return slices.Contains(u.separators, ev) || (group && u.tangled)
}

func (al *allowance) examineGroups(a, b int, u *unavoidable) {
	n := al.net
	u.examined = true
	waived := n.usable.SeparatingGroups(a, b, n.groupsOf)
	for _, k := range waived {
		u.separators = append(u.separators, n.groupEvent(k))
	}
	start := time.Now()
	ctx, cancel := clock.Until(context.Background(), start.Add(proofTime-al.proving))
	defer cancel()
	pair, err := n.usable.GroupDisjointPair(ctx, a, b, n.groupsOf, waived, math.MaxInt)
	u.tangled = err == nil && !pair.Found
	al.proving += time.Since(start)
}

// checkStatedExposure holds the plan's lists to exactly what the replay found.
func (a *Audit) checkStatedExposure() error {
	if id, ok := firstMissing(a.unserved, a.plan.Unserved); ok {
		return invalid("LSP %q has no route and is not listed as unserved", id)
	}
	if id, ok := firstMissing(a.plan.Unserved, a.unserved); ok {
		return invalid("LSP %q is listed as unserved, but is not", id)
	}
	stated, err := a.losses(a.plan.Exposed)
	if err != nil {
		return err
	}
	found, err := a.losses(a.exposed)
	if err != nil {
		return err
	}
	if l, ok := firstMissing(found, stated); ok {
		return invalid("LSP %q is lost on the failure of %s, which the plan does not list as exposed", l.lsp, a.failure(l.event))
	}
	if l, ok := firstMissing(stated, found); ok {
		return invalid("LSP %q is listed as exposed to the failure of %s, but is not", l.lsp, a.failure(l.event))
	}
	return nil
}

type loss struct {
	event event
	lsp   string
}

func (a *Audit) losses(exposed []Exposure) ([]loss, error) {
	var list []loss
	for i, exposure := range exposed {
		ev, err := a.event(exposure.Failure)
		if err != nil {
			return nil, invalid("exposed[%d]: %v", i, err)
		}
		for _, id := range exposure.LSPs {
			list = append(list, loss{ev, id})
		}
	}
	return list, nil
}

// firstMissing returns the first of items that is not in among.
func firstMissing[T comparable](items, among []T) (missing T, found bool) {
	set := make(map[T]bool, len(among))
	for _, x := range among {
		set[x] = true
	}
	for _, x := range items {
		if !set[x] {
			return x, true
		}
	}
	return missing, false
}
