package problem

import (
	"slices"

	"github.com/otnplan/otnplan/internal/load"
)

// Duty is what a design asks of a lightpath.
type Duty struct {
	// Load is that of its working routes, and of its protection routes: all or, if shared, those of the worst failure.
	Load load.Units
	// Calls lists, sorted, the elements whose failure moves an LSP onto it, where that matters.
	Calls []int
}

// Duties returns one for each lightpath of a design.
func (p *Problem) Duties(d *Design) []Duty {
	duties := make([]Duty, len(d.Lightpaths))
	clients := make([][]int, len(d.Lightpaths)) // of the spare ones
	for i, routes := range d.Routes {
		for _, k := range routes[Working] {
			duties[k].Load += p.Demands[i].Bandwidth
		}
		for _, k := range routes[Spare] {
			if !p.Shared {
				duties[k].Load += p.Demands[i].Bandwidth
			}
			clients[k] = append(clients[k], i)
		}
	}
	if !p.Shared && !p.Rules.Pool {
		return duties
	}
	down, called := p.downs(d), make([]load.Units, p.Elements())
	for k, demands := range clients {
		duty, worst := &duties[k], load.Units(0)
		for _, i := range demands {
			for _, x := range down[i] {
				if called[x] == 0 {
					duty.Calls = append(duty.Calls, x)
				}
				called[x] += p.Demands[i].Bandwidth
			}
		}
		for _, x := range duty.Calls {
			worst, called[x] = max(worst, called[x]), 0
		}
		slices.Sort(duty.Calls)
		if p.Shared {
			duty.Load += worst
		}
	}
	return duties
}

// downs lists, for each demand, the elements besides its ends whose failure takes its working route down.
func (p *Problem) downs(d *Design) [][]int {
	fatal := make([][]int, len(d.Lightpaths))
	for k, l := range d.Lightpaths {
		fatal[k] = p.Touches(nil, l.Route)
		if len(l.Backup.Edges) > 0 {
			onBackup := p.Touches(nil, l.Backup)
			fatal[k] = slices.DeleteFunc(fatal[k], func(x int) bool { return !slices.Contains(onBackup, x) })
		}
	}
	down := make([][]int, len(d.Routes))
	for i, routes := range d.Routes {
		for _, k := range routes[Working] {
			down[i] = append(down[i], fatal[k]...)
		}
		slices.Sort(down[i])
		down[i] = slices.DeleteFunc(slices.Compact(down[i]), func(x int) bool { return x == p.Demands[i].A || x == p.Demands[i].B })
	}
	return down
}
