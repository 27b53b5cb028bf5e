package editor

import (
	"slices"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/installed"
	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/model"
)

// install completes the lightpaths as if a file had listed them.
func (x *Editor) install(listed []model.Installed) error {
	lightpaths := make([]raw.Lightpath, len(listed))
	for k, l := range listed {
		if len(l.Route) < 2 {
			return x.at.Errorf("a route needs two sites or more")
		}
		lightpaths[k] = raw.Lightpath{Installed: l, At: x.at}
	}
	err := installed.Respell(lightpaths, raw.NewNames(x.Nodes))
	if err != nil {
		return err
	}
	for k, l := range lightpaths {
		if len(l.Route) == 2 && len(x.between(l.A, l.B)) != 1 {
			lightpaths[k].Route = nil
		}
	}
	return installed.Add(x.Instance, &raw.Installation{Lightpaths: lightpaths}, x.Notes)
}

func (x *Editor) uninstall(ids []string) error {
	removed := x.removeInstalled(func(l model.Installed) bool { return slices.Contains(ids, l.ID) })
	for _, id := range ids {
		if !slices.Contains(removed, id) {
			return x.at.Errorf("no installed lightpath has the id %s", input.Quote(id))
		}
	}
	return nil
}

// removeInstalled returns the ids of the lightpaths that it removes.
func (x *Editor) removeInstalled(chosen func(model.Installed) bool) (ids []string) {
	for _, l := range x.Installed {
		if chosen(l) {
			ids = append(ids, l.ID)
		}
	}
	x.Installed = slices.DeleteFunc(x.Installed, chosen)
	return ids
}
