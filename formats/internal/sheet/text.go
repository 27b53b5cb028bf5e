package sheet

import (
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
)

// Text reads a name or an id, which may be empty. Under a merged cell it is that cell's.
func (t *Table) Text(r Row, column int) (string, error) {
	t.Use(column)
	k := t.kindAt(r, column)
	if k != plain && k != merged {
		return "", t.Errorf(r, column, "%s", k.refusal(r.Peek(column)))
	}
	return r.Peek(column), nil
}

// ParseFlag reads a yes or a no, in the ways that people tick a box.
func ParseFlag(text string) (yes, known bool) {
	switch strings.ToLower(text) {
	case "true", "yes", "y", "1", "x", "ja", "oui", "on", "\u2713", "\u2714", "\u2714\ufe0f", "\u2611", "\u2705", "\u221a":
		return true, true
	case "false", "no", "n", "0", "-", "", "nein", "non", "off", "\u2013", "\u2717", "\u2718", "\u2610", "\u274c":
		return false, true
	}
	return false, false
}

// Flag reads a yes or a no. An empty cell is a no.
func (t *Table) Flag(r Row, column int) (bool, error) {
	text, err := t.Shown(r, column)
	yes, known := ParseFlag(text)
	if err == nil && !known {
		err = t.Errorf(r, column, "is %s, where yes or no is expected", input.Quote(text))
	}
	return yes, err
}

// Shown is Text for a cell that may be a date or a boolean too.
func (t *Table) Shown(r Row, column int) (string, error) {
	text, err := t.Text(r, column)
	k := t.kindAt(r, column)
	if k == boolean || k == date {
		return r.Peek(column), nil
	}
	return text, err
}

// Needed is Text for a cell that must be filled.
func (t *Table) Needed(r Row, column int) (string, error) {
	text, err := t.Text(r, column)
	if err == nil && text == "" {
		err = t.Errorf(r, column, "is empty; is the row cut short?")
	}
	return text, err
}

// CheckWidth refuses a row with more cells than the header has titles, which
// is how a decimal comma shows in a comma-separated file.
func (t *Table) CheckWidth(r Row) error {
	width := t.Header.Width()
	if width == 0 {
		width = t.Body[0].Width()
	}
	if r.Width() > width && t.delimiter != 0 {
		return t.At(r).Errorf("the row has %d cells but the header has %d; put quotes around a cell that holds a %s",
			r.Width(), width, input.Quote(string(t.delimiter)))
	}
	return nil
}
