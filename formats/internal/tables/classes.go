package tables

import (
	"cmp"
	"slices"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/formats/internal/sheet"
	"github.com/otnplan/otnplan/internal/text"
)

// classKeys are the titles of a column that names classes, the likeliest first.
var classKeys = []string{
	"class", "serviceclass", "classofservice", "cos", "sla", "trafficclass", "classname", "classid", "qosclass", "slaclass", "qos", "servicelevel", "tier",
}

// ReadClasses reads the sheets that have a rule of a class among their titles. Unless the book is given for them, they must be named for it.
func (r Reader) ReadClasses() (classes []raw.Class, err error) {
	found := false
	for _, s := range r.Book.Sheets {
		r.Sheets.Offer(s.Name)
		chosen := r.Sheets.Chosen(input.Classes, s.Name)
		named := input.NewTitle(s.Name).HasWord("class", "classes", "sla", "slas")
		t := s.Titled(r.Context, func(title input.Title) bool { return ruleOf(title) != "" }, append(input.ClassRules, input.AvoidLinks)...)
		if t == nil || (!chosen && (r.Sheets.Has(input.Classes) || (!r.Alone && !named))) {
			continue
		}
		r.Sheets.Meet(input.Classes, s.Name)
		more, err := r.readClasses(t)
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

func (r Reader) readClasses(t *sheet.Table) (classes []raw.Class, err error) {
	t.Job = input.Classes
	t.Use()
	t.KeepLoneWords()
	t.Claim(append(input.ClassRules, input.ID, input.Class, input.AvoidLinks)...)
	rules := newRules(t, &r.Notes, func(int, input.Role) bool { return true })
	avoided := t.Find(input.AvoidLinks, func(_ int, title input.Title) bool { return ruleOf(title) == input.AvoidLinks })
	id := t.Find(input.ID, func(int, input.Title) bool { return false })
	if id == sheet.None {
		id = t.FindKey(input.Class, append(classKeys, "id", "name", "service", "priority")...)
	}
	if id == sheet.None {
		return nil, t.At(t.Header).Errorf("no column names the classes: title one class or id, or give --column id=TITLE")
	}
	for _, row := range t.Body {
		name, nameErr := t.Needed(row, id)
		links, linksErr := t.Text(row, avoided)
		class, err := rules.read(row)
		err = cmp.Or(nameErr, linksErr, err, t.CheckWidth(row))
		if err != nil {
			return nil, err
		}
		class.ID, class.LinkNames = name, splitList(links, ";,|")
		classes = append(classes, class)
	}
	return classes, nil
}

// classColumn returns that which names the class of each demand: by its title, or else by holding nothing but classes.
func classColumn(t *sheet.Table, ids []string) int {
	t.Claim(input.Class)
	column := t.FindKey(input.Class, classKeys...)
	if column != sheet.None {
		return column
	}
	return t.Find(input.Class, func(column int, _ input.Title) bool {
		return sheet.IsWordy(t.Sample(column)) && !slices.ContainsFunc(t.Body, func(row sheet.Row) bool {
			_, known := matchClass(row.Peek(column), ids)
			return !known
		})
	})
}

// matchClass returns the id that a name means, which is empty for a blank.
func matchClass(name string, ids []string) (id string, known bool) {
	if slices.Contains(ids, name) {
		return name, true
	}
	at := slices.IndexFunc(ids, func(id string) bool { return raw.LooseName(id) == raw.LooseName(name) })
	if at >= 0 {
		return ids[at], true
	}
	return "", name == "" || name == "-"
}

// className reads the class of a demand, which may be none.
func className(t *sheet.Table, row sheet.Row, column int, ids []string) (string, error) {
	name, err := t.Text(row, column)
	id, known := matchClass(name, ids)
	if err != nil || known {
		return id, err
	}
	return "", t.Errorf(row, column, "unknown class %s%s; the classes are %s", input.Quote(name), text.Suggest(name, ids), text.List(ids, 6))
}
