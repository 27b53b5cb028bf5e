package exact

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/otnplan/otnplan/exact/internal/joint"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/internal/text"
)

// Export writes the joint model in LP or MPS format. With paths above 0 it lists
// at most that many between two nodes; restricted tells whether that left any out.
func Export(ctx context.Context, w io.Writer, p *problem.Problem, mps bool, paths int) (restricted bool, err error) {
	const maxColumns = 3_000_000
	f, err := joint.Build(ctx, p, joint.Options{MaxColumns: maxColumns, Paths: paths})
	if err != nil {
		return false, err
	}
	if len(f.Cost) == 0 {
		return false, errors.New("there is no traffic, so there is no model")
	}
	comments := []string{
		fmt.Sprintf("otnplan joint model of %+.60q under scheme %s. The objective is the plan's total cost.", text.Printable(p.Instance.Name), p.Policy.Scheme),
		"Nodes, links and LSPs are numbered from 1 in the instance's order; w is working, s is spare.",
		"yw_A_B_N: lightpaths of bundle N from A to B. xw_K_A_N: LSP K leaves router A on bundle N.",
	}
	if f.Restricted {
		comments = append(comments, "RESTRICTED to some paths: its optimum is a valid plan's cost, but no lower bound.")
	}
	if mps {
		return f.Restricted, f.WriteMPS(w, comments)
	}
	return f.Restricted, f.WriteLP(w, comments)
}
