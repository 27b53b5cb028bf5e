package tables

import (
	"cmp"
	"slices"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/draft"
	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/internal/text"
)

// ReadDemandTable reads a list of demands or a square matrix.
func ReadDemandTable(sheets []*Sheet, names *draft.Names, notes *input.Notes) (draft.Traffic, error) {
	// A matrix's header is mostly nodes, even if they are called A and B. A list's has a column for the traffic.
	isMatrix := func(h *header) bool {
		known := 0
		for _, cell := range h.cells {
			if names.Knows(cell) {
				known++
			}
		}
		return known >= 2 && 2*known >= len(h.cells) && (!hasEnds(h) || h.column(trafficTitles...) <= 0 || names.Knows(h.cell(h.column(trafficTitles...))))
	}
	either := func(h *header) bool { return hasEnds(h) || isMatrix(h) }
	s := pickSheet(sheets, demandSheet, func(s *Sheet) bool {
		return s.findHeader(either) != nil && (len(sheets) == 1 || !linkSheet.MatchString(s.name))
	})
	if s == nil {
		return draft.Traffic{}, noHeader(sheets, "a demand list or a matrix of this network's nodes", "from,to,gbps")
	}
	h := s.findHeader(either)
	if isMatrix(h) {
		return s.readMatrix(h, names, notes)
	}
	return s.readDemandList(h, notes)
}

// stateUnit looks for a unit in some cells, then in the titles above the header and the sheet's name.
func (s *Sheet) stateUnit(t *draft.Traffic, h *header, notes *input.Notes, cells ...string) error {
	for _, r := range slices.Backward(s.rows[:h.index]) {
		cells = append(cells, r.cells...)
	}
	for _, cell := range append(cells, s.name) {
		if byteRate.MatchString(cell) {
			return s.at(h.row).Errorf("%s counts bytes; give the traffic in bits per second, such as Mbps or Gbps", input.Quote(cell))
		}
		if match := unitWord.FindStringSubmatch(cell); match != nil {
			t.StateUnit(match[1], notes)
			return nil
		}
	}
	return nil
}

func (s *Sheet) readDemandList(h *header, notes *input.Notes) (t draft.Traffic, err error) {
	column := h.column(trafficTitles...)
	if withUnit := slices.IndexFunc(h.cells, unitWord.MatchString); withUnit >= 0 && (column < 0 || !unitWord.MatchString(h.cells[column])) {
		column = withUnit
	}
	if column < 0 && len(h.cells) == 3 && h.column(lengthTitles...) < 0 {
		column = 3 - h.first - h.second
	}
	if column < 0 {
		return t, s.at(h.row).Errorf("no column holds the traffic: title one gbps, mbps, demand, traffic or bandwidth")
	}
	if rival := slices.Index(h.keys[column+1:], h.keys[column]); rival >= 0 {
		return t, s.at(h.row).Errorf("both %s and %s could hold the traffic; keep one", input.Quote(h.cells[column]), input.Quote(h.cells[column+1+rival]))
	}
	if err := s.stateUnit(&t, h, notes, h.cells[column]); err != nil {
		return t, err
	}
	rows := s.body(h, notes)
	values := newNumbers(s, rows, column)
	for _, r := range rows {
		from, to, err := s.pairRow(h, r)
		if err != nil {
			return t, err
		}
		if r.cell(column) == "" {
			return t, s.at(r).FieldErrorf(h.cells[column], "is empty; write 0 for no traffic")
		}
		if isBlank(r.cell(column)) {
			t.Demands = append(t.Demands, draft.Demand{From: from, To: to, At: s.at(r)})
		} else if err := addCell(&t, values, r, h.cells[column], from, to, r.cell(column)); err != nil {
			return t, err
		}
	}
	return t, nil
}

func addCell(t *draft.Traffic, values *numbers, r row, field, from, to, cell string) error {
	if isBlank(cell) {
		return nil
	}
	x, err := values.parse(r, field, cell)
	if err != nil {
		return err
	}
	return t.Add(values.sheet.at(r), from, to, x)
}

// readMatrix reads a row per source and a column per target.
func (s *Sheet) readMatrix(h *header, names *draft.Names, notes *input.Notes) (t draft.Traffic, err error) {
	rows := s.body(h, notes)
	if len(rows) == 0 {
		return t, s.at(h.row).Errorf("the matrix has no rows; the file seems truncated")
	}
	label := labelColumn(h, rows, names)
	if label >= len(h.cells) { // the labels stand last, under no title
		h.cells = append(slices.Clone(h.cells), make([]string, label+1-len(h.cells))...)
	}
	if names.Knows(h.cell(label)) && !slices.Contains(h.cells[label+1:], h.cell(label)) {
		h.cells = slices.Insert(slices.Clone(h.cells), label, "") // the corner is left out
	}
	if err := s.stateUnit(&t, h, notes, h.cell(label)); err != nil {
		return t, err
	}
	targets, columns, err := s.matrixColumns(h, label, names, notes)
	if err != nil {
		return t, err
	}
	values, sources, inner := newNumbers(s, rows, columns...), map[int]bool{}, 0
	for _, r := range rows {
		source, err := names.Resolve(s.at(r), r.cell(label))
		if err == nil && sources[source] {
			err = s.at(r).Errorf("duplicate row for node %s", input.Quote(r.cell(label)))
		}
		if err = cmp.Or(err, s.checkWidth(h, r)); err != nil {
			return t, err
		}
		sources[source] = true
		for i, column := range columns {
			if cell := r.cell(column); targets[i] == source && strings.ContainsAny(cell, "123456789") {
				inner++
			} else if targets[i] != source && cell != "0" {
				if err := addCell(&t, values, r, h.cells[column], names.IDs[source], names.IDs[targets[i]], cell); err != nil {
					return t, err
				}
			}
		}
	}
	if len(rows) < len(columns)-1 {
		return t, s.at(rows[len(rows)-1]).Errorf("the matrix has %s but only %s; the file seems truncated", text.Count(len(columns), "column"), text.Count(len(rows), "row"))
	}
	if inner > 0 {
		notes.Addf("dropped %s on the matrix's diagonal: traffic within a node needs no lightpath", text.Count(inner, "value"))
	}
	return t, nil
}

// labelColumn returns the column that names the rows: the first whose title is
// no node and whose top cell is one, else the first that has a top cell.
func labelColumn(h *header, rows []row, names *draft.Names) int {
	for column, cell := range rows[0].cells {
		if names.Knows(cell) && (column == 0 || !names.Knows(h.cell(column))) {
			return column
		}
	}
	return slices.IndexFunc(rows[0].cells, func(cell string) bool { return cell != "" })
}

func (s *Sheet) matrixColumns(h *header, label int, names *draft.Names, notes *input.Notes) (targets, columns []int, err error) {
	for column, title := range h.cells {
		if column == label {
			continue
		}
		if !names.Knows(title) {
			numeric := slices.ContainsFunc(s.rows[h.index+1:], func(r row) bool { return strings.Trim(r.cell(column), "0123456789.,") == "" && r.cell(column) != "" })
			if title == "" && numeric && column > label {
				return nil, nil, s.at(h.row).Errorf("column %d of the matrix has values but no node name", column+1)
			}
			if title == "" || !numeric || isTotal(title) {
				if title != "" {
					notes.Addf("passed over the matrix's column %s, which names no node", input.Quote(title))
				}
				continue
			}
		}
		target, err := names.Resolve(s.at(h.row), title)
		if err == nil && slices.Contains(targets, target) {
			err = s.at(h.row).Errorf("duplicate column for node %s", input.Quote(title))
		}
		if err != nil {
			return nil, nil, err
		}
		targets, columns = append(targets, target), append(columns, column)
	}
	return targets, columns, nil
}
