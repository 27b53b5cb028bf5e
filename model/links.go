package model

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/internal/text"
)

// Name names a link by its ends, and by its id if it has one.
func (l Link) Name() string {
	if l.ID == "" {
		return l.A + " - " + l.B
	}
	return l.A + " - " + l.B + " (" + l.ID + ")"
}

func (n *network) indexLinks() error {
	edges := make([][2]int, len(n.Links))
	n.linkID = map[string]int{}
	bySignal := n.Optics.BySignal()
	for i, link := range n.Links {
		var err error
		edges[i], err = n.ends("links", i, link.A, link.B)
		if err == nil && link.ID != "" {
			err = register(n.linkID, "links", i, link.ID)
		}
		switch {
		case err != nil:
			return err
		case !finite(link.Km) || link.Km < 0:
			return fault(item("links", i, ".km"), "is %v; a length must be finite and not negative", link.Km)
		case !(link.Rent >= 0 && link.Rent <= MaxPrice):
			return checkPrice(item("links", i, ".rent"), link.Rent)
		case link.Km == 0 && n.Optics != nil:
			return fault(item("links", i, ".km"), "link %s has no length; with optics every link needs one above 0", link.Name())
		case link.GSNRdB == 0 && bySignal:
			return fault(item("links", i, ".gsnr_db"), "link %s has none; every link needs one if a rate has min_gsnr_db", link.Name())
		}
		err = link.checkSignal(i)
		if err != nil {
			return err
		}
	}
	n.graph = graphs.New(len(n.Nodes), edges)
	for i, link := range n.Links {
		first, _ := n.graph.Edge(n.graph.Ends(i))
		if first != i && (link.ID == "" || n.Links[first].ID == "") {
			return fault(item("links", i, ""), "duplicate link between %q and %q, first given by %s; parallel links each need an id",
				link.A, link.B, item("links", first, ""))
		}
	}
	n.usable = n.graph
	if n.Optics != nil {
		n.usable = n.graph.Subgraph(func(e int) bool { return n.InReach(n.Links[e]) })
	}
	return nil
}

// checkSignal checks the optical figures of link i.
func (l Link) checkSignal(i int) error {
	if l.GSNRdB == 0 && l.Reserved == nil && l.Plant == nil {
		return nil
	}
	prefix := item("links", i, ".")
	return cmp.Or(checkLimits(prefix, limit{"gsnr_db", l.GSNRdB, -MaxDB, MaxDB}), l.Reserved.Check(prefix+"reserved"), l.Plant.Check(prefix+"plant."))
}

// between finds the links between two named nodes. There is at least one, or an error.
func (n *network) between(a, b string) ([]int, error) {
	for _, id := range [2]string{a, b} {
		_, ok := n.node[id]
		if !ok {
			return nil, errors.New(n.unknownNode(id))
		}
	}
	links := n.graph.Between(n.node[a], n.node[b])
	if len(links) == 0 {
		return nil, fmt.Errorf("there is no link between %q and %q", a, b)
	}
	return links, nil
}

// linkNamed finds a link by its id.
func (n *network) linkNamed(id string) (int, error) {
	e, known := n.linkID[id]
	if known {
		return e, nil
	}
	var ids []string
	for _, link := range n.Links {
		if link.ID != "" {
			ids = append(ids, link.ID)
		}
	}
	return 0, fmt.Errorf("no link has the id %q%s", id, text.Suggest(id, ids))
}

// choose returns the only one of the links between two nodes, or the only one among some ids.
func (n *network) choose(links []int, ids []string) (int, error) {
	if len(links) == 1 {
		return links[0], nil
	}
	chosen := slices.DeleteFunc(slices.Clone(links), func(e int) bool { return !slices.Contains(ids, n.Links[e].ID) })
	if len(chosen) == 1 {
		return chosen[0], nil
	}
	var names []string
	for _, e := range links {
		names = append(names, n.Links[e].ID)
	}
	first := n.Links[links[0]]
	return 0, fmt.Errorf("%d links join %s and %s; name one by its id: %s", len(links), first.A, first.B, text.List(names, 8))
}

func (n *network) indexGroups() error {
	n.group, n.groupsOf = make(map[string]int, len(n.RiskGroups)), make([][]int, len(n.Links))
	for i, group := range n.RiskGroups {
		if err := register(n.group, "risk_groups", i, group.ID); err != nil {
			return err
		}
		for j, ends := range group.Links {
			links, err := n.between(ends[0], ends[1])
			if err != nil {
				return fault(item("risk_groups", i, item(".links", j, "")), "%v", err)
			}
			n.join(i, links...)
		}
		for j, id := range group.LinkIDs {
			e, err := n.linkNamed(id)
			if err != nil {
				return fault(item("risk_groups", i, item(".link_ids", j, "")), "%v", err)
			}
			n.join(i, e)
		}
	}
	return nil
}

// join puts links in the group that is being indexed.
func (n *network) join(group int, links ...int) {
	for _, e := range links {
		of := n.groupsOf[e]
		if len(of) == 0 || of[len(of)-1] != group {
			n.groupsOf[e] = append(of, group)
		}
	}
}

// Paths returns those of the plan's lightpath k and of its protection lightpath,
// as positions in the instance's nodes and links. The caller must not change them.
func (a *Audit) Paths(k int) (route, protection graphs.Path) {
	if a == nil || k < 0 || k >= len(a.lightpaths) {
		return route, protection
	}
	return a.lightpaths[k].route, a.lightpaths[k].backup
}

// GroupLinks returns the positions of the links in the instance's risk group k.
func (a *Audit) GroupLinks(k int) (links []int) {
	if a == nil || a.net == nil {
		return nil
	}
	for e, groups := range a.net.groupsOf {
		if slices.Contains(groups, k) {
			links = append(links, e)
		}
	}
	return links
}
