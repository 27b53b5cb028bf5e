package foreign

import (
	"cmp"
	"slices"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/tree"
)

// layer is a layer of a Net2Plan design.
type layer struct {
	*tree.Value
	title input.Title
	// above is set if its links ride another layer, and below if it carries another's.
	above, below bool
}

func (l *layer) optical() bool {
	return l.title.HasWord("wdm", "dwdm", "optical", "fibre", "fiber", "fibres", "fibers", "physical", "photonic")
}

func (l *layer) packet() bool { return l.title.HasWord("ip", "mpls", "ethernet", "packet", "client") }

func (l *layer) measured() bool {
	length := l.Get("link").Get("lengthInKm").String()
	return strings.ContainsAny(length, "123456789")
}

// chooseLayers returns the layers of the fibres and of the traffic. The user's choice counts first, then the
// couplings, then what the layers are called and hold. Otherwise the first has the fibres and the last the traffic.
func chooseLayers(root *tree.Value, ctx *input.Context) (fibres, demands *tree.Value) {
	layers := coupledLayers(root)
	chosen := func(l *layer, role input.Role) bool { return ctx.Sheets.Chosen(role, l.title.Text) }
	lowest := best(layers, func(l *layer) []bool {
		return []bool{chosen(l, input.Links), l.Has("link"), !l.above, l.optical(), l.below, !l.packet(), l.measured()}
	})
	slices.Reverse(layers)
	top := best(layers, func(l *layer) []bool {
		return []bool{chosen(l, input.Demands), !l.below, l.Has("demand"), l.above, l.packet(), l != lowest}
	})
	for _, l := range layers {
		ctx.Sheets.Offer(l.title.Text)
		l.Forget()
	}
	ctx.Sheets.Meet(input.Links, lowest.title.Text)
	ctx.Sheets.Meet(input.Demands, top.title.Text)
	for _, l := range []*layer{lowest, top} {
		l.Dismiss("id", "name", "description", "isDefaultLayer")
	}
	if len(layers) > 1 {
		ctx.Addf("took the fibres from layer %s and the traffic from layer %s (--sheet links=NAME or demands=NAME takes another)",
			input.Quote(lowest.title.Text), input.Quote(top.title.Text))
	}
	return lowest.Value, top.Value
}

// best returns the first layer with the best merits, of which an earlier one outweighs all later ones.
func best(layers []*layer, merits func(*layer) []bool) *layer {
	score := func(l *layer) (sum int) {
		for _, merit := range merits(l) {
			sum *= 2
			if merit {
				sum++
			}
		}
		return sum
	}
	return slices.MaxFunc(layers, func(x, y *layer) int { return cmp.Compare(score(x), score(y)) })
}

// coupledLayers lists the layers. A coupling puts a link of the upper layer on a demand of the lower.
func coupledLayers(root *tree.Value) (layers []*layer) {
	owner := map[string]*layer{} // by element and id
	for v := range root.All("layer") {
		l := &layer{Value: v, title: input.NewTitle(cmp.Or(v.Get("name").String(), v.Get("id").String()))}
		layers = append(layers, l)
		for _, item := range v.List() {
			owner[item.Key+item.Get("id").String()] = l
		}
	}
	for coupling := range root.All("layerCouplingDemand") {
		lower := owner["demand"+coupling.Get("lowerLayerDemandId").String()]
		upper := owner["link"+coupling.Get("upperLayerLinkId").String()]
		if lower != nil && upper != nil && lower != upper {
			lower.below, upper.above = true, true
		}
	}
	return layers
}
