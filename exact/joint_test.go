package exact

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

// bruteForce tries every plan, LSP by LSP, with only the verifier to say what is valid.
type bruteForce struct {
	in    *model.Instance
	rules model.Rules
	plan  model.Plan
	best  float64
}

func (b *bruteForce) paths(path []string, to string) (all [][]string) {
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

// hop calls next with every lightpath, old or new, that could join two routers.
func (b *bruteForce) hop(role model.Role, from, to string, spent float64, next func(id string, spent float64)) {
	count := len(b.plan.Lightpaths)
	for _, l := range b.plan.Lightpaths[:count] {
		if x, y := l.Route[0], l.Route[len(l.Route)-1]; l.Role == role && min(x, y) == min(from, to) && max(x, y) == max(from, to) {
			next(l.ID, spent)
		}
	}
	routes, backups, price := b.paths([]string{from}, to), [][]string{nil}, b.in.UnitCosts().Lightpath
	if b.rules.ProtectsLightpath(role) {
		backups, price = routes, 2*price
	}
	for _, route := range routes {
		for _, backup := range backups {
			least := spent + price
			if role == model.Working || !b.rules.Pool {
				least += b.in.UnitCosts().Total(0, 0, len(route)-1+max(0, len(backup)-1))
			}
			if least < b.best && !slices.Equal(route, backup) {
				b.plan.Lightpaths = append(b.plan.Lightpaths[:count], model.Lightpath{ID: fmt.Sprint(count), Role: role, Route: route, Protection: backup})
				next(fmt.Sprint(count), least)
			}
		}
	}
	b.plan.Lightpaths = b.plan.Lightpaths[:count]
}

func (b *bruteForce) route(role model.Role, routers, chain []string, to string, spent float64, next func(chain []string, spent float64)) {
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
func (b *bruteForce) place(i int, spent float64) {
	lsp := b.in.LSPs[i]
	finish := func(working, protection []string, spent float64) {
		part := *b.in
		part.LSPs = part.LSPs[:i+1]
		b.plan.Instance, b.plan.LSPs = &part, append(b.plan.LSPs[:i], model.Routes{ID: lsp.ID, Working: working, Protection: protection})
		switch audit, err := model.Complete(&b.plan); {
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
		b.route(model.Spare, []string{lsp.A}, nil, lsp.B, spent, func(protection []string, spent float64) { finish(working, protection, spent) })
	})
}

// cheapestBelow returns the least cost of a valid plan, or limit if none is below it.
func cheapestBelow(in *model.Instance, scheme model.Scheme, limit float64) float64 {
	b := &bruteForce{in: in, best: limit}
	b.plan.Scheme = scheme
	b.rules, _ = scheme.Rules()
	b.place(0, 0)
	return b.best
}

func smallInstance(rng *rand.Rand, trial int) *model.Instance {
	in := testnet.Random(rng, 4, rng.IntN(3), 3)
	switch trial % 6 {
	case 1:
		in.Limits.WavelengthsPerLink = 1 + rng.IntN(2)
	case 2:
		in.Limits.InterfacesPerRouter = 2 + rng.IntN(3)
	case 3:
		in.Limits.LightpathsPerPair = 1
		in.LSPs[1].A, in.LSPs[1].B, in.LSPs[0].Gbps, in.LSPs[1].Gbps = in.LSPs[0].A, in.LSPs[0].B, 6, 5
	case 4:
		testnet.AddGroups(rng, in, 1)
	case 5:
		for i := range in.LSPs {
			in.LSPs[i].Gbps = 7 * rng.Float64()
		}
	}
	return in
}

func TestJointAgreesWithBruteForce(t *testing.T) {
	for _, scheme := range model.Schemes() {
		t.Run(string(scheme), func(t *testing.T) {
			t.Parallel()
			rng := rand.New(rand.NewPCG(1, 2))
			for trial := range 18 {
				in := smallInstance(rng, trial)
				optimum, limit := math.Inf(1), 12*in.UnitCosts().Total(0, 1, 1)
				if p, err := problem.New(t.Context(), in, model.Policy{Scheme: scheme}); err == nil {
					optimum = solveAndCheckBounds(t, p)
				}
				if !math.IsInf(optimum, 1) {
					limit = optimum + 0.01
				}
				if want := cheapestBelow(in, scheme, limit); math.Abs(want-min(optimum, limit)) > 1e-6 {
					t.Errorf("trial %d: the optimum is %v, but brute force finds %v in %+v", trial, optimum, want, in)
				}
			}
		})
	}
}

func solveAndCheckBounds(t *testing.T, p *problem.Problem) float64 {
	t.Helper()
	result, err := Joint(t.Context(), p, nil, Options{Workers: 2})
	if err != nil || !result.Complete {
		t.Fatalf("not solved: %+v, %v", result, err)
	}
	if result.Design != nil {
		if plan, _, err := p.Plan(result.Design); err != nil || math.Abs(plan.Cost.Total-result.Bound) > 1e-6 {
			t.Fatalf("the plan does not meet the bound %v: %v", result.Bound, err)
		}
	}
	if quick, slow := QuickBound(t.Context(), p), LagrangianBound(t.Context(), p, 1e6, 0); max(quick, slow) > result.Bound || min(quick, slow) <= 0 {
		t.Errorf("the bounds are %v and %v, the optimum %v", quick, slow, result.Bound)
	}
	return result.Bound
}

func TestOptimaKeepTheirOrder(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 6 {
		in, optimum := testnet.Random(rng, 5, 1, 6), map[model.Scheme]float64{}
		for _, scheme := range model.Schemes() {
			p, err := problem.New(t.Context(), in, model.Policy{Scheme: scheme})
			if err != nil {
				t.Fatal(err)
			}
			optimum[scheme] = solveAndCheckBounds(t, p)
		}
		if optimum[model.None] > optimum[model.Single] || max(optimum[model.Single], optimum[model.BRS]) > optimum[model.SpareUnprotected]+1e-6 {
			t.Errorf("out of order: %v", optimum)
		}
	}
}
