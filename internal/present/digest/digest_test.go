package digest_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/otnplan/otnplan/heuristic"
	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

func planned(t *testing.T, in *model.Instance, policy model.Policy) digest.Plan {
	t.Helper()
	plan, err := heuristic.Solve(t.Context(), in, heuristic.Options{Policy: policy, Iterations: 1, Workers: 1})
	if err != nil {
		t.Fatal(err)
	}
	audit, err := model.Verify(plan)
	if err != nil {
		t.Fatal(err)
	}
	return digest.Plan{Plan: plan, Audit: audit}
}

func TestTheOrdersAddUpToThePlansCost(t *testing.T) {
	for k, scheme := range testnet.Schemes() {
		rng := rand.New(rand.NewPCG(1, uint64(k)))
		in := testnet.Random(rng, 6, 3, 10)
		if k%2 == 0 {
			testnet.AddOptics(rng, in, 400)
		}
		p := planned(t, in, model.Policy{Scheme: scheme})
		equipment, sum := p.Orders()[0], 0.0
		for _, row := range equipment.Rows {
			cost, _ := strconv.ParseFloat(row[slices.Index(equipment.Header, "total_cost")].String(), 64)
			sum += cost
		}
		if math.Abs(sum-p.Cost.Total) > 0.01*float64(len(equipment.Rows)) {
			t.Errorf("%s: the rows add up to %v, and the plan costs %v", scheme, sum, p.Cost.Total)
		}
	}
}

func TestEachLSPGetsItsStatus(t *testing.T) {
	in := testnet.Parse("A-B B-C C-A C-D E-F", "A-B:1 A-C:1 A-D:1 A-E:1")
	in.Classes, in.LSPs[1].Class = []model.Class{{ID: "bulk", Unprotected: true}}, "bulk"
	got := planned(t, in, model.Policy{Scheme: model.Single, BestEffort: true}).Statuses()
	if !slices.Equal(got, []string{"protected", "unprotected", "exposed", "unserved"}) {
		t.Errorf("got %v", got)
	}
}

func TestSavingsAreAgainstTheDearestPlan(t *testing.T) {
	in := testnet.Parse("A-B B-C C-A", "A-B:4")
	figures := digest.Compare([]digest.Plan{planned(t, in, model.Policy{Scheme: model.None}), planned(t, in, model.Policy{Scheme: model.Single})})
	if math.Abs(figures[0].SavingPercent-100*23.0/43) > 0.1 || figures[1].SavingPercent != 0 || figures[1].SpareLightpaths != 1 {
		t.Errorf("got %+v", figures)
	}
}

func TestNinesAreNeverRoundedUp(t *testing.T) {
	for low, want := range map[float64]float64{0.99989: 3.9, 0.99991: 4, 1: 12} {
		got := digest.Nines(model.Interval{Low: low, High: 1})
		if got != want {
			t.Errorf("%v has %v nines, want %v", low, got, want)
		}
	}
}
