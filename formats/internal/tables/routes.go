package tables

import (
	"slices"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/raw"
)

// routeMarks part the nodes of a route. Those that a name is likelier to hold come later.
var routeMarks = []string{"<->", "->", ">", "\u2192", "\u2194", ";", "|", ",", " - ", "\u2013", "/", "-", " "}

// splitNodes parts a cell such as "A > B > C" by the first mark that gives only known nodes, or else by that which gives the most.
func splitNodes(cell string, names *raw.Names) []string {
	if input.IsBlank(cell) {
		return nil
	}
	if names.Knows(cell) {
		return []string{cell}
	}
	best, most := []string{cell}, 0
	for _, mark := range routeMarks {
		parts := splitList(strings.ReplaceAll(cell, mark, "\x00"), "\x00")
		if mark == "-" || mark == " " {
			parts = rejoin(parts, mark, names)
		}
		known := len(slices.DeleteFunc(slices.Clone(parts), func(name string) bool { return !names.Knows(name) }))
		if known > 0 && known == len(parts) {
			return parts
		}
		if known > most {
			best, most = parts, known
		}
	}
	return best
}

// rejoin puts together again the names that hold the mark themselves, the longest first.
func rejoin(parts []string, mark string, names *raw.Names) (whole []string) {
	const longest = 5 // parts of one name
	for len(parts) > 0 {
		n := min(longest, len(parts))
		for n > 1 && !names.Knows(strings.Join(parts[:n], mark)) {
			n--
		}
		whole, parts = append(whole, strings.Join(parts[:n], mark)), parts[n:]
	}
	return whole
}
