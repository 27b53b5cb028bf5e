// Package tables reads links, nodes, demands and risk groups from tables.
package tables

import (
	"regexp"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
)

// The names that give away a workbook's sheets.
var (
	linkSheet   = regexp.MustCompile(`(?i)link|edge|fib(re|er)|topo|span`)
	nodeSheet   = regexp.MustCompile(`(?i)node|site`)
	demandSheet = regexp.MustCompile(`(?i)demand|traffic|lsp|matrix|service`)
	groupSheet  = regexp.MustCompile(`(?i)risk|srl?g|duct|group`)
)

// pickSheet returns the first sheet that passes a test, those with a telling name first, or nil.
func pickSheet(sheets []*Sheet, name *regexp.Regexp, test func(*Sheet) bool) *Sheet {
	for _, named := range []bool{true, false} {
		for _, s := range sheets {
			if (!named || name.MatchString(s.name)) && test(s) {
				return s
			}
		}
	}
	return nil
}

func listsPairs(s *Sheet) bool { return s.findHeader(hasEnds) != nil }

func noHeader(sheets []*Sheet, what, example string) error {
	s := sheets[0]
	first := row{line: 1}
	if len(s.rows) > 0 {
		first = s.rows[0]
	}
	return s.at(first).Errorf("found no header for %s, such as %q; the file begins with %s", what, example, input.Quote(strings.Join(first.cells, ",")))
}

// pairRow returns the two ends in a row.
func (s *Sheet) pairRow(h *header, r row) (a, b string, err error) {
	for _, column := range []int{h.first, h.second} {
		if r.cell(column) == "" {
			return "", "", s.at(r).FieldErrorf(h.cells[column], "is empty; is the row cut short?")
		}
	}
	return r.cell(h.first), r.cell(h.second), s.checkWidth(h, r)
}
