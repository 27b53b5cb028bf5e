package proof

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/otnplan/otnplan/exact/internal/ilp"
	"github.com/otnplan/otnplan/exact/internal/joint"
	"github.com/otnplan/otnplan/exact/internal/mip"
	"github.com/otnplan/otnplan/exact/internal/nodearc"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/internal/text"
)

// ExportOptions steer Export.
type ExportOptions struct {
	// MPS chooses that format in place of LP.
	MPS bool
	// Paths, if set, lists at most that many between two nodes.
	Paths int
	// NodeArc chooses the model without lists even where they would fit.
	NodeArc bool
	// KnownCost returns the cost of some valid plan, or 0. Only the node-arc model calls it.
	KnownCost func() float64
}

// Export writes a joint model: with lists of routes where they fit, since it bounds
// more tightly, and otherwise in node-arc form. restricted tells whether Paths left any out.
func Export(ctx context.Context, w io.Writer, p *problem.Problem, o ExportOptions) (restricted bool, err error) {
	const maxColumns = 3_000_000
	if len(p.Demands) == 0 {
		return false, errors.New("there is no traffic, so there is no model")
	}
	lists := joint.Options{MaxColumns: maxColumns, Paths: o.Paths}
	if !o.NodeArc && o.Paths == 0 {
		_, err := joint.Columns(ctx, p, lists)
		o.NodeArc = errors.Is(err, ErrTooLarge)
	}
	if o.NodeArc {
		return false, exportNodeArc(ctx, w, p, o)
	}
	m, err := joint.Build(ctx, p, lists)
	if errors.Is(err, ErrTooLarge) && o.Paths == 0 {
		return false, exportNodeArc(ctx, w, p, o)
	}
	if err != nil {
		return false, err
	}
	comments := []string{"yw_A_B_N: lightpaths of bundle N from A to B. xw_K_A_N: LSP K leaves router A on bundle N."}
	if p.Optical() {
		comments = append(comments, "It leaves out spectrum: its optimum is a lower bound, and a plan's cost if its channels find slots.")
	}
	if m.Restricted {
		comments = append(comments, "RESTRICTED to some paths: its optimum is a valid plan's cost, but no lower bound.")
	}
	return m.Restricted, write(w, p, &m.Model, o.MPS, comments)
}

func exportNodeArc(ctx context.Context, w io.Writer, p *problem.Problem, o ExportOptions) error {
	if p.Beyond() != "" {
		return ilp.Refusal("the node-arc model does not cover " + p.Beyond() + "; on a large network, a limit on paths (--paths 3) gives a model that does")
	}
	if !nodearc.Fits(p) {
		return ErrTooLarge
	}
	m, err := nodearc.Build(ctx, p, o.KnownCost())
	if err != nil {
		return err
	}
	return write(w, p, m, o.MPS, []string{
		"Node-arc form. yw_A_B_N: lightpath N joins A and B. xw_K_N: LSP K rides it.",
		"routew_N_U_V, backupw_N_U_V: it, or its protection lightpath, runs over the link from U to V.",
	})
}

func write(w io.Writer, p *problem.Problem, m *mip.Model, mps bool, legend []string) error {
	comments := append([]string{
		fmt.Sprintf("otnplan joint model of %+.60q under scheme %s. The objective is the plan's total cost.", text.Printable(p.Instance.Name), p.Policy.Scheme),
		"Nodes, links and LSPs are numbered from 1 in the instance's order; w is working, s is spare.",
	}, legend...)
	if mps {
		return m.WriteMPS(w, comments)
	}
	return m.WriteLP(w, comments)
}
