package gnpyout

import (
	"fmt"
	"slices"

	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/model"
)

type services struct {
	Requests []request `json:"path-request"`
}

type request struct {
	ID            string      `json:"request-id"`
	Source        string      `json:"source"`
	Destination   string      `json:"destination"`
	SourcePort    string      `json:"src-tp-id"`
	TargetPort    string      `json:"dst-tp-id"`
	Bidirectional bool        `json:"bidirectional"`
	Constraints   constraints `json:"path-constraints"`
	Route         route       `json:"explicit-route-objects"`
}

type constraints struct {
	Bandwidth bandwidth `json:"te-bandwidth"`
}

type bandwidth struct {
	Technology string  `json:"technology"`
	Variety    string  `json:"trx_type"`
	Mode       string  `json:"trx_mode"`
	Slots      []slot  `json:"effective-freq-slot"`
	Spacing    float64 `json:"spacing"`
	BitRate    float64 `json:"path_bandwidth"`
}

type slot struct {
	N int `json:"N"`
	M int `json:"M"`
}

type route struct {
	Hops []hop `json:"route-object-include-exclude"`
}

type hop struct {
	Usage   string  `json:"explicit-route-usage"`
	Index   int     `json:"index"`
	Element hopNode `json:"num-unnum-hop"`
}

type hopNode struct {
	UID  string `json:"node-id"`
	Port string `json:"link-tp-id"`
	Type string `json:"hop-type"`
}

// cell is a slot between two nodes. GNPy does not tell the ways back of parallel links apart.
type cell struct {
	ends [2]string
	slot int
}

// services returns a request for each channel, in as few lists as first fit needs to keep overlapping ones apart.
func (x *exporter) services() []services {
	rounds, taken := []services{{Requests: []request{}}}, []map[cell]bool{{}}
	number := 0
	for i, c := range x.audit.Channels {
		number++
		if i == 0 || x.audit.Channels[i-1].Lightpath != c.Lightpath || x.audit.Channels[i-1].Protection != c.Protection {
			number = 1
		}
		cells := x.cellsOf(c)
		k := slices.IndexFunc(taken, func(used map[cell]bool) bool {
			return !slices.ContainsFunc(cells, func(c cell) bool { return used[c] })
		})
		if k < 0 {
			k, rounds, taken = len(rounds), append(rounds, services{}), append(taken, map[cell]bool{})
		}
		for _, c := range cells {
			taken[k][c] = true
		}
		rounds[k].Requests = append(rounds[k].Requests, x.request(c, number))
	}
	return rounds
}

func (x *exporter) cellsOf(c model.ChannelUse) (cells []cell) {
	for _, e := range c.Links {
		for slot := range c.Slots {
			cells = append(cells, cell{raw.LinkKey(x.Links[e].A, x.Links[e].B), c.Slot + slot})
		}
	}
	return cells
}

// request pins a channel, which has a number along its path, to its mode, its slots and its fibres.
func (x *exporter) request(c model.ChannelUse, number int) request {
	rate, frequency := x.Optics.Rates[c.Rate], x.Optics.Frequency(c.Slot, c.Slots)
	variety, format := modeOf(rate)
	at, path := x.Nodes[c.From].ID, "route"
	if c.Protection {
		path = "protection"
	}
	from, to := transceiverAt(at), transceiverAt(x.Nodes[c.To].ID)
	r := request{
		ID: fmt.Sprintf("%s %s %d", x.plan.Lightpaths[c.Lightpath].ID, path, number), Source: from, Destination: to, SourcePort: from, TargetPort: to, Bidirectional: true,
		Constraints: constraints{bandwidth{"flexi-grid", variety, format, []slot{slot(frequency)}, frequency.WidthGHz() * 1e9, rate.Gbps * 1e9}},
	}
	for _, e := range c.Links {
		ends := [2]string{x.Links[e].A, x.Links[e].B}
		side := slices.Index(ends[:], at)
		for _, uid := range x.fibres[e][side] {
			r.Route.Hops = append(r.Route.Hops, hop{"route-include-ero", len(r.Route.Hops), hopNode{uid, "line", "STRICT"}})
		}
		at = ends[1-side]
	}
	return r
}
