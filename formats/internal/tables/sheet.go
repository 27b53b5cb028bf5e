package tables

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/otnplan/otnplan/formats/internal/input"
)

// Sheet is a table from a CSV file or a workbook, without its empty rows.
type Sheet struct {
	file, name string
	rows       []row
	// delimiter is 0 in a workbook.
	delimiter rune
}

type row struct {
	line  int
	cells []string
}

func (r row) cell(column int) string {
	if column < 0 || column >= len(r.cells) {
		return ""
	}
	return r.cells[column]
}

func (s *Sheet) at(r row) input.Place {
	if s.name != "" {
		return input.Place{File: s.file + ", sheet " + input.Quote(s.name), Line: r.line}
	}
	return input.Place{File: s.file, Line: r.line}
}

func (s *Sheet) addRow(line int, cells []string) {
	for i := range cells {
		cells[i] = input.CleanName(cells[i])
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	if len(cells) > 0 {
		s.rows = append(s.rows, row{line, cells})
	}
}

var (
	brackets = regexp.MustCompile(`[(\[].*[)\]]`)
	unitWord = regexp.MustCompile(`(?i)(?:^|[^a-z])([kmgt]?(?:bps|b/s|bits?/s(?:ec)?|bitps|bitpersec)|[kmgt]bits?)(?:$|[^a-z])`)
	byteRate = regexp.MustCompile(`(?:^|[^a-zA-Z])[kKMGT]?(?:B/s|[bB]ytes?(?:/s)?)(?:$|[^a-zA-Z])`)
)

// headerKey reduces a column's title to lower-case letters and digits, without its unit.
func headerKey(title string) string {
	squeeze := func(s string) string {
		return strings.Map(func(r rune) rune {
			if unicode.IsLetter(r) || unicode.IsDigit(r) {
				return unicode.ToLower(r)
			}
			return -1
		}, s)
	}
	if key := squeeze(unitWord.ReplaceAllString(brackets.ReplaceAllString(title, ""), "")); key != "" {
		return key
	}
	if unitWord.MatchString(title) {
		return "gbps" // any bare unit titles the traffic
	}
	return squeeze(title)
}

// The titles that columns go by.
var (
	endTitles = [][2]string{
		{"a", "b"}, {"a", "z"}, {"from", "to"}, {"source", "target"}, {"src", "dst"}, {"src", "dest"}, {"source", "destination"}, {"source", "dest"},
		{"origin", "destination"}, {"ingress", "egress"}, {"start", "end"}, {"u", "v"}, {"1", "2"},
	}
	endFiller     = regexp.MustCompile(`node|site|router|city|name|id$`)
	lengthTitles  = []string{"km", "lengthkm", "distancekm", "distkm", "length", "distance", "dist", "lengthinkm", "fibrelength", "fiberlength"}
	trafficTitles = []string{"gbps", "demand", "traffic", "bandwidth", "bw", "demandvalue", "value", "volume", "rate", "bitrate", "flow", "load", "size", "amount", "capacity"}
	nodeTitles    = []string{"id", "node", "nodeid", "name", "nodename", "site", "city", "label", "router"}
	lonTitles     = []string{"lon", "longitude", "lng", "long", "x"}
	latTitles     = []string{"lat", "latitude", "y"}
	groupTitles   = []string{"group", "riskgroup", "groupid", "srlg", "srg", "srlgid", "duct", "ductid", "risk"}
)

// header is a row of titles.
type header struct {
	row
	index int // in the sheet's rows
	keys  []string
	// first and second are the columns of the two ends, or -1.
	first, second int
}

func (h *header) column(titles ...string) int {
	for _, title := range titles {
		if i := slices.Index(h.keys, title); i >= 0 {
			return i
		}
	}
	return -1
}

// findEnds returns the columns of the two ends: "from" and "to", "Node A" and "Node Z", and their like.
func (h *header) findEnds() (a, b int) {
	bare := header{keys: make([]string, len(h.keys))}
	for i, key := range h.keys {
		if bare.keys[i] = endFiller.ReplaceAllString(key, ""); key == "1" || key == "2" {
			bare.keys[i] = "" // a row of data
		} else if len(bare.keys[i]) == 4 && key != "dest" {
			bare.keys[i] = strings.TrimSuffix(strings.TrimPrefix(bare.keys[i], "end"), "end")
		}
	}
	for _, titles := range endTitles {
		if a, b = bare.column(titles[0]), bare.column(titles[1]); a >= 0 && b >= 0 {
			return a, b
		}
	}
	return -1, -1
}

func hasEnds(h *header) bool { return h.first >= 0 }

// titleRows is how far down a header may stand.
const titleRows = 30

// findHeader returns the first row that passes a test, or nil.
func (s *Sheet) findHeader(test func(*header) bool) *header {
	for i, r := range s.rows[:min(len(s.rows), titleRows)] {
		h := &header{row: r, index: i}
		for _, title := range r.cells {
			h.keys = append(h.keys, headerKey(title[:min(len(title), 100)]))
		}
		if h.first, h.second = h.findEnds(); test(h) {
			s.joinUnits(h)
			return h
		}
	}
	return nil
}

// joinUnits makes a row of units under the header a part of it.
func (s *Sheet) joinUnits(h *header) {
	if h.index+1 == len(s.rows) {
		return
	}
	units := s.rows[h.index+1].cells
	if len(units) > len(h.cells) || units[0] != "" || slices.ContainsFunc(units, func(cell string) bool { return len(cell) > 12 || strings.ContainsAny(cell, "0123456789") }) ||
		(h.first >= 0 && s.rows[h.index+1].cell(h.first)+s.rows[h.index+1].cell(h.second) != "") || (h.first < 0 && !isNodeHeader(h)) {
		return
	}
	h.cells, h.index = slices.Clone(h.cells), h.index+1
	for i, unit := range units {
		if unit != "" {
			h.cells[i] += " (" + strings.Trim(unit, "()[]") + ")"
		}
	}
}

// body returns the rows under a header. It passes over comments and repeats of
// the header and, with a note, over lines of text and totals at the foot.
func (s *Sheet) body(h *header, notes *input.Notes) []row {
	rows := slices.DeleteFunc(slices.Clone(s.rows[h.index+1:]), func(r row) bool {
		return slices.Equal(r.cells, h.cells) || strings.HasPrefix(r.cells[0], "# ") || r.cells[0] == "#"
	})
	for len(rows) > 0 {
		last := rows[len(rows)-1]
		filled := slices.DeleteFunc(slices.Clone(last.cells), func(cell string) bool { return cell == "" })
		apart := len(rows) > 1 && last.line > rows[len(rows)-2].line+1
		if !isTotal(filled[0]) && (len(filled) > 1 || (!apart && strings.Count(filled[0], " ") < 3)) {
			break
		}
		notes.Addf("passed over line %d of %s, which is no data: %s", last.line, s.at(last).File, input.Quote(filled[0]))
		rows = rows[:len(rows)-1]
	}
	return rows
}

func isTotal(cell string) bool {
	return slices.Contains([]string{"total", "totals", "sum", "grandtotal"}, headerKey(cell[:min(len(cell), 20)]))
}

// checkWidth refuses a row with more cells than the header has titles, which
// is how a decimal comma shows in a comma-separated file.
func (s *Sheet) checkWidth(h *header, r row) error {
	if len(r.cells) > len(h.cells) && s.delimiter != 0 {
		return s.at(r).Errorf("the row has %d cells but the header has %d; put quotes around a cell that holds a %s", len(r.cells), len(h.cells), input.Quote(string(s.delimiter)))
	}
	return nil
}
