package problem

import (
	"slices"

	"github.com/otnplan/otnplan/model"
)

// inheritFallback gives some demands with the same terms the routes that one of them has in an earlier design, if those are still valid.
func (p *Problem) inheritFallback(alike []int, earlier []*Design) bool {
	for _, design := range earlier {
		for _, i := range alike {
			d := &p.Demands[i]
			routes := design.ownRoutes(i)
			if !p.serves(d, routes) {
				continue
			}
			if d.A > d.B {
				slices.Reverse(routes[Working])
				slices.Reverse(routes[Spare])
			}
			d.Fallback = routes
			return true
		}
	}
	return false
}

// ownRoutes returns the paths of demand i's lightpaths, without their ids, rates and slots.
func (d *Design) ownRoutes(i int) (routes [2][]Lightpath) {
	for role, chain := range d.Routes[i] {
		for _, k := range chain {
			l := &d.Lightpaths[k]
			routes[role] = append(routes[role], Lightpath{Role: l.Role, Route: l.Route, Backup: l.Backup})
		}
	}
	return routes
}

// serves asks the verifier whether some lightpaths would serve a demand that had the network to itself.
func (p *Problem) serves(d *Demand, routes [2][]Lightpath) bool {
	design := &Design{Routes: make([][2][]int, 1)}
	for role, chain := range routes {
		for _, l := range chain {
			if !p.For(d).hasLinks(slices.Concat(l.Route.Edges, l.Backup.Edges)) {
				return false
			}
			design.Routes[0][role] = append(design.Routes[0][role], len(design.Lightpaths))
			design.Lightpaths = append(design.Lightpaths, l)
		}
	}
	in := *p.Instance
	in.LSPs, in.Limits, in.Installed = in.LSPs[d.LSP:d.LSP+1], model.Limits{}, nil
	in.CapacityGbps, in.Optics = p.Instance.LargestGbps(), nil // its own graph has only the links that are in reach
	alone := *p
	alone.Instance, alone.Demands, alone.Installed = &in, []Demand{{}}, nil
	if !design.Whole() {
		return false
	}
	_, _, err := alone.Plan(design)
	return err == nil
}

func (p *Problem) hasLinks(links []int) bool {
	return !slices.ContainsFunc(links, func(e int) bool { return !slices.Contains(p.Graph.Between(p.fibres.Ends(e)), e) })
}
