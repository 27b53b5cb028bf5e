package tables

import (
	"cmp"
	"slices"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/formats/internal/sheet"
	"github.com/otnplan/otnplan/formats/internal/unit"
)

// ruleOf returns the rule of a class that a title names, or "".
func ruleOf(title input.Title) input.Role {
	joined := strings.Join(title.Words, "")
	says := func(parts ...string) bool {
		return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(joined, part) })
	}
	isDelay := says("latenc", "latenz", "delay", "maxms", "maxextra", "maxfailed", "roundtrip") || title.HasWord("rtt", "rtd")
	switch {
	case title.HasWord("jitter", "variation", "measured", "actual", "current", "observed", "avg", "average", "mean", "min", "minimum", "switching", "time", "cost", "price"):
	case isDelay && says("extra", "additional", "added", "excess", "detour", "aboveshortest", "overshortest"):
		return input.MaxExtraMs
	case isDelay && says("fail", "protect", "backup", "worst", "restor", "degraded", "rerout"):
		return input.MaxFailedMs
	case isDelay, title.HasWord("ms") && title.HasWord("max", "maximum", "limit"):
		return input.MaxMs
	case says("avoid", "exclu", "forbid", "mustnot", "notvia", "notthrough", "nogo", "bypass", "blacklist", "prohibit"):
		if !says("link", "fibre", "fiber", "srlg", "duct", "countr") {
			return input.Avoid
		}
		if !says("srlg", "duct", "countr") {
			return input.AvoidLinks
		}
	case says("unprotected", "besteffort", "noprotection", "notprotected", "preemptible"):
		return input.Unprotected
	case says("protect", "resilien", "surviv", "redundan") && !says("path", "route", "gbps", "traffic", "bandwidth"):
		return input.Protected
	}
	return ""
}

// rules reads the columns that say what traffic is promised, in a table of classes or of demands.
type rules struct {
	table *sheet.Table
	// The columns, any of which may be None. limits has max_ms, max_extra_ms and max_failed_ms.
	unprotected, protected, avoid int
	limits                        [3]int
	delays                        *sheet.Measure
	// ticked is set if the column of protection has only yeses, so that a blank is a no.
	ticked bool
}

// newRules finds the columns that the user has not. usable tells whether one whose title fits may be taken for a rule.
func newRules(t *sheet.Table, notes *input.Notes, usable func(column int, rule input.Role) bool) *rules {
	find := func(rule input.Role) int {
		return t.Find(rule, func(column int, title input.Title) bool { return ruleOf(title) == rule && usable(column, rule) })
	}
	r := &rules{table: t, unprotected: find(input.Unprotected), protected: find(input.Protected), avoid: find(input.Avoid)}
	r.limits = [3]int{find(input.MaxMs), find(input.MaxExtraMs), find(input.MaxFailedMs)}
	r.delays = t.Measure(unit.Delay, r.limits[:]...)
	for _, column := range r.limits {
		if column != sheet.None && isRoundTrip(t.Titles[column]) {
			notes.Addf("halved the round trips under %s, since limits on delay are one way", input.Quote(t.Name(column)))
		}
	}
	var blanks, yeses, noes bool
	for _, row := range t.Body {
		yes, _ := parseProtection(row.Peek(r.protected))
		blank := row.Peek(r.protected) == ""
		blanks, yeses, noes = blanks || blank, yeses || yes, noes || (!yes && !blank)
	}
	r.ticked = yeses && !noes
	if r.ticked && blanks {
		notes.Addf("read the blanks under %s as no, since its other cells all say yes", input.Quote(t.Name(r.protected)))
	}
	return r
}

func isRoundTrip(title input.Title) bool { return title.HasWord("rtt", "rtd", "round", "roundtrip") }

// parseProtection reads a yes or a no, or the name of a kind of protection.
func parseProtection(text string) (protected, known bool) {
	switch strings.ToLower(strings.NewReplacer(" ", "", "-", "").Replace(text)) {
	case "1+1", "1:1", "1:n", "protected", "dedicated", "shared", "full", "required":
		return true, true
	case "1+0", "none", "unprotected", "besteffort":
		return false, true
	}
	return sheet.ParseFlag(text)
}

// columns returns those that were found.
func (r *rules) columns() []int {
	return slices.DeleteFunc(append([]int{r.unprotected, r.protected, r.avoid}, r.limits[:]...), func(column int) bool { return column == sheet.None })
}

// read returns the rules in a row, as a class without an id.
func (r *rules) read(row sheet.Row) (raw.Class, error) {
	c := raw.Class{At: r.table.At(row)}
	for i, limit := range []*float64{&c.MaxMs, &c.MaxExtraMs, &c.MaxFailedMs} {
		delay, err := r.delays.Read(row, r.limits[i])
		if err != nil {
			return c, err
		}
		*limit = tidy(delay.Base())
		if !delay.Blank && isRoundTrip(r.table.Titles[r.limits[i]]) {
			*limit /= 2
		}
	}
	list, err := r.table.Text(row, r.avoid)
	c.Avoid = splitList(list, ";,|")
	return c, cmp.Or(err, r.readProtection(row, &c))
}

// splitList returns the items of a cell, which any of some marks part.
func splitList(cell, marks string) (items []string) {
	for item := range strings.FieldsFuncSeq(cell, func(r rune) bool { return strings.ContainsRune(marks, r) }) {
		if !input.IsBlank(input.CleanName(item)) {
			items = append(items, input.CleanName(item))
		}
	}
	return items
}

// readProtection reads either of two columns. Where neither says anything, traffic is protected as its class or its scheme says.
func (r *rules) readProtection(row sheet.Row, c *raw.Class) error {
	t := r.table
	text, err := t.Shown(row, r.protected)
	protected, known := parseProtection(text)
	switch {
	case err != nil:
	case r.unprotected != sheet.None:
		c.Unprotected, err = t.Flag(row, r.unprotected)
	case !known:
		err = t.Errorf(row, r.protected, "is %s, where yes or no is expected", input.Quote(text))
	case text != "" || r.ticked:
		c.Protected, c.Unprotected = protected, !protected
	}
	return err
}
