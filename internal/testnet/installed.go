package testnet

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"github.com/otnplan/otnplan/model"
)

// Install adds lightpaths over routes such as "A-B A-B-C", which are named old1, old2 and so on.
func Install(in *model.Instance, routes string) {
	for route := range strings.FieldsSeq(routes) {
		in.Installed = append(in.Installed, model.Installed{ID: "old" + strconv.Itoa(len(in.Installed)+1), Route: strings.Split(route, "-")})
	}
}

// AddInstalled tries to install so many random lightpaths, of which some have a protection lightpath if protected is set.
// With optics some have a legacy rate, some leave their rate or their slots open, and some are lit beyond their reach.
func AddInstalled(rng *rand.Rand, in *model.Instance, count int, protected bool) {
	if in.Optics != nil {
		old := model.Rate{ID: "old", Gbps: []float64{3, 12, 20}[rng.IntN(3)], ReachKm: 260, Slots: 1, Transponder: 1, IPInterface: float64(rng.IntN(20)), Legacy: true}
		in.Optics.Rates = append(in.Optics.Rates, old)
	}
	for k := range count {
		l := model.Installed{ID: "old" + strconv.Itoa(k)}
		l.Route, l.Via = walk(rng, in, in.Nodes[rng.IntN(len(in.Nodes))].ID, 1+rng.IntN(3), nil)
		if protected && rng.IntN(2) == 0 {
			l.Protection, l.ProtectionVia = walk(rng, in, l.Route[len(l.Route)-1], len(in.Nodes), l.Route)
		}
		if in.Optics != nil {
			light(rng, in.Optics, &l)
		}
		in.Installed = append(in.Installed, l)
		if in.Validate() != nil {
			in.Installed = in.Installed[:len(in.Installed)-1]
		}
	}
}

// walk takes up to so many random links. It keeps off another route, and ends if it comes to where that begins.
func walk(rng *rand.Rand, in *model.Instance, from string, links int, other []string) (nodes, via []string) {
	nodes = []string{from}
	for _, e := range slices.Concat(rng.Perm(len(in.Links)), rng.Perm(len(in.Links)), rng.Perm(len(in.Links))) {
		link, at := in.Links[e], nodes[len(nodes)-1]
		if link.B == at {
			link.A, link.B = link.B, link.A
		}
		switch {
		case len(nodes) > links || (other != nil && at == other[0]):
			return nodes, via
		case link.A != at || slices.Contains(nodes, link.B) || slices.Index(other, link.B) > 0:
			continue
		case link.ID != "":
			via = append(via, link.ID)
		}
		nodes = append(nodes, link.B)
	}
	return nodes, via
}

func light(rng *rand.Rand, optics *model.Optics, l *model.Installed) {
	if rng.IntN(6) == 0 {
		return
	}
	l.Rate = optics.Rates[rng.IntN(len(optics.Rates))].ID
	for i := 1; i < len(l.Route); i++ {
		channel := model.LitChannel{To: l.Route[i]}
		if rng.IntN(2) == 0 {
			channel.Slot = new(rng.IntN(min(optics.Slots, 30)))
		}
		if i == len(l.Route)-1 || rng.IntN(2) == 0 {
			l.Channels = append(l.Channels, channel)
		}
	}
	if rng.IntN(3) == 0 {
		l.Channels = nil
	}
}
