package heuristic

import (
	"context"
	"time"

	"github.com/otnplan/otnplan/internal/problem"
)

// Shorten returns a valid design with as few kilometres as it can find, at no higher cost. It is for small networks.
func Shorten(ctx context.Context, p *problem.Problem, design *problem.Design) *problem.Design {
	s := Construct(ctx, p, Options{Start: design})
	if s == nil {
		return design
	}
	s.shorten(ctx)
	shorter, _ := s.Best()
	if shorter == nil {
		return design
	}
	return shorter
}

// shortens reports whether the search ends by preferring, of equally cheap plans, a short one.
func (s *Search) shortens() bool {
	return s.team.Best.Length > 0 && s.team.Legs() > 0 && !s.options.SpareOnly
}

// beforeShortening returns the deadline of the search proper.
func (s *Search) beforeShortening(deadline time.Time) time.Time {
	const share = 100 // one in
	if deadline.IsZero() || !s.shortens() {
		return deadline
	}
	return deadline.Add(-max(0, time.Until(deadline)) / share)
}

func (s *Search) shorten(ctx context.Context) {
	if !s.shortens() || s.team.Best.Excess > 0 || ctx.Err() != nil {
		return
	}
	leader := s.team.Leader()
	leader.Plan.Become(s.team.Best)
	leader.Annealer.Shorten(ctx)
	s.team.Remember(leader)
}
