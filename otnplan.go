// Package otnplan plans survivable MPLS-over-optical networks. Given fibres and
// traffic, Solve chooses the lightpaths and the working and protection routes
// that survive every single failure at least cost.
//
// Package model holds the instance, the plan and the verifier; package formats
// reads and writes files.
package otnplan

import (
	"context"
	"fmt"

	"github.com/otnplan/otnplan/exact"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/model"
)

// Result is a verified plan, with what the verifier found.
type Result struct {
	Plan  *model.Plan
	Audit *model.Audit
}

// Solve returns the cheapest plan that it finds within the limits of options.
// Every plan has passed the verifier.
//
// If ctx ends, Solve soon returns its best plan so far, with no error. Without
// a plan the error is a *model.ImpossibleError if it is proved that none
// exists, and matches model.ErrNotFound if not. A fault in the instance is a
// *model.InstanceError. An option that the chosen method does not cover gives
// an error that matches errors.ErrUnsupported.
//
// Solve is safe for concurrent use. It does not change the instance, and the
// plan holds a copy of it: edit the instance and solve again with Options.Start.
func Solve(ctx context.Context, instance *model.Instance, options Options) (*Result, error) {
	if err := options.complete(); err != nil {
		return nil, err
	}
	if err := ctx.Err(); err != nil {
		return nil, fmt.Errorf("%w: %w", model.ErrNotFound, err)
	}
	s := newSession(ctx, options)
	limited, cancel := s.until(ctx, s.deadline)
	defer cancel()
	var err error
	if s.problem, err = problem.New(limited, instance, options.policy()); err != nil {
		return nil, err
	}
	if s.Start != nil {
		if _, err := model.Verify(s.Start); err != nil {
			return nil, fmt.Errorf("the starting plan: %w", err)
		}
	}
	s.reserveTime()
	s.bound = exact.QuickBound(limited, s.problem)
	switch {
	case s.Method == Heuristic || len(s.problem.Demands) == 0 || (s.MaxChanges != nil && *s.MaxChanges == 0):
		err = s.search(ctx, s.deadline)
	case s.Method == Auto:
		err = s.auto(ctx)
	case s.Approach == Joint:
		err = s.joint(ctx)
	default:
		err = s.staged(ctx)
	}
	if err != nil {
		return nil, err
	}
	return s.finish(ctx)
}
