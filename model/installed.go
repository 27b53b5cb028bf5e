package model

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/otnplan/otnplan/graphs"
)

// The range of a Metric. It counts to three decimals.
const (
	MinMetric = 1e-3
	MaxMetric = 1 << 32
)

// Installed is a lightpath in service. A plan has it under the same id, and chooses its role and all that is left out.
// The fields are those of Lightpath.
type Installed struct {
	ID            string   `json:"id"`
	Route         []string `json:"route"`
	Protection    []string `json:"protection,omitempty"`
	Via           []string `json:"via,omitempty"`
	ProtectionVia []string `json:"protection_via,omitempty"`
	Rate          string   `json:"rate,omitempty"`
	// Channels that are given are lit today, so they are not held to the rate's reach.
	Channels           []LitChannel `json:"channels,omitempty"`
	ProtectionChannels []LitChannel `json:"protection_channels,omitempty"`
	// Metric is its cost to the IGP, in both directions. Zero means 1.
	Metric float64 `json:"metric,omitempty"`
}

// LitChannel is a Channel whose slot may be left to the plan.
type LitChannel struct {
	To   string `json:"to"`
	Slot *int   `json:"slot,omitempty"`
}

// Built returns the plan's lightpaths as installed ones. Those that were installed before keep their metrics.
func (p *Plan) Built() []Installed {
	if p == nil {
		return nil
	}
	metrics := map[string]float64{}
	for _, l := range p.Instance.WithDefaults().Installed {
		metrics[l.ID] = l.Metric
	}
	lit := func(channels []Channel) (list []LitChannel) {
		for _, c := range channels {
			list = append(list, LitChannel{To: c.To, Slot: new(c.Slot)})
		}
		return list
	}
	built := make([]Installed, len(p.Lightpaths))
	for k, l := range p.Lightpaths {
		built[k] = Installed{
			ID: l.ID, Rate: l.Rate, Metric: metrics[l.ID],
			Route: slices.Clone(l.Route), Via: slices.Clone(l.Via), Channels: lit(l.Channels),
			Protection: slices.Clone(l.Protection), ProtectionVia: slices.Clone(l.ProtectionVia), ProtectionChannels: lit(l.ProtectionChannels),
		}
	}
	return built
}

// asset is an installed lightpath with its names resolved.
type asset struct {
	route, backup graphs.Path
	// rate is -1 if it is left to the plan.
	rate int
}

// litSlots is a channel of an installed lightpath's route, on one link.
type litSlots struct{ owner, first, end int }

func (n *network) indexInstalled() error {
	if len(n.Installed) > MaxLSPs {
		return fault("installed", "%d lightpaths are more than the limit of %d", len(n.Installed), MaxLSPs)
	}
	n.installed, n.assets = make(map[string]int, len(n.Installed)), make([]asset, len(n.Installed))
	seen, lit := newMarks(len(n.Nodes)), make([][]litSlots, len(n.Links))
	for k, l := range n.Installed {
		err := register(n.installed, "installed", k, l.ID)
		if err != nil {
			return err
		}
		err = n.resolvePaths(k, seen)
		if err == nil {
			err = n.resolveOptics(k, lit)
		}
		if err == nil && l.Metric != 0 && !(l.Metric >= MinMetric && l.Metric <= MaxMetric) {
			err = fmt.Errorf("its metric is %v; it must be from %v to %.0f", l.Metric, MinMetric, float64(MaxMetric))
		}
		if err != nil {
			return fault(item("installed", k, ""), "lightpath %q: %v", l.ID, err)
		}
	}
	return n.checkLitSlots(lit)
}

func (n *network) resolvePaths(k int, seen *marks) (err error) {
	l, resolved := &n.Installed[k], &n.assets[k]
	resolved.route, err = n.route(l.Route, l.Via, seen)
	if err == nil && len(l.Protection) > 0 {
		resolved.backup, err = n.backup(resolved.route, l.Protection, l.ProtectionVia, seen)
	}
	return err
}

// resolveOptics checks the rate and the channels, and enters the slots of the route in lit.
func (n *network) resolveOptics(k int, lit [][]litSlots) (err error) {
	l, resolved := &n.Installed[k], &n.assets[k]
	resolved.rate = -1
	switch {
	case len(l.ProtectionChannels) > 0 && len(l.Protection) == 0:
		return errors.New("it has protection channels, but no protection lightpath")
	case n.Optics == nil && (l.Rate != "" || len(l.Channels)+len(l.ProtectionChannels) > 0):
		return errors.New("it has a rate or channels, but the instance has no optics")
	case n.Optics == nil:
		return nil
	}
	for _, e := range slices.Concat(resolved.route.Edges, resolved.backup.Edges) {
		if n.Links[e].Reserved != nil && n.Optics.OpenSlots(n.Links[e]) == 0 {
			return fmt.Errorf("it crosses link %s, whose reserved slots leave room for no channel", n.Links[e].Name())
		}
	}
	width := slices.MinFunc(n.Optics.Rates, func(x, y Rate) int { return x.Slots - y.Slots }).Slots
	if l.Rate != "" {
		resolved.rate, err = n.Optics.rateNamed(l.Rate)
		width = n.Optics.Rates[resolved.rate].Slots
	}
	if err != nil {
		return err
	}
	err = n.checkLit(resolved.route, l.Channels, width, func(e, slot int) { lit[e] = append(lit[e], litSlots{k, slot, slot + width}) })
	if err != nil {
		return fmt.Errorf("its route %w", err)
	}
	// Whether protection channels may overlap others depends on the scheme.
	err = n.checkLit(resolved.backup, l.ProtectionChannels, width, func(int, int) {})
	if err != nil {
		return fmt.Errorf("its protection lightpath %w", err)
	}
	return nil
}

// checkLit holds channels, if there are any, to their path and to the band. It passes on each link with its first slot there.
func (n *network) checkLit(path graphs.Path, channels []LitChannel, width int, take func(e, slot int)) error {
	start := 0
	for _, c := range channels {
		hops, err := n.hopsTo(path, start, c.To)
		if err == nil && c.Slot != nil {
			err = n.checkSlots(Channel{To: c.To, Slot: *c.Slot}, width, path.Edges[start:start+hops])
		}
		if err != nil {
			return err
		}
		for i := 0; c.Slot != nil && i < hops; i++ {
			take(path.Edges[start+i], *c.Slot)
		}
		start += hops
	}
	if len(channels) > 0 && start < len(path.Edges) {
		return errShortChannels
	}
	return nil
}

// checkLitSlots blames the later of two lightpaths that overlap.
func (n *network) checkLitSlots(lit [][]litSlots) error {
	for e, channels := range lit {
		slices.SortStableFunc(channels, func(x, y litSlots) int { return cmp.Compare(x.first, y.first) })
		for i := 1; i < len(channels); i++ {
			lower, upper := channels[i-1], channels[i]
			if upper.first >= lower.end {
				continue
			}
			earlier, later := min(lower.owner, upper.owner), max(lower.owner, upper.owner)
			return fault(item("installed", later, ""), "lightpaths %q and %q are both lit in slot %d of link %s",
				n.Installed[earlier].ID, n.Installed[later].ID, upper.first, n.Links[e].Name())
		}
	}
	return nil
}

// checkInstalled makes sure that the plan has every installed lightpath, as it is given.
func (a *Audit) checkInstalled() error {
	for k, given := range a.net.Installed {
		lp, kept := a.lightpathIndex[given.ID]
		if !kept {
			return invalid("installed lightpath %q is missing", given.ID)
		}
		l, c, was := &a.plan.Lightpaths[lp], &a.lightpaths[lp], a.net.assets[k]
		changed := ""
		switch {
		case !samePath(was.route, c.route):
			changed = "route"
		case len(given.Protection) > 0 && !samePath(was.backup, c.backup):
			changed = "protection lightpath"
		case given.Rate != "" && given.Rate != l.Rate:
			changed = "rate"
		case !keepsChannels(given.Channels, l.Channels) || !keepsChannels(given.ProtectionChannels, l.ProtectionChannels):
			changed = "channels"
		default:
			continue
		}
		return invalid("installed lightpath %q has changed its %s", given.ID, changed)
	}
	return nil
}

func samePath(x, y graphs.Path) bool {
	return slices.Equal(x.Nodes, y.Nodes) && slices.Equal(x.Edges, y.Edges)
}

func keepsChannels(given []LitChannel, channels []Channel) bool {
	return len(given) == 0 || slices.EqualFunc(given, channels, func(was LitChannel, c Channel) bool {
		return was.To == c.To && (was.Slot == nil || *was.Slot == c.Slot)
	})
}

// given returns the installed lightpath of an id, or the zero one.
func (n *network) given(id string) Installed {
	k, installed := n.installed[id]
	if !installed {
		return Installed{}
	}
	return n.Installed[k]
}

// IsInstalled reports whether the plan's lightpath k is one of the instance's.
func (a *Audit) IsInstalled(k int) bool {
	if a == nil || k < 0 || k >= len(a.lightpaths) {
		return false
	}
	_, installed := a.net.installed[a.plan.Lightpaths[k].ID]
	return installed
}

// IsEmpty reports whether no route takes the plan's lightpath k.
func (a *Audit) IsEmpty(k int) bool {
	return a != nil && k >= 0 && k < len(a.lightpaths) && len(a.lightpaths[k].carried)+len(a.lightpaths[k].protects) == 0
}
