package formats

import "github.com/otnplan/otnplan/model"

// readSNDlibXML reads a network or a demand matrix.
func readSNDlibXML(doc *document, notes *notes) (*draft, error) {
	d, structure := newDraft(notes), doc.root.get("networkStructure")
	for v := range structure.get("nodes").all("node") {
		node, at := model.Node{ID: v.get("id").string()}, v.get("coordinates")
		if err := point(doc.at(v), &node, at.get("x").string(), at.get("y").string()); err != nil {
			return nil, err
		}
		if node.Lat != nil && structure.get("nodes").get("coordinatesType").string() == "pixel" {
			*node.Lat = 0 - *node.Lat // pixels count downwards
		}
		if err := d.addNode(doc.at(v), node); err != nil {
			return nil, err
		}
	}
	ids := map[[2]string]bool{}
	ends := func(v *value) (source, target string, err error) {
		key := [2]string{v.key, v.get("id").string()}
		if ids[key] && key[1] != "" {
			return "", "", doc.at(v).errorf("duplicate %s id %s", v.key, quote(key[1]))
		}
		ids[key] = true
		return doc.ends(v, "source", "target")
	}
	for v := range structure.get("links").all("link") {
		source, target, err := ends(v)
		if err == nil {
			err = d.addLink(doc.at(v), source, target, 0)
		}
		if err != nil {
			return nil, err
		}
	}
	d.traffic.stateUnit(doc.root.get("meta").get("unit").string(), notes)
	for v := range doc.root.get("demands").all("demand") {
		source, target, err := ends(v)
		if err == nil {
			err = d.traffic.addText(doc.at(v), source, target, v.get("demandValue").string())
		}
		if err != nil {
			return nil, err
		}
	}
	return d, nil
}
