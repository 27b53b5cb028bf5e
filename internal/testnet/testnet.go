// Package testnet builds small instances for tests.
package testnet

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"github.com/otnplan/otnplan/model"
)

// Parse builds an instance from links such as "A-B B-C" and LSPs such as
// "A-C:4", which are named l1, l2 and so on. It panics on a malformed one.
func Parse(links, lsps string) *model.Instance {
	in := &model.Instance{Name: "test"}
	ends := func(s string) (string, string) {
		a, b, _ := strings.Cut(s, "-")
		for _, id := range []string{a, b} {
			if !slices.ContainsFunc(in.Nodes, func(n model.Node) bool { return n.ID == id }) {
				in.Nodes = append(in.Nodes, model.Node{ID: id})
			}
		}
		return a, b
	}
	for link := range strings.FieldsSeq(links) {
		a, b := ends(link)
		in.Links = append(in.Links, model.Link{A: a, B: b})
	}
	for i, lsp := range strings.Fields(lsps) {
		pair, size, _ := strings.Cut(lsp, ":")
		gbps, err := strconv.ParseFloat(size, 64)
		if err != nil {
			panic(err)
		}
		a, b := ends(pair)
		in.LSPs = append(in.LSPs, model.LSP{ID: "l" + strconv.Itoa(i+1), A: a, B: b, Gbps: gbps})
	}
	return in.WithDefaults()
}

// Group adds a risk group of links such as "A-B B-C".
func Group(in *model.Instance, id, links string) {
	group := model.RiskGroup{ID: id}
	for link := range strings.FieldsSeq(links) {
		a, b, _ := strings.Cut(link, "-")
		group.Links = append(group.Links, [2]string{a, b})
	}
	in.RiskGroups = append(in.RiskGroups, group)
}

// Random returns a ring with up to that many chords, random LSPs and one of the price presets.
func Random(rng *rand.Rand, nodes, chords, lsps int) *model.Instance {
	var links, flows []string
	for v := range nodes {
		links = append(links, fmt.Sprintf("n%d-n%d", min(v, (v+1)%nodes), max(v, (v+1)%nodes)))
	}
	pair := func() string {
		order := rng.Perm(nodes)
		return fmt.Sprintf("n%d-n%d", min(order[0], order[1]), max(order[0], order[1]))
	}
	for range chords {
		if link := pair(); !slices.Contains(links, link) {
			links = append(links, link)
		}
	}
	for range lsps {
		flows = append(flows, fmt.Sprintf("%s:%v", pair(), []float64{0.5, 1, 2, 2, 3, 4, 6}[rng.IntN(7)]))
	}
	in := Parse(strings.Join(links, " "), strings.Join(flows, " "))
	in.Prices = []model.Prices{model.CR1(), model.CR1(), model.CR2(), model.CR3()}[rng.IntN(4)]
	return in
}

// AddGroups adds risk groups of two random links each.
func AddGroups(rng *rand.Rand, in *model.Instance, count int) {
	for k := range count {
		x, y := in.Links[rng.IntN(len(in.Links))], in.Links[rng.IntN(len(in.Links))]
		Group(in, "g"+strconv.Itoa(k), x.A+"-"+x.B+" "+y.A+"-"+y.B)
	}
}

// AddOptics gives the links lengths, and the instance three rates with a band of so many slots. Some links are beyond the reach of the highest.
func AddOptics(rng *rand.Rand, in *model.Instance, slots int) {
	for e := range in.Links {
		in.Links[e].Km = []float64{40, 75.5, 100, 100, 180, 260}[rng.IntN(6)]
	}
	price := func(most int) float64 { return float64(1+rng.IntN(2*most)) / 2 }
	in.Optics = &model.Optics{Slots: slots, SlotKmPrice: 0.001 * float64(rng.IntN(3)), Rates: []model.Rate{
		{ID: "low", Gbps: 4, ReachKm: 400, Slots: 1, Transponder: price(2), IPInterface: price(3), OXCPort: 0.5},
		{ID: "middle", Gbps: 10, ReachKm: []float64{200, 300, 300}[rng.IntN(3)], Slots: 2, Transponder: price(4), IPInterface: price(8), OXCPort: 0.5},
		{ID: "high", Gbps: 16, ReachKm: 100, Slots: 3, Transponder: price(4), IPInterface: price(10)},
	}}
}

// AddSignal holds the rates of AddOptics to a signal quality: some in place of their length, and some beside it.
// A long link may be quiet and a short one noisy, so that no rate need cross all that another does.
func AddSignal(rng *rand.Rand, in *model.Instance) {
	for e := range in.Links {
		in.Links[e].GSNRdB = []float64{16, 20, 22.5, 25, 25, 28}[rng.IntN(6)]
	}
	in.Optics.AddDropGSNRdB, in.Optics.MarginDB = []float64{0, 35}[rng.IntN(2)], float64(rng.IntN(2))
	for k, threshold := range []float64{14, 18, 22} {
		rate := &in.Optics.Rates[k]
		switch rng.IntN(4) {
		case 0:
		case 1:
			rate.MinGSNRdB = threshold
		default:
			rate.MinGSNRdB, rate.ReachKm = threshold, 0
		}
	}
}

// AddReserved takes some low slots on about half of the links, and now and then all.
func AddReserved(rng *rand.Rand, in *model.Instance) {
	for e := range in.Links {
		var ranges model.SlotRanges
		for range 2 * rng.IntN(2) {
			first := rng.IntN(min(in.Optics.Slots, 12))
			ranges = append(ranges, [2]int{first, first + rng.IntN(4)})
		}
		if rng.IntN(10) == 0 {
			ranges = append(ranges, [2]int{0, in.Optics.Slots - 1})
		}
		if ranges != nil {
			in.Links[e].Reserved = &ranges
		}
	}
}

// AddParallels doubles some random links, and gives every link an id.
func AddParallels(rng *rand.Rand, in *model.Instance, count int) {
	for range count {
		in.Links = append(in.Links, in.Links[rng.IntN(len(in.Links))])
	}
	for e := range in.Links {
		in.Links[e].ID = "e" + strconv.Itoa(e)
	}
}

// AddSites takes the router from each node at which no LSP ends.
func AddSites(in *model.Instance) {
	for v, node := range in.Nodes {
		in.Nodes[v].OpticalOnly = !slices.ContainsFunc(in.LSPs, func(l model.LSP) bool { return l.A == node.ID || l.B == node.ID })
	}
}

// AddClasses gives the links lengths if they have none, and most LSPs one of a few classes. Only if timed do those limit delay.
func AddClasses(rng *rand.Rand, in *model.Instance, timed bool) {
	for e := range in.Links {
		in.Links[e].Km = cmp.Or(in.Links[e].Km, float64(50+50*rng.IntN(5)))
	}
	in.Classes = []model.Class{{ID: "bulk", Unprotected: true}, {ID: "gold"}, {ID: "shy", Unprotected: rng.IntN(3) == 0}}
	if rng.IntN(2) == 0 {
		in.Classes[2].Avoid = []string{in.Nodes[rng.IntN(len(in.Nodes))].ID}
	}
	ms := func(least, most float64) float64 {
		return float64(rng.IntN(2)) * (least + (most-least)*rng.Float64()) * float64(len(in.Nodes)) * 150 * model.MsPerKm
	}
	for k := 0; timed && k < len(in.Classes); k++ {
		class := &in.Classes[k]
		class.MaxMs, class.MaxExtraMs, class.MaxFailedMs = ms(0.3, 1), ms(0, 0.2), ms(0.6, 1.3)
	}
	for i := range in.LSPs {
		in.LSPs[i].Class = []string{"", "bulk", "gold", "shy"}[rng.IntN(4)]
	}
	in.Limits.MaxFill = []float64{0, 0, 0.6, 0.9}[rng.IntN(4)]
}

// AvoidLink puts the first LSP in a class that avoids a random link.
func AvoidLink(rng *rand.Rand, in *model.Instance) {
	link := in.Links[rng.IntN(len(in.Links))]
	in.Classes = append(in.Classes, model.Class{ID: "wary", AvoidLinks: [][2]string{{link.B, link.A}}})
	in.LSPs[0].Class = "wary"
}

// SmallFlows returns a sparse network whose LSPs each fill a few hundredths of a lightpath.
func SmallFlows(rng *rand.Rand, nodes, lsps int) *model.Instance {
	in := Random(rng, nodes, nodes/2, lsps)
	for i := range in.LSPs {
		in.LSPs[i].Gbps = 0.02 + 0.4*rng.Float64()
	}
	return in
}

// Schemes lists the paper's five and mixed.
func Schemes() []model.Scheme { return append(model.Schemes(), model.Mixed) }

// AddRents puts about half the links up for rent.
func AddRents(rng *rand.Rand, in *model.Instance) {
	for e := range in.Links {
		in.Links[e].Rent = []float64{0, 0, 0, 2.5, 20, 100}[rng.IntN(6)]
	}
}
