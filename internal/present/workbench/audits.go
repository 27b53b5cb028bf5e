package workbench

import (
	"context"
	"errors"
	"net/http"

	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/internal/present/view"
	"github.com/otnplan/otnplan/internal/present/workbench/scenario"
	"github.com/otnplan/otnplan/model"
)

// audit follows from its input alone, so it is not stored. After a restart it is worked out again.
type audit struct {
	Summary view.Summary `json:"summary"`
	Notes   []string     `json:"notes,omitempty"`
	Audit   *view.Audit  `json:"audit"`

	igp digest.IGP
}

func readForAudit(source scenario.Source) (*model.Instance, error) {
	source.Options.AsBuilt = true
	in, err := readWithTraffic(source)
	if err == nil && len(in.Installed) == 0 {
		return nil, errors.New("nothing is installed, so there is nothing to audit; add a file of lightpaths, or mark some on the map")
	}
	return in, err
}

func newAudit(ctx context.Context, in *model.Instance) (*audit, error) {
	found, err := model.AuditIGP(ctx, in)
	if err != nil {
		return nil, err
	}
	a := &audit{igp: digest.IGP{IGPAudit: found, Instance: in}, Notes: digest.MissingMetrics(in.Installed)}
	a.Summary = view.NewAuditSummary(a.igp)
	a.Audit, err = view.NewAudit(a.igp)
	return a, err
}

func (s *Server) prepareAudit(input scenario.Input, source scenario.Source) (work, error) {
	in, err := readForAudit(source)
	if err != nil {
		return nil, err
	}
	return func(ctx context.Context, _ watcher) (findings, error) {
		a, err := newAudit(ctx, in)
		if err != nil {
			return findings{}, err
		}
		s.audits.put(input.Revision(), a)
		if a.igp.Passed {
			return findings{result: "passed"}, nil
		}
		return findings{result: "not passed"}, nil
	}, nil
}

func (s *Server) auditOf(run *scenario.Run) (*audit, error) {
	if run.Kind != scenario.Audit || run.Result == "" {
		return nil, errors.New("the run is no finished audit")
	}
	return s.audits.get(run.Input.Revision(), func() (*audit, error) {
		source, err := run.Input.Source(s.store.Content)
		if err != nil {
			return nil, err
		}
		in, err := readForAudit(source)
		if err != nil {
			return nil, err
		}
		return newAudit(context.Background(), in) // others may wait for it, even if this reader leaves
	})
}

func (s *Server) getAudit(r *http.Request) (*audit, error) {
	_, run, err := s.runOf(r)
	if err != nil {
		return nil, err
	}
	return s.auditOf(run)
}
