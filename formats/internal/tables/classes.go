package tables

import (
	"cmp"
	"slices"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/draft"
	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/sheet"
	"github.com/otnplan/otnplan/formats/internal/unit"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

var classKeys = []string{"class", "serviceclass", "classofservice", "cos", "sla"}

// classRules are the titles of which a table of classes has at least one.
var classRules = []string{"unprotected", "protected", "maxms", "maxextrams", "maxfailedms", "avoid"}

// isRule matches a title by all its words, so that "Max extra (ms)" is max_extra_ms. So is "max_extra_ms (ms)".
func isRule(keys ...string) func(input.Title) bool {
	return func(title input.Title) bool {
		words := slices.Compact(slices.Clone(title.Words))
		return slices.Contains(keys, strings.Join(words, ""))
	}
}

// Class is a service class, with the place of its definition.
type Class struct {
	model.Class
	At input.Place
}

// ReadClasses reads the sheets that have a rule of a class among their titles. Unless the book is given for them, they must be named for it.
func (r Reader) ReadClasses() (classes []Class, err error) {
	found := false
	for _, s := range r.Book.Sheets {
		r.Sheets.Offer(s.Name)
		chosen := r.Sheets.Chosen(input.Classes, s.Name)
		named := input.NewTitle(s.Name).HasWord("class", "classes", "sla", "slas")
		t := s.Titled(r.Context, input.Classes, isRule(classRules...))
		if t == nil || (!chosen && (r.Sheets.Has(input.Classes) || (!r.Alone && !named))) {
			continue
		}
		r.Sheets.Meet(input.Classes, s.Name)
		more, err := readClasses(t)
		if err != nil {
			return nil, err
		}
		classes, found = append(classes, more...), true
	}
	if !found && r.Alone {
		return nil, input.Place{File: r.Book.File}.Errorf(`found no header for classes, such as "class,unprotected,max_ms,max_extra_ms,max_failed_ms,avoid"`)
	}
	if len(classes) == 0 && r.Alone {
		return nil, input.Place{File: r.Book.File}.Errorf("has a header, but no classes below it")
	}
	return classes, nil
}

func readClasses(t *sheet.Table) (classes []Class, err error) {
	t.Use()
	column := func(key string) int {
		return t.Find(input.Role(key), func(_ int, title input.Title) bool { return isRule(key)(title) })
	}
	id := t.FindKey(input.Class, append(classKeys, "id", "name")...)
	if id == sheet.None {
		return nil, t.At(t.Header).Errorf("no column names the classes: title one class or id")
	}
	unprotected, protected, avoid := column("unprotected"), column("protected"), column("avoid")
	limits := []int{column("maxms"), column("maxextrams"), column("maxfailedms")}
	numbers := t.Measure(unit.Delay, limits...)
	for _, row := range t.Body {
		c := Class{At: t.At(row)}
		var faults [7]error
		c.ID, faults[0] = t.Needed(row, id)
		c.Unprotected, faults[1] = isUnprotected(t, row, unprotected, protected)
		c.Avoid, faults[2] = nodeNames(t, row, avoid)
		for i, limit := range []*float64{&c.MaxMs, &c.MaxExtraMs, &c.MaxFailedMs} {
			*limit, faults[3+i] = milliseconds(numbers, row, limits[i])
		}
		faults[6] = t.CheckWidth(row)
		if err := cmp.Or(faults[:]...); err != nil {
			return nil, err
		}
		classes = append(classes, c)
	}
	return classes, nil
}

// isUnprotected reads either of two columns. An LSP is protected unless a cell says otherwise.
func isUnprotected(t *sheet.Table, row sheet.Row, unprotected, protected int) (bool, error) {
	t.Use(protected)
	if unprotected != sheet.None || row.Peek(protected) == "" {
		return t.Flag(row, unprotected)
	}
	yes, err := t.Flag(row, protected)
	return !yes, err
}

func nodeNames(t *sheet.Table, row sheet.Row, column int) (names []string, err error) {
	list, err := t.Text(row, column)
	for name := range strings.FieldsFuncSeq(list, func(r rune) bool { return strings.ContainsRune(";,|", r) }) {
		if !input.IsBlank(input.CleanName(name)) {
			names = append(names, input.CleanName(name))
		}
	}
	return names, err
}

func milliseconds(numbers *sheet.Measure, row sheet.Row, column int) (float64, error) {
	limit, err := numbers.Read(row, column)
	return limit.Base(), err
}

// className reads the class of a demand, which may be none.
func className(t *sheet.Table, row sheet.Row, column int, ids []string) (string, error) {
	name, err := t.Text(row, column)
	if err != nil || slices.Contains(ids, name) {
		return name, err
	}
	at := slices.IndexFunc(ids, func(id string) bool { return draft.LooseName(id) == draft.LooseName(name) })
	switch {
	case at >= 0:
		return ids[at], nil
	case name == "" || name == "-":
		return "", nil
	}
	return "", t.Errorf(row, column, "unknown class %s%s; the classes are %s", input.Quote(name), text.Suggest(name, ids), text.List(ids, 6))
}
