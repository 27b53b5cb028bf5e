package workbench

import (
	"errors"
	"net/http"

	"github.com/otnplan/otnplan/formats"
	"github.com/otnplan/otnplan/internal/guard"
	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/internal/present/view"
	"github.com/otnplan/otnplan/internal/present/workbench/scenario"
	"github.com/otnplan/otnplan/internal/text"
)

// network is what has come of reading a scenario's files: an instance or a fault, and the tables in either case.
type network struct {
	Revision scenario.Hash   `json:"revision"`
	Summary  string          `json:"summary,omitempty"`
	Instance *view.Instance  `json:"instance,omitempty"`
	Fault    *fault          `json:"fault,omitempty"`
	Notes    []string        `json:"notes,omitempty"`
	Periods  []string        `json:"periods,omitempty"`
	Tables   []formats.Table `json:"tables,omitempty"`
}

type fault struct {
	Message string `json:"message"`
	// Field is the name of the column in the faulty row. Excerpt is set if that row is in no table.
	Field   string        `json:"field,omitempty"`
	Excerpt []formats.Row `json:"excerpt,omitempty"`
	InEdits bool          `json:"in_edits,omitempty"`
}

func (s *Server) getNetwork(r *http.Request) (*network, error) {
	sc, err := s.scenarioOf(r)
	if err != nil {
		return nil, err
	}
	return s.inspect(sc.Input, s.store.Content)
}

func (s *Server) inspect(in scenario.Input, contents scenario.Contents) (*network, error) {
	n := &network{Revision: in.Revision()}
	return s.networks.get(n.Revision, func() (*network, error) {
		source, err := in.Source(contents)
		if err != nil {
			n.Fault = &fault{Message: text.Printable(err.Error())}
			return n, nil
		}
		found, err := formats.Inspect(source.Network, source.Options)
		_, panicked := errors.AsType[*guard.Fault](err)
		n.Periods, n.Tables = found.Periods, found.Tables
		switch {
		case panicked:
			return nil, err
		case err != nil:
			n.Fault = newFault(in, err, found.Excerpt)
		default:
			n.Summary, n.Instance = digest.Network(found.Instance), view.NewInstance(found.Instance)
		}
		if err == nil && source.Options.RatePrices != nil && found.Instance.Optics == nil {
			found.Notes = append(found.Notes, source.Options.RatePrices.Name+" has no effect without optics")
		}
		for _, note := range append(source.Notes, found.Notes...) {
			n.Notes = append(n.Notes, text.Printable(note))
		}
		return n, nil
	})
}

func newFault(in scenario.Input, err error, excerpt []formats.Row) *fault {
	f := &fault{Message: text.Printable(err.Error()), Excerpt: excerpt}
	placed, isPlaced := errors.AsType[*formats.Error](err)
	switch {
	case isPlaced && in.InEdits(placed):
		return &fault{Message: text.Printable(placed.Cause), InEdits: true}
	case isPlaced:
		f.Field = placed.Field
	}
	return f
}
