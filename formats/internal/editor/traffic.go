package editor

import (
	"math"
	"slices"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/internal/edit"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// setDemand puts one flow in the place of all that the demand had.
func (x *Editor) setDemand(d edit.Demand) error {
	if d.Gbps == nil {
		return x.at.Errorf("a demand needs its gbps; 0 removes it")
	}
	err := x.respell(&d.A, &d.B)
	if err == nil {
		err = x.checkDemand(d)
	}
	if err != nil {
		return err
	}
	isPart := func(flow model.LSP) bool {
		return raw.LinkKey(flow.A, flow.B) == raw.LinkKey(d.A, d.B) && flow.Class == d.Class
	}
	place := slices.IndexFunc(x.LSPs, isPart)
	if place < 0 {
		place = len(x.LSPs)
	}
	x.LSPs = slices.DeleteFunc(x.LSPs, isPart)
	if *d.Gbps > 0 {
		x.LSPs = slices.Insert(x.LSPs, place, model.LSP{A: d.A, B: d.B, Class: d.Class, Gbps: *d.Gbps / x.Scale})
	}
	return nil
}

func (x *Editor) checkDemand(d edit.Demand) error {
	var classes []string
	for _, class := range x.Classes {
		classes = append(classes, class.ID)
	}
	site := slices.IndexFunc(x.Nodes, func(node model.Node) bool { return node.OpticalOnly && (node.ID == d.A || node.ID == d.B) })
	switch {
	case d.A == d.B:
		return x.at.Errorf("its ends are the same")
	case *d.Gbps < 0:
		return x.at.Errorf("traffic cannot be negative")
	case site >= 0:
		return x.at.Errorf("%s has no router", input.Quote(x.Nodes[site].ID))
	case d.Class != "" && !slices.Contains(classes, d.Class):
		return x.at.Errorf("unknown class %s%s", input.Quote(d.Class), text.Suggest(d.Class, classes))
	}
	return nil
}

func (x *Editor) scaleTraffic(factor float64) error {
	const bitsPerGbps = 1e9
	if !(factor > 0) {
		return x.at.Errorf("the factor must be above 0")
	}
	for i := range x.LSPs {
		bits := max(1, math.Round(x.LSPs[i].Gbps*factor*x.Scale*bitsPerGbps)) // so that 3 times 1.2 is 3.6
		x.LSPs[i].Gbps = bits / bitsPerGbps / x.Scale
	}
	return nil
}
