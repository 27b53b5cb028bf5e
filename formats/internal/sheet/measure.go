package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/unit"
)

// Measure reads columns of numbers of one dimension. The unit in a cell counts first, then that in a column of units,
// then the title's, and last a caption's. A factor in the title or the caption multiplies the number.
type Measure struct {
	numbers   *numbers
	dimension unit.Dimension
	// Units is the column of units, or None.
	Units int
	// Lenient is set where a title that is not understood gets a note, and no error.
	Lenient bool

	// scales holds the heading of each column, and headings each of those once.
	scales   map[int]*heading
	headings []*heading
	// listed remembers what each text in the column of units means.
	listed map[string]unit.Scale
}

// heading is the scale of a column, with the text that states it.
type heading struct {
	unit.Scale
	text string
	// told is set once the notes have it.
	told bool
}

// Amount is the content of a cell for a number.
type Amount struct {
	Value float64
	// Unit is zero if none is stated.
	Unit unit.Unit
	// Blank is set if the cell is empty, or holds a dash or "n/a".
	Blank bool
}

// Base returns the amount in km, ms, slots or degrees, or in one of its currency.
func (a Amount) Base() float64 { return a.Value * cmp.Or(a.Unit.Size, 1) }

// Measure prepares to read some columns, any of which may be None. They count as used.
func (t *Table) Measure(d unit.Dimension, columns ...int) *Measure {
	columns = slices.DeleteFunc(slices.Clone(columns), func(column int) bool { return column == None })
	m := &Measure{numbers: t.newNumbers(columns...), dimension: d, Units: None, scales: map[int]*heading{}, listed: map[string]unit.Scale{}}
	m.numbers.noThousands = d == unit.Angle
	for _, column := range columns {
		m.scales[column] = &heading{Scale: d.OfTitle(t.Titles[column].Text), text: t.Name(column)}
		m.headings = append(m.headings, m.scales[column])
	}
	if len(columns) > 0 {
		m.Units = t.FindUnits(d)
	}
	return m
}

// MeasureCells is Measure for columns whose titles the caller has understood.
func (t *Table) MeasureCells(d unit.Dimension, columns ...int) *Measure {
	columns = slices.DeleteFunc(slices.Clone(columns), func(column int) bool { return column == None })
	m := &Measure{numbers: t.newNumbers(columns...), dimension: d, Units: None, scales: map[int]*heading{}}
	for _, column := range columns {
		m.scales[column] = &heading{}
	}
	return m
}

// MeasureMatrix is Measure for cells that all stand under one title, which may be empty, and under the captions.
func (t *Table) MeasureMatrix(d unit.Dimension, title string, columns ...int) *Measure {
	m := &Measure{numbers: t.newNumbers(columns...), dimension: d, Units: None, scales: map[int]*heading{}}
	common := &heading{Scale: d.OfTitle(title), text: title}
	m.headings = []*heading{common}
	for _, column := range columns {
		m.scales[column] = common
	}
	return m.WithCaptions(func(unit.Scale) bool { return true })
}

// WithCaptions adds what the lines above the header and the sheet's name say, where it passes a test.
func (m *Measure) WithCaptions(relevant func(unit.Scale) bool) *Measure {
	t := m.numbers.table
	take := func(caption string) (taken bool) {
		says := m.dimension.OfCaption(caption)
		for _, h := range m.headings {
			joined := h.Under(says)
			if relevant(says) && joined != h.Scale {
				h.Scale, h.text, taken = joined, strings.TrimSpace(caption), true
			}
		}
		return taken
	}
	for _, r := range slices.Backward(t.Above) {
		if take(strings.Join(r.cells[:min(r.Width(), widestList)], " ")) {
			t.captions = append(t.captions, r.Line)
		}
	}
	take(t.Sheet.Name)
	return m
}

// FindUnits returns the column that holds a unit of a dimension in each row, or None.
func (t *Table) FindUnits(d unit.Dimension) int {
	named := func(_ int, title input.Title) bool { return title.HasWord("unit", "units", "uom", "currency") }
	for _, column := range append(t.Claimed(input.Unit), t.Free(named)...) {
		sample, title := t.Sample(column), t.Titles[column]
		_, fits := d.Parse(sample)
		// An unknown unit must lead to an error, where the column can only be meant for this dimension.
		meant := t.roles[column] == input.Unit || (d == unit.BitRate && len(title.Words) == 1 && !title.HasWord("currency")) ||
			(d == unit.Length && title.HasWord("length", "distance", "reach"))
		if fits || (d.OfTitle(sample).Factor > 0 && d.OfTitle(sample).Unit.Size > 0) || (meant && d != unit.Count && IsWordy(sample) && !unit.Known(sample)) {
			t.roles[column] = input.Unit
			return column
		}
	}
	return None
}

// Scale returns what the title and the captions say of a column.
func (m *Measure) Scale(column int) unit.Scale {
	if m.scales[column] == nil {
		return unit.Scale{}
	}
	return m.scales[column].Scale
}

// Read returns the amount in a cell, with its factor applied.
func (m *Measure) Read(r Row, column int) (Amount, error) {
	t := m.numbers.table
	q, err := m.numbers.quantity(r, column)
	if err != nil || q.Blank {
		return Amount{Blank: q.Blank}, err
	}
	own, err := m.ownScale(r, column, q.Unit)
	if err != nil {
		return Amount{}, err
	}
	h, value := m.scales[column], q.Value*own.Times()
	switch {
	case own.Unit.Size == 0, own.Unit.Sign && h.Unit.Size != 0:
		if h.Unknown != "" && !m.Lenient && !t.chosen[column] {
			return Amount{}, t.At(t.Header).Errorf("%s: %s %s", input.Quote(h.text), input.Quote(h.Unknown), m.refusal(h.Unknown))
		}
		m.tell(h)
		return Amount{Value: value * h.Times(), Unit: h.Unit}, nil
	case h.Unit.Size == 0 && h.Factor > 0:
		m.tell(h)
		value *= h.Factor
	}
	return Amount{Value: value, Unit: own.Unit}, nil
}

func (m *Measure) refusal(unknown string) string {
	if strings.ContainsAny(unknown, "0123456789") {
		return "could be a factor; say so as in \"x10\" or \"in units of 10\", or take it out of the title"
	}
	return m.dimension.Refusal(unknown)
}

// ownScale returns the unit in a cell, or else that in the column of units.
func (m *Measure) ownScale(r Row, column int, symbol string) (unit.Scale, error) {
	t := m.numbers.table
	listed, err := t.Text(r, m.Units)
	if err != nil || (symbol == "" && listed == "") {
		return unit.Scale{}, err
	}
	u, known := m.dimension.Parse(cmp.Or(symbol, listed))
	if known {
		return unit.Scale{Unit: u}, nil
	}
	_, seen := m.listed[listed]
	if symbol == "" && !seen {
		m.listed[listed] = m.dimension.OfTitle(listed)
	}
	if symbol == "" && m.listed[listed].Unit.Size > 0 && m.listed[listed].Unknown == "" {
		return m.listed[listed], nil
	}
	if m.dimension == unit.Count {
		return unit.Scale{}, t.Errorf(r, column, "%s is not a number", input.Quote(r.Peek(column)))
	}
	symbol = cmp.Or(symbol, listed)
	return unit.Scale{}, t.Errorf(r, column, "%s %s", input.Quote(symbol), m.dimension.Refusal(symbol))
}

// tell notes, once, what was made of a title. The units of traffic and of prices are told where they are converted.
func (m *Measure) tell(h *heading) {
	if h.told {
		return
	}
	h.told = true
	notes, name := m.numbers.table.ctx, cmp.Or(h.Unit.Name, m.dimension.Usual())
	switch {
	case h.Factor > 0 && h.Unit.Size == 0:
		notes.Addf("multiplied the numbers under %s by %v", input.Quote(h.text), h.Factor)
	case h.Factor > 0:
		notes.Addf("read the numbers under %s in units of %s", input.Quote(h.text), fmt.Sprint(h.Factor, " ", name))
	case cmp.Or(h.Unit.Size, 1) != 1 && m.dimension != unit.BitRate && m.dimension != unit.Money:
		notes.Addf("converted %s to %s", input.Quote(h.text), m.dimension.Usual())
	}
	passed := cmp.Or(h.Unknown, h.Doubtful)
	if passed != "" {
		notes.Addf("took the %s of %s for neither a unit nor a factor, and read the numbers as %s", input.Quote(passed), input.Quote(h.text), name)
	}
}
