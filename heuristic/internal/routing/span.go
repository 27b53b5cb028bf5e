package routing

import "github.com/otnplan/otnplan/heuristic/internal/plan"

// Spans holds, beside the labels of a search for a route with a limit on delay, how long the way to each is.
// A state keeps only its cheapest way, of those that could still arrive in time.
type Spans struct {
	allowance plan.Allowance
	ahead     []float64 // per node
	spans     []Span
}

// Span is the length of a way, and the longest detour of its lightpaths.
type Span struct{ Km, Detour float64 }

// Start prepares the search for a route, among so many states. The first ones are the nodes.
func (s *Spans) Start(pl *plan.Plan, d *plan.LSP, r plan.Role, states int) {
	s.allowance = d.Allowance(r)
	if !s.allowance.Limited {
		return
	}
	if s.spans == nil {
		s.spans = make([]Span, states)
	}
	s.ahead, s.spans[d.A] = pl.ProblemFor(d).Distances(d.B), Span{}
}

// Limited reports whether the route has a limit. Otherwise nothing else may be called.
func (s *Spans) Limited() bool { return s.allowance.Limited }

// Take reports whether the way to a state could still arrive in time after one more step, to another state at a node. It then records that way.
func (s *Spans) Take(from int, step Span, to, node int) bool {
	way := Span{s.spans[from].Km + step.Km, max(s.spans[from].Detour, step.Detour)}
	timely := s.allowance.Allows(way.Km+s.ahead[node], way.Detour)
	if timely {
		s.spans[to] = way
	}
	return timely
}

// Over returns the step along a lightpath.
func Over(l *plan.Lightpath) Span { return Span{l.Km, l.Detour} }
