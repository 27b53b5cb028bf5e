package formats

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// The names that give away a workbook's sheets.
var (
	linkSheet   = regexp.MustCompile(`(?i)link|edge|fib(re|er)|topo|span`)
	nodeSheet   = regexp.MustCompile(`(?i)node|site`)
	demandSheet = regexp.MustCompile(`(?i)demand|traffic|lsp|matrix|service`)
	groupSheet  = regexp.MustCompile(`(?i)risk|srl?g|duct|group`)
)

// pickSheet returns the first sheet that passes a test, those with a telling name first, or nil.
func pickSheet(sheets []*sheet, name *regexp.Regexp, test func(*sheet) bool) *sheet {
	for _, named := range []bool{true, false} {
		for _, s := range sheets {
			if (!named || name.MatchString(s.name)) && test(s) {
				return s
			}
		}
	}
	return nil
}

func listsPairs(s *sheet) bool { return s.findHeader(hasEnds) != nil }

func noHeader(sheets []*sheet, what, example string) error {
	s := sheets[0]
	first := row{line: 1}
	if len(s.rows) > 0 {
		first = s.rows[0]
	}
	return s.at(first).errorf("found no header for %s, such as %q; the file begins with %s", what, example, quote(strings.Join(first.cells, ",")))
}

// pairRow returns the two ends in a row.
func (s *sheet) pairRow(h *header, r row) (a, b string, err error) {
	for _, column := range []int{h.first, h.second} {
		if r.cell(column) == "" {
			return "", "", s.at(r).fieldErrorf(h.cells[column], "is empty; is the row cut short?")
		}
	}
	return r.cell(h.first), r.cell(h.second), s.checkWidth(h, r)
}

// readLinkTable reads a link list. A workbook may have sheets of nodes, demands and risk groups too.
func readLinkTable(sheets []*sheet, notes *notes) (*draft, error) {
	s := pickSheet(sheets, linkSheet, listsPairs)
	if s == nil {
		return nil, noHeader(sheets, "a link list", "from,to,km")
	}
	d, h := newDraft(notes), s.findHeader(hasEnds)
	rows, length := s.body(h, notes), h.column(lengthTitles...)
	lengths, toKm := newNumbers(s, rows, length), kmPerUnit(h.cell(length), notes)
	if len(rows) == 0 {
		return nil, s.at(h.row).errorf("there are no links under the header; the file seems truncated")
	}
	for _, r := range rows {
		a, b, err := s.pairRow(h, r)
		km := 0.0
		if err == nil && !isBlank(r.cell(length)) {
			km, err = lengths.parse(r, h.cell(length), r.cell(length))
		}
		for _, name := range []string{a, b} {
			if _, known := d.names.find(name); err == nil && !known {
				err = d.addNode(s.at(r), model.Node{ID: name})
			}
		}
		if err == nil {
			err = d.addLink(s.at(r), a, b, km*toKm)
		}
		if err != nil {
			return nil, err
		}
	}
	if column := h.column("gbps", "demand", "traffic"); column >= 0 {
		notes.addf("column %s of the link list was not read; traffic goes in --demands", quote(h.cells[column]))
	}
	return d, d.readOtherSheets(slices.DeleteFunc(slices.Clone(sheets), func(other *sheet) bool { return other == s }))
}

var lengthUnit = regexp.MustCompile(`(?i)[(\[ ](m|mi|miles)[)\]]?$`)

func kmPerUnit(title string, notes *notes) float64 {
	match := lengthUnit.FindStringSubmatch(title)
	if match == nil {
		return 1
	}
	if notes.addf("converted %s to km", quote(title)); len(match[1]) == 1 {
		return 1e-3
	}
	return 1.609344
}

func (d *draft) readOtherSheets(sheets []*sheet) (err error) {
	var unread []string
	for _, s := range sheets {
		switch one := []*sheet{s}; {
		case demandSheet.MatchString(s.name) && len(d.traffic.demands) == 0:
			d.traffic, err = readDemandTable(one, d.names, d.notes)
		case groupSheet.MatchString(s.name) && s.findHeader(isGroupHeader) != nil:
			d.groups, err = readGroupTable(one, d.names, d.links, d.groups, d.notes)
		case s.findHeader(isNodeHeader) != nil:
			d.nodes, err = readNodeTable(one, d.names, d.nodes, d.notes)
		default:
			unread = append(unread, quote(s.name))
		}
		if err != nil {
			return err
		}
	}
	if len(unread) > 0 {
		d.notes.addf("did not read %s: %s", text.Count(len(unread), "sheet"), text.List(unread, 4))
	}
	return nil
}

func isNodeHeader(h *header) bool {
	return h.column(nodeTitles...) >= 0 && h.column(lonTitles...) >= 0 && h.column(latTitles...) >= 0
}

// readNodeTable gives nodes their coordinates. A node that no link mentions is added.
func readNodeTable(sheets []*sheet, names *nameIndex, nodes []model.Node, notes *notes) ([]model.Node, error) {
	s := pickSheet(sheets, nodeSheet, func(s *sheet) bool { return s.findHeader(isNodeHeader) != nil })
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
			return nil, cmp.Or(err, s.at(r).fieldErrorf(h.cells[id], "is empty"))
		}
		v, known := names.find(r.cell(id))
		if !known && len(nodes) >= model.MaxNodes {
			return nil, s.at(r).errorf("there are more nodes than the limit of %d", model.MaxNodes)
		} else if !known {
			added = append(added, quote(r.cell(id)))
			v, nodes = names.add(r.cell(id)), append(nodes, model.Node{ID: r.cell(id)})
		}
		if first, again := listed[v]; again {
			return nil, s.at(r).errorf("duplicate node id %s, first on line %d", quote(r.cell(id)), first)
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
		notes.addf("added %s that no link mentions: %s", text.Count(len(added), "node"), text.List(added, 3))
	}
	return nodes, nil
}

// bestNameColumn returns, of the columns that could name nodes, the one that names the most known ones.
func bestNameColumn(h *header, rows []row, names *nameIndex) int {
	best, most := h.column(nodeTitles...), 0
	for _, title := range nodeTitles {
		column, count := h.column(title), 0
		for _, r := range rows {
			if names.knows(r.cell(column)) {
				count++
			}
		}
		if count > most {
			best, most = column, count
		}
	}
	return best
}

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
