package otnplan_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/otnplan/otnplan"
	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

// forecastOf gives each year the first so many LSPs.
func forecastOf(in *model.Instance, counts ...int) (years []model.Year) {
	for _, count := range counts {
		years = append(years, model.Year{LSPs: in.LSPs[:count]})
	}
	return years
}

// checkGrowth holds each year to its traffic, and to the lightpaths of the year before.
func checkGrowth(t *testing.T, in *model.Instance, years []model.Year, g *otnplan.Growth) {
	t.Helper()
	if len(g.Years) != len(years) || (g.OneAtATime != nil && *g.OneAtATime < g.PresentValue) {
		t.Fatalf("got %+v", g)
	}
	installed := in.Installed
	for y, year := range g.Years {
		_, err := model.Verify(year.Plan)
		own := year.Plan.Instance
		if err != nil || !slices.Equal(own.LSPs, years[y].LSPs) || !reflect.DeepEqual(own.Installed, installed) {
			t.Fatalf("year %d: %v in %+v", y+1, err, own)
		}
		installed = year.Plan.Built()
	}
}

func TestGrowUnderEveryScheme(t *testing.T) {
	for k, scheme := range testnet.Schemes() {
		for kind := range 4 {
			rng := rand.New(rand.NewPCG(uint64(k), uint64(kind)))
			in := testnet.Random(rng, 7, 6, 24)
			o := otnplan.GrowOptions{Options: otnplan.Options{Scheme: scheme, Method: otnplan.Heuristic, Iterations: 2, Workers: 2}, Discount: 0.1}
			years := forecastOf(in, 8, 16, 24)
			if kind&1 != 0 {
				testnet.AddOptics(rng, in, 200)
				in.Optics.Rates[1].ReachKm = 300
			}
			if kind&2 != 0 {
				testnet.AddRents(rng, in)
				testnet.Install(in, "n0-n1 n2-n1")
				o.Sharing, years = model.Shared, forecastOf(in, 0, 24, 12)
			}
			g, err := otnplan.Grow(t.Context(), in, years, o)
			if err != nil {
				t.Fatal(scheme, kind, err)
			}
			checkGrowth(t, in, years, g)
		}
	}
}

// Alone, the first year would serve A-C by a lightpath of its own, which the second has no use for.
func TestGrowBuildsNothingThatALaterYearDoesNotWant(t *testing.T) {
	in := testnet.Parse("A-B B-C", "A-C:1 A-B:4 B-C:4")
	years := forecastOf(in, 1, 3)
	g, err := otnplan.Grow(t.Context(), in, years, otnplan.GrowOptions{Options: otnplan.Options{Scheme: model.None, Iterations: 2}, Discount: 0.25})
	if err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(g.Spends, []float64{40.8, 0}) || g.PresentValue != 40.8 || *g.OneAtATime != 41.56 {
		t.Errorf("got %v and %v, against %v", g.Spends, g.PresentValue, *g.OneAtATime)
	}
}

func TestAnInterruptLeavesAWholeSetOfYears(t *testing.T) {
	in := testnet.Random(rand.New(rand.NewPCG(1, 1)), 15, 10, 90)
	years := forecastOf(in, 30, 60, 90)
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	o := otnplan.GrowOptions{Options: otnplan.Options{Time: time.Hour}}
	o.Checkpoint = func(g *otnplan.Growth) {
		checkGrowth(t, in, years, g)
		interrupt()
	}
	g, err := otnplan.Grow(ctx, in, years, o)
	if err != nil || g.OneAtATime != nil {
		t.Fatal(g, err)
	}
	checkGrowth(t, in, years, g)
}

func TestGrowRefuses(t *testing.T) {
	in := testnet.Parse("A-B B-C C-A C-D", "A-B:1 A-D:1")
	moved := []model.Year{{LSPs: in.LSPs[:1]}, {LSPs: []model.LSP{{ID: "l1", A: "A", B: "C", Gbps: 1}}}}
	for cause, years := range map[string][]model.Year{"no years": nil, `in year 2, LSP "l1" has other ends`: moved, "year 2: no valid plan is possible": forecastOf(in, 1, 2)} {
		_, err := otnplan.Grow(t.Context(), in, years, otnplan.GrowOptions{})
		if err == nil || !strings.Contains(err.Error(), cause) || errors.Is(err, model.ErrNotFound) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
}
