package tables

import (
	"slices"
	"strconv"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/sheet"
	"github.com/otnplan/otnplan/internal/text"
)

// NetBox exports its cables and its circuits as lists. They hold its whole inventory, of which only a part is in service between two nodes.

func hasKeys(t *sheet.Table, keys ...string) bool { return slices.ContainsFunc(t.Titles, keyed(keys)) }

func isNetBoxCables(t *sheet.Table) bool {
	return hasKeys(t, "terminationa", "sideatype") && hasKeys(t, "terminationb", "sidebtype")
}

func isNetBoxCircuits(t *sheet.Table) bool {
	return hasKeys(t, "circuitid", "cid") && hasKeys(t, "provider", "commitrate") && hasKeys(t, "sidea", "terminationa", "commitrate")
}

// commitRate is NetBox's title for the traffic of a circuit, which it keeps in kbps.
const commitRate = "commitrate"

// tidyNetBox takes out the rows of an export that are no part of the network, with a note. Other tables stay as they are.
func tidyNetBox(t *sheet.Table, notes *input.Notes) error {
	if !isNetBoxCables(t) && !isNetBoxCircuits(t) {
		return nil
	}
	if isNetBoxCables(t) && (t.Guessed || t.Titles[t.Ends[0]].HasWord("name")) {
		return t.At(t.Header).Errorf("this export of cables names only their ports; add the columns Site A and Site B, or Device A and Device B, to NetBox's table")
	}
	status, kind := t.FindKey("status", "status"), slices.IndexFunc(t.Titles, keyed([]string{"type"}))
	t.Use(status)
	holds := func(row sheet.Row, column int, words ...string) bool {
		return slices.Contains(words, strings.ToLower(row.Peek(column)))
	}
	leaveOut(t, notes, "out of service", func(row sheet.Row) bool {
		return holds(row, status, "decommissioning", "decommissioned", "deprovisioning", "offline")
	})
	leaveOut(t, notes, "of power or USB", func(row sheet.Row) bool { return holds(row, kind, "power", "usb") })
	leaveOut(t, notes, "with an end that is not named", func(row sheet.Row) bool {
		return input.IsBlank(row.Peek(t.Ends[0])) || input.IsBlank(row.Peek(t.Ends[1]))
	})
	leaveOut(t, notes, "within one node", func(row sheet.Row) bool { return row.Peek(t.Ends[0]) == row.Peek(t.Ends[1]) })
	return nil
}

// leaveOut drops the rows that pass a test, and says what they are.
func leaveOut(t *sheet.Table, notes *input.Notes, reason string, test func(sheet.Row) bool) {
	var lines []string
	t.Body = slices.DeleteFunc(t.Body, func(row sheet.Row) bool {
		drop := test(row)
		if drop {
			lines = append(lines, strconv.Itoa(row.Line))
		}
		return drop
	})
	if len(lines) > 0 {
		notes.Addf("%s: left out %s %s, on line %s", t.Label(), text.Count(len(lines), "row"), reason, text.List(lines, 6))
	}
}
