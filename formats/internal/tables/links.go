package tables

import (
	"cmp"
	"slices"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/formats/internal/sheet"
	"github.com/otnplan/otnplan/internal/text"
)

// readLinks reads a list of links or an adjacency matrix.
func (r Reader) readLinks(d *raw.Network) error {
	tables, err := r.pick(&linkJob, false, func(s *sheet.Sheet) *sheet.Table {
		s.LabelSquare()
		header := s.FindHeader(func(i int) bool { return isAdjacency(s.Rows[i], s.Rows[i+1:]) })
		if header != sheet.None {
			return s.Under(r.Context, header)
		}
		return s.Pairs(r.Context, nil)
	})
	for _, t := range tables {
		if isMatrix(t) {
			err = readAdjacency(t, d)
		} else {
			err = r.readLinkList(t, d)
		}
		if err != nil {
			break
		}
	}
	return err
}

func (r Reader) readLinkList(t *sheet.Table, d *raw.Network) error {
	if len(t.Body) == 0 {
		return t.At(t.Header).Errorf("there are no links under the header; the file seems truncated")
	}
	t.Claim(input.From, input.To, input.Km, input.Rent, input.GSNR, input.Loss, input.Spans, input.Reserved, input.Unit, input.Group, input.Link)
	err := tidyNetBox(t, d.Notes)
	if err != nil {
		return err
	}
	t.NoteGuess()
	rents, signals, reserved := newRents(t), newSignals(t, r.Optics.BySignal()), r.newReservations(t)
	lengths, risks := NewLengths(t, lengthColumn(t, d.Notes)), NewRisks(t)
	ids := r.linkIDColumn(t)
	var carried capacities
	if r.LinksInstalled {
		carried = newCapacities(t)
	}
	var unknown []string
	for _, row := range t.Body {
		a, b, err := t.Pair(row)
		if err != nil {
			return err
		}
		km, err := lengths.Km(row)
		if err != nil {
			return err
		}
		if input.IsUnknown(row.Peek(lengths.column)) {
			unknown = append(unknown, input.Quote(row.Peek(lengths.column)))
		}
		at := t.At(row)
		if err := cmp.Or(d.Mention(at, a), d.Mention(at, b), d.AddLink(at, a, b, km)); err != nil {
			return err
		}
		link := &d.Links[len(d.Links)-1]
		link.ID, err = t.Text(row, ids)
		if err := cmp.Or(err, rents.read(row, link), signals.read(row, link), reserved.read(row, link), risks.Share(row, d)); err != nil {
			return err
		}
		if r.LinksInstalled {
			lightpaths, err := carried.read(row)
			if err != nil {
				return err
			}
			d.Carry(lightpaths...)
		}
	}
	reserved.report()
	if len(unknown) > 0 {
		d.Notes.Addf("left %s without a length, where the table has %s", text.Count(len(unknown), "link"), unknown[0])
	}
	if lengths.column == sheet.None && !r.LinksInstalled && slices.ContainsFunc(t.Titles, isTraffic) {
		d.Notes.Addf("read %s as fibres, although it has traffic and no lengths; traffic goes in --demands", t.Label())
	}
	return nil
}

// linkIDColumn returns the column that tells links apart, if parallel ones are kept and no id stands for two pairs of nodes.
func (r Reader) linkIDColumn(t *sheet.Table) int {
	if !r.KeepParallel {
		return sheet.None
	}
	isID := keyed([]string{"id", "linkid", "fibreid", "fiberid", "link", "fibre", "fiber", "name", "linkname", "circuitid", "cid"})
	return t.Find(input.Link, func(column int, title input.Title) bool {
		ends := map[string][2]string{}
		return isID(title) && !slices.ContainsFunc(t.Body, func(row sheet.Row) bool {
			id, key := row.Peek(column), raw.LinkKey(row.Peek(t.Ends[0]), row.Peek(t.Ends[1]))
			earlier, taken := ends[id]
			ends[id] = key
			return (id != "" && taken && earlier != key) || input.IsVerdict(id)
		})
	})
}

// Risks reads the columns of a link list that name risk groups, ducts or cables.
type Risks struct {
	table   *sheet.Table
	columns []int
}

// NewRisks finds those columns.
func NewRisks(t *sheet.Table) Risks {
	return Risks{t, append(t.Claimed(input.Group), t.Free(func(_ int, title input.Title) bool { return title.Risk() != "" })...)}
}

// Share puts the last link in the groups that a row names.
func (k Risks) Share(row sheet.Row, d *raw.Network) error {
	for _, column := range k.columns {
		ids, err := k.table.Text(row, column)
		if err != nil {
			return err
		}
		d.ShareRisk(cmp.Or(k.table.Titles[column].Risk(), "group"), ids)
	}
	return nil
}
