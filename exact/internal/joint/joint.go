// Package joint builds the integer program that decides everything at once, over lists of routes.
package joint

import (
	"context"
	"slices"

	"github.com/otnplan/otnplan/exact/internal/ilp"
	"github.com/otnplan/otnplan/exact/internal/mip"
	"github.com/otnplan/otnplan/internal/problem"
)

// Options shape a model.
type Options struct {
	MaxColumns int
	// Paths, if set, is the most routes between two nodes, and any more are left out.
	// Otherwise a model that would leave some out is too large.
	Paths int
	// Known, if above 0, is a cost that no solution of interest exceeds.
	Known float64
	// Relaxed leaves out the limit W, and what spare lightpaths add to a pool.
	// Its optimum is a bound, and it needs far fewer routes.
	Relaxed bool
	// Topology, if set, fixes the number of lightpaths between all routers. It needs Known.
	Topology problem.LogicalTopology
}

// maxPaths is the longest list of routes between two nodes.
const maxPaths = 2_000

type builder struct {
	*ilp.Model
	// demands lists those that may have a route of each role.
	demands [2][]int
	options optionSet
}

func newBuilder(ctx context.Context, p *problem.Problem, o Options) *builder {
	scope := ilp.Scope{
		Decisions: ilp.Decisions{Groom: [2]bool{true, true}, Lay: true, Protect: true},
		Paths:     maxPaths, Whole: o.Paths == 0, MaxColumns: o.MaxColumns, Known: o.Known, FreePool: o.Relaxed,
	}
	if o.Paths > 0 {
		scope.Paths = o.Paths
	}
	if !o.Relaxed {
		scope.W = p.Limits.WavelengthsPerLink
	}
	b := &builder{Model: ilp.New(ctx, p, scope)}
	for i, d := range p.Demands {
		b.demands[problem.Working] = append(b.demands[problem.Working], i)
		if p.Rules.Survivable() && !d.Unprotected {
			b.demands[problem.Spare] = append(b.demands[problem.Spare], i)
		}
	}
	b.options = anyLightpath{p, b.demands}
	if o.Topology != nil {
		b.options = newConfinement(p, o.Topology, o.Known)
	}
	return b
}

// Build returns the model. Unless it is Restricted or relaxed, its optimum is the cost of an optimal plan.
// It leaves out spectrum, so with optics that holds only if its solution can be given slots.
func Build(ctx context.Context, p *problem.Problem, o Options) (*ilp.Model, error) {
	b := newBuilder(ctx, p, o)
	return b.Model, b.Build(
		func() { b.eachBundle(b.AddCopies) },
		func() { b.AddPairs(ilp.Hard) },
		b.fixCounts,
		b.addFlows,
		b.addDisjointness,
		b.AddPacking,
		b.AddDelays,
		b.AddInstalled,
		b.AddRent,
		func() { b.AddWavelengths(make([]int, p.Links()), ilp.Hard) },
		func() { b.AddRouterLimits(make([]int, p.Nodes()), ilp.Hard) },
		func() { b.AddCuts(b.demands) },
	)
}

// Columns returns the variables of the model's bundles and their rides, which are nearly all, without building it.
func Columns(ctx context.Context, p *problem.Problem, o Options) (int, error) {
	b, columns := newBuilder(ctx, p, o), 0
	err := b.Build(func() {
		b.eachBundle(func(template ilp.Bundle, clients []int, copies int) {
			columns += b.ColumnsOfCopies(template, clients, copies)
			if columns > o.MaxColumns {
				b.AbandonAsTooLarge()
			}
		})
	})
	return columns, err
}

// eachBundle visits the template of every kind of lightpath that is installed, or that some demand could ride.
func (b *builder) eachBundle(visit func(template ilp.Bundle, clients []int, copies int)) {
	for role, demands := range b.demands {
		if len(demands) == 0 || b.Layer(problem.Role(role)) != problem.Role(role) {
			continue
		}
		if b.options.open() {
			b.RefuseTooManyRides(len(demands))
		}
		for from, to := range b.RouterPairs {
			b.eachBundleBetween(problem.Role(role), from, to, visit)
		}
	}
	for _, l := range b.Installed {
		for _, template := range b.FormsOf(l) {
			visit(template, b.admitted(&template, b.options.between(template.Role, template.A, template.B).clients), 1)
		}
	}
}

func (b *builder) admitted(template *ilp.Bundle, demands []int) []int {
	return slices.DeleteFunc(slices.Clone(demands), func(i int) bool { return !b.Admits(template, i) })
}

func (b *builder) eachBundleBetween(role problem.Role, from, to int, visit func(ilp.Bundle, []int, int)) {
	o := b.options.between(role, from, to)
	if o.most == 0 {
		return
	}
	for _, layouts := range b.Choices(role, from, to, ilp.Wish{MostLinks: o.mostLinks, Shortcut: b.shortcuts(o.clients)}, false) {
		if b.Abandoned() {
			return
		}
		for _, template := range b.AtEachRate(b.Template(role, from, to, layouts)) {
			if !b.KeepUpTo(&template, o.mostPrice) {
				continue
			}
			clients := b.admitted(&template, o.clients)
			if len(clients) == 0 {
				continue
			}
			copies := b.Divide(&template, clients, min(o.most, b.MostParallel(&template, clients)))
			if !b.Whole {
				copies = b.RestrictCopies(copies, b.OwnClients(&template, clients))
			}
			visit(template, clients, copies)
		}
	}
}

// shortcuts returns which links make a route past both their ends needless. The shorter route touches less and
// costs no more, unless links differ in more than their ends, failures share
// wavelengths or capacity, risk groups tie links together, or a client's other route needs that link.
func (b *builder) shortcuts(clients []int) func(link int) bool {
	differ := !b.LinksAlike() || b.Parallel || b.Optical() || b.Avoids || b.Timed
	if differ || (b.Rules.Pool && !b.FreePool) || b.Shared || b.HasGroups() || !b.RoutesMatter() {
		return nil
	}
	needed := make([]bool, b.Links())
	for _, i := range clients {
		link, linked := b.Graph.Edge(b.Demands[i].A, b.Demands[i].B)
		if linked {
			needed[link] = true
		}
	}
	return func(link int) bool { return !needed[link] }
}

func (b *builder) fixCounts() {
	for role, pairs := range b.Pairs {
		if b.options.open() || (problem.Role(role) == problem.Spare && !b.Rules.Survivable()) {
			continue
		}
		for _, pair := range pairs {
			b.Add(mip.Of(pair.Count).Equals(float64(b.options.between(problem.Role(role), pair.A, pair.B).most)))
		}
	}
}

func (b *builder) addFlows() {
	for i, d := range b.Demands {
		for role, demands := range b.demands {
			if len(demands) > 0 && !b.Abandoned() && (problem.Role(role) == problem.Working || !d.Unprotected) {
				b.AddFlow(i, problem.Role(role))
			}
		}
	}
}

func (b *builder) addDisjointness() {
	// On dedicated mixed lightpaths an LSP's two routes can swap roles, and under single the two layers can. So one choice is free.
	swaps := b.Rules.ProtectsLSP(1) && !b.Shared
	layersSwap := swaps && !b.Unprotects && !b.Timed && b.options.open()
	for i, sides := range b.AddDisjointness(ilp.Hard) {
		if len(sides) > 0 && (layersSwap || (swaps && b.Rules.Mixed && !b.Demands[i].Timed)) {
			b.Lower[sides[0]], layersSwap = 1, false
		}
	}
}
