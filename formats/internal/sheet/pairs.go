package sheet

import (
	"slices"
	"strconv"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
)

// sampleRows is how many rows tell what a column holds.
const sampleRows = 500

// Pairs returns the sheet as a table with a pair of nodes in each row, or nil. The ends are
// found by their titles or else by what the columns hold. known tells the nodes; it is nil if the table introduces them.
func (s *Sheet) Pairs(ctx *input.Context, known func(name string) bool) *Table {
	t := s.titledPairs(ctx)
	if t == nil {
		t = s.untitledPairs(ctx, known)
	}
	if t != nil {
		t.roles[t.Ends[0]], t.roles[t.Ends[1]] = input.From, input.To
	}
	return t
}

// titledEnds returns the columns that a row titles as ends.
func (s *Sheet) titledEnds(ctx *input.Context, index int) (ends [2]int, ok bool) {
	titles := s.Rows[index].titles()
	for i, t := range titles {
		switch {
		case ctx.Columns.Chosen(input.Ignore, t.Text, t.Key):
			titles[i] = input.Title{}
		case ctx.Columns.Chosen(input.From, t.Text, t.Key):
			ends[0], ok = i, true
		}
	}
	ends[1] = slices.IndexFunc(titles, func(t input.Title) bool { return ctx.Columns.Chosen(input.To, t.Text, t.Key) })
	if ok && ends[1] != None && ends[0] != ends[1] {
		return ends, true
	}
	pairs := input.RankEnds(titles)
	if len(pairs) == 0 {
		return ends, false
	}
	return pairs[max(0, slices.IndexFunc(pairs, func(ends [2]int) bool { return s.joins(index, ends) }))], true
}

// joins reports whether two columns hold two different names in some row below a header. The sites of cables within one site do not.
func (s *Sheet) joins(header int, ends [2]int) bool {
	return slices.ContainsFunc(s.Rows[header+1:], func(r Row) bool {
		a, b := r.Peek(ends[0]), r.Peek(ends[1])
		return a != "" && b != "" && a != b
	})
}

// titledPairs looks for titles of ends in a row that is unlike the rows below it, with no data above it.
func (s *Sheet) titledPairs(ctx *input.Context) *Table {
	isHeader := func(i int) bool {
		ends, ok := s.titledEnds(ctx, i)
		return ok && s.standsOut(i, ends)
	}
	index := s.FindHeader(isHeader)
	if index == None {
		return nil
	}
	ends, _ := s.titledEnds(ctx, index)
	for i := range index {
		if s.fills(i, ends) && s.recurs(i, ends) && s.Rows[i].Peek(ends[0]) != s.Rows[index].Peek(ends[0]) {
			return nil
		}
	}
	if index+1 < len(s.Rows) && s.kindAt(s.Rows[index+1], ends[0]) == merged && s.Rows[index+1].Peek(ends[0]) != "" {
		index++ // the header is two rows high, and the lower has the finer titles
	}
	t := s.Under(ctx, index)
	t.Ends = ends
	return t
}

// lettered reports whether the ends in a row are single letters, which may be nodes as well as titles.
func (s *Sheet) lettered(index int, ends [2]int) bool {
	return len(s.Rows[index].Peek(ends[0])) == 1 && len(s.Rows[index].Peek(ends[1])) == 1
}

// standsOut reports whether a row whose ends could be titles is unlike data.
func (s *Sheet) standsOut(index int, ends [2]int) bool {
	if !s.lettered(index, ends) {
		return s.titlesNumbers(index) || !s.recurs(index, ends)
	}
	if s.titlesNumbers(index) { // unless it is a row of data with a word for its number
		return index == 0 || !s.recurs(index, ends) || !s.fills(index-1, ends) || !s.titlesNumbers(index-1)
	}
	return !s.holdsNumbers(index, ends) && (!s.recurs(index, ends) || s.titlesOthers(index, ends))
}

func (s *Sheet) fills(index int, ends [2]int) bool {
	r := s.Rows[index]
	return r.Peek(ends[0]) != "" && r.Peek(ends[1]) != "" && !r.isComment()
}

// titlesNumbers reports whether a row has a word above a column of numbers.
func (s *Sheet) titlesNumbers(index int) bool {
	below := s.Rows[index+1 : min(len(s.Rows), index+1+sampleRows)]
	for column, cell := range s.Rows[index].cells[:min(s.Rows[index].Width(), widestList)] {
		if IsWordy(cell) && mostly(below, column, IsNumeric) {
			return true
		}
	}
	return false
}

// titlesOthers reports whether a row has the title of a risk, which no row of data would.
func (s *Sheet) titlesOthers(index int, ends [2]int) bool {
	for column, title := range s.Rows[index].titles() {
		if column != ends[0] && column != ends[1] && slices.Contains([]string{"group", "id", "name", title.Risk()}, title.Key) && title.Key != "" {
			return true
		}
	}
	return false
}

// mostly reports whether most of a column's cells that are not blank pass a test.
func mostly(rows []Row, column int, test func(string) bool) bool {
	balance := 0
	for _, r := range rows {
		switch cell := r.Peek(column); {
		case input.IsBlank(cell):
		case test(cell):
			balance++
		default:
			balance--
		}
	}
	return balance > 0
}

// holdsNumbers reports whether a row has a number beside its ends. A year may be a title.
func (s *Sheet) holdsNumbers(index int, ends [2]int) bool {
	for column, cell := range s.Rows[index].cells {
		if column != ends[0] && column != ends[1] && IsNumeric(cell) && !IsYear(cell) {
			return true
		}
	}
	return false
}

// recurs reports whether an end of a row is an end of a different pair below it.
func (s *Sheet) recurs(index int, ends [2]int) bool {
	a, b := s.Rows[index].Peek(ends[0]), s.Rows[index].Peek(ends[1])
	return slices.ContainsFunc(s.Rows[index+1:], func(r Row) bool {
		x, y := r.Peek(ends[0]), r.Peek(ends[1])
		return (x == a || x == b || y == a || y == b) && (x != a || y != b)
	})
}

// untitledPairs finds the ends first, and then the header, if any, above the first row of data.
func (s *Sheet) untitledPairs(ctx *input.Context, known func(string) bool) *Table {
	ends, numbered := s.numberedEnds(ctx)
	if !numbered {
		var ok bool
		ends, ok = s.guessEnds(known)
		if !ok {
			return nil
		}
	}
	first := s.FindHeader(func(i int) bool {
		r := s.Rows[i]
		if known != nil && known(r.Peek(ends[0])) && known(r.Peek(ends[1])) {
			return true
		}
		return s.fills(i, ends) && (s.recurs(i, ends) || (s.holdsNumbers(i, ends) && !s.titlesNumbers(i)))
	})
	if first == None {
		return nil
	}
	header := None
	for i := range first {
		if s.fills(i, ends) && (header == None || s.titlesNumbers(i) || !s.titlesNumbers(header)) {
			header = i
		}
	}
	var t *Table
	if header == None {
		t = s.From(ctx, first)
	} else {
		t = s.Under(ctx, header)
	}
	if len(t.Titles) <= max(ends[0], ends[1]) || len(t.Body) == 0 {
		return nil
	}
	t.Ends, t.Guessed = ends, !numbered
	return t
}

// numberedEnds returns the ends that the user has chosen by number.
func (s *Sheet) numberedEnds(ctx *input.Context) (ends [2]int, ok bool) {
	ends = [2]int{None, None}
	for column := range widestList {
		for i, role := range []input.Role{input.From, input.To} {
			if ctx.Columns.Chosen(role, "#"+strconv.Itoa(column+1)) {
				ends[i] = column
			}
		}
	}
	return ends, ends[0] != None && ends[1] != None && ends[0] != ends[1]
}

// Pair reads the two ends in a row.
func (t *Table) Pair(r Row) (a, b string, err error) {
	if t.isSecondHeader(r) {
		return "", "", t.At(r).Errorf("a second table seems to begin here; give each table a file or a sheet of its own")
	}
	a, err = t.Needed(r, t.Ends[0])
	if err != nil {
		return "", "", err
	}
	b, err = t.Needed(r, t.Ends[1])
	if err != nil {
		return "", "", err
	}
	return a, b, t.CheckWidth(r)
}

func (t *Table) isSecondHeader(r Row) bool {
	if r.Width() < 3 || slices.ContainsFunc(r.cells, func(cell string) bool { return strings.ContainsAny(cell, "0123456789") }) {
		return false
	}
	titles := r.titles()
	_, hasEnds := input.FindEnds(titles)
	return hasEnds && slices.ContainsFunc(titles, func(title input.Title) bool {
		return title.Rate != "" || title.HasWord("km", "traffic", "demand", "bandwidth", "group")
	})
}

// NoteGuess tells which columns were taken for the ends, if no titles said so.
func (t *Table) NoteGuess() {
	switch {
	case t.Header.Width() == 0 && len(t.Body) > 0:
		t.ctx.Addf("%s has no header: took line %d as data, with the ends in columns %d and %d", t.Label(), t.Body[0].Line, t.Ends[0]+1, t.Ends[1]+1)
	case t.Guessed:
		t.ctx.Addf("%s: took columns %s and %s as the ends (--column from=TITLE --column to=TITLE takes others)",
			t.Label(), input.Quote(t.Name(t.Ends[0])), input.Quote(t.Name(t.Ends[1])))
	}
}
