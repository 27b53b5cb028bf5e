package heuristic

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

// divide shares the LSPs out among islands, evenly and by where they lie along
// a random axis, so that LSPs on the same lightpaths mostly stay together.
func (s *searcher) divide(rng *rand.Rand, islands int) []int {
	pole := func() []int16 { return s.p.Hops(rng.IntN(s.p.Nodes())) }
	north, south, east, west := pole(), pole(), pole(), pole()
	position := func(v int) int { return 3*int(north[v]-south[v]) + int(east[v]-west[v]) }
	type ranked struct{ lsp, key int }
	order := make([]ranked, len(s.lsps))
	for i := range s.lsps {
		order[i] = ranked{i, position(s.lsps[i].a) + position(s.lsps[i].b)}
	}
	slices.SortFunc(order, func(x, y ranked) int { return cmp.Or(cmp.Compare(x.key, y.key), cmp.Compare(x.lsp, y.lsp)) })
	owner := make([]int, len(order))
	for rank, r := range order {
		owner[r.lsp] = rank * islands / len(order)
	}
	return owner
}

// focus confines the search to one island's LSPs. The free capacity of a
// lightpath goes to the owner of one of its riders, so that what all islands
// do meanwhile still fits when it is put together.
func (s *searcher) focus(owner []int, island int) {
	s.movable = slices.DeleteFunc(s.movable, func(i int) bool { return owner[i] != island })
	for i := range s.lsps {
		s.lsps[i].frozen = s.lsps[i].frozen || owner[i] != island
	}
	for _, l := range s.lightpaths {
		if len(l.riders) > 0 && owner[slices.Min(l.riders)] != island && (!s.p.Shared || l.role == working) {
			l.reserved = s.capacity - l.load
			s.addLoad(l, 0)
		}
	}
}
