package ilp

import (
	"context"
	"fmt"
	"math"
	"time"

	"github.com/otnplan/otnplan/exact/internal/lp"
	"github.com/otnplan/otnplan/exact/internal/mip"
	"github.com/otnplan/otnplan/model"
)

// Solver runs the branch-and-bound on models. The time limit is the deadline of a context.
type Solver struct {
	// Gonum chooses gonum's simplex in place of the sparse dual simplex.
	Gonum   bool
	Workers int
	// Gap ends a search once its cost is at most this fraction above its bound.
	Gap float64
	// MaxNodes, if set, ends a search after that many nodes. With one worker and
	// no deadline a run is then repeatable.
	MaxNodes int
	Progress func(model.Progress)
	// Pulse, if set, is called a few times a second during a search. No two callbacks run at once.
	Pulse func()
}

// Fits returns an error if the chosen engine cannot take the model.
func (s Solver) Fits(m *Model) error {
	rows, columns := m.Size()
	if s.Gonum && rows+columns > lp.GonumLimit {
		return Refusal(fmt.Sprintf("the model has %d rows and %d columns, too large for the gonum engine (at most %d together); use the sparse engine",
			rows, columns, lp.GonumLimit))
	}
	return nil
}

// Solve searches one model, and describes the run under a label.
func (s Solver) Solve(ctx context.Context, label string, m *Model, search mip.Options) (mip.Result, model.Stage) {
	search.Engine, search.Workers, search.Gap, search.MaxNodes = lp.NewSparse, s.Workers, s.Gap, s.MaxNodes
	search.Tolerance, search.Pulse = m.Tolerance, s.Pulse
	if s.Gonum {
		search.Engine = lp.NewGonum
	}
	if s.Progress != nil {
		search.Progress = func(r mip.Result) {
			s.Progress(model.Progress{Phase: label, Nodes: r.Nodes, Best: finite(r.Best), Bound: finite(r.Bound)})
		}
	}
	began := time.Now()
	result := mip.Solve(ctx, &m.Model, search)
	if search.Progress != nil {
		search.Progress(result)
	}
	stage := model.Stage{Name: label, Nodes: result.Nodes, Objective: finite(result.Best), Bound: finite(result.Bound)}
	stage.Rows, stage.Columns = m.Size()
	stage.Seconds = time.Since(began).Seconds()
	return result, stage
}

func finite(x float64) float64 {
	if math.IsInf(x, 0) {
		return 0
	}
	return max(0, x)
}
