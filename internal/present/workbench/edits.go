package workbench

import (
	"errors"
	"net/http"
	"slices"

	"github.com/otnplan/otnplan/internal/edit"
	"github.com/otnplan/otnplan/internal/present/view"
	"github.com/otnplan/otnplan/internal/present/workbench/scenario"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

func (s *Server) addEdit(r *http.Request) (shownScenario, error) {
	var e edit.Edit
	err := readJSON(r, &e)
	if err != nil {
		return shownScenario{}, err
	}
	return s.change(r, func(d *scenario.Draft) error { return s.edit(d, e) })
}

// edit adds one to a draft, unless the network cannot be read with it.
func (s *Server) edit(d *scenario.Draft, e edit.Edit) error {
	err := d.Edit(e)
	if err != nil {
		return err
	}
	_, err = s.instanceOf(d)
	return err
}

// instanceOf returns that of a draft, or the fault in its files or edits.
func (s *Server) instanceOf(d *scenario.Draft) (*view.Instance, error) {
	n, err := s.inspect(d.Input, d.Over(s.store.Content))
	switch {
	case err != nil:
		return nil, err
	case n.Fault != nil:
		return nil, errors.New(n.Fault.Message)
	}
	return n.Instance, nil
}

// installPlanned marks some lightpaths of a plan as installed, or all of them. Those that are installed already are passed over.
func (s *Server) installPlanned(r *http.Request) (shownScenario, error) {
	var wanted struct {
		Plan       scenario.Hash `json:"plan"`
		Lightpaths []string      `json:"lightpaths"`
	}
	err := readJSON(r, &wanted)
	if err != nil {
		return shownScenario{}, err
	}
	plan, err := s.plan(wanted.Plan)
	if err != nil {
		return shownScenario{}, err
	}
	chosen := map[string]bool{}
	for _, id := range wanted.Lightpaths {
		chosen[id] = true
	}
	planned := slices.DeleteFunc(plan.Built(), func(l model.Installed) bool { return len(chosen) > 0 && !chosen[text.Printable(l.ID)] })
	return s.change(r, func(d *scenario.Draft) error {
		in, err := s.instanceOf(d)
		if err != nil {
			return err
		}
		built := in.Lacking(planned)
		if len(built) == 0 {
			return errors.New("the plan has no such lightpaths, or they are installed already")
		}
		return s.edit(d, edit.Edit{Install: built})
	})
}

func (s *Server) undo(r *http.Request) (shownScenario, error) {
	return s.change(r, func(d *scenario.Draft) error { return moveStep(&d.Input.Edits, &d.Undone, "undo") })
}

func (s *Server) redo(r *http.Request) (shownScenario, error) {
	return s.change(r, func(d *scenario.Draft) error { return moveStep(&d.Undone, &d.Input.Edits, "redo") })
}

func moveStep(from, to *[]scenario.Step, verb string) error {
	last := len(*from) - 1
	if last < 0 {
		return errors.New("there is nothing to " + verb)
	}
	*to = append(*to, (*from)[last])
	*from = (*from)[:last]
	return nil
}
