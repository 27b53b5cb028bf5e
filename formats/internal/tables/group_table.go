package tables

import (
	"cmp"
	"slices"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/draft"
	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/model"
)

func isGroupHeader(h *header) bool {
	return (h.column(groupTitles...) >= 0 || h.column("id", "name") >= 0) && (hasEnds(h) || h.column("link", "links", "fibre", "fiber") >= 0)
}

// ReadGroupTable adds risk groups from rows of a group and a link.
func ReadGroupTable(sheets []*Sheet, names *draft.Names, links []model.Link, groups []model.RiskGroup, notes *input.Notes) ([]model.RiskGroup, error) {
	s := pickSheet(sheets, groupSheet, func(s *Sheet) bool { return s.findHeader(isGroupHeader) != nil })
	if s == nil {
		return nil, noHeader(sheets, "risk groups", "group,a,b")
	}
	h, exists, position := s.findHeader(isGroupHeader), map[[2]string]bool{}, map[string]int{}
	for _, link := range links {
		exists[draft.LinkKey(link.A, link.B)] = true
	}
	for k, group := range groups {
		position[draft.LooseName(group.ID)] = k
	}
	column, id := h.column(append(slices.Clone(groupTitles), "id", "name")...), ""
	for _, r := range s.body(h, notes) {
		// Merged cells leave the group's name on its first row only.
		if id = cmp.Or(r.cell(column), id); id == "" {
			return nil, s.at(r).FieldErrorf(h.cells[column], "is empty")
		}
		ends, err := s.linkInRow(h, r, names)
		if err != nil {
			return nil, err
		}
		a, b := names.IDs[ends[0]], names.IDs[ends[1]]
		if !exists[draft.LinkKey(a, b)] {
			return nil, s.at(r).Errorf("there is no link between %s and %s", input.Quote(a), input.Quote(b))
		}
		k, known := position[draft.LooseName(id)]
		if !known {
			k, position[draft.LooseName(id)], groups = len(groups), len(groups), append(groups, model.RiskGroup{ID: id})
		}
		groups[k].Links = append(groups[k].Links, [2]string{a, b})
	}
	return groups, nil
}

// linkInRow reads a link from two columns, or from one such as "A-B". Names may
// hold the separator themselves, so exactly one split must give two known nodes.
func (s *Sheet) linkInRow(h *header, r row, names *draft.Names) ([2]int, error) {
	if hasEnds(h) {
		a, b, err := s.pairRow(h, r)
		if err != nil {
			return [2]int{}, err
		}
		return names.ResolveEnds(s.at(r), a, b)
	}
	cell, failure := r.cell(h.column("link", "links", "fibre", "fiber")), error(nil)
	var found [][2]int
	for i, mark := range cell[:min(len(cell), 200)] {
		if !strings.ContainsRune("-,;/:|_ \u2013\u2014", mark) {
			continue
		}
		a, okA := names.Find(cell[:i])
		b, okB := names.Find(cell[i+len(string(mark)):])
		if okA && okB && !slices.Contains(found, [2]int{a, b}) {
			found = append(found, [2]int{a, b})
		} else if okA != okB && failure == nil && mark != ' ' {
			_, failure = names.ResolveEnds(s.at(r), cell[:i], cell[i+len(string(mark)):])
		}
	}
	if len(found) == 1 {
		return found[0], s.checkWidth(h, r)
	}
	if len(found) > 1 || failure == nil {
		failure = s.at(r).Errorf("link %s names %d pairs of nodes; write it as A-B, or give the ends in columns a and b", input.Quote(cell), len(found))
	}
	return [2]int{}, failure
}
