package spectrum

import (
	"fmt"
	"slices"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/internal/group"
	"github.com/otnplan/otnplan/internal/problem"
)

// place is what a lightpath must keep in order to stay the same one.
type place struct {
	role  problem.Role
	rate  string
	links string
	// id is empty where any will do.
	id        string
	installed *problem.Installed
}

func placeOf(l *problem.Lightpath) place {
	return place{role: l.Role, rate: l.Rate.ID, links: fmt.Sprint(slices.Sorted(slices.Values(l.Route.Edges))), installed: l.Installed}
}

func namedPlaceOf(l *problem.Lightpath) place {
	named := placeOf(l)
	named.id = l.ID
	return named
}

// keep gives the lightpaths that stay their earlier channels, unless those have become invalid.
func (a *assigner) keep(earlier *problem.Design, retune bool) {
	former := a.match(earlier)
	a.waiting = slices.DeleteFunc(a.waiting, func(x *path) bool {
		old := former[x.lightpath]
		if old == nil {
			return false
		}
		way, valid := a.adapt(x, old.Paths()[x.kind.side()], old.Channels[x.kind.side()])
		if valid {
			a.rivals(x, way, func(*path, int) { valid = false })
		}
		if !valid {
			return false
		}
		a.place(x, way)
		x.kept = true
		if !retune {
			x.weight = immovable
		}
		return true
	})
}

// match returns the earlier lightpath that each one continues: that with its id, else any in the same place.
// One that has changed its rate loses its id.
func (a *assigner) match(earlier *problem.Design) []*problem.Lightpath {
	var lit []*problem.Lightpath
	wasLit := map[string]bool{}
	for k := range earlier.Lightpaths {
		old := &earlier.Lightpaths[k]
		if old.Rate != nil && len(old.Route.Edges) > 0 {
			lit, wasLit[old.ID] = append(lit, old), true
		}
	}
	former, claimed := make([]*problem.Lightpath, len(a.design.Lightpaths)), map[*problem.Lightpath]bool{}
	for _, keyOf := range []func(*problem.Lightpath) place{namedPlaceOf, placeOf} {
		lit = slices.DeleteFunc(lit, func(old *problem.Lightpath) bool { return claimed[old] })
		unclaimed := group.NewQueues(lit, keyOf)
		for _, x := range a.paths {
			l := &a.design.Lightpaths[x.lightpath]
			if x.kind == protection || former[x.lightpath] != nil {
				continue
			}
			old, found := unclaimed.Take(keyOf(l))
			if found {
				former[x.lightpath], l.ID, claimed[old] = old, old.ID, true
			} else if wasLit[l.ID] && l.Installed == nil {
				l.ID = ""
			}
		}
	}
	for k, used := range a.design.Used() {
		if !used {
			a.design.Lightpaths[k].ID = ""
		}
	}
	return former
}

// adapt turns the channels of the same fibres, listed in either direction, into a placement, if they are in reach and in the band.
func (a *assigner) adapt(x *path, fibres graphs.Path, channels []problem.Channel) (placement, bool) {
	way, edges := placement{Path: x.Path, channels: slices.Clone(channels)}, slices.Clone(fibres.Edges)
	if len(edges) > 0 && fibres.Nodes[0] != x.Nodes[0] {
		slices.Reverse(edges)
		slices.Reverse(way.channels)
	}
	if !slices.Equal(edges, x.Edges) || (x.given != nil && len(channels) != 1) {
		return way, false
	}
	for _, c := range way.channels {
		count, _ := a.p.FewestChannels(x.rate, graphs.Path{Edges: edges[:c.Links]})
		if (count != 1 && x.given == nil) || c.Slot > a.slots-x.rate.Slots {
			return way, false
		}
		edges = edges[c.Links:]
	}
	return way, len(edges) == 0
}
