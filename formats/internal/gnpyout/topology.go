package gnpyout

import (
	"cmp"
	"fmt"

	"github.com/otnplan/otnplan/model"
)

type topology struct {
	Name        string       `json:"network_name,omitempty"`
	Elements    []element    `json:"elements"`
	Connections []connection `json:"connections"`
}

type element struct {
	UID         string       `json:"uid"`
	Type        string       `json:"type"`
	Variety     string       `json:"type_variety,omitempty"`
	Params      *params      `json:"params,omitempty"`
	Operational *operational `json:"operational,omitempty"`
	Metadata    *metadata    `json:"metadata,omitempty"`
}

// params are those of a fibre, of a splice or of a ROADM.
type params struct {
	Length      float64            `json:"length,omitempty"`
	LengthUnits string             `json:"length_units,omitempty"`
	LossCoef    float64            `json:"loss_coef,omitempty"`
	ConIn       *float64           `json:"con_in,omitempty"`
	ConOut      *float64           `json:"con_out,omitempty"`
	AttIn       float64            `json:"att_in,omitempty"`
	Loss        *float64           `json:"loss,omitempty"`
	PowerByUID  map[string]float64 `json:"per_degree_pch_out_db,omitempty"`
}

type operational struct {
	Gain   *float64 `json:"gain_target"`
	DeltaP *float64 `json:"delta_p"`
	Tilt   float64  `json:"tilt_target"`
	OutVOA float64  `json:"out_voa"`
}

type metadata struct {
	Location location `json:"location"`
}

type location struct {
	City      string   `json:"city"`
	Latitude  *float64 `json:"latitude,omitempty"`
	Longitude *float64 `json:"longitude,omitempty"`
}

type connection struct {
	From string `json:"from_node"`
	To   string `json:"to_node"`
}

func roadmAt(node string) string { return "roadm " + node }

func transceiverAt(node string) string { return "trx " + node }

// topology lists every span, since GNPy would rename a fibre that it splits. It leaves to GNPy the amplifiers that are not given.
func (x *exporter) topology() topology {
	t, powers := topology{Name: x.Name}, map[string]map[string]float64{}
	x.fibres = make([][2][]string, len(x.Links))
	for e, link := range x.Links {
		ends := [2]string{link.A, link.B}
		for side, parts := range x.line.Directions(link) {
			from, to := ends[side], ends[1-side]
			var power *float64
			if parts[0].Kind == model.ROADM {
				power, parts = parts[0].PowerDB, parts[1:]
			}
			if power != nil && parts[0].Kind == model.Fibre { // the power is set by the name of what follows the ROADM
				parts = append([]model.Part{{Kind: model.Amplifier}}, parts...)
			}
			chain := x.chain(parts, fmt.Sprintf("%s > %s, link %d", from, to, e+1))
			x.fibres[e][side] = t.connect(roadmAt(from), chain, roadmAt(to))
			if power != nil && powers[from] == nil {
				powers[from] = map[string]float64{}
			}
			if power != nil {
				powers[from][chain[0].UID] = *power
			}
		}
	}
	for _, node := range x.Nodes {
		place := &metadata{location{node.ID, node.Lat, node.Lon}}
		roadm := element{UID: roadmAt(node.ID), Type: "Roadm", Metadata: place}
		if powers[node.ID] != nil {
			roadm.Params = &params{PowerByUID: powers[node.ID]}
		}
		t.Elements = append(t.Elements, roadm)
		t.connect(roadm.UID, []element{{UID: transceiverAt(node.ID), Type: "Transceiver", Metadata: place}}, roadm.UID)
	}
	return t
}

// chain returns the elements of one direction of a link.
func (x *exporter) chain(parts []model.Part, name string) []element {
	chain := make([]element, len(parts))
	for i, part := range parts {
		el := element{UID: fmt.Sprintf("%s %d (%s)", part.Kind, i+1, name)}
		switch part.Kind {
		case model.Fibre:
			el.Type, el.Variety = "Fiber", part.Type
			el.Params = &params{Length: part.Km, LengthUnits: "km", LossCoef: part.DBPerKm, ConIn: part.InDB, ConOut: new(*part.OutDB + part.LossDB), AttIn: part.PadDB}
		case model.Amplifier:
			el.Type, el.Variety = "Edfa", cmp.Or(x.line.Amplifier(part.Type), &model.AmplifierType{}).ID
			el.Operational = &operational{Gain: part.GainDB, DeltaP: part.PowerDB, OutVOA: part.LossDB}
		default:
			el.Type, el.Params = "Fused", &params{Loss: &part.LossDB}
		}
		chain[i] = el
	}
	return chain
}

// connect adds some elements in a row between two others, and returns the uids of the fibres among them.
func (t *topology) connect(from string, chain []element, to string) (fibres []string) {
	for _, el := range chain {
		t.Connections, from = append(t.Connections, connection{from, el.UID}), el.UID
		if el.Type == "Fiber" {
			fibres = append(fibres, el.UID)
		}
	}
	t.Elements, t.Connections = append(t.Elements, chain...), append(t.Connections, connection{from, to})
	return fibres
}
