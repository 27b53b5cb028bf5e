package tables

import (
	"cmp"
	"slices"

	"github.com/otnplan/otnplan/formats/internal/draft"
	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

func isNodeHeader(h *header) bool {
	return h.column(nodeTitles...) >= 0 && h.column(lonTitles...) >= 0 && h.column(latTitles...) >= 0
}

// ReadNodeTable gives nodes their coordinates. A node that no link mentions is added.
func ReadNodeTable(sheets []*Sheet, names *draft.Names, nodes []model.Node, notes *input.Notes) ([]model.Node, error) {
	s := pickSheet(sheets, nodeSheet, func(s *Sheet) bool { return s.findHeader(isNodeHeader) != nil })
	if s == nil {
		return nil, noHeader(sheets, "a node list", "id,lon,lat")
	}
	h := s.findHeader(isNodeHeader)
	rows, lon, lat := s.body(h, notes), h.column(lonTitles...), h.column(latTitles...)
	id, degrees := bestNameColumn(h, rows, names), newNumbers(s, rows, lon, lat)
	degrees.noThousands = !slices.Contains([]string{"x", "y"}, h.keys[lon])
	listed := map[int]int{}
	var added []string
	for _, r := range rows {
		if err := s.checkWidth(h, r); err != nil || r.cell(id) == "" {
			return nil, cmp.Or(err, s.at(r).FieldErrorf(h.cells[id], "is empty"))
		}
		v, known := names.Find(r.cell(id))
		if !known && len(nodes) >= model.MaxNodes {
			return nil, s.at(r).Errorf("there are more nodes than the limit of %d", model.MaxNodes)
		} else if !known {
			added = append(added, input.Quote(r.cell(id)))
			v, nodes = names.Add(r.cell(id)), append(nodes, model.Node{ID: r.cell(id)})
		}
		if first, again := listed[v]; again {
			return nil, s.at(r).Errorf("duplicate node id %s, first on line %d", input.Quote(r.cell(id)), first)
		}
		if listed[v] = r.line; isBlank(r.cell(lon)) || isBlank(r.cell(lat)) {
			continue
		}
		x, errX := degrees.parse(r, h.cells[lon], r.cell(lon))
		y, errY := degrees.parse(r, h.cells[lat], r.cell(lat))
		if err := cmp.Or(errX, errY); err != nil {
			return nil, err
		}
		nodes[v].Lon, nodes[v].Lat = &x, &y
	}
	if len(added) > 0 {
		notes.Addf("added %s that no link mentions: %s", text.Count(len(added), "node"), text.List(added, 3))
	}
	return nodes, nil
}

// bestNameColumn returns, of the columns that could name nodes, the one that names the most known ones.
func bestNameColumn(h *header, rows []row, names *draft.Names) int {
	best, most := h.column(nodeTitles...), 0
	for _, title := range nodeTitles {
		column, count := h.column(title), 0
		for _, r := range rows {
			if names.Knows(r.cell(column)) {
				count++
			}
		}
		if count > most {
			best, most = column, count
		}
	}
	return best
}
