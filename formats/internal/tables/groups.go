package tables

import (
	"cmp"
	"slices"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/formats/internal/sheet"
	"github.com/otnplan/otnplan/model"
)

var linkKeys = []string{"link", "links", "fibre", "fiber", "linkid", "linkids", "fibreid", "fiberid"}

// ReadGroups adds risk groups from rows of a group and a link.
func (r Reader) ReadGroups(names *raw.Names, links []model.Link, listed []model.RiskGroup) ([]model.RiskGroup, error) {
	tables, err := r.pick(&groupJob, false, func(s *sheet.Sheet) *sheet.Table { return r.groupTable(s, names) })
	if err != nil || len(tables) == 0 {
		return listed, err
	}
	groups, finder := raw.NewGroups(listed), newLinkFinder(names, links)
	for _, t := range tables {
		t.NoteGuess()
		column, id := t.Claimed(input.Group)[0], ""
		for _, row := range t.Body {
			stated, err := t.Text(row, column)
			id = cmp.Or(stated, id) // the name may stand on the group's first row only
			if err != nil || id == "" {
				return nil, cmp.Or(err, t.Errorf(row, column, "is empty"))
			}
			link, err := finder.inRow(t, row)
			if err != nil {
				return nil, err
			}
			groups.Add(id, link)
		}
	}
	return groups.List, nil
}

func (r Reader) groupTable(s *sheet.Sheet, names *raw.Names) *sheet.Table {
	t := s.Pairs(r.Context, names.Knows)
	if t == nil {
		t = s.Titled(r.Context, keyed(linkKeys), input.Link)
	}
	if t == nil {
		return nil
	}
	t.Claim(input.From, input.To, input.Group, input.Link)
	if t.Ends[0] == sheet.None && t.FindKey(input.Link, linkKeys...) == sheet.None {
		return nil
	}
	free := t.Free(func(column int, _ input.Title) bool { return t.Sample(column) != "" })
	for _, test := range []func(column int, title input.Title) bool{
		func(_ int, title input.Title) bool { return title.Key == "group" || title.Key == "groupid" },
		func(_ int, title input.Title) bool { return title.Risk() != "" },
		func(_ int, title input.Title) bool { return title.Key == "id" || title.Key == "name" },
		func(column int, title input.Title) bool {
			return slices.Equal(free, []int{column}) && !isLength(title) && !isTraffic(title)
		},
	} {
		if t.Find(input.Group, test) != sheet.None {
			return t
		}
	}
	return nil
}

// linkFinder finds the links that the rows of a table name.
type linkFinder struct {
	names *raw.Names
	pairs map[[2]string]bool
	byID  map[string]model.Link
}

func newLinkFinder(names *raw.Names, links []model.Link) linkFinder {
	f := linkFinder{names, map[[2]string]bool{}, map[string]model.Link{}}
	for _, link := range links {
		f.pairs[raw.LinkKey(link.A, link.B)] = true
		if link.ID != "" {
			f.byID[link.ID] = link
		}
	}
	return f
}

// inRow returns the link whose id a row has, or else one without an id for all between its ends.
func (f linkFinder) inRow(t *sheet.Table, row sheet.Row) (model.Link, error) {
	if len(f.byID) > 0 {
		id, err := t.Text(row, t.FindKey(input.Link, linkKeys...))
		link, known := f.byID[id]
		if known || err != nil {
			return link, err
		}
	}
	ends, err := endsInRow(t, row, f.names)
	if err != nil {
		return model.Link{}, err
	}
	link := model.Link{A: f.names.IDs[ends[0]], B: f.names.IDs[ends[1]]}
	if !f.pairs[raw.LinkKey(link.A, link.B)] {
		return link, t.At(row).Errorf("there is no link between %s and %s", input.Quote(link.A), input.Quote(link.B))
	}
	return link, nil
}

// endsInRow reads a link from two columns, or from one such as "A-B".
func endsInRow(t *sheet.Table, row sheet.Row, names *raw.Names) ([2]int, error) {
	if t.Ends[0] != sheet.None {
		a, b, err := t.Pair(row)
		if err != nil {
			return [2]int{}, err
		}
		return names.ResolveEnds(t.At(row), a, b)
	}
	cell, err := t.Text(row, t.Claimed(input.Link)[0])
	if err := cmp.Or(err, t.CheckWidth(row)); err != nil {
		return [2]int{}, err
	}
	return SplitLink(t.At(row), cell, names)
}

// arrowShaft is what may stand before a mark, as in A->B.
var arrowShaft = map[rune]string{'>': "-"}

// SplitLink parts "A-B". Names may hold the separator themselves, so exactly one split must give two known nodes.
func SplitLink(at input.Place, cell string, names *raw.Names) ([2]int, error) {
	var failure error
	var found [][2]int
	for i, mark := range cell[:min(len(cell), 200)] {
		if !strings.ContainsRune("-,;/:|_ >\u2013\u2014\u2192", mark) {
			continue
		}
		a, okA := names.Find(strings.TrimSuffix(cell[:i], arrowShaft[mark]))
		b, okB := names.Find(cell[i+len(string(mark)):])
		if okA && okB && !slices.Contains(found, [2]int{a, b}) {
			found = append(found, [2]int{a, b})
		} else if okA != okB && failure == nil && mark != ' ' {
			_, failure = names.ResolveEnds(at, cell[:i], cell[i+len(string(mark)):])
		}
	}
	if len(found) == 1 {
		return found[0], nil
	}
	if len(found) > 1 || failure == nil {
		failure = at.Errorf("link %s names %d pairs of nodes; write it as A-B, or give the ends in columns a and b", input.Quote(cell), len(found))
	}
	return [2]int{}, failure
}
