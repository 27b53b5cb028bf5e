package formats

import (
	"errors"

	"github.com/otnplan/otnplan/formats/internal/gnpyout"
	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/internal/guard"
	"github.com/otnplan/otnplan/model"
)

// ExportGNPy verifies a plan with optics, and returns the files with which GNPy's gnpy-path-request checks it: topology.json, equipment.json,
// and services.json with a pinned request for each channel. Channels that share slots go to services-2.json and so on.
func ExportGNPy(plan *model.Plan) (files []File, notes []string, err error) {
	defer guard.Recover(&err)
	audit, err := model.Verify(plan)
	if err != nil {
		return nil, nil, err
	}
	if plan.Instance.Optics == nil {
		return nil, nil, errors.New("the plan has no optics, so it has no channels for GNPy to check; plan with --optics")
	}
	var found input.Notes
	written, err := gnpyout.Export(plan, audit, &found)
	for _, f := range written {
		files = append(files, File(f))
	}
	return files, found, err
}
