package workbench

import (
	"context"
	"net/http"
	"slices"
	"time"

	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/internal/present/view"
	"github.com/otnplan/otnplan/internal/present/workbench/scenario"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

type comparison struct {
	view.Difference
	// Notes tell what the availabilities rest on, or why there are none.
	Notes []string `json:"notes,omitempty"`
}

func (s *Server) compare(r *http.Request) (c comparison, err error) {
	var plans [2]digest.Plan
	for side, name := range []string{"plan", "other"} {
		hash := scenario.Hash(r.PathValue(name))
		plans[side], err = s.fullPlan(hash)
		if err != nil {
			return c, err
		}
		if plans[side].Uptime != nil {
			continue
		}
		found, err := s.efforts.get(hash, func() (effort, error) { return findUptime(plans[side]) })
		if err != nil {
			return c, err
		}
		plans[side].Uptime, c.Notes = found.uptime, append(c.Notes, found.notes...)
	}
	c.Difference, c.Notes = view.NewDifference(plans[0], plans[1]), slices.Compact(c.Notes)
	return c, nil
}

// effort is the availability of a plan that does not get one unasked, since it is large or lacks lengths.
type effort struct {
	uptime *digest.Uptime
	notes  []string
}

func findUptime(plan digest.Plan) (effort, error) {
	const patience = 15 * time.Second
	measured, notes, err := plan.WithLengths(0)
	if err != nil {
		return effort{notes: []string{"the availability is not known: " + text.Printable(err.Error())}}, nil
	}
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	rates := model.DefaultFailureRates()
	found, err := measured.Audit.AvailabilitySoFar(ctx, rates, nil)
	if err != nil {
		return effort{}, err
	}
	if found.Skipped > 0 {
		notes = append(notes, "there was no time to replay every double failure, so the availability is at least what is shown")
	}
	return effort{&digest.Uptime{Availability: found, Rates: rates}, notes}, nil
}
