package otnplan

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/otnplan/otnplan/exact"
	"github.com/otnplan/otnplan/internal/clock"
	"github.com/otnplan/otnplan/internal/guard"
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
	// Paths, if set, lists at most that many paths between two nodes, for a
	// network too large to list all.
	Paths int
}

// Export writes the joint model for another solver. Its optimum is the cost of
// an optimal plan, unless restricted reports that Paths left some out.
func Export(ctx context.Context, w io.Writer, instance *model.Instance, o ExportOptions) (restricted bool, err error) {
	defer guard.Recover(&err)
	if ctx == nil {
		return false, errNoContext
	}
	if w == nil {
		return false, errors.New("the writer is nil")
	}
	ctx, stop := clock.WithCancel(ctx)
	defer stop()
	if err := oneOf("format", &o.Format, LP, MPS); err != nil {
		return false, err
	}
	p, err := problem.New(ctx, instance, o.Policy)
	if err != nil {
		return false, err
	}
	if err := exact.Check(p.Policy); err != nil {
		return false, err
	}
	restricted, err = exact.Export(ctx, w, p, o.Format == MPS, o.Paths)
	if errors.Is(err, exact.ErrTooLarge) {
		err = fmt.Errorf("%w; a small limit on paths (--paths 3) gives a restricted model of a mid-sized one", err)
	}
	return restricted, err
}
