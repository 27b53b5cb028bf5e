// Package raw holds a network as a foreign file gives it, and tidies it into an instance.
package raw

import (
	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// Network is a network as a foreign file gives it, before it is tidied into an instance.
type Network struct {
	Name    string
	Nodes   []model.Node
	Names   *Names
	Links   []model.Link
	Groups  []model.RiskGroup
	Traffic Traffic
	Notes   *input.Notes
	// Installed lists the lightpaths of a layer above the links. Instance adds those that the links Carry.
	Installed []Lightpath
	carried   [][]Lightpath // per link
	// Longer is as in Merging.
	Longer bool
	// LoneRisks counts the risk groups that a reader has dropped for holding no fibre.
	LoneRisks int
	risks     []risk
}

// New returns an empty network.
func New(notes *input.Notes) *Network { return &Network{Names: NewNames(nil), Notes: notes} }

// AddNode adds a node whose name must be new.
func (d *Network) AddNode(at input.Place, node model.Node) error {
	node.ID = input.CleanName(node.ID)
	if node.ID == "" {
		return at.Errorf("a node has no id")
	}
	if d.Names.Has(node.ID) {
		return at.Errorf("duplicate node id %s", input.Quote(node.ID))
	}
	if len(d.Nodes) == model.MaxNodes {
		return at.Errorf("there are more nodes than the limit of %d", model.MaxNodes)
	}
	d.Names.Add(node.ID)
	d.Nodes = append(d.Nodes, node)
	return nil
}

// Mention adds a node unless it is there.
func (d *Network) Mention(at input.Place, name string) error {
	_, known := d.Names.Find(name)
	if known {
		return nil
	}
	return d.AddNode(at, model.Node{ID: name})
}

// AddLink adds a link between nodes that are already there.
func (d *Network) AddLink(at input.Place, a, b string, km float64) error {
	ends, err := d.Names.ResolveEnds(at, a, b)
	if err != nil {
		return err
	}
	if len(d.Links) == input.MaxItems {
		return at.Errorf("there are more links than the limit of %d", model.MaxLinks)
	}
	if km < 0 {
		return at.Errorf("the link from %s to %s has a negative length, %v", input.Quote(a), input.Quote(b), km)
	}
	d.Links = append(d.Links, model.Link{A: d.Nodes[ends[0]].ID, B: d.Nodes[ends[1]].ID, Km: km})
	return nil
}

// Instance returns the topology, with no LSPs yet. keep is as in Merging.
func (d *Network) Instance(keep bool) *model.Instance {
	var links []model.Link
	var loops []string
	position := make([]int, len(d.Links)) // in links
	for i, link := range d.Links {
		position[i] = len(links)
		if link.A == link.B {
			loops = append(loops, link.A)
		} else {
			links = append(links, link)
		}
	}
	if len(loops) > 0 {
		d.Notes.Addf("dropped %s from a node to itself, at %s", text.Count(len(loops), "link"), text.List(loops, 3))
	}
	fibres := TidyLinks(links, Merging{keep, d.Longer}, d.Notes)
	fibres.NoteBridges(d.Nodes, d.Notes)
	groups := d.riskGroups(func(listed int) string { return fibres.Links[fibres.Into[position[listed]]].ID })
	d.layLightpaths(fibres.Links, func(listed int) int {
		if d.Links[listed].A == d.Links[listed].B {
			return -1
		}
		return fibres.Into[position[listed]]
	})
	return &model.Instance{Name: d.Name, Nodes: d.Nodes, Links: fibres.Links, RiskGroups: groups}
}

// Point makes a node's coordinates from text. Both must be there.
func Point(at input.Place, node *model.Node, lon, lat string) error {
	if lon == "" || lat == "" {
		return nil
	}
	x, err := input.ParseNumber(at, "longitude", lon)
	if err != nil {
		return err
	}
	y, err := input.ParseNumber(at, "latitude", lat)
	node.Lon, node.Lat = &x, &y
	return err
}
