package foreign

import (
	"cmp"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/formats/internal/tree"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// gnpyPart returns the object that holds a list such as "elements": the root, or one
// in a wrapper of the YANG models, such as "gnpy-network-topology:topology". It is nil if there is none.
func gnpyPart(v *tree.Value, list string) *tree.Value {
	if v.Has(list) {
		return v
	}
	for wrapped := range v.Matching(func(key string) bool { return strings.HasPrefix(key, "gnpy-") }) {
		part := gnpyPart(wrapped, list)
		if part != nil {
			return part
		}
		wrapped.Forget()
	}
	return nil
}

// IsGNPy reports whether JSON holds a GNPy network or service requests.
func IsGNPy(root *tree.Value) bool {
	return gnpyPart(root, "elements").Has("connections") || gnpyPart(root, "path-request") != nil
}

// ReadGNPy reads a network, service requests, or both.
func ReadGNPy(doc *tree.Document, ctx *input.Context) (d *raw.Network, err error) {
	notes := &ctx.Notes
	requests := gnpyPart(doc.Root, "path-request")
	topology := gnpyPart(doc.Root, "elements")
	d = raw.New(notes)
	if topology != nil {
		d, err = readGNPyTopology(doc, topology, ctx)
	}
	if err != nil || requests == nil {
		return d, err
	}
	// GNPy takes a request's spectrum in both directions, whatever "bidirectional" says.
	d.Traffic.TwoWay = true
	d.Traffic.StateUnit("bit/s", notes)
	for _, v := range requests.Get("path-request").List() {
		v.Dismiss("request-id", "src-tp-id", "dst-tp-id", "bidirectional")
		from, to, err := doc.Ends(v, "source", "destination")
		if err == nil {
			err = d.Traffic.AddText(doc.At(v), from, to, v.Get("path-constraints").Get("te-bandwidth").Get("path_bandwidth").String())
		}
		if err != nil {
			return nil, err
		}
	}
	return d, nil
}

// readGNPyTopology takes the ROADMs as the nodes, and each chain of fibres,
// amplifiers and splices between two of them as a link.
func readGNPyTopology(doc *tree.Document, topology *tree.Value, ctx *input.Context) (*raw.Network, error) {
	g, elements := newGraphReader(doc, &ctx.Notes), map[string]*tree.Value{}
	g.Name, g.Longer = topology.Get("network_name").String(), true
	var uids []string
	for _, v := range topology.Get("elements").List() {
		uid := v.Get("uid").String()
		if uid == "" || elements[uid] != nil {
			return nil, doc.At(v).FieldErrorf("uid", "is missing, or a duplicate id: %s", input.Quote(uid))
		}
		if elements[uid], uids = v, append(uids, uid); isType(v, "Roadm") {
			at := v.Get("metadata").Get("location")
			if err := g.addLabelled(v, uid, cmp.Or(at.Get("city").String(), strings.TrimPrefix(uid, "roadm ")), at.Get("longitude").String(), at.Get("latitude").String()); err != nil {
				return nil, err
			}
		}
	}
	if len(g.Nodes) == 0 {
		return nil, doc.At(doc.Root).Errorf("this GNPy network has no ROADM, so it has no nodes")
	}
	next := map[string][]string{}
	for _, v := range topology.Get("connections").List() {
		from, to, err := doc.Ends(v, "from_node", "to_node")
		if err != nil {
			return nil, err
		}
		for _, uid := range []string{from, to} {
			if elements[uid] == nil {
				return nil, doc.At(v).Errorf("unknown element %s%s", input.Quote(uid), text.Suggest(uid, uids))
			}
		}
		next[from] = append(next[from], to)
	}
	err := g.followChains(elements, next, &plantReader{gnpyNumbers: gnpyNumbers{doc: doc}, wanted: ctx.Optics.BySignal()})
	if err != nil {
		return nil, err
	}
	d := g.finish()
	for uid, v := range g.byKey { // service requests name the transceivers
		for _, attached := range next[uid] {
			if isType(elements[attached], "Transceiver") {
				d.Names.Alias(attached, v)
			}
		}
	}
	return d, nil
}

func isType(element *tree.Value, name string) bool {
	stated := element.Get("type").String()
	return strings.EqualFold(stated[strings.LastIndex(stated, ":")+1:], name) // YANG puts its module first
}

func (g *graphReader) followChains(elements map[string]*tree.Value, next map[string][]string, plants *plantReader) error {
	passed, loose := map[string]bool{}, 0
	for from, roadm := range g.keys {
		for _, uid := range next[roadm] {
			km, v := 0.0, elements[uid]
			plants.begin(elements[roadm], uid)
			for ; !isType(v, "Roadm") && !isType(v, "Transceiver") && len(next[uid]) > 0; v = elements[uid] {
				if passed[uid] || len(next[uid]) > 1 {
					return g.doc.At(v).Errorf("element %s branches or loops; between two ROADMs there must be one chain", input.Quote(uid))
				}
				length, err := g.doc.Number(v.Get("params"), "length")
				if err == nil && length < 0 {
					err = g.doc.At(v).Errorf("fibre %s has a negative length, %v", input.Quote(uid), length)
				}
				if err != nil {
					return err
				}
				if v.Get("params").Get("length_units").String() == "m" {
					length /= 1000
				}
				plants.add(v, length)
				km, passed[uid], uid = km+length, true, next[uid][0]
			}
			to, ok := g.byKey[uid]
			if ok {
				g.Links = append(g.Links, model.Link{A: g.Nodes[from].ID, B: g.Nodes[to].ID, Km: rounded(km), Plant: plants.plant()})
			} else if km > 0 || !isType(v, "Transceiver") {
				loose++
			}
		}
	}
	g.Notes.Addf("collapsed %s into the links between ROADMs", text.Count(len(passed), "line element"))
	if loose > 0 {
		g.Notes.Addf("dropped %s with no ROADM at the far end", text.Count(loose, "fibre chain"))
	}
	return plants.finish(g.Notes)
}
