package editor

import (
	"cmp"
	"slices"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/installed"
	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/graphs"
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
	g, position, _ := raw.Graph(x.Nodes, x.Links) // the network is valid before each edit
	for k := range lightpaths {
		l := &lightpaths[k]
		if len(l.Route) == 2 && len(g.Between(position[l.A], position[l.B])) == 0 {
			l.Route = nil
		}
		x.chooseLinks(&l.Installed, g, position)
	}
	return installed.Add(x.Instance, &raw.Installation{Lightpaths: lightpaths}, x.Notes)
}

// chooseLinks takes the shortest of parallel links, wherever a lightpath's route names none.
func (x *Editor) chooseLinks(l *model.Installed, g *graphs.Graph, position map[string]int) {
	isNamed := func(e int) bool { return slices.Contains(l.Via, x.Links[e].ID) }
	byLength := func(e, f int) int { return cmp.Compare(x.Links[e].Km, x.Links[f].Km) }
	for i := 1; i < len(l.Route); i++ {
		parallel := g.Between(position[l.Route[i-1]], position[l.Route[i]])
		if len(parallel) > 1 && !slices.ContainsFunc(parallel, isNamed) {
			l.Via = append(slices.Clip(l.Via), x.Links[slices.MinFunc(parallel, byLength)].ID)
		}
	}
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
