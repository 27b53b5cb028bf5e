package bruteforce

import (
	"math"
	"slices"

	"github.com/otnplan/otnplan/model"
)

// install tries the installed lightpaths from number k on with every role, and with all that they leave open.
func (b *search) install(k int) {
	if k == len(b.in.Installed) {
		b.place(0, 0)
		return
	}
	given := b.in.Installed[k]
	route := b.find(given.Route, given.Via)
	roles := []model.Role{model.Working, model.Spare}
	if b.rules.Mixed {
		roles = []model.Role{model.MixedRole}
	}
	for _, role := range roles {
		backups := []fibres{b.find(given.Protection, given.ProtectionVia)}
		if given.Protection == nil && b.rules.ProtectsLightpath(role) {
			backups = b.paths(fibres{nodes: given.Route[:1]}, given.Route[len(given.Route)-1])
		}
		for _, backup := range backups {
			bare := model.Lightpath{ID: given.ID, Role: role, Route: route.nodes, Via: route.via, Protection: backup.nodes, ProtectionVia: backup.via}
			for _, l := range b.relightings(k, bare, route, backup) {
				b.plan.Lightpaths = append(b.plan.Lightpaths[:k], l)
				b.install(k + 1)
			}
		}
	}
}

// find returns the zero path for no nodes.
func (b *search) find(nodes, via []string) fibres {
	if nodes == nil {
		return fibres{}
	}
	all := b.paths(fibres{nodes: nodes[:1]}, nodes[len(nodes)-1])
	return all[slices.IndexFunc(all, func(f fibres) bool { return slices.Equal(f.nodes, nodes) && (via == nil || slices.Equal(f.via, via)) })]
}

// relightings returns installed lightpath k at each rate that it may have.
func (b *search) relightings(k int, l model.Lightpath, route, backup fibres) (all []model.Lightpath) {
	given := b.in.Installed[k]
	switch {
	case !b.plausible(route, backup):
		return nil
	case b.in.Optics == nil:
		return []model.Lightpath{l}
	}
	for _, rate := range b.in.Optics.Rates {
		var routePrice, backupPrice float64
		l.Rate = rate.ID
		l.Channels, routePrice = b.light(route, rate, ownSlot(k))
		l.ProtectionChannels, backupPrice = b.light(backup, rate, ownSlot(k)+widest)
		if given.Channels != nil {
			l.Channels, routePrice = nil, 0
		}
		for _, c := range given.Channels {
			slot := ownSlot(k)
			if c.Slot != nil {
				slot = *c.Slot
			}
			l.Channels = append(l.Channels, model.Channel{To: c.To, Slot: slot})
		}
		if (given.Rate == "" || given.Rate == rate.ID) && !math.IsInf(routePrice+backupPrice, 1) {
			all = append(all, l)
		}
	}
	return all
}
