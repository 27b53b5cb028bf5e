package model

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/otnplan/otnplan/graphs"
)

// ChannelUse is a channel of a plan, with its names resolved to positions in the plan and its instance.
type ChannelUse struct {
	Lightpath int
	// Protection is set if it belongs to the lightpath's protection lightpath.
	Protection bool
	Rate       int
	From, To   int
	Links      []int
	Km         float64
	// Slot is the lowest of its Slots.
	Slot, Slots int
	// GSNRdB is 0 unless the rate has a MinGSNRdB. SpareDB is what it then has beyond Optics.NeededDB.
	GSNRdB, SpareDB float64
}

// RateUse counts the equipment of one rate at a node.
type RateUse struct {
	// Transponders includes the two of each regenerator.
	IPInterfaces, Transponders, Regenerators int
}

// checkChannels resolves the rate and the channels of lightpath k.
func (a *Audit) checkChannels(k int) (err error) {
	lp, c, rates := a.plan.Lightpaths[k], &a.lightpaths[k], a.net.Optics.Rates
	c.rate, err = a.net.Optics.rateNamed(lp.Rate)
	if err != nil {
		return err
	}
	if rates[c.rate].Legacy && !a.IsInstalled(k) {
		return fmt.Errorf("its rate %q is no longer sold", lp.Rate)
	}
	given := a.net.given(lp.ID)
	own := ChannelUse{Lightpath: k, Rate: c.rate, Slots: rates[c.rate].Slots}
	if err := a.cut(own, c.route, lp.Channels, len(given.Channels) > 0); err != nil {
		return fmt.Errorf("its route %w", err)
	}
	if !c.protected() {
		return nil
	}
	own.Protection = true
	if err := a.cut(own, c.backup, lp.ProtectionChannels, len(given.ProtectionChannels) > 0); err != nil {
		return fmt.Errorf("its protection lightpath %w", err)
	}
	return nil
}

// cut adds the channels of one path. They are like use in all but their place. Those that are lit today are known to reach.
func (a *Audit) cut(use ChannelUse, path graphs.Path, channels []Channel, lit bool) error {
	n, start := a.net, 0
	rate := n.Optics.Rates[use.Rate]
	for _, channel := range channels {
		hops, err := n.hopsTo(path, start, channel.To)
		if err != nil {
			return err
		}
		use.From, use.To, use.Links = path.Nodes[start], path.Nodes[start+hops], path.Edges[start:start+hops:start+hops]
		stretch := n.stretch(use.Links)
		use.Km, use.Slot = stretch.Km, channel.Slot
		if rate.MinGSNRdB != 0 {
			use.GSNRdB = n.Optics.GSNRdB(stretch)
			use.SpareDB = use.GSNRdB - n.Optics.NeededDB(rate)
		}
		err = n.Optics.checkReach(rate, stretch, channel.To)
		if err != nil && !lit {
			return err
		}
		err = n.checkSlots(channel, use.Slots, use.Links)
		if err != nil && !a.asGiven {
			return err
		}
		a.Channels = append(a.Channels, use)
		start += hops
	}
	if start < len(path.Edges) {
		return errShortChannels
	}
	return nil
}

var errShortChannels = errors.New("has channels that stop short of its end")

// hopsTo counts the links of a channel that begins after so many of its path.
func (n *network) hopsTo(path graphs.Path, start int, to string) (int, error) {
	hops := 1 + slices.IndexFunc(path.Nodes[start+1:], func(v int) bool { return n.Nodes[v].ID == to })
	if hops == 0 {
		return 0, fmt.Errorf("has a channel to %q, which is not further along it", to)
	}
	return hops, nil
}

// checkSpectrum refuses channels that overlap where they may not, and counts each link's slots.
func (a *Audit) checkSpectrum() error {
	onLink := make([][]*ChannelUse, len(a.Links))
	for i := range a.Channels {
		if a.Channels[i].Slot == openSlot {
			continue
		}
		for _, e := range a.Channels[i].Links {
			onLink[e] = append(onLink[e], &a.Channels[i])
		}
	}
	for e, channels := range onLink {
		slices.SortStableFunc(channels, func(x, y *ChannelUse) int { return cmp.Compare(x.Slot, y.Slot) })
		use := &a.Links[e]
		for i, x := range channels {
			end := x.Slot + x.Slots
			use.Slots += max(0, end-max(x.Slot, use.Band))
			use.Band = max(use.Band, end)
			for _, y := range channels[i+1:] {
				if y.Slot >= end {
					break
				}
				if err := a.checkOverlap(x, y); err != nil {
					return invalid("%s and %s overlap in slot %d of %s: %v", a.owner(x), a.owner(y), y.Slot, a.failure(a.net.linkEvent(e)), err)
				}
			}
		}
		a.Band = max(a.Band, use.Band)
	}
	return nil
}

func (a *Audit) owner(c *ChannelUse) string {
	if c.Protection {
		return fmt.Sprintf("the protection lightpath of %q", a.plan.Lightpaths[c.Lightpath].ID)
	}
	return fmt.Sprintf("lightpath %q", a.plan.Lightpaths[c.Lightpath].ID)
}

func (a *Audit) checkOverlap(x, y *ChannelUse) error {
	if !x.Protection {
		x, y = y, x
	}
	shared := y.Protection && a.plan.Sharing == Shared
	pooled := !y.Protection && a.lightpaths[y.Lightpath].role == Spare && a.rules.Pool
	if !x.Protection || (!shared && !pooled) {
		return errors.New("they may not share it")
	}
	protected, other := &a.lightpaths[x.Lightpath], &a.lightpaths[y.Lightpath]
	for _, ev := range protected.onRoute {
		both := protected.switchesOn(ev) && other.switchesOn(ev)
		if pooled {
			_, called := slices.BinarySearch(other.calledOn, ev)
			both = protected.switchesOn(ev) && called
		}
		if both {
			return fmt.Errorf("the failure of %s needs both", a.failure(ev))
		}
	}
	return nil
}

// switchesOn reports whether the failure of a node, a link or a group calls on the lightpath's protection lightpath.
func (c *lightpath) switchesOn(ev event) bool {
	_, hit := slices.BinarySearch(c.onRoute, ev)
	return hit && ev != event(c.a) && ev != event(c.b)
}

// countOptics finds the equipment of each rate, and what it costs.
func (a *Audit) countOptics() {
	optics := a.net.Optics
	a.Rates = make([][]RateUse, len(a.Nodes))
	for v := range a.Rates {
		a.Rates[v] = make([]RateUse, len(optics.Rates))
	}
	var slotKm float64
	for _, channel := range a.Channels {
		c := &a.lightpaths[channel.Lightpath]
		for _, v := range [2]int{channel.From, channel.To} {
			use := &a.Rates[v][channel.Rate]
			use.Transponders++
			switch v {
			case c.a, c.b:
				use.IPInterfaces++
			case channel.To:
				use.Regenerators++
			}
		}
		slotKm += float64(channel.Slots) * channel.Km
	}
	for r, rate := range optics.Rates {
		var all RateUse
		for v := range a.Nodes {
			use := a.Rates[v][r]
			a.Nodes[v].Transponders += use.Transponders
			a.Nodes[v].Regenerators += use.Regenerators
			all.IPInterfaces, all.Transponders = all.IPInterfaces+use.IPInterfaces, all.Transponders+use.Transponders
		}
		a.Parts.Lightpaths += rate.LightpathPrice() * float64(all.IPInterfaces/2)
		a.Parts.Optical += rate.ChannelPrice() * float64(all.Transponders/2)
	}
	a.Cost.Channels, a.Parts.Spectrum = len(a.Channels), optics.SlotKmPrice*slotKm
}
