package otnplan

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/otnplan/otnplan/exact/proof"
	"github.com/otnplan/otnplan/heuristic/search"
	"github.com/otnplan/otnplan/internal/clock"
	"github.com/otnplan/otnplan/internal/guard"
	"github.com/otnplan/otnplan/internal/hybrid/record"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/model"
)

// ModelFormat is a file format for integer programs.
type ModelFormat string

// CPLEX's LP format, and free MPS.
const (
	LP  ModelFormat = "lp"
	MPS ModelFormat = "mps"
)

// ExportOptions steer Export.
type ExportOptions struct {
	model.Policy
	// Format defaults to LP.
	Format ModelFormat
	// Paths, if set, lists at most that many paths between two nodes, which
	// gives a smaller model of a network too large to list all.
	Paths int
	// NodeArc chooses the model that lists no paths. Otherwise it is written only where they are too many.
	NodeArc bool
}

// Export writes the joint model for another solver. Its optimum is the cost of
// an optimal plan, unless restricted reports that Paths left some out.
func Export(ctx context.Context, w io.Writer, instance *model.Instance, o ExportOptions) (restricted bool, err error) {
	defer guard.Recover(&err)
	if ctx == nil {
		return false, record.ErrNoContext
	}
	if w == nil {
		return false, errors.New("the writer is nil")
	}
	ctx, stop := clock.WithCancel(ctx)
	defer stop()
	if err := oneOf("format", &o.Format, LP, MPS); err != nil {
		return false, err
	}
	if o.NodeArc && o.Paths > 0 {
		return false, errors.New("the node-arc model lists no paths, so it takes no limit on them")
	}
	p, err := problem.New(ctx, instance, o.Policy)
	if err != nil {
		return false, err
	}
	err = proof.Check(p)
	if err != nil {
		return false, err
	}
	restricted, err = proof.Export(ctx, w, p, proof.ExportOptions{
		MPS: o.Format == MPS, Paths: o.Paths, NodeArc: o.NodeArc, KnownCost: func() float64 { return quickCost(ctx, p) },
	})
	if errors.Is(err, proof.ErrTooLarge) {
		err = fmt.Errorf("%w; a small limit on paths (--paths 3) gives a restricted model of a mid-sized one", err)
	}
	return restricted, err
}

// quickCost returns the cost of a short, repeatable search's plan, or 0 if it finds none.
func quickCost(ctx context.Context, p *problem.Problem) float64 {
	const generations = 10
	s := search.Construct(ctx, p, search.Options{ExchangeOnly: true, Seed: 1, Workers: 1})
	if s == nil {
		return 0
	}
	design := s.Improve(ctx, search.Limits{Generations: generations}).Design
	if design == nil {
		return 0
	}
	plan, _, err := p.Plan(design)
	if err != nil {
		return 0
	}
	return plan.Cost.Total
}
