package exact

import (
	"slices"

	"github.com/otnplan/otnplan/internal/problem"
)

type role = problem.Role

const (
	working = problem.Working
	spare   = problem.Spare
)

// draft is a design in the making: legs may be missing, and lightpaths may lack their paths.
type draft struct {
	lightpaths []lightpath
	legs       [][2][]int // per demand and role
}

type lightpath struct {
	problem.Lightpath
	a, b    int
	private bool // it takes no further riders
}

func newDraft(p *problem.Problem) *draft { return &draft{legs: make([][2][]int, len(p.Demands))} }

func (d *draft) clone() *draft {
	return &draft{lightpaths: slices.Clone(d.lightpaths), legs: slices.Clone(d.legs)}
}

func (d *draft) design() *problem.Design {
	design := &problem.Design{Routes: d.legs}
	for _, l := range d.lightpaths {
		design.Lightpaths = append(design.Lightpaths, l.Lightpath)
	}
	return design
}

// routers returns the routers that a leg visits, from a on.
func (d *draft) routers(a int, leg []int) []int {
	list := []int{a}
	for _, k := range leg {
		a = d.lightpaths[k].a + d.lightpaths[k].b - a
		list = append(list, a)
	}
	return list
}

// riders lists the demands on each lightpath.
func (d *draft) riders() [][]int {
	riders := make([][]int, len(d.lightpaths))
	for i, legs := range d.legs {
		for _, k := range slices.Concat(legs[:]...) {
			riders[k] = append(riders[k], i)
		}
	}
	return riders
}

// obstacles returns what is known so far that the other leg of demand i must avoid.
func (d *draft) obstacles(r router, i int, of role) elementSet {
	set := r.newSet()
	for _, k := range d.legs[i][of] {
		l := &d.lightpaths[k]
		if set.with([]int{l.a, l.b}); r.Rules.DisjointFootprints {
			set.with(r.Touches(nil, l.Route))
		}
	}
	return set.without(r.Demands[i].A, r.Demands[i].B)
}
