package tables

import (
	"cmp"
	"slices"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/formats/internal/sheet"
	"github.com/otnplan/otnplan/model"
)

var installedJob = job{role: input.Installed, what: "a list of installed lightpaths", example: "from,to,route,gbps,metric", adds: true}

// namesLightpaths reports whether a sheet is called Installed, IP links or the like.
func namesLightpaths(s *sheet.Sheet) bool {
	title := input.NewTitle(s.Name)
	ofRouters := title.HasWord("ip", "l3", "logical", "igp") && title.HasWord("link", "links", "trunks", "adjacencies", "topology")
	named := ofRouters || title.Key == "iplinks" || title.HasWord("installed", "existing", "lightpath", "lightpaths")
	return named && !title.HasWord("fibre", "fibres", "fiber", "fibers", "span", "spans", "cable", "cables", "new", "planned")
}

// holdsLightpaths reports whether a sheet that is named so is for installed lightpaths. It holds the fibres if it could, and no other is named for them.
func (r Reader) holdsLightpaths(s *sheet.Sheet, named naming) bool {
	if !namesLightpaths(s) || (named.job != nil && named.job != &linkJob) || len(r.Book.Sheets) == 1 {
		return false
	}
	hasFibres := r.Sheets.Has(input.Links) || slices.ContainsFunc(r.Book.Sheets, func(other *sheet.Sheet) bool {
		return !namesLightpaths(other) && nameOf(other, &linkJob).job == &linkJob
	})
	return hasFibres || (named.job == nil && !r.LinksInstalled)
}

// ReadInstalled reads the sheets of installed lightpaths. Slots are read only with optics.
func (r Reader) ReadInstalled(names *raw.Names, withSlots bool) (lightpaths []raw.Lightpath, err error) {
	tables, err := r.pick(&installedJob, false, func(s *sheet.Sheet) *sheet.Table { return s.Pairs(r.Context, names.Knows) })
	if err != nil {
		return nil, err
	}
	for _, t := range tables {
		list := newLightpathList(t, names, withSlots)
		var found []raw.Lightpath
		for _, row := range t.Body {
			more, err := list.read(row)
			if err != nil {
				return nil, err
			}
			found = append(found, more...)
			if len(lightpaths)+len(found) > mostLightpaths {
				return nil, t.At(row).Errorf("with this row there are more lightpaths than the limit of %d", mostLightpaths)
			}
		}
		lightpaths = append(lightpaths, raw.JoinDirections(found, false, &r.Notes)...)
	}
	return lightpaths, nil
}

// lightpathList reads a table with a row for each lightpath, or for some that are alike.
type lightpathList struct {
	*sheet.Table
	names      *raw.Names
	capacities capacities
	// The columns, any of which may be None.
	id, route, via, protection, protectionVia, regenerators, slots int
}

func newLightpathList(t *sheet.Table, names *raw.Names, withSlots bool) *lightpathList {
	t.Claim(append(input.LightpathFields, input.From, input.To, input.ID, input.Gbps, input.Unit, input.Count, input.Slots)...)
	t.NoteGuess()
	l := &lightpathList{Table: t, names: names, regenerators: sheet.None, slots: sheet.None}
	l.protectionVia = t.FindKey(input.ProtectionVia, "protectionvia")
	l.protection = t.Find(input.Protection, func(column int, title input.Title) bool {
		_, isFlag := parseProtection(t.Sample(column))
		return title.HasWord("protection", "backup", "protect") && !title.HasWord("regenerators", "slot", "slots") && !isFlag
	})
	l.route = t.Find(input.Route, func(_ int, title input.Title) bool {
		return title.HasWord("route", "path", "routing") && !title.HasWord("protection", "backup", "id", "cost", "metric") && !isLength(title) && title.Rate == ""
	})
	l.via = t.FindKey(input.Via, "via")
	l.id = t.FindKey(input.ID, "id", "lightpath", "lightpathid", "name", "circuit", "circuitid", "linkid", "link", "iplink")
	if withSlots {
		l.regenerators = t.FindKey(input.Regenerators, "regenerators", "regenerator", "regens", "regen", "regeneratedat")
		l.slots = t.FindKey(input.Slots, "firstslot", "startslot", "slot", "slots", "spectrumslots", "slotrange")
	}
	l.capacities = newCapacities(t)
	return l
}

func (l *lightpathList) read(row sheet.Row) ([]raw.Lightpath, error) {
	a, b, err := l.Pair(row)
	if err != nil {
		return nil, err
	}
	ends, err := l.names.ResolveEnds(l.At(row), a, b)
	if err != nil {
		return nil, err
	}
	lightpaths, err := l.capacities.read(row)
	if err != nil || len(lightpaths) == 0 {
		return nil, err
	}
	first := &lightpaths[0]
	first.A, first.B = l.names.IDs[ends[0]], l.names.IDs[ends[1]]
	first.ID, err = l.Text(row, l.id)
	err = cmp.Or(err, l.readPaths(row, first))
	for k := range lightpaths {
		lightpaths[k] = *first
	}
	return raw.Numbered(lightpaths), cmp.Or(err, l.readChannels(row, lightpaths))
}

// readPaths reads the route and the protection lightpath. Under via stand the ids of parallel links, or else the nodes on the way.
func (l *lightpathList) readPaths(row sheet.Row, lightpath *raw.Lightpath) error {
	via, viaErr := l.Text(row, l.via)
	protectionVia, protectionViaErr := l.Text(row, l.protectionVia)
	lightpath.Via, lightpath.ProtectionVia = splitList(via, ";,|"), splitList(protectionVia, ";,|")
	column := l.route
	if input.IsBlank(row.Peek(column)) && !slices.ContainsFunc(splitNodes(via, l.names), l.isUnknown) {
		column, lightpath.Via = l.via, nil
	}
	l.Use(l.route)
	var routeErr, protectionErr error
	lightpath.Route, routeErr = l.readPath(row, column, lightpath.A, lightpath.B)
	lightpath.Protection, protectionErr = l.readPath(row, l.protection, lightpath.A, lightpath.B)
	return cmp.Or(viaErr, protectionViaErr, routeErr, protectionErr)
}

func (l *lightpathList) isUnknown(name string) bool { return !l.names.Knows(name) }

// readPath reads nodes from either end to the other, or only those between a and b.
func (l *lightpathList) readPath(row sheet.Row, column int, a, b string) ([]string, error) {
	nodes, err := l.readNodes(row, column)
	switch {
	case err != nil || len(nodes) == 0:
		return nil, err
	case !slices.Contains(nodes, a) && !slices.Contains(nodes, b):
		return slices.Concat([]string{a}, nodes, []string{b}), nil
	case raw.LinkKey(nodes[0], nodes[len(nodes)-1]) != raw.LinkKey(a, b):
		return nil, l.Errorf(row, column, "%s does not run from %s to %s", input.Quote(row.Peek(column)), input.Quote(a), input.Quote(b))
	}
	return nodes, nil
}

func (l *lightpathList) readNodes(row sheet.Row, column int) ([]string, error) {
	cell, err := l.Text(row, column)
	if err != nil {
		return nil, err
	}
	nodes := splitNodes(cell, l.names)
	if len(nodes) > model.MaxNodes {
		return nil, l.Errorf(row, column, "lists more nodes than the limit of %d", model.MaxNodes)
	}
	for i, name := range nodes {
		v, err := l.names.Resolve(l.At(row), name)
		if err != nil {
			return nil, err
		}
		nodes[i] = l.names.IDs[v]
	}
	return nodes, nil
}
