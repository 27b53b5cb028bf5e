package tables

import (
	"regexp"
	"slices"

	"github.com/otnplan/otnplan/formats/internal/draft"
	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// ReadLinkTable reads a link list. A workbook may have sheets of nodes, demands and risk groups too.
func ReadLinkTable(sheets []*Sheet, notes *input.Notes) (*draft.Draft, error) {
	s := pickSheet(sheets, linkSheet, listsPairs)
	if s == nil {
		return nil, noHeader(sheets, "a link list", "from,to,km")
	}
	d, h := draft.New(notes), s.findHeader(hasEnds)
	rows, length := s.body(h, notes), h.column(lengthTitles...)
	lengths, toKm := newNumbers(s, rows, length), kmPerUnit(h.cell(length), notes)
	if len(rows) == 0 {
		return nil, s.at(h.row).Errorf("there are no links under the header; the file seems truncated")
	}
	for _, r := range rows {
		a, b, err := s.pairRow(h, r)
		km := 0.0
		if err == nil && !isBlank(r.cell(length)) {
			km, err = lengths.parse(r, h.cell(length), r.cell(length))
		}
		for _, name := range []string{a, b} {
			if _, known := d.Names.Find(name); err == nil && !known {
				err = d.AddNode(s.at(r), model.Node{ID: name})
			}
		}
		if err == nil {
			err = d.AddLink(s.at(r), a, b, km*toKm)
		}
		if err != nil {
			return nil, err
		}
	}
	if column := h.column("gbps", "demand", "traffic"); column >= 0 {
		notes.Addf("column %s of the link list was not read; traffic goes in --demands", input.Quote(h.cells[column]))
	}
	return d, readOtherSheets(d, slices.DeleteFunc(slices.Clone(sheets), func(other *Sheet) bool { return other == s }))
}

var lengthUnit = regexp.MustCompile(`(?i)[(\[ ](m|mi|miles)[)\]]?$`)

func kmPerUnit(title string, notes *input.Notes) float64 {
	match := lengthUnit.FindStringSubmatch(title)
	if match == nil {
		return 1
	}
	if notes.Addf("converted %s to km", input.Quote(title)); len(match[1]) == 1 {
		return 1e-3
	}
	return 1.609344
}

func readOtherSheets(d *draft.Draft, sheets []*Sheet) (err error) {
	var unread []string
	for _, s := range sheets {
		switch one := []*Sheet{s}; {
		case demandSheet.MatchString(s.name) && len(d.Traffic.Demands) == 0:
			d.Traffic, err = ReadDemandTable(one, d.Names, d.Notes)
		case groupSheet.MatchString(s.name) && s.findHeader(isGroupHeader) != nil:
			d.Groups, err = ReadGroupTable(one, d.Names, d.Links, d.Groups, d.Notes)
		case s.findHeader(isNodeHeader) != nil:
			d.Nodes, err = ReadNodeTable(one, d.Names, d.Nodes, d.Notes)
		default:
			unread = append(unread, input.Quote(s.name))
		}
		if err != nil {
			return err
		}
	}
	if len(unread) > 0 {
		d.Notes.Addf("did not read %s: %s", text.Count(len(unread), "sheet"), text.List(unread, 4))
	}
	return nil
}
