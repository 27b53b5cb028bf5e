package problem

import (
	"fmt"
	"slices"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/internal/group"
	"github.com/otnplan/otnplan/model"
)

// recognise marks those lightpaths of a plan's design that are installed here: by their ids, or else by their links and rates.
func (p *Problem) recognise(d *Design, plan *model.Plan) {
	if len(p.Installed) == 0 {
		return
	}
	type likeness struct{ id, links string }
	linksOf := func(route graphs.Path) string { return fmt.Sprint(slices.Sorted(slices.Values(route.Edges))) }
	left, ids := slices.Clone(p.Installed), map[string]bool{}
	for _, l := range left {
		ids[l.ID] = true
	}
	for _, byID := range []bool{true, false} {
		key := func(id string, route graphs.Path) likeness {
			if !byID {
				id = ""
			}
			return likeness{id, linksOf(route)}
		}
		queues, claimed := group.NewQueues(left, func(l *Installed) likeness { return key(l.ID, l.Route) }), map[*Installed]bool{}
		for k, lp := range plan.Lightpaths {
			alike := key(lp.ID, p.path(p.fibres, lp.Route, lp.Via))
			at := slices.IndexFunc(queues[alike], func(l *Installed) bool { return l.Rate == nil || l.Rate.ID == lp.Rate || lp.Rate == "" })
			if at < 0 || d.Lightpaths[k].Installed != nil {
				continue
			}
			l := queues[alike][at]
			d.Lightpaths[k], claimed[l] = p.asInstalled(lp, l), true
			queues[alike] = slices.Delete(queues[alike], at, at+1)
		}
		left = slices.DeleteFunc(left, func(l *Installed) bool { return claimed[l] })
	}
	for k := range d.Lightpaths {
		l := &d.Lightpaths[k]
		if l.Installed == nil && ids[l.ID] {
			l.ID = ""
		}
	}
}

// asInstalled numbers a plan's lightpath that has the route of an installed one. It lists its paths from the same ends as that.
func (p *Problem) asInstalled(lp model.Lightpath, installed *Installed) Lightpath {
	l := p.numbered(lp, p.fibres, p.AllRates)
	l.ID, l.Installed = installed.ID, installed
	for side, path := range [2]*graphs.Path{&l.Route, &l.Backup} {
		given := installed.Paths()[side]
		if len(given.Edges) > 0 && len(path.Edges) > 0 && path.Nodes[0] != given.Nodes[0] {
			*path, l.Channels[side] = turned(*path), reversed(l.Channels[side])
		}
	}
	return l
}
