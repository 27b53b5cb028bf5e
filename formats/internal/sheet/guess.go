package sheet

import "slices"

// widestList is how many columns are searched for the ends of a list.
const widestList = 40

// guessEnds returns the two columns that hold nodes, if what they hold settles it.
func (s *Sheet) guessEnds(known func(string) bool) (ends [2]int, ok bool) {
	rows := slices.DeleteFunc(slices.Clone(s.Rows[:min(len(s.Rows), sampleRows)]), func(r Row) bool { return r.Width() < 2 || r.isComment() })
	if len(rows) == 0 {
		return ends, false
	}
	width := rows[len(rows)/2].Width()
	if s.delimiter == ' ' && slices.ContainsFunc(rows, func(r Row) bool { return r.Width() != width }) {
		return ends, false // prose
	}
	var named, numbered []int
	for column := range widestList {
		switch {
		case known != nil && !holdsNodes(rows, column, known):
		case mostly(rows, column, IsNumeric):
			numbered = append(numbered, column)
		default:
			named = append(named, column)
		}
	}
	if known != nil && len(named) >= 2 {
		return [2]int(named), true
	}
	ends, ok = mostShared(rows, named)
	// Numbers in two columns agree by chance too often to choose among more than a list of pairs with one value.
	if !ok && width <= 3 && slices.Contains(numbered, 0) && slices.Contains(numbered, 1) {
		return [2]int{0, 1}, sharedNames(rows, 0, 1) > 0
	}
	return ends, ok
}

// holdsNodes reports whether a column names nodes in half of the rows or more.
func holdsNodes(rows []Row, column int, known func(string) bool) bool {
	count := 0
	for _, r := range rows {
		if r.Peek(column) != "" && known(r.Peek(column)) {
			count++
		}
	}
	return 2*count >= len(rows)
}

// mostShared returns the two columns that have the most names in common, if any have one.
func mostShared(rows []Row, columns []int) (ends [2]int, ok bool) {
	most := 0
	for i, x := range columns {
		for _, y := range columns[i+1:] {
			count := sharedNames(rows, x, y)
			if count > most {
				ends, most = [2]int{x, y}, count
			}
		}
	}
	return ends, most > 0
}

// sharedNames counts the texts that stand in both columns. It is 0 for columns that cannot be ends:
// many of whose cells are empty, or equal in a row.
func sharedNames(rows []Row, x, y int) (count int) {
	first := map[string]bool{}
	empty, equal := 0, 0
	for _, r := range rows {
		first[r.Peek(x)] = true
		if r.Peek(x) == "" || r.Peek(y) == "" {
			empty++
		} else if r.Peek(x) == r.Peek(y) {
			equal++
		}
	}
	if 3*empty > len(rows) || 10*equal > len(rows) {
		return 0
	}
	for _, r := range rows {
		if first[r.Peek(y)] && r.Peek(y) != "" {
			delete(first, r.Peek(y))
			count++
		}
	}
	return count
}
