package model_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/otnplan/otnplan"
	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

// enumerate returns each LSP's exact availability over all states, with contended LSPs as lost and as up.
func enumerate(t *testing.T, r *otnplan.Result, rates model.FailureRates) []model.Interval {
	t.Helper()
	in := r.Plan.Instance
	var things []model.Failure
	var chances []float64
	for _, f := range r.Audit.Failures() {
		perYear := map[model.FailureKind]float64{model.NodeFailure: rates.NodeFailures, model.RouterFailure: rates.RouterFailures, model.GroupFailure: rates.GroupFailures}[f.Kind]
		if f.Kind == model.LinkFailure {
			perYear = rates.CutsPer1000Km / 1000 * in.Links[slices.IndexFunc(in.Links, func(l model.Link) bool { return l.A == f.A && l.B == f.B })].Km
		}
		if perYear > 0 {
			things, chances = append(things, f), append(chances, rates.RepairHours/(rates.RepairHours+8766/perYear))
		}
	}
	exact := slices.Repeat([]model.Interval{{Low: 1, High: 1}}, len(in.LSPs))
	for state := range 1 << len(things) {
		var failed []model.Failure
		chance := 1.0
		for k, f := range things {
			if state>>k&1 == 1 {
				failed, chance = append(failed, f), chance*chances[k]
			} else {
				chance *= 1 - chances[k]
			}
		}
		out, err := r.Audit.ReplayAll(failed...)
		if err != nil {
			t.Fatal(err)
		}
		if len(failed) == 1 {
			checkSingle(t, r, failed[0], out)
		}
		for _, i := range slices.Concat(out.Lost, out.Exempt) {
			exact[i].Low, exact[i].High = exact[i].Low-chance, exact[i].High-chance
		}
		for _, i := range out.Contended {
			exact[i].Low -= chance
		}
	}
	return exact
}

// checkSingle holds the replay of several failures to the verifier's replay of one, in which nothing contends.
func checkSingle(t *testing.T, r *otnplan.Result, f model.Failure, got model.Outcome) {
	t.Helper()
	want, err := r.Audit.Replay(f)
	if err != nil || fmt.Sprint(got) != fmt.Sprint(want) {
		t.Errorf("%s: got %+v, want %+v, %v", f, got, want, err)
	}
}

func TestAvailabilityHoldsThatOfAllStates(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	contended := 0
	for trial := range 60 {
		in := testnet.Random(rng, 5, 2, 8)
		testnet.AddOptics(rng, in, 100)
		in.Optics.Rates[1].ReachKm = 300
		if trial%3 > 0 {
			in.Optics = nil
		}
		in.Classes, in.LSPs[0].Class = []model.Class{{ID: "bulk", Unprotected: true}}, "bulk"
		in.RiskGroups = []model.RiskGroup{{ID: "g", Links: [][2]string{{"n0", "n1"}}}}
		o := otnplan.Options{Scheme: testnet.Schemes()[trial/2%6], Sharing: []model.Sharing{model.Dedicated, model.Shared}[trial%2], Method: otnplan.Heuristic}
		o.Iterations, o.Workers = 2, 2
		result, err := otnplan.Solve(t.Context(), in, o)
		if err != nil {
			t.Fatal(err)
		}
		// Failures are so frequent that three at once matter.
		rates := model.FailureRates{CutsPer1000Km: 100, RepairHours: 12, GroupFailures: 9, NodeFailures: 5 * float64(trial%4/3), RouterFailures: 5 * float64(trial%4/2*(1-trial%2))}
		found, err := result.Audit.Availability(t.Context(), rates)
		if err != nil {
			t.Fatal(err)
		}
		checkCutShort(t, result.Audit, rates, found, trial%7)
		for i, exact := range enumerate(t, result, rates) {
			got := found.LSPs[i]
			holds := got.Low <= exact.Low+1e-12 && exact.High <= got.High+1e-12
			if !holds || (got.High-got.Low)-(exact.High-exact.Low) > found.Beyond+1e-12 {
				t.Errorf("trial %d, LSP %d: got %+v, but it is %+v, and three failures have %v", trial, i, got, exact, found.Beyond)
			}
			if exact.Low < exact.High-1e-9 {
				contended++
			}
		}
	}
	if contended == 0 {
		t.Error("no LSP ever contended")
	}
}

// checkCutShort stops the replay after some rounds. That must only widen the intervals, and by no more than was skipped.
func checkCutShort(t *testing.T, audit *model.Audit, rates model.FailureRates, whole *model.Availability, rounds int) {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	part, err := audit.AvailabilitySoFar(ctx, rates, func(int, int) {
		rounds--
		if rounds < 0 {
			cancel()
		}
	})
	if err != nil || part.Replayed+part.Skipped != whole.Replayed || (part.Skipped > 0) != (part.Beyond > whole.Beyond) {
		t.Fatalf("got %+v, %v", part, err)
	}
	for i, x := range part.LSPs {
		if x.Low > whole.LSPs[i].Low+1e-12 || x.High < whole.LSPs[i].High-1e-12 || x.High-x.Low > whole.LSPs[i].High-whole.LSPs[i].Low+part.Beyond {
			t.Errorf("LSP %d: %+v with %d failures skipped, and %+v with none", i, x, part.Skipped, whole.LSPs[i])
		}
	}
	_, err = audit.Availability(ctx, rates)
	if part.Skipped > 0 && !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
