package model_test

import (
	"math"
	"slices"
	"testing"

	"github.com/otnplan/otnplan/model"
)

func link(a, b string) model.Failure { return model.Failure{Kind: model.LinkFailure, A: a, B: b} }

func TestTwoFailuresContendForSharedCapacity(t *testing.T) {
	// The protection lightpaths of w1 and w2 both take B-D.
	cuts := []model.Failure{link("A", "B"), link("B", "C")}
	for sharing, contended := range map[model.Sharing][]int{model.Dedicated: nil, model.Shared: {0, 1}} {
		p := square(model.SpareUnprotected)
		p.Sharing = sharing
		audit := complete(t, p)
		out, err := audit.ReplayAll(cuts...)
		if err != nil || !slices.Equal(out.Restored, []int{0, 1}) || !slices.Equal(out.Contended, contended) {
			t.Errorf("%s: %+v, %v", sharing, out, err)
		}
		out, err = audit.ReplayAll(link("A", "B"), link("B", "D"))
		if err != nil || !slices.Equal(out.Lost, []int{0}) || !slices.Equal(out.Rerouted, []int{1}) {
			t.Errorf("%s: %+v, %v", sharing, out, err)
		}
	}
	// With optics they contend only if they have the same slots.
	for slots, contended := range map[string]int{"C0": 2, "C2": 0} {
		p := litSquare(model.SpareUnprotected)
		p.Sharing, p.Lightpaths[1].ProtectionChannels = model.Shared, channels(slots)
		out, err := complete(t, p).ReplayAll(cuts...)
		if err != nil || len(out.Contended) != contended {
			t.Errorf("%s: %+v, %v", slots, out, err)
		}
	}
}

func TestAvailabilityOfOneProtectedLightpath(t *testing.T) {
	p := twinFibres()
	p.Instance.Links[0].Km, p.Instance.Links[1].Km = 1000, 500
	found, err := complete(t, p).Availability(t.Context(), model.DefaultFailureRates())
	if err != nil {
		t.Fatal(err)
	}
	down := func(cuts float64) float64 { return 12 / (12 + 8766/cuts) }
	want := 1 - down(2)*down(1)
	if got := found.LSPs[0]; math.Abs(got.Low-want) > 1e-15 || math.Abs(got.High-want) > 1e-15 || len(found.Pairs) != 1 || found.Pairs[0].LostGbps != 4 {
		t.Errorf("got %+v, want %v", found, want)
	}
	if _, err := complete(t, twinFibres()).Availability(t.Context(), model.DefaultFailureRates()); err == nil {
		t.Error("an availability without lengths")
	}
}
