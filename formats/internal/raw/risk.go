package raw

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
	link     int // its position in the raw network
}

var numberList = regexp.MustCompile(`^\d+( \d+)+$`)

// ShareRisk puts the last link in the groups that a text lists, such as "duct1; duct7".
// The ids of different kinds of risk are kept apart.
func (d *Network) ShareRisk(kind, ids string) {
	separators := ";,|"
	if numberList.MatchString(ids) {
		separators = " "
	}
	for id := range strings.FieldsFuncSeq(ids, func(r rune) bool { return strings.ContainsRune(separators, r) }) {
		id = input.CleanName(strings.Trim(id, ` []'"`))
		if !input.IsBlank(id) {
			d.AddRisk(kind, id, len(d.Links)-1)
		}
	}
}

// AddRisk puts the link at a position in one group.
func (d *Network) AddRisk(kind, id string, link int) {
	if d.Links[link].A != d.Links[link].B {
		d.risks = append(d.risks, risk{kind, id, link})
	}
}

// dropFlags takes out the risks whose ids only say whether a link has such a thing, as a duct of "yes" does.
// A letter or a digit may say that too, but only where its kind has no other id, and is a thing and not a group.
func (d *Network) dropFlags() {
	hasIDs := map[string]bool{"srlg": true, "srg": true, "riskgroup": true, "group": true}
	isFlag := func(id string) bool {
		return input.IsVerdict(id) || (len(id) == 1 && strings.ContainsAny(id, "01xXyYnN"))
	}
	for _, r := range d.risks {
		hasIDs[r.kind] = hasIDs[r.kind] || !isFlag(r.id)
	}
	var dropped risk
	d.risks = slices.DeleteFunc(d.risks, func(r risk) bool {
		flag := input.IsVerdict(r.id) || !hasIDs[r.kind]
		if flag && dropped.id == "" {
			dropped = r
		}
		return flag
	})
	if dropped.id != "" {
		d.Notes.Addf("made no risk group of a %s such as %s, which is no id", dropped.kind, input.Quote(dropped.id))
	}
}

// riskGroups returns the groups that the file lists, and those that its links name.
// idOf returns the id, if any, that a listed link has in the end.
func (d *Network) riskGroups(idOf func(listed int) string) []model.RiskGroup {
	d.dropFlags()
	severalKinds := slices.ContainsFunc(d.risks, func(r risk) bool { return r.kind != d.risks[0].kind })
	groups := NewGroups(d.Groups)
	for _, r := range d.risks {
		if severalKinds {
			r.id = r.kind + " " + r.id
		}
		link := d.Links[r.link]
		link.ID = idOf(r.link)
		groups.Add(r.id, link)
	}
	kept := groups.List[:len(d.Groups):len(d.Groups)]
	var made []string
	for _, group := range groups.List[len(d.Groups):] {
		if len(group.Links)+len(group.LinkIDs) > 1 {
			kept, made = append(kept, group), append(made, input.Quote(group.ID))
		}
	}
	if len(made) > 0 {
		d.Notes.Addf("made %s of the links that share a risk, duct or cable id: %s", text.Count(len(made), "risk group"), text.List(made, 3))
	}
	lone := d.LoneRisks + len(groups.List) - len(kept)
	if lone > 0 {
		d.Notes.Addf("dropped %s of at most one fibre, whose failure is covered anyway", text.Count(lone, "risk group"))
	}
	return kept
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
	id    string
}

// NewGroups starts from some groups.
func NewGroups(list []model.RiskGroup) *Groups {
	g := &Groups{List: list, position: map[string]int{}, members: map[member]bool{}}
	for k, group := range list {
		g.position[LooseName(group.ID)] = k
		for _, link := range group.Links {
			g.members[member{group: k, link: LinkKey(link[0], link[1])}] = true
		}
		for _, id := range group.LinkIDs {
			g.members[member{group: k, id: id}] = true
		}
	}
	return g
}

// Add puts a link in a group, which is made if it is new. A link without an id stands for all between its ends.
func (g *Groups) Add(id string, link model.Link) {
	k, known := g.position[LooseName(id)]
	if !known {
		k = len(g.List)
		g.position[LooseName(id)] = k
		g.List = append(g.List, model.RiskGroup{ID: id})
	}
	m, group := member{group: k, link: LinkKey(link.A, link.B)}, &g.List[k]
	if link.ID != "" {
		m = member{group: k, id: link.ID}
	}
	switch {
	case g.members[m]:
	case link.ID != "":
		group.LinkIDs = append(group.LinkIDs, link.ID)
	default:
		group.Links = append(group.Links, [2]string{link.A, link.B})
	}
	g.members[m] = true
}
