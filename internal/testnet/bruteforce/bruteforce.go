// Package bruteforce finds the optimum of a tiny instance for tests. It shares nothing with the solvers.
package bruteforce

import (
	"fmt"
	"math"
	"slices"

	"github.com/otnplan/otnplan/model"
)

// search tries every plan, LSP by LSP, with only the verifier to say what is valid.
type search struct {
	in *model.Instance
	// band is the optics as they were given.
	band  *model.Optics
	rules model.Rules
	plan  model.Plan
	best  float64
	// budget is the number of plans that may still be tried.
	budget int
}

// fibres is a path, with its links and their ids.
type fibres struct {
	nodes, via []string
	links      []model.Link
}

func (b *search) paths(path fibres, to string) (all []fibres) {
	at := path.nodes[len(path.nodes)-1]
	if at == to {
		return []fibres{path}
	}
	for _, l := range b.in.Links {
		for _, step := range [][2]string{{l.A, l.B}, {l.B, l.A}} {
			if step[0] == at && !slices.Contains(path.nodes, step[1]) {
				longer := fibres{append(slices.Clip(path.nodes), step[1]), append(slices.Clip(path.via), l.ID), append(slices.Clip(path.links), l)}
				all = append(all, b.paths(longer, to)...)
			}
		}
	}
	return all
}

// light cuts a path into the fewest channels, from a slot on, and returns their price. That is infinite if a link is out of reach.
func (b *search) light(path fibres, rate model.Rate, slot int) (channels []model.Channel, price float64) {
	start := 0
	for i, link := range path.links {
		if i == 0 || !b.reaches(rate, path.links[start:i+1]) {
			channels, start = append(channels, model.Channel{Slot: slot}), i
			price += rate.ChannelPrice()
		}
		if !b.reaches(rate, path.links[start:i+1]) {
			return nil, math.Inf(1)
		}
		channels[len(channels)-1].To = path.nodes[i+1]
		price += b.in.Optics.SlotKmPrice * float64(rate.Slots) * link.Km
	}
	return channels, price
}

// reaches states the rule for one channel anew.
func (b *search) reaches(rate model.Rate, links []model.Link) bool {
	optics, km, noise := b.in.Optics, 0.0, 0.0
	for _, link := range links {
		if link.Reserved != nil && b.band.OpenSlots(link) == 0 {
			return false
		}
		km += link.Km
		noise += math.Pow(10, -link.GSNRdB/10)
	}
	if optics.AddDropGSNRdB != 0 {
		noise += math.Pow(10, -optics.AddDropGSNRdB/10)
	}
	return (rate.ReachKm == 0 || km <= rate.ReachKm) && (rate.MinGSNRdB == 0 || -10*math.Log10(noise) >= rate.MinGSNRdB+optics.MarginDB-1e-9)
}

// lightings calls next with a lightpath at each rate, on slots that no other has, and with what it costs whatever else the plan holds.
func (b *search) lightings(l model.Lightpath, route, backup fibres, next func(model.Lightpath, float64)) {
	copies := 1
	if backup.nodes != nil {
		copies++
	}
	if b.in.Optics == nil {
		next(l, b.in.UnitCosts().Total(0, copies, b.ownWavelengths(l.Role, route.nodes, backup.nodes)))
		return
	}
	first := ownSlot(len(b.plan.Lightpaths))
	for _, rate := range b.in.Optics.Rates {
		if rate.Legacy {
			continue
		}
		var routePrice, backupPrice float64
		l.Rate = rate.ID
		l.Channels, routePrice = b.light(route, rate, first)
		l.ProtectionChannels, backupPrice = b.light(backup, rate, first+widest)
		next(l, float64(copies)*rate.LightpathPrice()+routePrice+backupPrice)
	}
}

// widest is the most slots that a rate may have.
const widest = 16

// ownSlot is the first of those that only lightpath k has. Installed ones may be lit below them all.
func ownSlot(k int) int { return 1000 + 2*widest*k }

// ownWavelengths counts the wavelengths that a lightpath adds whatever else the plan holds.
func (b *search) ownWavelengths(role model.Role, route, backup []string) int {
	switch {
	case role == model.Spare && b.rules.Pool:
		return 0
	case backup == nil || b.plan.Sharing == model.Shared:
		return len(route) - 1
	}
	return len(route) + len(backup) - 2
}

// plausible rules out early the protection lightpaths that meet their own lightpath.
func (b *search) plausible(route, backup fibres) bool {
	if b.plan.BestEffort || backup.nodes == nil {
		return true
	}
	same := slices.Equal(route.nodes, backup.nodes) && slices.Equal(route.via, backup.via)
	return !same && !slices.ContainsFunc(route.nodes[1:len(route.links)], func(v string) bool { return slices.Contains(backup.nodes, v) })
}

// hop calls next with every lightpath, old or new, that could join two routers.
func (b *search) hop(role model.Role, from, to string, spent float64, next func(id string, spent float64)) {
	if b.budget <= 0 {
		return
	}
	count := len(b.plan.Lightpaths)
	for _, l := range b.plan.Lightpaths[:count] {
		x, y := l.Route[0], l.Route[len(l.Route)-1]
		if l.Role == role && min(x, y) == min(from, to) && max(x, y) == max(from, to) {
			next(l.ID, spent)
		}
	}
	routes, backups := b.paths(fibres{nodes: []string{from}}, to), []fibres{{}}
	if b.rules.ProtectsLightpath(role) {
		backups = routes
	}
	for _, route := range routes {
		for _, backup := range backups {
			if !b.plausible(route, backup) {
				continue
			}
			b.plan.Lightpaths = b.plan.Lightpaths[:count]
			bare := model.Lightpath{ID: fmt.Sprint(count), Role: role, Route: route.nodes, Via: route.via, Protection: backup.nodes, ProtectionVia: backup.via}
			b.lightings(bare, route, backup, func(fresh model.Lightpath, price float64) {
				if spent+price < b.best {
					b.plan.Lightpaths = append(b.plan.Lightpaths[:count], fresh)
					next(fresh.ID, spent+price)
				}
			})
		}
	}
	b.plan.Lightpaths = b.plan.Lightpaths[:count]
}

func (b *search) route(role model.Role, routers, chain []string, to string, spent float64, next func(chain []string, spent float64)) {
	at := routers[len(routers)-1]
	if at == to {
		next(chain, spent)
		return
	}
	for _, node := range b.in.Nodes {
		if !slices.Contains(routers, node.ID) && !node.OpticalOnly {
			b.hop(role, at, node.ID, spent, func(id string, spent float64) {
				b.route(role, append(slices.Clone(routers), node.ID), append(slices.Clone(chain), id), to, spent, next)
			})
		}
	}
}

// place relies on this: the first LSPs of a valid plan are a valid plan, and no dearer.
func (b *search) place(i int, spent float64) {
	lsp := b.in.LSPs[i]
	finish := func(working, protection []string, spent float64) {
		b.budget--
		part := *b.in
		part.LSPs = part.LSPs[:i+1]
		b.plan.Instance, b.plan.LSPs = &part, append(b.plan.LSPs[:i], model.Routes{ID: lsp.ID, Working: working, Protection: protection})
		audit, err := model.Complete(&b.plan)
		switch {
		case err != nil || audit.Cost.Total >= b.best:
		case i+1 == len(b.in.LSPs):
			b.best = audit.Cost.Total
		default:
			b.place(i+1, spent)
		}
	}
	b.route(b.rules.RoleFor(model.Working), []string{lsp.A}, nil, lsp.B, spent, func(working []string, spent float64) {
		unprotected := slices.ContainsFunc(b.in.Classes, func(c model.Class) bool { return c.ID == lsp.Class && c.Unprotected })
		if unprotected || !b.rules.ProtectsLSP(len(working)) {
			finish(working, nil, spent)
			return
		}
		b.route(b.rules.RoleFor(model.Spare), []string{lsp.A}, nil, lsp.B, spent, func(protection []string, spent float64) {
			finish(working, protection, spent)
		})
	})
}

// CheapestBelow returns the least cost of a valid plan, or limit if none is below it.
// It gives up after about budget plans, and is then not complete. Every LSP's ends must be connected.
// With optics it takes the band to be wide enough on each link that has any open slots.
func CheapestBelow(in *model.Instance, policy model.Policy, limit float64, budget int) (cost float64, complete bool) {
	band := in.Optics
	if in.Optics != nil {
		in = in.WithDefaults()
		in.Optics = new(*in.Optics)
		in.Optics.Slots = model.MaxSlots
	}
	b := &search{in: in, band: band, best: limit, budget: budget}
	b.plan.Policy = policy
	b.rules, _ = policy.Scheme.Rules()
	b.install(0)
	return b.best, b.budget > 0
}
