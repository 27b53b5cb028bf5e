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
		b.AddPacking,
		b.addDisjointness,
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

// eachBundle visits the template of every kind of lightpath that some demand could ride.
func (b *builder) eachBundle(visit func(template ilp.Bundle, clients []int, copies int)) {
	for role, demands := range b.demands {
		if len(demands) == 0 {
			continue
		}
		if b.options.open() {
			b.RefuseTooManyRides(len(demands))
		}
		for from, to := range b.RouterPairs {
			b.eachBundleBetween(problem.Role(role), from, to, visit)
		}
	}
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
			clients := slices.DeleteFunc(slices.Clone(o.clients), func(i int) bool { return !b.Admits(&template, i) })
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
// costs no more, unless wavelengths are scarce or pooled, risk groups tie links together, a client's other route needs that link,
// a class avoids it, or links differ in more than their ends.
func (b *builder) shortcuts(clients []int) func(link int) bool {
	if b.W > 0 || (b.Rules.Pool && !b.FreePool) || b.HasGroups() || b.Parallel || b.Optical() || b.Avoids || !b.RoutesMatter() {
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
		for _, pair := range pairs {
			least := b.options.between(problem.Role(role), pair.A, pair.B).least
			if least > 0 {
				b.Add(mip.Of(pair.Count).Equals(float64(least)))
			}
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
	sides := b.AddDisjointness(ilp.Hard)
	// Under single-layer protection the two layers can swap roles, so one choice is free.
	if b.Rules.ProtectsLSP(1) && !b.Unprotects && b.options.open() && len(sides) > 0 {
		b.Lower[sides[0]] = 1
	}
}
