package formats

import (
	"fmt"
	"runtime"
	"strings"
	"testing"
)

// Each input is over a limit, and would take gigabytes to hold.
func TestLimitsActBeforeMemoryIsSpent(t *testing.T) {
	wide := rewrite(t, newBook(t, nil, "Links: a,b"), func(string) string {
		var rows strings.Builder
		for line := 1; line < 3000; line++ {
			fmt.Fprintf(&rows, `<row r="%d"><c r="XFD%[1]d"><v>1</v></c></row>`, line)
		}
		return "<worksheet><sheetData>" + rows.String() + "</sheetData></worksheet>"
	})
	for name, f := range map[string]*File{
		"JSON list": literal("[" + strings.Repeat("0,", 5e6) + "0]"),
		"CSV row":   literal(strings.Repeat(",", 5e6)),
		"CSV rows":  literal(strings.Repeat("1,1\n", 7e6)),
		"workbook":  wide,
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		example{network: f, fault: "more than the limit"}.run(t)
		runtime.ReadMemStats(&after)
		if spent := (after.TotalAlloc - before.TotalAlloc) >> 20; spent > 200 {
			t.Errorf("%s: %d MiB were allocated", name, spent)
		}
	}
}
