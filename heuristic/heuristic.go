// Package heuristic plans a network of any size by search alone: branch exchange
// under simulated annealing, and an evolutionary algorithm over it.
//
// It proves nothing about its plans, and links no simplex and no file reader.
// Package exact bounds them, and otnplan.Solve runs the two together.
package heuristic

import (
	"context"
	"time"

	"github.com/otnplan/otnplan/heuristic/search"
	"github.com/otnplan/otnplan/internal/hybrid/record"
	"github.com/otnplan/otnplan/model"
)

// Options steer Solve. The zero value plans under BRS for 10 seconds on all cores.
type Options struct {
	model.Policy
	// Time limits the run, as does a deadline on the context. Zero means 10 seconds or, if Iterations is set, no limit.
	Time time.Duration
	// Iterations limits the generations. The same instance, Seed, Iterations and Workers give the same plan, unless Time runs out first.
	Iterations int
	Seed       uint64
	// Workers is the number of goroutines that search. Zero means one per core.
	Workers int
	// Start is a valid plan to begin from, of this instance or of an earlier state of the network.
	// On the same instance and policy the result is never dearer.
	Start *model.Plan
	// Progress, if set, is called as the run goes on, never twice at once. It should return quickly.
	Progress func(model.Progress)
}

// Solve returns the cheapest plan that it finds. The plan has passed the verifier.
//
// If ctx ends, Solve soon returns its best plan so far, with no error. Without a plan the
// error is a *model.ImpossibleError if the topology rules one out, and matches model.ErrNotFound
// if not. A panic comes back as an error. Solve is safe for concurrent use, and does not change the instance.
func Solve(ctx context.Context, instance *model.Instance, o Options) (*model.Plan, error) {
	run := record.Options{
		Method: "heuristic/evolve", Policy: o.Policy, Time: o.Time, Iterations: o.Iterations,
		Seed: o.Seed, Workers: o.Workers, Start: o.Start, Progress: o.Progress,
	}
	result, err := record.Run(ctx, instance, run, func(ctx context.Context, r *record.Record) error {
		searcher := search.Searcher{Record: r}
		return searcher.Run(ctx)
	})
	if err != nil {
		return nil, err
	}
	return result.Plan, nil
}
