package formats

import (
	"io"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/native"
	"github.com/otnplan/otnplan/internal/guard"
	"github.com/otnplan/otnplan/model"
)

// WriteInstance writes an instance file.
func WriteInstance(w io.Writer, in *model.Instance) error { return native.WriteInstance(w, in) }

// WritePlan writes a plan file.
func WritePlan(w io.Writer, plan *model.Plan) error { return native.WritePlan(w, plan) }

// ReadPlan reads a plan file. It does not verify the plan: model.Verify does.
func ReadPlan(f *File) (plan *model.Plan, err error) {
	defer guard.Recover(&err)
	defer publish(&err)
	if f == nil {
		return nil, errNoFile
	}
	return native.ReadPlan((*input.File)(f))
}
