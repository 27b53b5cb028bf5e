package draft

import (
	"regexp"
	"slices"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// risk says that a link lies in a duct, a cable or some such thing.
type risk struct {
	kind, id string
	link     [2]string
}

var numberList = regexp.MustCompile(`^\d+( \d+)+$`)

// ShareRisk puts a link in the groups that a text lists, such as "duct1; duct7".
// The ids of different kinds of risk are kept apart.
func (d *Draft) ShareRisk(link model.Link, kind, ids string) {
	separators := ";,|"
	if numberList.MatchString(ids) {
		separators = " "
	}
	for id := range strings.FieldsFuncSeq(ids, func(r rune) bool { return strings.ContainsRune(separators, r) }) {
		id = input.CleanName(strings.Trim(id, ` []'"`))
		if !input.IsBlank(id) && link.A != link.B {
			d.risks = append(d.risks, risk{kind, id, [2]string{link.A, link.B}})
		}
	}
}

// riskGroups returns the groups that the file lists, and those that its links name.
func (d *Draft) riskGroups() []model.RiskGroup {
	if len(d.risks) == 0 {
		return d.Groups
	}
	severalKinds := slices.ContainsFunc(d.risks, func(r risk) bool { return r.kind != d.risks[0].kind })
	groups := NewGroups(d.Groups)
	for _, r := range d.risks {
		if severalKinds {
			r.id = r.kind + " " + r.id
		}
		groups.Add(r.id, r.link[0], r.link[1])
	}
	kept := groups.List[:len(d.Groups):len(d.Groups)]
	var made []string
	for _, group := range groups.List[len(d.Groups):] {
		if len(group.Links) > 1 {
			kept, made = append(kept, group), append(made, input.Quote(group.ID))
		}
	}
	if len(made) > 0 {
		d.Notes.Addf("made %s of the links that share a risk, duct or cable id: %s", text.Count(len(made), "risk group"), text.List(made, 3))
	}
	d.NoteLoneRisks(len(groups.List) - len(kept))
	return kept
}

// NoteLoneRisks notes how many groups were dropped for holding less than two fibres.
func (d *Draft) NoteLoneRisks(count int) {
	if count > 0 {
		d.Notes.Addf("dropped %s of at most one fibre, whose failure is covered anyway", text.Count(count, "risk group"))
	}
}

// Groups gathers risk groups link by link.
type Groups struct {
	List     []model.RiskGroup
	position map[string]int
	members  map[member]bool
}

type member struct {
	group int
	link  [2]string
}

// NewGroups starts from some groups.
func NewGroups(list []model.RiskGroup) *Groups {
	g := &Groups{List: list, position: map[string]int{}, members: map[member]bool{}}
	for k, group := range list {
		g.position[LooseName(group.ID)] = k
		for _, link := range group.Links {
			g.members[member{k, LinkKey(link[0], link[1])}] = true
		}
	}
	return g
}

// Add puts a link in a group, which is made if it is new.
func (g *Groups) Add(id, a, b string) {
	k, known := g.position[LooseName(id)]
	if !known {
		k = len(g.List)
		g.position[LooseName(id)] = k
		g.List = append(g.List, model.RiskGroup{ID: id})
	}
	m := member{k, LinkKey(a, b)}
	if !g.members[m] {
		g.members[m] = true
		g.List[k].Links = append(g.List[k].Links, [2]string{a, b})
	}
}
