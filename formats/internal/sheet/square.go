package sheet

import (
	"slices"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
)

// LabelSquare gives row labels to a matrix that has only a header: n names above
// n rows of n numbers, with nothing on the diagonal. Other sheets stay as they are.
func (s *Sheet) LabelSquare() {
	top := s.FindHeader(s.headsSquare)
	if top == None {
		return
	}
	names, moved := s.Rows[top].cells, map[cellAt]kind{}
	for at, k := range s.kinds {
		if at.line >= s.Rows[top].Line {
			at.column++
		}
		moved[at] = k
	}
	s.kinds = moved
	for i, label := range append([]string{""}, names...) {
		row := &s.Rows[top+i]
		row.cells = append([]string{label}, row.cells...)
	}
}

func (s *Sheet) headsSquare(index int) bool {
	header, below := s.Rows[index], s.Rows[index+1:]
	if header.Width() < 3 || header.Width() != len(below) || slices.ContainsFunc(header.cells, func(cell string) bool { return !IsWordy(cell) }) {
		return false
	}
	ends, titled := input.FindEnds(header.titles())
	if titled && !s.lettered(index, ends) {
		return false
	}
	isName := func(cell string) bool { return IsWordy(cell) && !strings.EqualFold(cell, "inf") }
	for i, r := range below {
		diagonal := r.Peek(i)
		isEmpty := input.IsBlank(diagonal) || strings.Trim(diagonal, "0.,") == ""
		if r.Width() > header.Width() || !isEmpty || slices.ContainsFunc(r.cells, isName) {
			return false
		}
	}
	return true
}
