package relax_test

import (
	"math/rand/v2"
	"testing"

	"github.com/otnplan/otnplan/exact/internal/bound/relax"
	"github.com/otnplan/otnplan/heuristic/search"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/internal/problem/problemtest"
	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

func TestARoundedRelaxationIsAGoodStart(t *testing.T) {
	in := testnet.Random(rand.New(rand.NewPCG(1, 1)), 14, 8, 400)
	in.Prices = model.CR1()
	for _, scheme := range []model.Scheme{model.None, model.Single, model.BRS} {
		p := problemtest.New(t, in, model.Policy{Scheme: scheme})
		r := relax.New(t.Context(), p, relax.Detail{})
		solve(t, r, 1, 12)
		start, placed := r.Round(), 0
		for _, routes := range start.Routes {
			placed += min(1, len(routes[problem.Working]))
		}
		design, cost := search.Construct(t.Context(), p, search.Options{Start: start}).Best()
		if _, _, err := p.Plan(design); err != nil || placed < len(p.Demands)*3/4 || cost > 1.2*r.Bound() {
			t.Errorf("%s: %d LSPs placed, cost %v, bound %v, error %v", scheme, placed, cost, r.Bound(), err)
		}
	}
}

func TestSmallFlowsAreNotRounded(t *testing.T) {
	in := testnet.Random(rand.New(rand.NewPCG(1, 1)), 8, 4, 30)
	in.CapacityGbps = 400
	r := relax.New(t.Context(), problemtest.New(t, in, model.Policy{Scheme: model.None}), relax.Detail{})
	solve(t, r, 1, 2)
	if r.Round() != nil {
		t.Error("got a design")
	}
}
