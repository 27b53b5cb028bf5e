package record

import (
	"context"
	"time"

	"github.com/otnplan/otnplan/internal/clock"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/internal/spectrum"
)

// SpectrumOptions keep the slots of the starting plan. Those of a borrowed one are only a good beginning.
func (r *Record) SpectrumOptions(moves int) spectrum.Options {
	o := spectrum.Options{Retune: r.Start == nil, Moves: moves, Seed: r.Seed + uint64(r.run.Generations)}
	if len(r.Starts) > 0 {
		o.Earlier = r.Starts[0]
	}
	return o
}

// WithSpectrum returns a design with its slots, if that takes no more than a moment, or else nil. Without optics there is nothing to do.
func (r *Record) WithSpectrum(design *problem.Design) *problem.Design {
	const moves = 200
	if design == nil || !r.Problem.Optical() {
		return design
	}
	ctx, cancel := clock.Until(context.Background(), r.deadline)
	defer cancel()
	return spectrum.Assign(ctx, r.Problem, design, r.SpectrumOptions(moves)).Design
}

// OfferWithSpectrum makes a plan of a search's first design. It reserves as much time again, for the last.
func (r *Record) OfferWithSpectrum(first *problem.Design) error {
	began := time.Now()
	lit := r.WithSpectrum(first)
	r.saved.waiting, r.saved.lit = nil, true
	if r.Checkpoint != nil {
		r.saved.waiting = lit
	}
	err := r.Offer(lit)
	r.Reserve(time.Since(began))
	return err
}
