package exact_test

import (
	"errors"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/otnplan/otnplan/exact"
	"github.com/otnplan/otnplan/heuristic"
	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

func planToBeat(t *testing.T, in *model.Instance, scheme model.Scheme) *model.Plan {
	t.Helper()
	plan, err := heuristic.Solve(t.Context(), in, heuristic.Options{Policy: model.Policy{Scheme: scheme}, Iterations: 1, Workers: 1})
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func TestTheOptimumIsTheSameWithAndWithoutAnIncumbent(t *testing.T) {
	for _, scheme := range model.Schemes() {
		o := exact.Options{Policy: model.Policy{Scheme: scheme}, Time: time.Minute}
		alone, err := exact.Solve(t.Context(), ring, o)
		if err != nil {
			t.Fatal(err)
		}
		o.Incumbent = planToBeat(t, ring, scheme)
		helped, err := exact.Solve(t.Context(), ring, o)
		if err != nil {
			t.Fatal(err)
		}
		if alone.Plan.Status != model.Optimal || helped.Plan.Status != model.Optimal || alone.Bound != helped.Bound {
			t.Errorf("%s: %s at %v alone, %s at %v with an incumbent", scheme, alone.Plan.Status, alone.Bound, helped.Plan.Status, helped.Bound)
		}
	}
}

func TestALargeNetworkGetsAPlanAndABound(t *testing.T) {
	in := testnet.Random(rand.New(rand.NewPCG(1, 1)), 30, 30, 100)
	o := exact.Options{Policy: model.Policy{Scheme: model.Single}, Time: 500 * time.Millisecond}
	alone, err := exact.Solve(t.Context(), in, o)
	if err != nil || alone.Bound <= 0 {
		t.Errorf("without an incumbent: %+v, %v", alone, err)
	}
	o.Incumbent = planToBeat(t, in, model.Single)
	result, err := exact.Solve(t.Context(), in, o)
	if err != nil || result.Bound <= 0 || result.Bound >= result.Plan.Cost.Total || result.Plan.Cost.Total != o.Incumbent.Cost.Total {
		t.Errorf("got %+v, %v", result, err)
	}
}

func TestWhatCannotBeProvedIsRefused(t *testing.T) {
	_, err := exact.Solve(t.Context(), ring, exact.Options{Incumbent: planToBeat(t, ring, model.None)})
	if err == nil || !strings.Contains(err.Error(), "the plan to beat is not a valid plan") {
		t.Errorf("an unprotected incumbent under brs: %v", err)
	}
	_, err = exact.Solve(t.Context(), ring, exact.Options{Policy: model.Policy{BestEffort: true}})
	if !errors.Is(err, errors.ErrUnsupported) {
		t.Errorf("best effort: %v", err)
	}
}

func TestNoTrafficCostsNothing(t *testing.T) {
	result, err := exact.Solve(t.Context(), &model.Instance{Nodes: ring.Nodes, Links: ring.Links}, exact.Options{})
	if err != nil || result.Plan.Cost.Total != 0 || result.Plan.Status != model.Optimal {
		t.Errorf("got %+v, %v", result, err)
	}
}
