package raw

import (
	"fmt"
	"slices"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/unit"
	"github.com/otnplan/otnplan/internal/group"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// Lightpath is an installed one as a file gives it. It has a Route, or its ends A and B, or both. Its id may be missing.
type Lightpath struct {
	model.Installed
	A, B string
	// Gbps is its capacity, and Width the slots that it takes. Either is 0 if the file does not say.
	Gbps  float64
	Width int
	// Listed holds the links of its route as positions in Network.Links, if it comes from that network's file.
	Listed []int
	At     input.Place
}

// Installation is the lightpaths of one file. Optics is that file's catalogue, if it has one.
type Installation struct {
	Lightpaths []Lightpath
	Optics     *model.Optics
}

// Carry says that the last link is no mere fibre, but also so many lightpaths. Once a reader has called it, other links carry none.
func (d *Network) Carry(lightpaths ...Lightpath) {
	d.carried = append(d.carried, make([][]Lightpath, len(d.Links)-len(d.carried))...)
	d.carried[len(d.Links)-1] = lightpaths
}

// KnowsLightpaths reports whether the reader has said which lightpaths there are.
func (d *Network) KnowsLightpaths() bool { return d.carried != nil || d.Installed != nil }

// ConvertCapacities is for a file that gives them in the unit of its traffic.
func (d *Network) ConvertCapacities() {
	if !d.KnowsLightpaths() {
		return
	}
	if d.Traffic.unit.Size == 0 {
		d.Notes.Addf("the capacities state no unit, so they were read as Gbps; rescaling the traffic does not change them")
		return
	}
	for _, list := range append(d.carried, d.Installed) {
		for k := range list {
			list[k].Gbps = list[k].Gbps * d.Traffic.unit.Size / unit.Gigabit
		}
	}
}

// layLightpaths adds those that links carry to Installed, and names the links of all. fibre returns the position in links of a listed one, or -1.
func (d *Network) layLightpaths(links []model.Link, fibre func(listed int) int) {
	onFibre, uneven := make([][]Lightpath, len(links)), 0
	for listed, lightpaths := range d.carried {
		e := fibre(listed)
		if e < 0 {
			continue
		}
		for k, l := range lightpaths {
			switch {
			case k == len(onFibre[e]):
				l.ID, l.A, l.B, l.Listed = links[e].ID, links[e].A, links[e].B, []int{listed}
				onFibre[e] = append(onFibre[e], l)
			case !onFibre[e][k].join(l):
				uneven++
			}
		}
	}
	noteUneven(d.Notes, uneven)
	for _, lightpaths := range onFibre {
		d.Installed = append(d.Installed, Numbered(lightpaths)...)
	}
	for k := range d.Installed {
		l := &d.Installed[k]
		for _, listed := range l.Listed {
			e := fibre(listed)
			if e >= 0 && links[e].ID != "" {
				l.Via = append(l.Via, links[e].ID)
			}
		}
	}
}

// Numbered tells apart some lightpaths that have one id.
func Numbered(alike []Lightpath) []Lightpath {
	for k := 1; k < len(alike) && alike[k].ID != ""; k++ {
		alike[k].ID += fmt.Sprint("#", k+1)
	}
	return alike
}

// join makes one lightpath of its two directions, with the worse figures of each. It reports whether they agree.
func (l *Lightpath) join(opposite Lightpath) bool {
	agree := l.Gbps == opposite.Gbps && l.Metric == opposite.Metric
	l.Gbps, l.Metric = min(l.Gbps, opposite.Gbps), max(l.Metric, opposite.Metric)
	return agree
}

func noteUneven(notes *input.Notes, count int) {
	if count > 0 {
		notes.Addf("took the lower capacity and the higher metric for %s whose directions differ", text.Count(count, "lightpath"))
	}
}

// JoinDirections makes one lightpath of each two that are each other's reverse. Unless the list is known
// to give each direction a line of its own, it does so only if that leaves none over.
func JoinDirections(list []Lightpath, directed bool, notes *input.Notes) []Lightpath {
	joined, left, uneven := joinOpposites(list, Lightpath.undirectedKey)
	if len(left) > 0 && !directed {
		return list
	}
	parted, left, alsoUneven := joinOpposites(left, func(l Lightpath) string { return fmt.Sprintf("%q", LinkKey(l.A, l.B)) })
	joined = slices.Concat(joined, parted, left)
	if len(joined) < len(list) {
		notes.Addf("merged lightpaths listed both ways: %d became %d", len(list), len(joined))
	}
	if len(parted) > 0 {
		notes.Addf("took the first route for %s whose directions take different ones", text.Count(len(parted), "lightpath"))
	}
	noteUneven(notes, uneven+alsoUneven)
	return joined
}

// joinOpposites joins those that have the same key, and begin at different ends.
func joinOpposites(list []Lightpath, key func(Lightpath) string) (joined, left []Lightpath, uneven int) {
	for _, alike := range group.By(list, key) {
		ways := append(group.By(alike, func(l Lightpath) string { return l.A }), nil)
		there, back := ways[0], ways[1]
		pairs := min(len(there), len(back))
		for k := range pairs {
			if !there[k].join(back[k]) {
				uneven++
			}
		}
		joined = append(joined, there[:pairs]...)
		left = append(append(left, there[pairs:]...), back[pairs:]...)
	}
	return joined, left, uneven
}

// undirectedKey is the same for the two directions of a lightpath.
func (l Lightpath) undirectedKey() string {
	var slots []int
	for _, c := range l.Channels {
		if c.Slot != nil {
			slots = append(slots, *c.Slot)
		}
	}
	slices.Sort(slots)
	return fmt.Sprintf("%q %q %q %v", LinkKey(l.A, l.B), slices.Sorted(slices.Values(l.Route)), slices.Sorted(slices.Values(l.Via)), slots)
}
