package foreign

import (
	"cmp"
	"slices"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/sheet"
	"github.com/otnplan/otnplan/formats/internal/tables"
	"github.com/otnplan/otnplan/formats/internal/unit"
	"github.com/otnplan/otnplan/model"
)

// sides holds the columns of one title in GNPy's sheets: east, which leads from Node A to Node Z, and west. Either may be None.
type sides [2]int

func findSides(t *sheet.Table, keys ...string) sides {
	return sidesOf(t.Free(func(_ int, title input.Title) bool { return slices.Contains(keys, title.Key) }))
}

func sidesOf(columns []int) sides { return sides(append(columns, sheet.None, sheet.None)) }

// cells reads those of a row, and keeps the first fault.
type cells struct {
	table   *sheet.Table
	measure *sheet.Measure
	row     sheet.Row
	err     error
}

func (c *cells) text(column int) string {
	text, err := c.table.Text(c.row, column)
	c.err = cmp.Or(c.err, err)
	return text
}

// number returns nil for a blank.
func (c *cells) number(column int) *float64 {
	amount, err := c.measure.Read(c.row, column)
	c.err = cmp.Or(c.err, err)
	if amount.Blank {
		return nil
	}
	return &amount.Value
}

func (c *cells) orZero(column int) float64 { return *cmp.Or(c.number(column), new(0.0)) }

// fibreColumns are those of the sheet Links.
type fibreColumns struct {
	cells
	lengths                    [2]tables.Lengths
	kind, attenuation, in, out sides
}

// newFibreColumns leaves all but the lengths unused, unless the whole plant is wanted.
func newFibreColumns(t *sheet.Table, wanted bool) fibreColumns {
	none := sidesOf(nil)
	c := fibreColumns{kind: none, attenuation: none, in: none, out: none}
	if wanted {
		c.kind, c.attenuation = findSides(t, "fibertype", "fibretype"), findSides(t, "lineicatt")
		c.in, c.out = findSides(t, "conin"), findSides(t, "conout")
	}
	c.cells = cells{table: t, measure: t.MeasureCells(unit.Ratio, slices.Concat(c.attenuation[:], c.in[:], c.out[:])...)}
	distances := sidesOf(append(t.Claimed(input.Km), t.Free(func(_ int, title input.Title) bool { return title.HasWord("distance") })...))
	for side, column := range distances {
		c.lengths[side] = tables.NewLengths(t, column)
	}
	return c
}

// read returns the fibres of a row. As in GNPy, the west has the figures of the east where it has none.
func (c fibreColumns) read(row sheet.Row) (fibres [2]model.Part, err error) {
	c.row = row
	for side := range fibres {
		km, err := c.lengths[side].Km(row)
		c.err = cmp.Or(c.err, err)
		east := fibres[0]
		fibres[side] = model.Part{
			Kind: model.Fibre, Km: cmp.Or(km, east.Km), Type: cmp.Or(c.text(c.kind[side]), east.Type), DBPerKm: cmp.Or(c.orZero(c.attenuation[side]), east.DBPerKm),
			InDB: cmp.Or(c.number(c.in[side]), east.InDB), OutDB: cmp.Or(c.number(c.out[side]), east.OutDB),
		}
	}
	fibres[0].Km = cmp.Or(fibres[0].Km, fibres[1].Km)
	return fibres, c.err
}

// port is where a site sends to a neighbour, or receives from it.
type port struct {
	site, neighbour int
	receives        bool
}

// readEquipment reads the sheet of amplifiers, which may be nil. Its east is what Node A sends to Node Z, and its west what it receives.
func (w *GNPyWorkbook) readEquipment(s *sheet.Sheet) error {
	if s == nil {
		return nil
	}
	t := s.Titled(w.ctx, func(title input.Title) bool { return title.Key == "nodez" })
	if t == nil {
		return nil
	}
	t.Ends = [2]int{t.FindKey(input.From, "nodea"), t.FindKey(input.To, "nodez")}
	if t.Ends[0] == sheet.None {
		return t.At(t.Header).Errorf("the column Node A is needed")
	}
	kind, gain, power, attenuator := findSides(t, "amptype"), findSides(t, "ampgain"), findSides(t, "deltap"), findSides(t, "attout")
	c := cells{table: t, measure: t.MeasureCells(unit.Ratio, slices.Concat(gain[:], power[:], attenuator[:])...)}
	w.equipment = map[port]model.Part{}
	for _, c.row = range t.Body {
		a, z, err := t.Pair(c.row)
		if err != nil {
			return err
		}
		ends, err := w.sites.Names.ResolveEnds(t.At(c.row), a, z)
		for side := range kind {
			part := model.Part{Kind: model.Amplifier, Type: c.text(kind[side]), GainDB: c.number(gain[side]), PowerDB: c.number(power[side]), LossDB: c.orZero(attenuator[side])}
			if strings.EqualFold(part.Type, "fused") {
				part = model.Part{Kind: model.Splice}
			}
			fault := part.Check("")
			if fault != nil {
				return t.At(c.row).Errorf("the amplifier at %s: %v", input.Quote(a), fault)
			}
			w.equipment[port{ends[0], ends[1], side == 1}] = part
		}
		if err != nil || c.err != nil {
			return cmp.Or(err, c.err)
		}
	}
	return nil
}

// parts lists what lies along a chain of spans, from one of its ends.
func (w *GNPyWorkbook) parts(site int, chain []int) (parts []model.Part) {
	var received []model.Part
	for i, k := range chain {
		s := w.spans[k]
		side := slices.Index(s.ends[:], site)
		next := s.ends[1-side]
		sent := w.equipmentAt(port{site, next, false})
		switch {
		case i > 0 && w.types[site] == "FUSED":
			sent = []model.Part{{Kind: model.Splice, LossDB: gnpySpliceDB}}
		case sent == nil:
			sent = received
		}
		parts = append(append(parts, sent...), s.fibres[side])
		received, site = w.equipmentAt(port{next, site, true}), next
	}
	return append(parts, received...)
}

// equipmentAt returns the one part at a port, or none.
func (w *GNPyWorkbook) equipmentAt(p port) []model.Part {
	part, given := w.equipment[p]
	if !given {
		return nil
	}
	return []model.Part{part}
}

// lengthOf adds up the fibres among some parts.
func lengthOf(parts []model.Part) (km float64) {
	for _, part := range parts {
		km += part.Km
	}
	if len(parts) > 1 {
		return rounded(km)
	}
	return km
}
