package workbench

import (
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/otnplan/otnplan/formats"
	"github.com/otnplan/otnplan/internal/present/workbench/scenario"
	"github.com/otnplan/otnplan/internal/present/workbench/store"
	"github.com/otnplan/otnplan/internal/text"
)

func (s *Server) scenarioOf(r *http.Request) (*scenario.Scenario, error) {
	return s.store.Get(r.PathValue("id"))
}

func (s *Server) getScenario(r *http.Request) (shownScenario, error) {
	sc, err := s.scenarioOf(r)
	if err != nil {
		return shownScenario{}, err
	}
	return show(sc), nil
}

func (s *Server) openFiles(r *http.Request) ([]shownScenario, error) {
	files, err := readFiles(r)
	if err != nil {
		return nil, err
	}
	return s.create(files...)
}

func (s *Server) openExample(*http.Request) ([]shownScenario, error) { return s.create(s.example) }

func (s *Server) create(files ...*formats.File) (created []shownScenario, err error) {
	drafts, err := scenario.Open(files)
	for _, d := range drafts {
		created = append(created, show(s.store.Create(d)))
	}
	return created, err
}

// copyScenario leaves out the runs.
func (s *Server) copyScenario(r *http.Request) (shownScenario, error) {
	s.changing.Lock()
	defer s.changing.Unlock()
	d, err := s.draftOf(r)
	if err != nil {
		return shownScenario{}, err
	}
	d.Runs, d.LastRun = nil, 0
	return show(s.store.Create(d)), nil
}

func (s *Server) deleteScenario(r *http.Request) (nothing, error) {
	s.changing.Lock()
	defer s.changing.Unlock()
	id := r.PathValue("id")
	s.line.stop(func(run runID) bool { return run.Scenario == id })
	return nothing{}, s.store.Delete(id)
}

func (s *Server) draftOf(r *http.Request) (scenario.Draft, error) {
	sc, err := s.scenarioOf(r)
	if err != nil {
		return scenario.Draft{}, err
	}
	return store.Copy(sc)
}

// change alters a scenario. Its runs save their plans meanwhile, so all but they are taken from the draft.
func (s *Server) change(r *http.Request, alter func(*scenario.Draft) error) (shownScenario, error) {
	s.changing.Lock()
	defer s.changing.Unlock()
	altered, err := s.draftOf(r)
	if err == nil {
		err = alter(&altered)
	}
	if err != nil {
		return shownScenario{}, err
	}
	sc, err := s.store.Update(altered.ID, func(d *scenario.Draft) error {
		altered.Runs, altered.LastRun = d.Runs, d.LastRun
		*d = altered
		return nil
	})
	if err != nil {
		return shownScenario{}, err
	}
	return show(sc), nil
}

// patchScenario changes the fields that the request has, and no others.
func (s *Server) patchScenario(r *http.Request) (shownScenario, error) {
	const longestName = 200
	return s.change(r, func(d *scenario.Draft) error {
		start := d.Settings.Start
		err := readJSON(r, &struct {
			Name     *string            `json:"name"`
			Reading  *scenario.Reading  `json:"reading"`
			Settings *scenario.Settings `json:"settings"`
		}{&d.Name, &d.Input.Reading, &d.Settings})
		d.Name = text.Printable(strings.TrimSpace(d.Name))
		switch {
		case err != nil:
			return err
		case d.Name == "" || len([]rune(d.Name)) > longestName:
			return fmt.Errorf("a name has from 1 to %d letters", longestName)
		case d.Settings.Start != start && d.Settings.Start != "":
			_, err = s.findPlan(d.Settings.Start)
		}
		return errors.Join(err, d.Settings.Validate())
	})
}

func (s *Server) addFiles(r *http.Request) (shownScenario, error) {
	files, err := readFiles(r)
	if err != nil {
		return shownScenario{}, err
	}
	return s.change(r, func(d *scenario.Draft) error { return d.Add(files, s.store.Content) })
}

// changeFile is change for the file at the position that a request names.
func (s *Server) changeFile(r *http.Request, alter func(in *scenario.Input, position int)) (shownScenario, error) {
	return s.change(r, func(d *scenario.Draft) error {
		position, err := strconv.Atoi(r.PathValue("at"))
		if err != nil || position < 0 || position >= len(d.Input.Files) {
			return errNoFile
		}
		alter(&d.Input, position)
		return nil
	})
}

func (s *Server) setRole(r *http.Request) (shownScenario, error) {
	var wanted struct {
		Role scenario.Role `json:"role"`
	}
	err := readJSON(r, &wanted)
	if err == nil && !slices.Contains(scenario.Roles, wanted.Role) {
		err = fmt.Errorf("%q is not a role of a file; the roles are %v", wanted.Role, scenario.Roles)
	}
	if err != nil {
		return shownScenario{}, err
	}
	return s.changeFile(r, func(in *scenario.Input, position int) { in.Files[position].Role = wanted.Role })
}

func (s *Server) removeFile(r *http.Request) (shownScenario, error) {
	return s.changeFile(r, func(in *scenario.Input, position int) { in.Files = slices.Delete(in.Files, position, position+1) })
}
