package model

import (
	"fmt"
	"math"
	"strconv"

	"github.com/otnplan/otnplan/internal/load"
)

// addLoad saturates, so that no overload can wrap around and look small.
func addLoad(sum, more load.Units) load.Units { return min(sum+more, math.MaxInt64/2) }

// bandwidthOf adds up that of some LSPs.
func (a *Audit) bandwidthOf(lsps []int32) (sum load.Units) {
	for _, i := range lsps {
		sum = addLoad(sum, a.flows[i].bandwidth)
	}
	return sum
}

func (a *Audit) checkLoads() error {
	a.LoadGbps, a.ReservedGbps = make([]float64, len(a.lightpaths)), make([]float64, len(a.lightpaths))
	for lp := range a.lightpaths {
		c := &a.lightpaths[lp]
		if a.plan.Sharing != Shared {
			c.reserved = a.bandwidthOf(c.protects)
		}
		working, capacity := a.bandwidthOf(c.carried), a.net.Limits.Usable(a.CapacityGbps(lp))
		total := addLoad(working, c.reserved)
		a.LoadGbps[lp], a.ReservedGbps[lp] = tidy(a.scale.Gbps(total)), tidy(a.scale.Gbps(c.reserved))
		c.free = a.scale.Holds(capacity) - working
		if c.reserved <= c.free {
			continue
		}
		limit := fmt.Sprintf("its capacity of %v", capacity)
		if capacity < a.CapacityGbps(lp) {
			limit = fmt.Sprintf("the %v that max_fill allows", capacity)
		}
		return invalid("lightpath %q carries %v Gbps, above %s", a.plan.Lightpaths[lp].ID, a.scale.Gbps(total), limit)
	}
	return nil
}

// WorkingGbps returns the traffic of the working routes on the plan's lightpath k.
func (a *Audit) WorkingGbps(k int) float64 {
	if a == nil || k < 0 || k >= len(a.lightpaths) {
		return 0
	}
	return tidy(a.scale.Gbps(a.bandwidthOf(a.lightpaths[k].carried)))
}

// CapacityGbps returns that of the plan's lightpath k: C, or that of its rate.
func (a *Audit) CapacityGbps(k int) float64 {
	switch {
	case a == nil || k < 0 || k >= len(a.lightpaths):
		return 0
	case a.net.Optics == nil:
		return a.net.CapacityGbps
	}
	return a.net.Optics.Rates[a.lightpaths[k].rate].Gbps
}

// count finds the equipment and its cost.
func (a *Audit) count() error {
	for _, c := range a.lightpaths {
		copies := 1
		if c.protected() {
			copies++
			a.Protection++
		}
		a.Nodes[c.a].IPInterfaces += copies
		a.Nodes[c.b].IPInterfaces += copies
		switch c.role {
		case Working:
			a.Working++
		case Spare:
			a.Spare++
		case MixedRole:
			a.Mixed++
		}
		for _, e := range c.route.Edges {
			if c.role == Spare {
				a.Links[e].Spare++
			} else {
				a.Links[e].Working++
			}
		}
		for _, e := range c.backup.Edges {
			if a.plan.Sharing != Shared {
				a.Links[e].Protection++
			}
		}
	}
	for e := range a.Links {
		use := &a.Links[e]
		use.Wavelengths = a.rules.Wavelengths(use.Working, use.Spare, use.Protection, use.Clash)
		a.Cost.Wavelengths += use.Wavelengths
		if use.Wavelengths > 0 {
			a.Parts.Rent += a.net.Links[e].Rent
		}
	}
	a.Cost.Rent = tidy(a.Parts.Rent)
	a.Cost.Lightpaths = a.Working + a.Spare + a.Mixed + a.Protection
	if a.net.Optics == nil {
		a.countOpaque()
	} else {
		a.countOptics()
	}
	for v := range a.Nodes {
		use := &a.Nodes[v]
		use.OXCPorts = use.IPInterfaces + use.Transponders
		a.Cost.TransitGbps += use.TransitGbps
		use.TransitGbps = tidy(use.TransitGbps)
	}
	a.Cost.TransitGbps = tidy(a.Cost.TransitGbps)
	a.Parts.Transit = a.net.UnitCosts().Total(a.Cost.TransitGbps, 0, 0)
	a.Cost.Total = tidy(a.Parts.Total())
	return nil
}

// countOpaque gives every wavelength a transponder at both ends of its link, as the paper does.
func (a *Audit) countOpaque() {
	for e, use := range a.Links {
		u, v := a.net.graph.Ends(e)
		a.Nodes[u].Transponders += use.Wavelengths
		a.Nodes[v].Transponders += use.Wavelengths
	}
	unit := a.net.UnitCosts()
	a.Parts.Lightpaths, a.Parts.Optical = unit.Total(0, a.Cost.Lightpaths, 0), unit.Total(0, 0, a.Cost.Wavelengths)
}

// tidy drops the noise that summing leaves in a float's last digits.
func tidy(x float64) float64 {
	rounded, err := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 13, 64), 64)
	if err != nil {
		return x
	}
	return rounded
}

func (a *Audit) checkLimits() error {
	n := a.net
	if q := n.Limits.LightpathsPerPair; q > 0 {
		type bundle struct {
			role Role
			a, b int
		}
		size := map[bundle]int{}
		for _, c := range a.lightpaths {
			key := bundle{c.role, min(c.a, c.b), max(c.a, c.b)}
			if size[key]++; size[key] > q {
				return invalid("lightpaths_per_pair is %d, but more %s lightpaths join %s and %s", q, c.role, n.Nodes[c.a].ID, n.Nodes[c.b].ID)
			}
		}
	}
	for v, use := range a.Nodes {
		if t := n.Limits.InterfacesPerRouter; t > 0 && use.IPInterfaces > t {
			return invalid("interfaces_per_router is %d, but router %s has %d", t, n.Nodes[v].ID, use.IPInterfaces)
		}
	}
	for e, use := range a.Links {
		if w := n.Limits.WavelengthsPerLink; w > 0 && use.Wavelengths > w {
			return invalid("wavelengths_per_link is %d, but %s needs %d", w, a.failure(n.linkEvent(e)), use.Wavelengths)
		}
	}
	return nil
}
