package raw

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/internal/group"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// LinkKey is the same for a link in either direction.
func LinkKey(a, b string) [2]string { return [2]string{min(a, b), max(a, b)} }

// Fibres are the links that a list of them stands for.
type Fibres struct {
	Links []model.Link
	// Into holds the position in Links of each listed link.
	Into []int
	// Parallel counts, for each of Links, the separate fibres that were merged into it.
	Parallel []int
}

// Merging says how the links between two nodes are tidied.
type Merging struct {
	// Keep is set if parallel fibres stay apart.
	Keep bool
	// Longer is set if a fibre has the length of its longer direction. Otherwise it has the shortest that is stated.
	Longer bool
}

// TidyLinks makes one link of the two directions of a fibre
// and, unless they are to be kept, of parallel fibres. Those that are kept get ids if they have none.
func TidyLinks(listed []model.Link, how Merging, notes *input.Notes) Fibres {
	pairs := byPair(listed)
	directed := isDirected(listed, pairs)
	m := newMerger(listed)
	for _, pair := range pairs {
		m.merge(pair, separate(listed, pair, directed), how)
	}
	return m.finish(how.Keep, notes)
}

// NamedLinks is TidyLinks for a list in which each link with an id is a fibre of its own.
func NamedLinks(listed []model.Link, keep bool, notes *input.Notes) Fibres {
	m := newMerger(listed)
	for _, pair := range byPair(listed) {
		named := slices.ContainsFunc(pair, func(i int) bool { return listed[i].ID != "" })
		m.merge(pair, slices.Collect(slices.Chunk(pair, 1)), Merging{Keep: keep || named})
	}
	return m.finish(keep, notes)
}

// byPair returns the positions of the links between each two nodes.
func byPair(listed []model.Link) [][]int {
	positions := make([]int, len(listed))
	for i := range positions {
		positions[i] = i
	}
	return group.By(positions, func(i int) [2]string { return LinkKey(listed[i].A, listed[i].B) })
}

// merger holds, for each listed link, the first that it is one with.
type merger struct {
	listed  []model.Link
	leaders []int
	// merged and parallel hold, for each such first one, the link that they make, and the fibres that it stands for.
	merged   []model.Link
	parallel []int
}

func newMerger(listed []model.Link) merger {
	return merger{listed, make([]int, len(listed)), make([]model.Link, len(listed)), make([]int, len(listed))}
}

func (m merger) merge(pair []int, fibres [][]int, how Merging) {
	for _, fibre := range fibres {
		leader := pair[0]
		if how.Keep {
			leader = slices.Min(fibre)
		}
		link := m.listed[slices.Min(fibre)]
		for _, i := range fibre {
			m.leaders[i], link = leader, bothWays(link, m.listed[i], how.Longer)
		}
		if m.parallel[leader] > 0 {
			link = either(m.merged[leader], link)
		}
		m.merged[leader] = namedAs(m.listed[leader], link)
		m.parallel[leader]++
	}
}

func (m merger) finish(keep bool, notes *input.Notes) Fibres {
	listed := m.listed
	f := Fibres{Into: make([]int, len(listed))}
	for i, leader := range m.leaders {
		f.Into[i] = f.Into[leader]
		if leader == i {
			f.Into[i] = len(f.Links)
			f.Links, f.Parallel = append(f.Links, m.merged[i]), append(f.Parallel, m.parallel[i])
		}
	}
	switch {
	case len(f.Links) == len(listed):
	case keep:
		notes.Addf("merged links listed both ways: %d became %d", len(listed), len(f.Links))
	default:
		notes.Addf("merged links listed both ways or in parallel: %d became %d", len(listed), len(f.Links))
	}
	if keep {
		f.nameParallels(notes)
	}
	return f
}

// isDirected reports whether a list gives most pairs in both directions, as the files of directed graphs do.
func isDirected(listed []model.Link, pairs [][]int) bool {
	bothWays := 0
	for _, pair := range pairs {
		if slices.ContainsFunc(pair, func(i int) bool { return listed[i].A != listed[pair[0]].A }) {
			bothWays++
		}
	}
	return 2*bothWays > len(pairs)
}

// separate returns the listings of each fibre between two nodes. Links with ids are one fibre if their ids are the same.
// Of those without, opposite ones pair up by length in a directed list.
func separate(listed []model.Link, pair []int, directed bool) [][]int {
	var named, unnamed []int
	for _, i := range pair {
		if listed[i].ID == "" {
			unnamed = append(unnamed, i)
		} else {
			named = append(named, i)
		}
	}
	fibres := group.By(named, func(i int) string { return listed[i].ID })
	if !directed {
		return slices.AppendSeq(fibres, slices.Chunk(unnamed, 1))
	}
	return append(fibres, pairOpposites(listed, unnamed)...)
}

func pairOpposites(listed []model.Link, pair []int) (fibres [][]int) {
	for _, way := range group.By(pair, func(i int) string { return listed[i].A }) {
		slices.SortStableFunc(way, func(i, j int) int { return cmp.Compare(listed[i].Km, listed[j].Km) })
		for rank, i := range way {
			if rank == len(fibres) {
				fibres = append(fibres, nil)
			}
			fibres[rank] = append(fibres[rank], i)
		}
	}
	return fibres
}

func (f Fibres) nameParallels(notes *input.Notes) {
	taken, count, number := map[string]bool{}, map[[2]string]int{}, map[[2]string]int{}
	for _, link := range f.Links {
		taken[link.ID] = true
		count[LinkKey(link.A, link.B)]++
	}
	var kept []string
	for e := range f.Links {
		link := &f.Links[e]
		key := LinkKey(link.A, link.B)
		if count[key] == 1 {
			continue
		}
		number[key]++
		if link.ID == "" {
			link.ID = key[0] + "-" + key[1] + "/" + strconv.Itoa(number[key])
			for taken[link.ID] {
				link.ID += "'"
			}
			taken[link.ID] = true
		}
		kept = append(kept, input.Quote(link.ID))
	}
	if len(kept) > 0 {
		notes.Addf("kept %d parallel links apart: %s", len(kept), text.List(kept, 4))
	}
}
