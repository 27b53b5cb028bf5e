package tables

import (
	"cmp"
	"slices"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/formats/internal/sheet"
	"github.com/otnplan/otnplan/formats/internal/unit"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

var (
	nodeKeys = []string{"id", "node", "nodeid", "name", "nodename", "site", "city", "label", "router"}
	lonKeys  = []string{"lon", "longitude", "lng", "long", "x"}
	siteKeys = []string{"opticalonly", "isopticalonly", "oxconly", "roadmonly", "norouter"}
	latKeys  = []string{"lat", "latitude", "y"}
)

func keyed(keys []string) func(input.Title) bool {
	return func(title input.Title) bool { return slices.Contains(keys, title.Key) }
}

// ReadNodes gives nodes their coordinates, and marks those without a router. A node that no link mentions is added.
func (r Reader) ReadNodes(names *raw.Names, nodes []model.Node) ([]model.Node, error) {
	tables, err := r.pick(&nodeJob, true, func(s *sheet.Sheet) *sheet.Table { return r.nodeTable(s, names) })
	if err != nil || len(tables) == 0 {
		return nodes, err
	}
	list := &nodeList{names: names, nodes: nodes, lines: map[int]int{}}
	for _, t := range tables {
		if err := list.read(t); err != nil {
			return nil, err
		}
	}
	list.report(len(nodes), tables[0], &r.Notes)
	return list.nodes, nil
}

// nodeTable wants titles for coordinates. A sheet that is named or given for nodes may do with a column of names.
func (r Reader) nodeTable(s *sheet.Sheet, names *raw.Names) *sheet.Table {
	t := cmp.Or(s.Titled(r.Context, keyed(latKeys), input.Lat), s.Titled(r.Context, keyed(siteKeys), input.OpticalOnly))
	if t == nil && (nameOf(s, &nodeJob).job == &nodeJob || r.Sheets.Chosen(input.Nodes, s.Name) || r.Alone) {
		t = s.Titled(r.Context, keyed(nodeKeys), input.Node)
	}
	if t == nil && nameOf(s, &nodeJob).job == &nodeJob {
		first := s.FindHeader(func(i int) bool { return names.Knows(s.Rows[i].Peek(s.Rows[i].First())) })
		if first > 0 {
			t = s.Under(r.Context, first-1)
		}
	}
	if t == nil {
		return nil
	}
	t.Claim(input.Node, input.Lon, input.Lat, input.OpticalOnly)
	t.FindKey(input.OpticalOnly, siteKeys...)
	t.FindKey(input.Lon, lonKeys...)
	t.FindKey(input.Lat, latKeys...)
	if findNames(t, names) == sheet.None {
		return nil
	}
	return t
}

// findNames takes the column that names the most known nodes, and of equals one titled as a name.
func findNames(t *sheet.Table, names *raw.Names) int {
	best, most := sheet.None, 0
	for _, column := range t.Free(func(int, input.Title) bool { return true }) {
		titled := keyed(nodeKeys)(t.Titles[column])
		score := 0
		for _, row := range t.Body {
			if row.Peek(column) != "" && names.Knows(row.Peek(column)) {
				score += 2
			}
		}
		if titled {
			score++
		}
		if score > most {
			best, most = column, score
		}
	}
	return t.Find(input.Node, func(column int, _ input.Title) bool { return column == best })
}

// Points reads the coordinates in a table of nodes.
type Points struct {
	numbers  *sheet.Measure
	lon, lat int
}

// NewPoints finds their columns. It takes both or neither.
func NewPoints(t *sheet.Table) Points {
	p := Points{lon: t.FindKey(input.Lon, lonKeys...), lat: t.FindKey(input.Lat, latKeys...)}
	if p.lon == sheet.None || p.lat == sheet.None {
		p.lon, p.lat = sheet.None, sheet.None
	}
	dimension := unit.Angle
	if p.lon != sheet.None && t.Titles[p.lon].Key == "x" {
		dimension = unit.Count // of a drawing
	}
	p.numbers = t.Measure(dimension, p.lon, p.lat)
	p.numbers.Lenient = true
	return p
}

// Place gives a node the coordinates in a row, if it has both.
func (p Points) Place(row sheet.Row, node *model.Node) error {
	lon, lonErr := p.numbers.Read(row, p.lon)
	lat, latErr := p.numbers.Read(row, p.lat)
	if !lon.Blank && !lat.Blank {
		node.Lon, node.Lat = new(lon.Base()), new(lat.Base())
	}
	return cmp.Or(lonErr, latErr)
}

type nodeList struct {
	names *raw.Names
	nodes []model.Node
	// lines holds where each node is listed.
	lines map[int]int
}

func (l *nodeList) read(t *sheet.Table) error {
	column, points := t.Claimed(input.Node)[0], NewPoints(t)
	sites, listed := t.FindKey(input.OpticalOnly, siteKeys...), map[int]bool{}
	for _, row := range t.Body {
		name, err := t.Needed(row, column)
		if err := cmp.Or(err, t.CheckWidth(row)); err != nil {
			return err
		}
		v, known := l.names.Find(name)
		switch {
		case known && listed[v]:
			return t.At(row).Errorf("duplicate node id %s, first on line %d", input.Quote(name), l.lines[v])
		case !known && len(l.nodes) >= model.MaxNodes:
			return t.At(row).Errorf("there are more nodes than the limit of %d", model.MaxNodes)
		case !known:
			v, l.nodes = l.names.Add(name), append(l.nodes, model.Node{ID: name})
		}
		listed[v], l.lines[v] = true, row.Line
		if sites != sheet.None {
			l.nodes[v].OpticalOnly, err = t.Flag(row, sites)
		}
		if err := cmp.Or(err, points.Place(row, &l.nodes[v])); err != nil {
			return err
		}
	}
	return nil
}

// report names the nodes that only the list has, and those that it lacks: either may be a misspelling.
func (l *nodeList) report(before int, t *sheet.Table, notes *input.Notes) {
	var added, missing []string
	for v, node := range l.nodes {
		if v >= before {
			added = append(added, input.Quote(node.ID))
		} else if l.lines[v] == 0 {
			missing = append(missing, input.Quote(node.ID))
		}
	}
	if len(added) > 0 {
		notes.Addf("added %s that no link mentions: %s", text.Count(len(added), "node"), text.List(added, 3))
	}
	if len(missing) > 0 {
		notes.Addf("%s does not list %s of the network: %s", t.Label(), text.Count(len(missing), "node"), text.List(missing, 6))
	}
}
