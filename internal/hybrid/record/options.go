package record

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"time"

	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/model"
)

// DefaultTime is how long a run takes if its options set no limit.
const DefaultTime = 10 * time.Second

// maxWorkers keeps a slip of the finger from using up all memory: each worker holds a whole plan.
const maxWorkers = 256

// Options are those that every solver has. The first group means what it does in otnplan.Options.
type Options struct {
	model.Policy
	Gap        float64
	Time       time.Duration
	Iterations int
	Seed       uint64
	Workers    int
	Start      *model.Plan
	Progress   func(model.Progress)
	Checkpoint func(*Result)
	// CheckpointEvery is the time between two checkpoints.
	CheckpointEvery time.Duration

	// Method is the name of the run in its plan.
	Method string
	// Staged says that the run follows the paper's steps, so its plan is never called optimal.
	Staged bool
	// Borrowed is a second plan to begin from. Nobody has built it, so its lightpath ids need not last.
	Borrowed *model.Plan
	// OnlyFrom, if set, is a valid plan for the same network and policy, and for at least as much of each LSP. The search keeps to its lightpaths.
	OnlyFrom *model.Plan
	// ClosedForm, if set, is a lower bound that takes no time. Every plan gets it.
	ClosedForm func(context.Context, *problem.Problem) float64
}

// Complete checks the options and fills in the defaults.
func (o *Options) Complete() error {
	o.Scheme = cmp.Or(o.Scheme, model.BRS)
	_, unknownScheme := o.Scheme.Rules()
	err := cmp.Or(unknownScheme, o.Sharing.Validate())
	switch {
	case err != nil:
		return err
	case !(o.Gap >= 0 && o.Gap < 1):
		return fmt.Errorf("the gap must be a fraction from 0 to below 1 (0.03 is 3%%), not %v", o.Gap)
	case o.Time < 0:
		return fmt.Errorf("the time limit is negative: %v", o.Time)
	case o.CheckpointEvery < 0:
		return fmt.Errorf("the time between checkpoints is negative: %v", o.CheckpointEvery)
	case o.Iterations < 0:
		return fmt.Errorf("the number of iterations is negative: %d", o.Iterations)
	case o.Workers < 0 || o.Workers > maxWorkers:
		return fmt.Errorf("the number of workers must be from 1 to %d, not %d", maxWorkers, o.Workers)
	}
	if o.Time == 0 && o.Iterations == 0 {
		o.Time = DefaultTime
	}
	o.Workers = cmp.Or(o.Workers, min(runtime.GOMAXPROCS(0), maxWorkers))
	o.CheckpointEvery = cmp.Or(o.CheckpointEvery, 10*time.Second)
	return nil
}

// Repeatable reports whether the run counts its work, so that nothing in its plan may depend on the clock.
func (o *Options) Repeatable() bool { return o.Iterations > 0 }
