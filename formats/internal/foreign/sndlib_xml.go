package foreign

import (
	"cmp"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/formats/internal/tree"
	"github.com/otnplan/otnplan/model"
)

// ReadSNDlibXML reads a network or a demand matrix.
func ReadSNDlibXML(doc *tree.Document, ctx *input.Context) (*raw.Network, error) {
	notes := &ctx.Notes
	d, structure := raw.New(notes), doc.Root.Get("networkStructure")
	doc.Root.Dismiss("version")
	for v := range structure.Get("nodes").All("node") {
		node, at := model.Node{ID: v.Get("id").String()}, v.Get("coordinates")
		err := raw.Point(doc.At(v), &node, at.Get("x").String(), at.Get("y").String())
		if err != nil {
			return nil, err
		}
		if node.Lat != nil && structure.Get("nodes").Get("coordinatesType").String() == "pixel" {
			*node.Lat = 0 - *node.Lat // pixels count downwards
		}
		if err := d.AddNode(doc.At(v), node); err != nil {
			return nil, err
		}
	}
	ids := map[[2]string]bool{}
	ends := func(v *tree.Value) (source, target string, err error) {
		key := [2]string{v.Key, v.Get("id").String()}
		if ids[key] && key[1] != "" {
			return "", "", doc.At(v).Errorf("duplicate %s id %s", v.Key, input.Quote(key[1]))
		}
		ids[key] = true
		return doc.Ends(v, "source", "target")
	}
	for v := range structure.Get("links").All("link") {
		source, target, err := ends(v)
		if err == nil {
			err = d.AddLink(doc.At(v), source, target, 0)
		}
		if err == nil && ctx.LinksInstalled {
			err = carry(d, doc.At(v), cmp.Or(v.Get("preInstalledModule").Get("capacity").String(), "0"), "")
		}
		if err != nil {
			return nil, err
		}
	}
	d.Traffic.StateUnit(doc.Root.Get("meta").Get("unit").String(), notes)
	d.ConvertCapacities()
	for v := range doc.Root.Get("demands").All("demand") {
		source, target, err := ends(v)
		if err == nil {
			err = addSNDlibDemand(&d.Traffic, doc.At(v), source, target, cmp.Or(v.Get("routingUnit").String(), "1"), v.Get("demandValue").String())
		}
		if err != nil {
			return nil, err
		}
	}
	return d, nil
}
