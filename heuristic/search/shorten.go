package search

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

// shortens reports whether the search ends by preferring, of equally cheap plans, a short one. With optics, length has a price.
func (s *Search) shortens() bool {
	return s.team.Best.Length > 0 && s.team.Routes() > 0 && !s.options.SpareOnly && !s.team.Problem.Optical()
}

// shorteningTime returns what the search proper leaves of the time before a deadline.
func (s *Search) shorteningTime(deadline time.Time) time.Duration {
	const oneIn = 100
	if deadline.IsZero() || !s.shortens() {
		return 0
	}
	return max(0, time.Until(deadline)) / oneIn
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
