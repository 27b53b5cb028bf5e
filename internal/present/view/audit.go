package view

import (
	"cmp"
	"math"
	"slices"

	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// Audit is what the map shows of one. Each lightpath has a shade, which stands for a range of utilisations.
type Audit struct {
	Network *Network `json:"network"`
	// Shades describes them, from the lowest to that above the limit.
	Shades     []string             `json:"shades"`
	Lightpaths []auditedLightpath   `json:"lightpaths"`
	Failures   ByFailure[auditCase] `json:"failures"`
}

type auditedLightpath struct {
	ID     string      `json:"id"`
	A      int         `json:"a"`
	B      int         `json:"b"`
	Normal utilisation `json:"normal"`
	Worst  utilisation `json:"worst"`
	// Cause names the failure that brings the worst.
	Cause string `json:"cause"`
}

type utilisation struct {
	Text  string `json:"text"`
	Shade int    `json:"shade"`
}

// auditCase is what one failure does.
type auditCase struct {
	LostGbps float64 `json:"lost_gbps"`
	Down     []int   `json:"down,omitempty"`
	// Changed pairs each lightpath that leaves its normal shade with the new one.
	Changed [][2]int `json:"changed,omitempty"`
	Busiest []busy   `json:"busiest"`
}

type busy struct {
	Lightpath int `json:"lightpath"`
	utilisation
}

// shadeLimits are the shares of the limit up to which each shade goes.
var shadeLimits = []float64{0.5, 0.8, 1, math.Inf(1)}

// auditor draws an audit.
type auditor struct {
	digest.IGP
	shown    *Audit
	position map[string]int // of a lightpath
	effects  map[model.Failure]model.IGPFailure
}

// NewAudit lays out an audit, with the failure of each link, node and risk group.
func NewAudit(a digest.IGP) (shown *Audit, err error) {
	shown = &Audit{Network: NewNetwork(a.Instance)}
	x := auditor{IGP: a, shown: shown, position: map[string]int{}, effects: map[model.Failure]model.IGPFailure{}}
	for _, share := range shadeLimits[:len(shadeLimits)-1] {
		shown.Shades = append(shown.Shades, "up to "+digest.Share(share*a.MaxFill))
	}
	shown.Shades = append(shown.Shades, "above")
	for _, f := range a.Failures {
		x.effects[f.Failure] = f
	}
	for k, l := range a.Lightpaths {
		x.position[l.ID] = k
		shown.Lightpaths = append(shown.Lightpaths, auditedLightpath{
			ID: text.Printable(l.ID), A: shown.Network.node[l.A], B: shown.Network.node[l.B],
			Normal: x.describe(l.Utilisation), Worst: x.describe(l.WorstUtilisation), Cause: text.Printable(digest.Cause(l)),
		})
	}
	shown.Failures, err = eachFailure(a.Instance, x.replay, model.LinkFailure, model.NodeFailure, model.GroupFailure)
	return shown, err
}

func (x auditor) shade(fraction float64) int {
	return slices.IndexFunc(shadeLimits, func(share float64) bool { return fraction <= share*x.MaxFill })
}

func (x auditor) describe(fraction float64) utilisation {
	return utilisation{digest.Share(fraction), x.shade(fraction)}
}

func (x auditor) replay(f model.Failure) (auditCase, error) {
	const listed = 8
	effect := x.effects[f]
	c := auditCase{LostGbps: effect.LostGbps, Down: positionsOf(effect.Down, x.position)}
	fractions, err := x.Under(f)
	if err != nil {
		return c, err
	}
	order := make([]int, len(fractions))
	for k, fraction := range fractions {
		order[k] = k
		if x.shade(fraction) != x.shown.Lightpaths[k].Normal.Shade {
			c.Changed = append(c.Changed, [2]int{k, x.shade(fraction)})
		}
	}
	slices.SortStableFunc(order, func(j, k int) int { return cmp.Compare(fractions[k], fractions[j]) })
	for _, k := range order[:min(listed, len(order))] {
		c.Busiest = append(c.Busiest, busy{k, x.describe(fractions[k])})
	}
	return c, nil
}
