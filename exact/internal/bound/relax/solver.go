package relax

import (
	"context"
	"math"

	"golang.org/x/sync/errgroup"

	"github.com/otnplan/otnplan/internal/guard"
)

// Solver holds the scratch space for improving a relaxation and its clones, one at a time.
type Solver struct {
	*Relaxation
	workers []*worker
	stride  float32
	// peak is the best bound since the relaxation was loaded, and setbacks counts the rounds far below it.
	peak     float64
	setbacks int

	// These are per class.
	unitCost  []float32 // of a unit of traffic, at the present multipliers
	ahead     []float32 // the sum of the supplies', for the inner loop
	priceStep []float32

	// These are per tally: what the cuts add to a lightpath, how many there are, and the root of their step as the rows feel it.
	countPrice, counted, mobility []float32
	// These are per pair: what the cuts add to a unit of traffic, how much there is, and the step of its counts.
	loadPrice, loaded, countStep []float32

	rowPrice       []float32
	targets, crowd []float32

	dual      dualSolution
	termsOf   [][]flowTerm // per commodity
	separator *separator
}

// worker handles a range of the commodities.
type worker struct {
	*Solver
	from, to int
	// What its commodities add up to: per class, per row, and in the bound.
	load, paid []float32
	activity   []float32
	value      float64

	price, flow, targets []float32
	search               *routeSearch
	spareRouting         routing
	rideOf               []uint16 // per class, 1 more than the index of the present commodity's ride
}

// NewSolver returns a solver that uses up to that many goroutines.
func NewSolver(r *Relaxation, workers int) *Solver {
	const leastShare = 5_000 // of commodities times nodes; below it, waking a goroutine takes longer than the work
	classes, pairs, commodities := len(r.classes), len(r.pairs), len(r.commodities)
	s := &Solver{
		Relaxation: r,
		unitCost:   make([]float32, classes), ahead: make([]float32, classes),
		mobility: make([]float32, r.tallies()), countStep: make([]float32, pairs), priceStep: make([]float32, classes),
		countPrice: make([]float32, r.tallies()), loadPrice: make([]float32, pairs),
		counted: make([]float32, r.tallies()), loaded: make([]float32, pairs),
		dual: newDualSolution(r.network), termsOf: make([][]flowTerm, commodities),
	}
	workers = max(1, min(workers, commodities*r.Nodes()/leastShare))
	for i := range workers {
		w := &worker{Solver: s, from: i * commodities / workers, to: (i + 1) * commodities / workers}
		w.load, w.paid, w.rideOf = make([]float32, classes), make([]float32, classes), make([]uint16, classes)
		w.search = newRouteSearch(r.network, &s.dual)
		s.workers = append(s.workers, w)
	}
	return s
}

// Load makes the solver work on a clone of its first relaxation.
func (s *Solver) Load(r *Relaxation) {
	s.Relaxation, s.peak, s.setbacks = r, 0, 0
	r.priced = false
}

func (s *Solver) each(work func(*worker)) {
	if len(s.workers) == 1 {
		work(s.workers[0])
		return
	}
	var group errgroup.Group
	defer func() { guard.Rethrow(group.Wait()) }()
	for _, w := range s.workers[1:] {
		group.Go(guard.Task(func() { work(w) }))
	}
	work(s.workers[0])
}

// Improve takes some steps, looks for cuts if asked to, proves a bound and prices new routes.
// It returns that bound, which may be below an earlier one, or 0 if ctx ends first.
func (s *Solver) Improve(ctx context.Context, steps int, cut bool) float64 {
	if !s.priced {
		s.price(ctx)
	}
	if !s.started && s.priced {
		s.start()
	}
	for range steps {
		if ctx.Err() != nil || math.IsInf(s.bound, 1) {
			return 0
		}
		s.step()
	}
	s.dropIdleRows()
	if cut {
		s.separate(ctx)
	}
	return s.price(ctx)
}

// watch damps a solution whose bounds stay far below an earlier one. The step sizes are
// estimates that count on most columns staying at 0, and are too long when many wake at once.
func (s *Solver) watch(proved float64) {
	const far, patience, damping = 0.97, 4, 0.7
	s.setbacks++
	if proved >= far*s.peak {
		s.peak, s.setbacks = max(s.peak, proved), 0
	}
	if s.setbacks == patience {
		s.damping, s.setbacks = max(s.damping*damping, 0.1), -patience
	}
}

// price proves a bound, renews the routes, and sets the step sizes for them.
func (s *Solver) price(ctx context.Context) float64 {
	s.round++
	s.stride = s.lastStride() + extraStride/float32(s.round)
	s.indexTerms()
	if s.dual.derive(ctx, s.Relaxation) {
		s.each(func(w *worker) { w.priceRoutes(ctx) })
	}
	if ctx.Err() != nil {
		s.priced = false
		return 0
	}
	total := 0.0
	for _, w := range s.workers {
		total += w.value
	}
	proved := s.prove(&s.dual, total)
	if proved > s.bound {
		s.bound = proved
	}
	if s.priced {
		s.watch(proved)
	}
	s.setSteps()
	s.priced = true
	return proved
}
