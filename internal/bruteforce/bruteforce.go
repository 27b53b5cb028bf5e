// Package bruteforce finds the optimum of a tiny instance for tests. It shares nothing with the solvers.
package bruteforce

import (
	"fmt"
	"slices"

	"github.com/otnplan/otnplan/model"
)

// search tries every plan, LSP by LSP, with only the verifier to say what is valid.
type search struct {
	in    *model.Instance
	rules model.Rules
	plan  model.Plan
	best  float64
	// budget is the number of plans that may still be tried.
	budget int
}

func (b *search) paths(path []string, to string) (all [][]string) {
	at := path[len(path)-1]
	if at == to {
		return [][]string{slices.Clone(path)}
	}
	for _, l := range b.in.Links {
		for _, step := range [][2]string{{l.A, l.B}, {l.B, l.A}} {
			if step[0] == at && !slices.Contains(path, step[1]) {
				all = append(all, b.paths(append(path, step[1]), to)...)
			}
		}
	}
	return all
}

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
func (b *search) plausible(route, backup []string) bool {
	if b.plan.BestEffort || backup == nil {
		return true
	}
	inner := route[1 : len(route)-1]
	return !slices.Equal(route, backup) && !slices.ContainsFunc(inner, func(v string) bool { return slices.Contains(backup, v) })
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
	routes, backups, price := b.paths([]string{from}, to), [][]string{nil}, b.in.UnitCosts().Lightpath
	if b.rules.ProtectsLightpath(role) {
		backups, price = routes, 2*price
	}
	for _, route := range routes {
		for _, backup := range backups {
			least := spent + price + b.in.UnitCosts().Total(0, 0, b.ownWavelengths(role, route, backup))
			if least < b.best && b.plausible(route, backup) {
				fresh := model.Lightpath{ID: fmt.Sprint(count), Role: role, Route: route, Protection: backup}
				b.plan.Lightpaths = append(b.plan.Lightpaths[:count], fresh)
				next(fmt.Sprint(count), least)
			}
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
		if !slices.Contains(routers, node.ID) {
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
	b.route(model.Working, []string{lsp.A}, nil, lsp.B, spent, func(working []string, spent float64) {
		if !b.rules.ProtectsLSP(len(working)) {
			finish(working, nil, spent)
			return
		}
		b.route(model.Spare, []string{lsp.A}, nil, lsp.B, spent, func(protection []string, spent float64) {
			finish(working, protection, spent)
		})
	})
}

// CheapestBelow returns the least cost of a valid plan, or limit if none is below it.
// It gives up after about budget plans, and is then not complete. Every LSP's ends must be connected.
func CheapestBelow(in *model.Instance, policy model.Policy, limit float64, budget int) (cost float64, complete bool) {
	b := &search{in: in, best: limit, budget: budget}
	b.plan.Policy = policy
	b.rules, _ = policy.Scheme.Rules()
	b.place(0, 0)
	return b.best, b.budget > 0
}
