package formats

import (
	"regexp"
	"slices"

	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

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
