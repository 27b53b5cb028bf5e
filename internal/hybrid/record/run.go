package record

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/otnplan/otnplan/internal/clock"
	"github.com/otnplan/otnplan/internal/guard"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// ErrNoContext is the answer to a nil context.
var ErrNoContext = errors.New("the context is nil; use context.Background()")

// Run numbers an instance, lets solve fill in a record, and returns the best plan in it.
func Run(ctx context.Context, instance *model.Instance, o Options, solve func(context.Context, *Record) error) (result *Result, err error) {
	defer guard.Recover(&err)
	if ctx == nil {
		return nil, ErrNoContext
	}
	err = o.Complete()
	if err != nil {
		return nil, err
	}
	ctx, stop := clock.WithCancel(ctx)
	defer stop()
	if ctx.Err() != nil && o.Start == nil {
		return nil, fmt.Errorf("%w: %w", model.ErrNotFound, ctx.Err())
	}
	r := &Record{Options: o, Timer: newTimer(ctx, o.Time), run: model.Run{Method: o.Method, Seed: o.Seed, Workers: o.Workers}}
	limited, cancel := clock.Until(ctx, r.Deadline())
	defer cancel()
	err = r.setUp(limited, instance)
	switch {
	case err == nil:
		err = solve(ctx, r)
	case errors.Is(err, model.ErrNotFound) && r.best != nil:
		r.Notef("kept the starting plan, since the search could not begin: %s", strings.TrimPrefix(err.Error(), model.ErrNotFound.Error()+": "))
		r.Stopped(r.StopReason(ctx, model.StopFinished))
		err = nil
	}
	if err != nil {
		return nil, err
	}
	return r.finish(ctx)
}

func (r *Record) setUp(ctx context.Context, instance *model.Instance) (err error) {
	r.Problem, err = problem.Number(ctx, instance, r.Policy)
	if err == nil && r.OnlyFrom != nil {
		err = r.Problem.Offer(r.OnlyFrom)
	}
	if err != nil {
		return err
	}
	err = r.keepStarts()
	if err != nil {
		return err
	}
	checking := time.Now()
	err = r.Problem.Check(r.Starts)
	if err != nil {
		return err
	}
	r.Reserve(verifyingTime(r.Problem))
	if r.BestEffort && r.Problem.HasGroups() {
		r.Reserve(time.Since(checking)) // the verifier repeats the proofs about risk groups
	}
	r.noteUnused()
	return nil
}

// verifyingTime is about what it takes to turn a design into a verified plan. The longer the routes, the more failures hit each.
func verifyingTime(p *problem.Problem) time.Duration {
	const least, perLSP, perLink, samples = 2 * time.Millisecond, 5 * time.Microsecond, 1500 * time.Nanosecond, 16
	links := 0
	for i := 0; i < samples && len(p.Demands) > 0; i++ {
		d := p.Demands[i*len(p.Demands)/samples]
		links += max(0, int(p.Hops(d.A)[d.B]))
	}
	if p.Shared {
		links *= 3
	}
	return least + (perLSP+perLink*time.Duration(links)/samples)*time.Duration(len(p.Demands))
}

// keepStarts numbers the plans to begin from. One that is valid for this instance as it stands is the first result.
func (r *Record) keepStarts() error {
	if r.Start != nil {
		_, err := model.Verify(r.Start)
		if err != nil {
			return fmt.Errorf("the starting plan: %w", err)
		}
		r.Starts = append(r.Starts, r.Problem.Design(r.Start))
	}
	if r.Borrowed != nil {
		design := r.Problem.Design(r.Borrowed)
		for k := range design.Lightpaths {
			if design.Lightpaths[k].Installed == nil {
				design.Lightpaths[k].ID = ""
			}
		}
		r.Starts = append(r.Starts, design)
	}
	for _, design := range r.Starts {
		if design.Whole() {
			_ = r.Offer(design) // it need not be valid for this instance
		}
	}
	return nil
}

// noteUnused tells of links and rules that this run has no use for.
func (r *Record) noteUnused() {
	var tooLong []string
	for e, link := range r.Problem.Instance.Links {
		if !r.Problem.Instance.InReach(link) && !r.Problem.Held[e] {
			tooLong = append(tooLong, link.Name())
		}
	}
	if len(tooLong) > 0 {
		r.Notef("did not use %s beyond every reach: %s", text.Count(len(tooLong), "link"), text.List(tooLong, 4))
	}
	if r.Sharing == model.Shared && !r.Problem.Shared {
		r.Notef("sharing has no effect under scheme %s, which has no spare capacity", r.Scheme)
	}
}

func (r *Record) finish(ctx context.Context) (*Result, error) {
	if r.best == nil {
		return nil, r.whyNoPlan(ctx)
	}
	if r.run.Stop == model.StopInterrupted && errors.Is(ctx.Err(), context.DeadlineExceeded) {
		r.run.Stop = model.StopTime
	}
	if r.bound == 0 {
		r.BoundInClosedForm(ctx)
	}
	err := r.certify(r.best, r.run.Stop)
	if err != nil {
		return nil, err
	}
	return r.best, nil
}

func (r *Record) whyNoPlan(ctx context.Context) error {
	closest := ""
	if r.Violation != "" {
		closest = "; the closest attempt needs " + r.Violation
	}
	switch {
	case math.IsInf(r.bound, 1):
		return &model.ImpossibleError{Reasons: []string{"the exact solver has proved that no plan keeps the limits" + closest}}
	case ctx.Err() != nil:
		return fmt.Errorf("%w%s: %w", model.ErrNotFound, closest, ctx.Err())
	case closest == "" && r.run.Generations == 0:
		return fmt.Errorf("%w; a first plan for %d LSPs needs more time", model.ErrNotFound, len(r.Problem.Demands))
	}
	return fmt.Errorf("%w%s", model.ErrNotFound, closest)
}
