// Package gnpyout writes a plan as the files that GNPy's gnpy-path-request checks.
package gnpyout

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"

	"github.com/otnplan/otnplan/formats/internal/gsnr"
	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// exporter holds a verified plan with optics.
type exporter struct {
	*model.Instance
	plan  *model.Plan
	audit *model.Audit
	line  *gsnr.Estimator
	// fibres lists the uids of each link's fibres, from its A and from its B.
	fibres [][2][]string
	files  []input.File
	err    error
}

// Export returns the topology, the equipment, and one or more files of requests.
func Export(plan *model.Plan, audit *model.Audit, notes *input.Notes) ([]input.File, error) {
	x := &exporter{Instance: plan.Instance, plan: plan, audit: audit, line: gsnr.New(plan.Instance.Optics)}
	add(x, "topology.json", x.topology())
	add(x, "equipment.json", x.equipment())
	rounds := x.services()
	for i, round := range rounds {
		name := "services.json"
		if i > 0 {
			name = fmt.Sprintf("services-%d.json", i+1)
		}
		add(x, name, round)
	}
	if len(rounds) > 1 {
		notes.Addf("GNPy cannot let channels share slots, so they are divided among %d files of services; check each", len(rounds))
	}
	x.noteDifferences(notes)
	return x.files, x.err
}

func add[T topology | equipment | services](x *exporter, name string, document T) {
	var data bytes.Buffer
	encoder := json.NewEncoder(&data)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	err := encoder.Encode(document)
	if err != nil {
		x.err = err
	}
	x.files = append(x.files, input.File{Name: name, Data: data.Bytes()})
}

// noteDifferences tells where GNPy will judge otherwise than the plan does.
func (x *exporter) noteDifferences(notes *input.Notes) {
	const noticeableDB = 0.2
	var own, unjudged []string
	for _, link := range x.Links {
		if link.GSNRdB != 0 && math.Abs(link.GSNRdB-x.line.Link(link)) > noticeableDB {
			own = append(own, link.Name())
		}
	}
	for _, rate := range x.Optics.Rates {
		if rate.MinGSNRdB == 0 {
			unjudged = append(unjudged, rate.ID)
		}
	}
	if len(own) > 0 {
		notes.Addf("GNPy works from spans, and will not find the gsnr_db that is given for %s: %s", text.Count(len(own), "link"), text.List(own, 3))
	}
	if len(unjudged) > 0 {
		notes.Addf("GNPy will report the GSNR of the channels, but has no threshold for %s: %s", text.Count(len(unjudged), "rate"), text.List(unjudged, 6))
	}
}
