package tables

import (
	"cmp"
	"slices"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/sheet"
	"github.com/otnplan/otnplan/internal/text"
)

// job is a kind of table.
type job struct {
	role input.Role
	// what and example describe it to a user.
	what, example string
	// names give away its sheets, and hints do where no name of another job stands.
	names, hints []string
	// adds is set if its sheets add up. Otherwise they are alternatives, such as years.
	adds bool
}

var (
	linkJob = job{
		role: input.Links, what: "a link list", example: "from,to,km",
		names: []string{"link", "edge", "fibre", "fiber", "topology", "topo", "span", "adjacency"},
		hints: []string{"distance", "cable", "network"},
	}
	nodeJob = job{
		role: input.Nodes, what: "a node list", example: "id,lon,lat",
		names: []string{"node", "site"}, hints: []string{"city", "cities", "location", "pop", "router"}, adds: true,
	}
	demandJob = job{
		role: input.Demands, what: "a demand list or a matrix of this network's nodes", example: "from,to,gbps",
		names: []string{"demand", "traffic", "lsp", "service", "flow"}, hints: []string{"matrix"},
	}
	groupJob = job{
		role: input.RiskGroups, what: "risk groups", example: "group,a,b",
		names: []string{"risk", "srlg", "srg"}, hints: []string{"duct", "conduit", "group"}, adds: true,
	}
	jobs = []*job{&linkJob, &groupJob, &nodeJob, &demandJob}
)

// stem is a word without its plural and its number, as in "Links2026".
func stem(word string) string { return strings.TrimRight(word, "s0123456789") }

func among(stems []string, word string) bool {
	return slices.ContainsFunc(stems, func(s string) bool { return stem(s) == stem(word) || s+"list" == word })
}

// naming is what the name of a sheet says.
type naming struct {
	job *job
	// sure is set if more than a hint names the job, and bare if the name has no other words but numbers.
	sure, bare bool
}

// nameOf goes by the last noun, as in "Site links" and "Link risks", but not past "by" or "per".
// It knows the jobs of a network's workbook, and one more.
func nameOf(s *sheet.Sheet, asked *job) (n naming) {
	jobs := append([]*job{asked}, jobs...)
	words := input.NewTitle(s.Name).Words
	others := 0
	for _, word := range words {
		if slices.Contains([]string{"by", "per", "between", "for"}, word) {
			others++
			break
		}
		named := slices.IndexFunc(jobs, func(j *job) bool { return among(j.names, word) })
		hinted := slices.IndexFunc(jobs, func(j *job) bool { return among(j.hints, word) })
		switch {
		case named >= 0:
			n.job, n.sure = jobs[named], true
		case hinted >= 0:
			n.job = cmp.Or(n.job, jobs[hinted])
		case stem(word) != "" && word != "list":
			others++
		}
	}
	n.bare = n.sure && others == 0
	return n
}

// candidate is a sheet with the table that it holds for a job, or nil.
type candidate struct {
	*sheet.Sheet
	naming
	table *sheet.Table
}

// pick returns the tables for a job. The user's choice counts first, then the sheets named for the job, which no other
// may replace. Only then, and if the book is given for this job or anyOther is set, does what a sheet holds count.
func (r Reader) pick(j *job, anyOther bool, find func(*sheet.Sheet) *sheet.Table) ([]*sheet.Table, error) {
	var chosen, named, others []candidate
	for _, s := range r.Book.Sheets {
		r.Sheets.Offer(s.Name)
		c := candidate{Sheet: s, naming: nameOf(s, j)}
		if r.holdsLightpaths(s, nameOf(s, &linkJob)) {
			c.naming = naming{job: &installedJob, sure: true, bare: true}
		}
		switch {
		case r.Sheets.Chosen(j.role, s.Name):
			r.Sheets.Meet(j.role, s.Name)
			chosen = append(chosen, c)
		case r.Sheets.Claimed(s.Name), s.Used() && !r.Alone, len(s.Rows) == 0 && (!c.bare || !r.Alone):
		case c.job == j:
			named = append(named, c)
		case (r.Alone || anyOther) && !c.sure && !s.Used(), r.Alone && len(r.Book.Sheets) == 1 && j != &linkJob:
			others = append(others, c)
		}
	}
	if len(chosen) > 0 {
		return j.tables(chosen, find)
	}
	if r.Sheets.Has(j.role) && !r.Alone {
		return nil, nil // the choice is for another file
	}
	found := holding(named, find, func(c candidate) bool { return c.bare })
	switch {
	case len(found) > 0:
	case r.Alone && slices.ContainsFunc(named, func(c candidate) bool { return c.sure }):
		return nil, j.noTable(named[0].Sheet)
	default:
		found = holding(others, find, func(candidate) bool { return false })
		slices.SortStableFunc(found, func(x, y candidate) int { return merit(j, y.table) - merit(j, x.table) })
	}
	if len(found) == 0 && r.Alone {
		return nil, r.noSheet(j, append(named, others...))
	}
	return j.tables(r.narrow(j, found), find)
}

// holding returns the sheets that hold a table or must do so: visible ones first, and of those the ones with a bare name.
func holding(sheets []candidate, find func(*sheet.Sheet) *sheet.Table, must func(candidate) bool) (found []candidate) {
	for _, c := range sheets {
		c.table = find(c.Sheet)
		if c.table != nil || must(c) {
			found = append(found, c)
		}
	}
	rank := func(c candidate) (rank int) {
		for _, drawback := range []bool{c.Hidden, !c.sure, !c.bare} {
			rank *= 2
			if drawback {
				rank++
			}
		}
		return rank
	}
	slices.SortStableFunc(found, func(x, y candidate) int { return rank(x) - rank(y) })
	return found
}

// merit tells a list of links from one of demands where no name does: by a column of lengths or of traffic.
func merit(j *job, t *sheet.Table) int {
	hasLength, hasTraffic := slices.ContainsFunc(t.Titles, isLength), slices.ContainsFunc(t.Titles, isTraffic)
	switch {
	case hasLength == hasTraffic:
		return 0
	case hasLength == (j == &linkJob):
		return 1
	}
	return -1
}

// narrow keeps the sheets to read, and says so where another could have been taken.
func (r Reader) narrow(j *job, found []candidate) []candidate {
	if len(found) < 2 {
		return found
	}
	if j.adds {
		return slices.DeleteFunc(found, func(c candidate) bool { return c.Hidden && !found[0].Hidden })
	}
	var rivals []string
	for _, c := range found[1:] {
		rivals = append(rivals, input.Quote(c.Name))
	}
	r.Addf("took the %s from %s, not %s (--sheet %s=NAME chooses; repeat it to add sheets up)", j.role, found[0].Label(), text.List(rivals, 6), j.role)
	return found[:1]
}

func (j *job) tables(sheets []candidate, find func(*sheet.Sheet) *sheet.Table) (tables []*sheet.Table, err error) {
	for _, c := range sheets {
		if c.table == nil {
			c.table = find(c.Sheet)
		}
		if c.table == nil {
			return nil, j.noTable(c.Sheet)
		}
		c.table.Job = j.role
		c.table.Use()
		tables = append(tables, c.table)
	}
	return tables, nil
}

func (j *job) noTable(s *sheet.Sheet) error {
	if len(s.Rows) == 0 {
		return s.At(sheet.Row{}).Errorf("the sheet is empty, where %s is expected", j.what)
	}
	return s.At(s.Rows[0]).Errorf("found no header for %s, such as %q; it begins with %s (--column ROLE=TITLE maps other titles)",
		j.what, j.example, input.Quote(s.Rows[0].String()))
}

func (r Reader) noSheet(j *job, tried []candidate) error {
	if len(tried) > 0 {
		return j.noTable(tried[0].Sheet)
	}
	var names []string
	for _, s := range r.Book.Sheets {
		names = append(names, input.Quote(s.Name))
	}
	return input.Place{File: r.Book.File}.Errorf("no sheet holds the %s: each of %s is empty or named for something else (--sheet %s=NAME takes one)",
		j.role, text.List(names, 6), j.role)
}
