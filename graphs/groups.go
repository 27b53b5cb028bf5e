package graphs

import (
	"context"
	"errors"
	"fmt"
	"slices"
)

// ErrUndecided means that GroupDisjointPair used up its steps.
var ErrUndecided = errors.New("the search for group-disjoint paths is undecided")

// GroupedPair is the answer of GroupDisjointPair.
type GroupedPair struct {
	// Found tells whether a pair exists. False is a proof that none does.
	Found bool
	// Paths is the pair, the shorter first. It need not be the shortest pair.
	Paths [2]Path
	// Blocking lists, if there is no pair, groups that together rule one out.
	Blocking []int
}

// GroupDisjointPair looks for two paths from a to b that share no group, and
// no node or edge but their ends and the Separators. groups[e] lists the groups
// of edge e; those in waived may be shared.
//
// The problem is NP-hard. The search is complete: it bans a contested element
// from one path or from the other, and tries the quick answers at every step.
// It gives up with ErrUndecided after maxSteps steps, or with the error of ctx.
func (g *Graph) GroupDisjointPair(ctx context.Context, a, b int, groups [][]int, waived []int, maxSteps int) (GroupedPair, error) {
	if err := g.checkQuestion(ctx, a, b, groups, waived); err != nil {
		return GroupedPair{}, err
	}
	if len(groups) == 0 {
		groups = make([][]int, g.Edges())
	}
	plain, ok := g.DisjointPair(a, b)
	if !ok {
		return GroupedPair{}, nil
	}
	s := groupSearch{g: g, a: a, b: b, groups: groups, steps: maxSteps, firstGroup: g.Nodes() + g.Edges()}
	size := s.firstGroup
	for _, list := range groups {
		for _, k := range list {
			size = max(size, s.firstGroup+k+1)
		}
	}
	s.free, s.used = make([]bool, size), make([]bool, size)
	s.banned = [2][]bool{make([]bool, size), make([]bool, size)}
	nodes, edges := g.Separators(a, b)
	for _, v := range append(nodes, a, b) {
		s.free[v] = true
	}
	for _, e := range edges {
		s.free[g.Nodes()+e] = true
	}
	for _, k := range waived {
		if s.firstGroup+k < size {
			s.free[s.firstGroup+k] = true
		}
	}
	s.pair = plain
	if s.contested(plain) < 0 || s.complete(plain) || s.solve(ctx, true) {
		if len(s.pair[1].Edges) < len(s.pair[0].Edges) {
			s.pair[0], s.pair[1] = s.pair[1], s.pair[0]
		}
		return GroupedPair{Found: true, Paths: s.pair}, nil
	}
	if err := ctx.Err(); err != nil {
		return GroupedPair{}, err
	}
	if s.steps < 0 {
		return GroupedPair{}, ErrUndecided
	}
	var answer GroupedPair
	for k, used := range s.used[s.firstGroup:] {
		if used {
			answer.Blocking = append(answer.Blocking, k)
		}
	}
	return answer, nil
}

func (g *Graph) checkQuestion(ctx context.Context, a, b int, groups [][]int, waived []int) error {
	negative := func(list []int) bool { return len(list) > 0 && slices.Min(list) < 0 }
	switch {
	case g == nil || ctx == nil:
		return errors.New("the graph or the context is nil")
	case min(a, b) < 0 || max(a, b) >= g.Nodes():
		return fmt.Errorf("nodes %d and %d are not both among the graph's %d", a, b, g.Nodes())
	case len(groups) > 0 && len(groups) < g.Edges():
		return fmt.Errorf("groups has %d entries for %d edges", len(groups), g.Edges())
	case negative(waived) || slices.ContainsFunc(groups, negative):
		return errors.New("a group's number is negative")
	}
	return nil
}

// groupSearch numbers its elements: nodes, then edges, then groups.
type groupSearch struct {
	g          *Graph
	a, b       int
	groups     [][]int
	firstGroup int
	steps      int       // left
	free       []bool    // may be shared
	used       []bool    // was ever banned, so the proof may rest on it
	banned     [2][]bool // per path
	trail      [][2]int  // the bans in force, as (path, element)
	pair       [2]Path
}

// elements lists what the path touches and may not share, groups last.
func (s *groupSearch) elements(p Path) []int {
	list := slices.Clone(p.Nodes)
	for _, e := range p.Edges {
		list = append(list, s.g.Nodes()+e)
	}
	for _, e := range p.Edges {
		for _, k := range s.groups[e] {
			list = append(list, s.firstGroup+k)
		}
	}
	return slices.DeleteFunc(list, func(x int) bool { return s.free[x] })
}

// contested returns an element on both paths, a group if possible, or -1.
func (s *groupSearch) contested(pair [2]Path) int {
	other := s.elements(pair[1])
	slices.Sort(other)
	for _, x := range slices.Backward(s.elements(pair[0])) {
		_, shared := slices.BinarySearch(other, x)
		if shared {
			return x
		}
	}
	return -1
}

// route finds a path for one side that also avoids the extra elements.
func (s *groupSearch) route(side int, extra ...int) (Path, bool) {
	banned := slices.Clone(s.banned[side])
	for _, x := range extra {
		banned[x] = true
	}
	return s.g.ShortestPath(s.a, s.b, func(arc Arc) bool {
		return !banned[arc.To] && !banned[s.g.Nodes()+arc.Edge] &&
			!slices.ContainsFunc(s.groups[arc.Edge], func(k int) bool { return banned[s.firstGroup+k] })
	})
}

func (s *groupSearch) ban(side, x int) {
	s.banned[side][x], s.used[x] = true, true
	s.trail = append(s.trail, [2]int{side, x})
}

func (s *groupSearch) undo(mark int) {
	for _, ban := range s.trail[mark:] {
		s.banned[ban[0]][ban[1]] = false
	}
	s.trail = s.trail[:mark]
}

// propagate routes both sides, and bans from each what the other cannot avoid.
func (s *groupSearch) propagate(ctx context.Context) (pair [2]Path, ok bool) {
	for mark := -1; mark != len(s.trail); {
		mark = len(s.trail)
		for side := range pair {
			if pair[side], ok = s.route(side); !ok {
				return pair, false
			}
			for _, x := range s.elements(pair[side]) {
				if ctx.Err() != nil {
					return pair, false
				}
				if s.banned[1-side][x] {
					continue
				}
				if _, avoidable := s.route(side, x); !avoidable {
					s.ban(1-side, x)
				}
			}
		}
	}
	return pair, true
}

// complete keeps either path of the pair and looks for a partner to it.
func (s *groupSearch) complete(pair [2]Path) bool {
	for side, path := range pair {
		if partner, ok := s.route(1-side, s.elements(path)...); ok {
			s.pair = [2]Path{path, partner}
			return true
		}
	}
	return false
}

func (s *groupSearch) solve(ctx context.Context, symmetric bool) bool {
	if s.steps--; s.steps < 0 || ctx.Err() != nil {
		return false
	}
	pair, ok := s.propagate(ctx)
	if !ok || s.complete(pair) {
		return ok
	}
	x, mark := s.contested(pair), len(s.trail)
	for side := range pair {
		s.ban(side, x)
		if s.solve(ctx, false) {
			return true
		}
		s.undo(mark)
		if symmetric {
			break
		}
	}
	return false
}

// SeparatingGroups returns the groups that lie on every path between a and b.
// groups[e] lists the groups of edge e.
func (g *Graph) SeparatingGroups(a, b int, groups [][]int) []int {
	path, _ := g.ShortestPath(a, b, nil)
	var candidates []int
	if len(groups) == 0 {
		return nil
	}
	for _, e := range path.Edges {
		candidates = append(candidates, groups[e]...)
	}
	slices.Sort(candidates)
	return slices.DeleteFunc(slices.Compact(candidates), func(k int) bool {
		_, avoidable := g.ShortestPath(a, b, func(arc Arc) bool { return !slices.Contains(groups[arc.Edge], k) })
		return avoidable
	})
}
