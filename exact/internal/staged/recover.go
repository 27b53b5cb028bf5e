package staged

import (
	"fmt"
	"slices"

	"github.com/otnplan/otnplan/exact/internal/ilp"
	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// recover cuts off what made stage at infeasible, and returns the stage to go back to with its base.
func (s *staging) recover(at int, base, attempt *ilp.Partial, broken violations) (int, *ilp.Partial, error) {
	failed := numeral(s.steps[at].name)
	say := func(back int, cause string) {
		const limit = 6
		note := fmt.Sprintf("recovered: stage %s was infeasible %s; that choice was cut off and stage %s solved again", failed, cause, numeral(s.steps[back].name))
		if len(s.Notes) < limit {
			s.Notes = append(s.Notes, note)
		} else if len(s.Notes) == limit {
			s.Notes = append(s.Notes, "further recoveries followed")
		}
	}
	if len(broken.demands) > 0 && at > 0 {
		back, next := s.separate(attempt, broken.demands)
		say(back, "for "+text.Count(len(broken.demands), "LSP")+" whose routes could not be disjoint")
		return back, next, nil
	}
	layer := slices.IndexFunc(s.steps, func(st step) bool { return st.Lay })
	switch {
	case len(broken.routers) > 0 && at > 0:
		s.reserveInterfaces(base, broken.routers)
		say(0, "within the limit on interfaces")
		return 0, ilp.NewPartial(s.Problem), nil
	case len(broken.links) > 0 && at > layer:
		s.reserveWavelengths(s.after[layer], broken.links)
		say(layer, "within the limit on wavelengths")
		if layer == 0 {
			return 0, ilp.NewPartial(s.Problem), nil
		}
		return layer, unlaid(s.after[layer-1]), nil
	case s.after[0] == nil:
		return 0, nil, fmt.Errorf("%w: stage %s found nothing within the limits", model.ErrNotFound, failed)
	}
	// Nothing narrower is at fault: cut off the first stage's logical topology.
	var topology [][2]int
	for k, clients := range s.after[0].Clients() {
		l := &s.after[0].Lightpaths[k]
		if len(clients) > 0 && l.Role == working {
			topology = append(topology, [2]int{l.A, l.B})
		}
	}
	topologies := append(s.exclusions.topologies, topology)
	s.exclusions, s.after[0] = newExclusions(s.Problem), nil
	s.exclusions.topologies = topologies
	say(0, "within the limits")
	return 0, ilp.NewPartial(s.Problem), nil
}

// separate takes out the routes of demands whose paths could not be disjoint; all
// others stay. At first only that protection route is cut off. If that does not
// help, the protection route and then the working one get lightpaths of their
// own, which always works.
func (s *staging) separate(attempt *ilp.Partial, demands []int) (back int, next *ilp.Partial) {
	next, back = attempt.Clone(), 1
	for _, i := range demands {
		l, routes := s.exclusions, &next.Routes[i]
		for _, k := range slices.Concat(routes[:]...) {
			if !s.steps[0].Lay {
				next.Lightpaths[k].Route = graphs.Path{}
			}
		}
		l.failures[i]++
		switch {
		case l.failures[i] == 1 && len(routes[spare]) > 1:
			l.routes = append(l.routes, chosenRoute{i, spare, next.Routers(s.Demands[i].A, routes[spare])})
		case !l.private[i][spare] && len(routes[spare]) > 0:
			l.private[i][spare] = true
		case l.failures[i] == 1 && len(routes[working]) > 1:
			l.routes = append(l.routes, chosenRoute{i, working, next.Routers(s.Demands[i].A, routes[working])})
			routes[working], back = nil, 0
		default:
			l.private[i][working], routes[working], back = true, nil, 0
		}
		routes[spare] = nil
	}
	return back, next
}

// unlaid returns a copy whose lightpaths have no paths.
func unlaid(d *ilp.Partial) *ilp.Partial {
	bare := d.Clone()
	for k := range bare.Lightpaths {
		bare.Lightpaths[k].Lightpath = problem.Lightpath{Role: bare.Lightpaths[k].Role}
	}
	return bare
}

// reserveInterfaces holds the working stage below what it took at the given routers.
func (s *staging) reserveInterfaces(base *ilp.Partial, routers []int) {
	used := make([]int, s.Nodes())
	for k, clients := range base.Clients() {
		l := &base.Lightpaths[k]
		if len(clients) > 0 && l.Role == working {
			used[l.A], used[l.B] = used[l.A]+s.Copies(working), used[l.B]+s.Copies(working)
		}
	}
	for _, v := range routers {
		s.exclusions.interfaces[v] = max(s.exclusions.interfaces[v]+1, s.Limits.InterfacesPerRouter-used[v]+1)
	}
}

// reserveWavelengths holds the stage that laid a partial design below what it took on the given links.
func (s *staging) reserveWavelengths(laid *ilp.Partial, links []int) {
	used := make([]int, s.Links())
	for k, clients := range laid.Clients() {
		for _, e := range laid.Lightpaths[k].Route.Edges {
			used[e] += min(1, len(clients))
		}
	}
	for _, e := range slices.Compact(links) {
		s.exclusions.wavelengths[e] = max(s.exclusions.wavelengths[e]+1, s.Limits.WavelengthsPerLink-used[e]+1)
	}
}
