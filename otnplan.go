// Package otnplan plans survivable MPLS-over-optical networks. Given fibres and
// traffic, Solve chooses the lightpaths and the working and protection routes
// that survive every single failure at least cost.
//
// Package model holds the instance, the plan and the verifier; package formats
// reads and writes files. Packages heuristic and exact are the two solvers on their own.
package otnplan

import (
	"context"

	"github.com/otnplan/otnplan/internal/hybrid"
	"github.com/otnplan/otnplan/model"
)

// Result is a verified plan, with what the verifier found.
type Result struct {
	Plan  *model.Plan
	Audit *model.Audit
}

// Solve returns the cheapest plan that it finds within the limits of options.
// Every plan has passed the verifier.
//
// If ctx ends, Solve soon returns its best plan so far, with no error. Without
// a plan the error is a *model.ImpossibleError if it is proved that none
// exists, and matches model.ErrNotFound if not. A fault in the instance is a
// *model.InstanceError. An option that the chosen method does not cover gives
// an error that matches errors.ErrUnsupported; one that has no effect on the run
// gets a note in the plan's Run. A panic, even in a callback, comes back as an error.
//
// Solve is safe for concurrent use. It does not change the instance, and the
// plan holds a copy of it: edit the instance and solve again with Options.Start.
func Solve(ctx context.Context, instance *model.Instance, options Options) (*Result, error) {
	err := options.complete()
	if err != nil {
		return nil, err
	}
	result, err := hybrid.Solve(ctx, instance, options.forRun())
	return (*Result)(result), err
}
