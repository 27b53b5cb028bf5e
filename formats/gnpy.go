package formats

import (
	"cmp"
	"math"
	"strings"

	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// readGNPy reads a GNPy network. Its ROADMs are the nodes, and each chain of
// fibres, amplifiers and splices between two of them is a link.
func readGNPy(doc *document, notes *notes) (*draft, error) {
	g, elements := newGraphReader(doc, notes), map[string]*value{}
	g.name = doc.root.get("network_name").string()
	var uids []string
	for _, v := range doc.root.get("elements").list() {
		uid := v.get("uid").string()
		if uid == "" || elements[uid] != nil {
			return nil, doc.at(v).fieldErrorf("uid", "is missing, or a duplicate id: %s", quote(uid))
		}
		if elements[uid], uids = v, append(uids, uid); isType(v, "Roadm") {
			at := v.get("metadata").get("location")
			if err := g.addLabelled(v, uid, cmp.Or(at.get("city").string(), strings.TrimPrefix(uid, "roadm ")), at.get("longitude").string(), at.get("latitude").string()); err != nil {
				return nil, err
			}
		}
	}
	if len(g.nodes) == 0 {
		return nil, doc.at(doc.root).errorf("this GNPy network has no ROADM, so it has no nodes")
	}
	next := map[string][]string{}
	for _, v := range doc.root.get("connections").list() {
		from, to, err := doc.ends(v, "from_node", "to_node")
		if err != nil {
			return nil, err
		}
		for _, uid := range []string{from, to} {
			if elements[uid] == nil {
				return nil, doc.at(v).errorf("unknown element %s%s", quote(uid), text.Suggest(uid, uids))
			}
		}
		next[from] = append(next[from], to)
	}
	if err := g.followChains(elements, next); err != nil {
		return nil, err
	}
	d := g.finish()
	for uid, v := range g.byKey { // service requests name the transceivers
		for _, attached := range next[uid] {
			if isType(elements[attached], "Transceiver") {
				d.names.alias(attached, v)
			}
		}
	}
	return d, nil
}

func isType(element *value, name string) bool {
	return strings.EqualFold(element.get("type").string(), name)
}

func (g *graphReader) followChains(elements map[string]*value, next map[string][]string) error {
	passed, loose := map[string]bool{}, 0
	for from, roadm := range g.keys {
		for _, uid := range next[roadm] {
			km, v := 0.0, elements[uid]
			for ; !isType(v, "Roadm") && !isType(v, "Transceiver") && len(next[uid]) > 0; v = elements[uid] {
				if passed[uid] || len(next[uid]) > 1 {
					return g.doc.at(v).errorf("element %s branches or loops; between two ROADMs there must be one chain", quote(uid))
				}
				length, err := g.doc.number(v.get("params"), "length")
				if err == nil && length < 0 {
					err = g.doc.at(v).errorf("fibre %s has a negative length, %v", quote(uid), length)
				}
				if err != nil {
					return err
				}
				if v.get("params").get("length_units").string() == "m" {
					length /= 1000
				}
				km, passed[uid], uid = km+length, true, next[uid][0]
			}
			if to, ok := g.byKey[uid]; ok {
				g.links = append(g.links, model.Link{A: g.nodes[from].ID, B: g.nodes[to].ID, Km: math.Round(km*1e6) / 1e6})
			} else if km > 0 || !isType(v, "Transceiver") {
				loose++
			}
		}
	}
	g.notes.addf("collapsed %s into the links between ROADMs", text.Count(len(passed), "line element"))
	if loose > 0 {
		g.notes.addf("dropped %s with no ROADM at the far end", text.Count(loose, "fibre chain"))
	}
	return nil
}

// readGNPyRequests reads a file of service requests as demands.
func readGNPyRequests(doc *document, notes *notes) (*draft, error) {
	d := newDraft(notes)
	d.traffic.stateUnit("bit/s", notes)
	for _, v := range doc.root.get("path-request").list() {
		from, to, err := doc.ends(v, "source", "destination")
		if err == nil {
			err = d.traffic.addText(doc.at(v), from, to, v.get("path-constraints").get("te-bandwidth").get("path_bandwidth").string())
		}
		if err != nil {
			return nil, err
		}
	}
	return d, nil
}
