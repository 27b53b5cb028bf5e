package formats

import (
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// draft is a network as a foreign file gives it, before it is tidied into an instance.
type draft struct {
	name    string
	nodes   []model.Node
	names   *nameIndex
	links   []model.Link
	groups  []model.RiskGroup
	traffic traffic
	notes   *notes
}

func newDraft(notes *notes) *draft { return &draft{names: newNameIndex(nil), notes: notes} }

// addNode adds a node whose name must be new.
func (d *draft) addNode(at place, node model.Node) error {
	node.ID = cleanName(node.ID)
	if node.ID == "" {
		return at.errorf("a node has no id")
	}
	if d.names.has(node.ID) {
		return at.errorf("duplicate node id %s", quote(node.ID))
	}
	if len(d.nodes) == model.MaxNodes {
		return at.errorf("there are more nodes than the limit of %d", model.MaxNodes)
	}
	d.names.add(node.ID)
	d.nodes = append(d.nodes, node)
	return nil
}

// addLink adds a link between nodes that are already there.
func (d *draft) addLink(at place, a, b string, km float64) error {
	ends, err := d.names.resolveEnds(at, a, b)
	if err != nil {
		return err
	}
	if km < 0 {
		return at.errorf("the link from %s to %s has a negative length, %v", quote(a), quote(b), km)
	}
	d.links = append(d.links, model.Link{A: d.nodes[ends[0]].ID, B: d.nodes[ends[1]].ID, Km: km})
	return nil
}

// instance returns the topology, with no LSPs yet.
func (d *draft) instance() *model.Instance {
	var links []model.Link
	var loops []string
	for _, link := range d.links {
		if link.A == link.B {
			loops = append(loops, link.A)
		} else {
			links = append(links, link)
		}
	}
	if len(loops) > 0 {
		d.notes.addf("dropped %s from a node to itself, at %s", text.Count(len(loops), "link"), text.List(loops, 3))
	}
	links, _ = mergeLinks(links, d.notes)
	return &model.Instance{Name: d.name, Nodes: d.nodes, Links: links, RiskGroups: d.groups}
}

func linkKey(a, b string) [2]string { return [2]string{min(a, b), max(a, b)} }

// mergeLinks makes one link, of the shortest stated length, of those between
// the same nodes. kept holds the position that each had before.
func mergeLinks(links []model.Link, notes *notes) (merged []model.Link, kept []int) {
	first := make(map[[2]string]int, len(links))
	for i, link := range links {
		j, repeated := first[linkKey(link.A, link.B)]
		if !repeated {
			first[linkKey(link.A, link.B)] = len(merged)
			merged, kept = append(merged, link), append(kept, i)
		} else if link.Km != 0 && (merged[j].Km == 0 || link.Km < merged[j].Km) {
			merged[j].Km = link.Km
		}
	}
	if len(merged) < len(links) {
		notes.addf("merged links listed both ways or in parallel: %d became %d", len(links), len(merged))
	}
	return merged, kept
}

// point makes a node's coordinates from text. Both must be there.
func point(at place, node *model.Node, lon, lat string) error {
	if lon == "" || lat == "" {
		return nil
	}
	x, err := parseNumber(at, "longitude", lon)
	if err != nil {
		return err
	}
	y, err := parseNumber(at, "latitude", lat)
	node.Lon, node.Lat = &x, &y
	return err
}
