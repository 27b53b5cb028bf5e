// Package otnplan plans survivable MPLS-over-optical networks. Given fibres and
// traffic, Solve chooses the lightpaths and the working and protection routes
// that survive every single failure at least cost.
//
// Package model holds the instance, the plan and the verifier; package formats
// reads and writes files.
package otnplan

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/otnplan/otnplan/internal/clock"
	"github.com/otnplan/otnplan/internal/guard"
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
// an error that matches errors.ErrUnsupported; one that has no effect on the run
// gets a note in the plan's Run. A panic, even in a callback, comes back as an error.
//
// Solve is safe for concurrent use. It does not change the instance, and the
// plan holds a copy of it: edit the instance and solve again with Options.Start.
func Solve(ctx context.Context, instance *model.Instance, options Options) (result *Result, err error) {
	defer guard.Recover(&err)
	if ctx == nil {
		return nil, errNoContext
	}
	if err := options.complete(); err != nil {
		return nil, err
	}
	ctx, stop := clock.WithCancel(ctx)
	defer stop()
	if ctx.Err() != nil && options.Start == nil {
		return nil, fmt.Errorf("%w: %w", model.ErrNotFound, ctx.Err())
	}
	s := newSession(ctx, options)
	limited, cancel := clock.Until(ctx, s.deadline)
	defer cancel()
	s.problem, err = problem.Number(limited, instance, options.policy())
	if err != nil {
		return nil, err
	}
	if err := s.keepStarts(); err != nil {
		return nil, err
	}
	checking := time.Now()
	err = s.problem.Check(s.starts)
	if errors.Is(err, model.ErrNotFound) && s.result != nil {
		s.notef("kept the starting plan, since the search could not begin: %s", strings.TrimPrefix(err.Error(), model.ErrNotFound.Error()+": "))
		s.run.Stop = s.stopReason(ctx, model.StopFinished)
		return s.finish(ctx)
	}
	if err != nil {
		return nil, err
	}
	s.reserveTime(time.Since(checking))
	s.noteIdleOptions()
	switch {
	case s.Method == Heuristic || len(s.problem.Demands) == 0 || (s.MaxChanges != nil && *s.MaxChanges == 0):
		err = s.heuristic(ctx)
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

var errNoContext = errors.New("the context is nil; use context.Background()")
