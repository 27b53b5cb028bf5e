package exact

import (
	"fmt"
	"slices"

	"github.com/otnplan/otnplan/exact/internal/mip"
	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// lessons are the choices that a staged run has cut off.
type lessons struct {
	// strikes counts how often a demand's routes could not be made disjoint.
	strikes []int
	// alone marks the legs that must have a direct lightpath of their own.
	alone [][2]bool
	// banned lists legs that may not be chosen again.
	banned []chosenLeg
	// topologies lists sets of router pairs to which the working lightpaths may not be confined.
	topologies [][][2]int
	// interfaces and wavelengths are what the working stage must leave free, per router and link.
	interfaces, wavelengths []int
}

type chosenLeg struct {
	demand  int
	role    role
	routers []int
}

func newLessons(p *problem.Problem) *lessons {
	return &lessons{
		strikes: make([]int, len(p.Demands)), alone: make([][2]bool, len(p.Demands)),
		interfaces: make([]int, p.Nodes()), wavelengths: make([]int, p.Links()),
	}
}

func (l *lessons) private(demand int, r role) bool { return l != nil && l.alone[demand][r] }

func (f *formulation) addLessons() {
	if f.lessons == nil {
		return
	}
	for _, l := range f.lessons.banned {
		if !f.wanted(l.demand, l.role) {
			continue
		}
		var sum mip.Sum
		for _, x := range f.rides[l.demand][l.role] {
			if at := slices.Index(l.routers, x.from); at >= 0 && at+1 < len(l.routers) && l.routers[at+1] == x.to {
				sum = sum.Plus(1, x.x)
			}
		}
		f.Add(sum.AtMost(float64(len(l.routers) - 2)))
	}
	if !f.groom[working] || len(f.base.lightpaths) > 0 {
		return
	}
	for _, topology := range f.lessons.topologies {
		var others mip.Sum
		for _, p := range f.pairs[working] {
			if !slices.Contains(topology, [2]int{p.a, p.b}) {
				others = others.Plus(1, p.count)
			}
		}
		f.AddLazy(others.AtLeast(1))
	}
}

// excuse is a variable by which a stage may break a rule about one demand, router or link.
type excuse struct {
	subject int
	amount  mip.Var
}

type blameVars struct{ demands, pairs, routers, links []excuse }

// excuse returns, in a stage, a new variable whose price is above any saving; elsewhere nothing.
func (f *formulation) excuse(list *[]excuse, subject, most int) []mip.Var {
	if f.lessons == nil {
		return nil
	}
	v := f.NewVar(name("excuse", working, len(f.Cost)), f.Unit.Total(0, 20, 10*f.Nodes()), most, patternPriority)
	*list = append(*list, excuse{subject, v})
	return []mip.Var{v}
}

// blame lists what broke the rules in a stage's solution, once per unit of excess.
type blame struct{ demands, pairs, routers, links []int }

func (b blame) empty() bool { return len(b.demands)+len(b.pairs)+len(b.routers)+len(b.links) == 0 }

func (v blameVars) read(x []float64) blame {
	used := func(list []excuse) (subjects []int) {
		for _, e := range list {
			subjects = append(subjects, slices.Repeat([]int{e.subject}, int(x[e.amount]))...)
		}
		return subjects
	}
	return blame{used(v.demands), used(v.pairs), used(v.routers), used(v.links)}
}

// recover cuts off what made stage at infeasible, and returns the stage to go back to with its base.
func (s *staging) recover(at int, base, attempt *draft, blamed blame) (int, *draft, error) {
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
	if len(blamed.demands) > 0 && at > 0 {
		back, next := s.separate(attempt, blamed.demands)
		say(back, "for "+text.Count(len(blamed.demands), "LSP")+" whose routes could not be disjoint")
		return back, next, nil
	}
	layer := slices.IndexFunc(s.steps, func(st step) bool { return st.lay })
	switch {
	case len(blamed.routers) > 0 && at > 0:
		s.reserveInterfaces(base, blamed.routers)
		say(0, "within the limit on interfaces")
		return 0, newDraft(s.Problem), nil
	case len(blamed.links) > 0 && at > layer:
		s.reserveWavelengths(s.after[layer], blamed.links)
		if say(layer, "within the limit on wavelengths"); layer == 0 {
			return 0, newDraft(s.Problem), nil
		}
		return layer, s.after[layer-1].unlaid(), nil
	case s.after[0] == nil:
		return 0, nil, fmt.Errorf("%w: stage %s found nothing within the limits", model.ErrNotFound, failed)
	}
	// Nothing narrower is to blame: cut off the first stage's logical topology.
	var topology [][2]int
	for k, riders := range s.after[0].riders() {
		if l := &s.after[0].lightpaths[k]; len(riders) > 0 && l.Role == working {
			topology = append(topology, [2]int{l.a, l.b})
		}
	}
	topologies := append(s.lessons.topologies, topology)
	s.lessons, s.after[0] = newLessons(s.Problem), nil
	s.lessons.topologies = topologies
	say(0, "within the limits")
	return 0, newDraft(s.Problem), nil
}

// separate takes out the legs of demands whose routes could not be disjoint; all
// others stay. At first only that protection route is cut off. If that does not
// help, the protection route and then the working one get lightpaths of their
// own, which always works.
func (s *staging) separate(attempt *draft, demands []int) (back int, next *draft) {
	next, back = attempt.clone(), 1
	for _, i := range demands {
		l, legs := s.lessons, &next.legs[i]
		for _, k := range slices.Concat(legs[:]...) {
			if !s.steps[0].lay {
				next.lightpaths[k].Route = graphs.Path{}
			}
		}
		switch l.strikes[i]++; {
		case l.strikes[i] == 1 && len(legs[spare]) > 1:
			l.banned = append(l.banned, chosenLeg{i, spare, next.routers(s.Demands[i].A, legs[spare])})
		case !l.alone[i][spare] && len(legs[spare]) > 0:
			l.alone[i][spare] = true
		case l.strikes[i] == 1 && len(legs[working]) > 1:
			l.banned = append(l.banned, chosenLeg{i, working, next.routers(s.Demands[i].A, legs[working])})
			legs[working], back = nil, 0
		default:
			l.alone[i][working], legs[working], back = true, nil, 0
		}
		legs[spare] = nil
	}
	return back, next
}

// unlaid returns a copy whose lightpaths have no paths.
func (d *draft) unlaid() *draft {
	bare := d.clone()
	for k := range bare.lightpaths {
		bare.lightpaths[k].Lightpath = problem.Lightpath{Role: bare.lightpaths[k].Role}
	}
	return bare
}

// reserveInterfaces holds the working stage below what it took at the given routers.
func (s *staging) reserveInterfaces(base *draft, routers []int) {
	used := make([]int, s.Nodes())
	for k, riders := range base.riders() {
		if l := &base.lightpaths[k]; len(riders) > 0 && l.Role == working {
			used[l.a], used[l.b] = used[l.a]+s.Copies(working), used[l.b]+s.Copies(working)
		}
	}
	for _, v := range routers {
		s.lessons.interfaces[v] = max(s.lessons.interfaces[v]+1, s.Limits.InterfacesPerRouter-used[v]+1)
	}
}

// reserveWavelengths holds the stage that laid a draft below what it took on the given links.
func (s *staging) reserveWavelengths(laid *draft, links []int) {
	used := make([]int, s.Links())
	for k, riders := range laid.riders() {
		for _, e := range laid.lightpaths[k].Route.Edges {
			used[e] += min(1, len(riders))
		}
	}
	for _, e := range slices.Compact(links) {
		s.lessons.wavelengths[e] = max(s.lessons.wavelengths[e]+1, s.Limits.WavelengthsPerLink-used[e]+1)
	}
}
