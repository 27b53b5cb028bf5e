package otnplan

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/otnplan/otnplan/heuristic/search"
	"github.com/otnplan/otnplan/internal/hybrid"
	"github.com/otnplan/otnplan/internal/hybrid/record"
	"github.com/otnplan/otnplan/model"
)

// Method chooses the solver.
type Method string

const (
	// Auto is the search together with a proof: the exact solver where it can
	// close the gap, otherwise a bound that takes at most a tenth of the time.
	Auto Method = "auto"
	// Heuristic is the search alone, with a bound that takes no time.
	Heuristic Method = "heuristic"
	// Exact is branch-and-bound, by the chosen Approach. On a network too large for Joint, the bound gets most of the run.
	Exact Method = "exact"
)

// Approach chooses the integer programs of an Exact run.
type Approach string

const (
	// Joint decides everything in one model, so it can prove a plan optimal.
	Joint Approach = "joint"
	// Sequential is the paper's steps I to IV, one integer program each.
	Sequential Approach = "sequential"
	// Integrated is the paper's variant that routes LSPs and lightpaths together.
	Integrated Approach = "integrated"
)

// Engine chooses the simplex under the branch-and-bound.
type Engine string

const (
	// FastestEngine is SparseEngine, which is faster on every model measured.
	FastestEngine Engine = "auto"
	// SparseEngine is otnplan's own dual simplex.
	SparseEngine Engine = "sparse"
	// GonumEngine is gonum's dense simplex. It takes only the smallest models.
	GonumEngine Engine = "gonum"
)

// Algorithm chooses the heuristic search.
type Algorithm string

const (
	// Evolve is the evolutionary algorithm, with branch exchange as its local search.
	Evolve Algorithm = "evolve"
	// Exchange is branch exchange alone: each worker anneals a plan of its own.
	Exchange Algorithm = "exchange"
)

// DefaultTime is how long Solve takes if Options set no limit.
const DefaultTime = record.DefaultTime

// Options steer Solve. The zero value plans under BRS for DefaultTime on all cores.
type Options struct {
	// Scheme defaults to model.BRS.
	Scheme model.Scheme
	// Sharing defaults to model.Dedicated.
	Sharing model.Sharing
	// BestEffort accepts a network that cannot be fully protected. See model.Policy.
	BestEffort bool
	// Method defaults to Auto.
	Method Method
	// Algorithm defaults to Evolve.
	Algorithm Algorithm
	// Approach defaults to Joint. The others need Method Exact.
	Approach Approach
	// Engine defaults to FastestEngine.
	Engine Engine
	// Gap ends the run once the plan is proved to be at most this fraction above
	// the optimum. In a staged run it applies to each stage.
	Gap float64

	// Time limits the whole run. Zero means DefaultTime or, if Iterations is set, no limit.
	// A deadline on the context limits it too.
	Time time.Duration
	// Iterations limits the generations of the search, and the work on a proof in proportion. The same instance, Seed,
	// Iterations and Workers give the same plan, unless Time runs out first.
	Iterations int
	Seed       uint64
	// Workers is the number of goroutines that solve. Zero means one per core.
	Workers int

	// Start is a valid plan to begin from, of this instance or of an earlier state
	// of the network. What is still valid in it is kept, the rest is repaired, and
	// then all is improved. On the same instance and policy the result is never dearer.
	Start *model.Plan
	// MaxChanges, if not nil, caps how many LSPs leave routes of Start that are still valid.
	MaxChanges *int
	// ChangeCost is the price of each such move. It steers the search and is no part of the plan's cost.
	ChangeCost float64

	// Progress, if set, is called as the run goes on, never twice at once. It should return quickly.
	Progress func(model.Progress)

	// Checkpoint, if set, receives the best verified plan while the run goes on:
	// the first plan, and then a better one, if there is one, about every CheckpointEvery.
	// It is never called twice at once, and never after Solve has returned. The receiver
	// may keep the Result, but not change it. A staged run has no plan before its end.
	Checkpoint func(*Result)
	// CheckpointEvery defaults to 10 seconds. Each checkpoint is verified, in time that the search loses.
	CheckpointEvery time.Duration

	// borrowed is a second plan to begin from, if it is cheaper than Start. Nobody has built it, so its lightpath ids need not last.
	borrowed *model.Plan
}

func oneOf[T ~string](what string, value *T, choices ...T) error {
	*value = cmp.Or(*value, choices[0])
	if slices.Contains(choices, *value) {
		return nil
	}
	names := make([]string, len(choices))
	for i, c := range choices {
		names[i] = string(c)
	}
	return fmt.Errorf("unknown %s %q: use %s or %s", what, string(*value), strings.Join(names[:len(names)-1], ", "), names[len(names)-1])
}

// Validate returns the error that Solve would return for these options, if any.
func (o Options) Validate() error { return o.complete() }

// complete checks the options and fills in the defaults.
func (o *Options) complete() error {
	run := o.forRun()
	err := cmp.Or(
		run.Complete(),
		oneOf("method", &o.Method, Auto, Heuristic, Exact),
		oneOf("approach", &o.Approach, Joint, Sequential, Integrated),
		oneOf("LP engine", &o.Engine, FastestEngine, SparseEngine, GonumEngine),
		oneOf("algorithm", &o.Algorithm, Evolve, Exchange),
	)
	o.Time = run.Time
	switch {
	case err != nil:
		return err
	case o.Approach != Joint && o.Method != Exact:
		return fmt.Errorf("approach %s needs method exact", o.Approach)
	case !(o.ChangeCost >= 0 && o.ChangeCost <= model.MaxPrice) || (o.MaxChanges != nil && *o.MaxChanges < 0):
		return fmt.Errorf("the cost of a change must be from 0 to %g, and their number cannot be negative", model.MaxPrice)
	case o.countsChanges() && o.Start == nil:
		return errors.New("a cap or a price on changes needs a starting plan")
	case o.countsChanges() && o.Method == Exact:
		return fmt.Errorf("%w: the exact models do not cover a cap or a price on changes; use method auto", errors.ErrUnsupported)
	case o.Start != nil && o.Approach != Joint:
		return fmt.Errorf("%w: approach %s plans from nothing and cannot use a starting plan", errors.ErrUnsupported, o.Approach)
	}
	return nil
}

func (o *Options) countsChanges() bool { return o.MaxChanges != nil || o.ChangeCost > 0 }

// forRun translates the options for package hybrid.
func (o *Options) forRun() hybrid.Options {
	run := hybrid.Options{ExchangeOnly: o.Algorithm == Exchange, Gonum: o.Engine == GonumEngine}
	run.Options = record.Options{
		Policy: model.Policy{Scheme: o.Scheme, Sharing: o.Sharing, BestEffort: o.BestEffort},
		Method: string(o.Method) + "/" + string(o.Algorithm),
		Gap:    o.Gap, Time: o.Time, Iterations: o.Iterations, Seed: o.Seed, Workers: o.Workers,
		Start: o.Start, Borrowed: o.borrowed, Progress: o.Progress, CheckpointEvery: o.CheckpointEvery,
	}
	switch o.Method {
	case Heuristic:
		run.Schedule = hybrid.SearchOnly
	case Exact:
		run.Schedule = exactSchedules[o.Approach]
		run.Method = string(o.Method) + "/" + string(o.Approach)
	}
	if o.Engine != FastestEngine {
		run.Engine = string(o.Engine)
	}
	if o.countsChanges() {
		run.Changes = &search.Changes{Max: *cmp.Or(o.MaxChanges, new(math.MaxInt)), Cost: o.ChangeCost}
	}
	if o.Checkpoint != nil {
		run.Checkpoint = func(result *record.Result) { o.Checkpoint((*Result)(result)) }
	}
	return run
}

var exactSchedules = map[Approach]hybrid.Schedule{Joint: hybrid.Joint, Sequential: hybrid.Sequential, Integrated: hybrid.Integrated}
