package input

import (
	"fmt"
	"strings"
)

// Notes collects what was merged, dropped, renamed, rescaled or not used.
type Notes []string

// Addf adds a note.
func (n *Notes) Addf(format string, args ...any) { *n = append(*n, fmt.Sprintf(format, args...)) }

// Unused adds the one note on the parts of a file that were not used, if there are any.
func (n *Notes) Unused(file string, parts []string) {
	const most = 10
	if len(parts) > most {
		parts = append(parts[:most:most], fmt.Sprintf("%d more parts", len(parts)-most))
	}
	if len(parts) > 0 {
		n.Addf("%s: did not use %s", file, strings.Join(parts, "; "))
	}
}
