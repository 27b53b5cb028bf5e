package formats

import (
	"cmp"
	"slices"
	"strings"

	"github.com/otnplan/otnplan/model"
)

func isGroupHeader(h *header) bool {
	return (h.column(groupTitles...) >= 0 || h.column("id", "name") >= 0) && (hasEnds(h) || h.column("link", "links", "fibre", "fiber") >= 0)
}

// readGroupTable adds risk groups from rows of a group and a link.
func readGroupTable(sheets []*sheet, names *nameIndex, links []model.Link, groups []model.RiskGroup, notes *notes) ([]model.RiskGroup, error) {
	s := pickSheet(sheets, groupSheet, func(s *sheet) bool { return s.findHeader(isGroupHeader) != nil })
	if s == nil {
		return nil, noHeader(sheets, "risk groups", "group,a,b")
	}
	h, exists, position := s.findHeader(isGroupHeader), map[[2]string]bool{}, map[string]int{}
	for _, link := range links {
		exists[linkKey(link.A, link.B)] = true
	}
	for k, group := range groups {
		position[looseName(group.ID)] = k
	}
	column, id := h.column(append(slices.Clone(groupTitles), "id", "name")...), ""
	for _, r := range s.body(h, notes) {
		// Merged cells leave the group's name on its first row only.
		if id = cmp.Or(r.cell(column), id); id == "" {
			return nil, s.at(r).fieldErrorf(h.cells[column], "is empty")
		}
		ends, err := s.linkInRow(h, r, names)
		if err != nil {
			return nil, err
		}
		a, b := names.ids[ends[0]], names.ids[ends[1]]
		if !exists[linkKey(a, b)] {
			return nil, s.at(r).errorf("there is no link between %s and %s", quote(a), quote(b))
		}
		k, known := position[looseName(id)]
		if !known {
			k, position[looseName(id)], groups = len(groups), len(groups), append(groups, model.RiskGroup{ID: id})
		}
		groups[k].Links = append(groups[k].Links, [2]string{a, b})
	}
	return groups, nil
}

// linkInRow reads a link from two columns, or from one such as "A-B". Names may
// hold the separator themselves, so exactly one split must give two known nodes.
func (s *sheet) linkInRow(h *header, r row, names *nameIndex) ([2]int, error) {
	if hasEnds(h) {
		a, b, err := s.pairRow(h, r)
		if err != nil {
			return [2]int{}, err
		}
		return names.resolveEnds(s.at(r), a, b)
	}
	cell, failure := r.cell(h.column("link", "links", "fibre", "fiber")), error(nil)
	var found [][2]int
	for i, mark := range cell[:min(len(cell), 200)] {
		if !strings.ContainsRune("-,;/:|_ \u2013\u2014", mark) {
			continue
		}
		a, okA := names.find(cell[:i])
		b, okB := names.find(cell[i+len(string(mark)):])
		if okA && okB && !slices.Contains(found, [2]int{a, b}) {
			found = append(found, [2]int{a, b})
		} else if okA != okB && failure == nil && mark != ' ' {
			_, failure = names.resolveEnds(s.at(r), cell[:i], cell[i+len(string(mark)):])
		}
	}
	if len(found) == 1 {
		return found[0], s.checkWidth(h, r)
	}
	if len(found) > 1 || failure == nil {
		failure = s.at(r).errorf("link %s names %d pairs of nodes; write it as A-B, or give the ends in columns a and b", quote(cell), len(found))
	}
	return [2]int{}, failure
}
