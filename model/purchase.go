package model

import (
	"errors"
	"math"

	"github.com/otnplan/otnplan/graphs"
)

// AuditInstalled counts and prices the installed lightpaths alone, as they are given, with no traffic.
// What they leave open is taken at its cheapest, so no plan under the policy costs less.
// A *PlanError means that they break one of its rules, and so that it has no valid plan.
func (in *Instance) AuditInstalled(policy Policy) (*Audit, error) {
	net, err := newNetwork(in)
	if err != nil {
		return nil, err
	}
	return net.auditInstalled(policy)
}

// Purchase returns the total cost less that of the installed lightpaths alone. It includes all transit.
func (a *Audit) Purchase() float64 {
	switch {
	case a == nil:
		return 0
	case a.Installed == nil:
		return a.Cost.Total
	}
	own, sunk := a.Parts, a.Installed.Parts
	purchase := own.Transit + (own.Lightpaths - sunk.Lightpaths) + (own.Optical - sunk.Optical) + (own.Spectrum - sunk.Spectrum) + (own.Rent - sunk.Rent)
	if purchase <= 1e-13*a.Cost.Total { // the same spectrum, added up in another order
		return 0
	}
	return tidy(purchase)
}

// priceInstalled sets Audit.Installed.
func (a *Audit) priceInstalled() (err error) {
	if len(a.net.Installed) > 0 && !a.asGiven {
		a.Installed, err = a.net.auditInstalled(a.plan.Policy)
	}
	return err
}

// openSlot stands for one that is left to the plan.
const openSlot = -1

func (n *network) auditInstalled(policy Policy) (*Audit, error) {
	bare := *n
	bare.Instance = new(*n.Instance)
	bare.LSPs, bare.Limits.LightpathsPerPair = nil, 0 // Q depends on their roles
	rules, _ := policy.Scheme.Rules()                 // the audit reports an unknown one
	plan := &Plan{Policy: policy, Instance: bare.Instance, Lightpaths: make([]Lightpath, len(n.Installed))}
	for k, l := range n.Installed {
		role := Working
		if len(l.Protection) == 0 && rules.ProtectWorking && !rules.ProtectSpare {
			role = Spare
		}
		plan.Lightpaths[k] = Lightpath{ID: l.ID, Role: rules.RoleFor(role), Route: l.Route, Via: l.Via, Protection: l.Protection, ProtectionVia: l.ProtectionVia}
		if n.Optics == nil {
			continue
		}
		err := n.lightCheapest(k, &plan.Lightpaths[k])
		if err != nil {
			return nil, invalid("lightpath %q: %v", l.ID, err)
		}
	}
	a := &Audit{plan: plan, net: &bare, asGiven: true}
	err := a.run()
	if err != nil {
		return nil, err
	}
	return a, nil
}

// lightCheapest gives the stand-in for installed lightpath k its rate and its channels.
func (n *network) lightCheapest(k int, l *Lightpath) error {
	given, resolved := &n.Installed[k], n.assets[k]
	least := math.Inf(1)
	for r, rate := range n.Optics.Rates {
		if resolved.rate >= 0 && resolved.rate != r {
			continue
		}
		channels, routePrice := n.light(resolved.route, given.Channels, rate, resolved.rate >= 0)
		protectionChannels, backupPrice := n.light(resolved.backup, given.ProtectionChannels, rate, resolved.rate >= 0)
		if routePrice+backupPrice < least {
			least, l.Rate, l.Channels, l.ProtectionChannels = routePrice+backupPrice, rate.ID, channels, protectionChannels
		}
	}
	if math.IsInf(least, 1) {
		return errors.New("it crosses a link beyond its reach; if it is lit so today, give its channels or its slots")
	}
	return nil
}

// light returns the channels of a path, which are the given ones or else the fewest, and its price. That is +Inf if a link is beyond reach.
func (n *network) light(path graphs.Path, given []LitChannel, rate Rate, withSlots bool) (channels []Channel, price float64) {
	if len(path.Edges) == 0 {
		return nil, 0
	}
	for _, c := range given {
		channel := Channel{To: c.To, Slot: openSlot}
		if withSlots && c.Slot != nil {
			channel.Slot = *c.Slot
		}
		channels = append(channels, channel)
	}
	reach, sofar := n.Optics.Reach(rate), Stretch{}
	for i := 0; len(given) == 0 && i < len(path.Edges); i++ {
		link := n.Links[path.Edges[i]].Stretch()
		sofar = sofar.Plus(link)
		if i == 0 || !sofar.Within(reach) {
			channels, sofar = append(channels, Channel{Slot: openSlot}), link
		}
		if !sofar.Within(reach) {
			return nil, math.Inf(1)
		}
		channels[len(channels)-1].To = n.Nodes[path.Nodes[i+1]].ID
	}
	return channels, rate.LightpathPrice() + rate.ChannelPrice()*float64(len(channels)) + n.Optics.SlotKmPrice*float64(rate.Slots)*n.stretch(path.Edges).Km
}
