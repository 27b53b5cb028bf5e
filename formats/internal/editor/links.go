package editor

import (
	"fmt"
	"slices"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/internal/edit"
	"github.com/otnplan/otnplan/model"
)

// addLink measures a link without a length, if all others have one.
func (x *Editor) addLink(link model.Link) error {
	err := x.respell(&link.A, &link.B)
	if err != nil {
		return err
	}
	parallel, measured := x.between(link.A, link.B), x.Optics != nil || (len(x.Links) > 0 && x.HasLengths())
	if len(parallel) == 1 {
		x.singleOut(&x.Links[parallel[0]])
	}
	if len(parallel) > 0 && link.ID == "" {
		link.ID = x.freeID(link)
	}
	x.Links = append(x.Links, link)
	if measured {
		return x.Survey(x.at)
	}
	return nil
}

// between returns the positions of the links that join two nodes.
func (x *Editor) between(a, b string) (links []int) {
	for e, link := range x.Links {
		if joins(link, a, b) {
			links = append(links, e)
		}
	}
	return links
}

func joins(link model.Link, a, b string) bool {
	return raw.LinkKey(link.A, link.B) == raw.LinkKey(a, b)
}

// passes reports whether a path steps from one end of a link to the other.
func passes(path []string, link model.Link) bool {
	for i := 1; i < len(path); i++ {
		if joins(link, path[i-1], path[i]) {
			return true
		}
	}
	return false
}

func (x *Editor) freeID(link model.Link) string {
	ends := raw.LinkKey(link.A, link.B)
	for number := 1; ; number++ {
		id := fmt.Sprintf("%s-%s-%d", ends[0], ends[1], number)
		if !slices.ContainsFunc(x.Links, func(other model.Link) bool { return other.ID == id }) {
			return id
		}
	}
}

// singleOut is for a link that is about to get a parallel one. What named it by its ends then names it by an id.
func (x *Editor) singleOut(link *model.Link) {
	if link.ID == "" {
		link.ID = x.freeID(*link)
	}
	pin := func(path []string, via *[]string) {
		if passes(path, *link) && !slices.Contains(*via, link.ID) {
			*via = append(slices.Clip(*via), link.ID)
		}
	}
	for k := range x.Installed {
		l := &x.Installed[k]
		pin(l.Route, &l.Via)
		pin(l.Protection, &l.ProtectionVia)
	}
	for k := range x.RiskGroups {
		group := &x.RiskGroups[k]
		before := len(group.Links)
		group.Links = slices.DeleteFunc(group.Links, func(ends [2]string) bool { return joins(*link, ends[0], ends[1]) })
		if len(group.Links) < before {
			group.LinkIDs = append(group.LinkIDs, link.ID)
		}
	}
}

func (x *Editor) removeLink(named edit.Link) error {
	err := x.respell(&named.A, &named.B)
	if err != nil {
		return err
	}
	isNamed := func(link model.Link) bool {
		return joins(link, named.A, named.B) && (named.ID == "" || link.ID == named.ID)
	}
	switch {
	case !slices.ContainsFunc(x.Links, isNamed):
		return x.at.Errorf("there is no such fibre")
	case named.ID == "" && len(x.between(named.A, named.B)) > 1:
		return x.at.Errorf("several fibres join those sites; give the id of one")
	}
	x.removeLinks(isNamed)
	return nil
}

// removeLinks takes the installed lightpaths over them too, and takes them out of the risk groups and the classes.
func (x *Editor) removeLinks(chosen func(model.Link) bool) {
	var gone []model.Link
	for _, link := range x.Links {
		if chosen(link) {
			gone = append(gone, link)
		}
	}
	x.Links = slices.DeleteFunc(x.Links, chosen)
	lostPair := func(ends [2]string) bool { return len(x.between(ends[0], ends[1])) == 0 }
	lostID := func(id string) bool {
		return slices.ContainsFunc(gone, func(link model.Link) bool { return link.ID == id })
	}
	cut := func(path, via []string) bool {
		unjoined := func(link model.Link) bool { return passes(path, link) && lostPair([2]string{link.A, link.B}) }
		return slices.ContainsFunc(via, lostID) || slices.ContainsFunc(gone, unjoined)
	}
	x.noteRemoved("installed lightpath", x.removeInstalled(func(l model.Installed) bool { return cut(l.Route, l.Via) || cut(l.Protection, l.ProtectionVia) }))
	for i := range x.Classes {
		x.Classes[i].AvoidLinks = slices.DeleteFunc(x.Classes[i].AvoidLinks, lostPair)
	}
	var kept []model.RiskGroup
	var emptied []string
	for _, group := range x.RiskGroups {
		group.Links, group.LinkIDs = slices.DeleteFunc(group.Links, lostPair), slices.DeleteFunc(group.LinkIDs, lostID)
		if isEmpty(group) {
			emptied = append(emptied, group.ID)
		} else {
			kept = append(kept, group)
		}
	}
	x.RiskGroups = kept
	x.noteRemoved("risk group", emptied)
}

func isEmpty(group model.RiskGroup) bool { return len(group.Links)+len(group.LinkIDs) == 0 }

func (x *Editor) setRiskGroup(group model.RiskGroup) error {
	group.ID = input.CleanName(group.ID)
	var ends []*string
	for i := range group.Links {
		ends = append(ends, &group.Links[i][0], &group.Links[i][1])
	}
	err := x.respell(ends...)
	k := slices.IndexFunc(x.RiskGroups, func(other model.RiskGroup) bool { return other.ID == group.ID })
	switch {
	case err != nil:
		return err
	case group.ID == "":
		return x.at.Errorf("it needs a name")
	case isEmpty(group) && k < 0:
		return x.at.Errorf("there is no such group; a new one needs links")
	case isEmpty(group):
		x.RiskGroups = slices.Delete(x.RiskGroups, k, k+1)
	case k < 0:
		x.RiskGroups = append(x.RiskGroups, group)
	default:
		x.RiskGroups[k] = group
	}
	return nil
}
