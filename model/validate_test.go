package model_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

func TestValidateNamesPlaceAndCause(t *testing.T) {
	type instance = *model.Instance
	for want, breakIt := range map[string]func(instance){
		`lsps[0].b: unknown node "Lion" (did you mean "Lyon"?)`: func(in instance) { in.LSPs[0].B = "Lion" },
		`nodes[1].id: duplicate id "Paris"`:                     func(in instance) { in.Nodes[1].ID = "Paris" },
		"lsps[0]: goes from node":                               func(in instance) { in.LSPs[0].B = "Paris" },
		"lsps[0].gbps: LSP \"l1\" has a negative":               func(in instance) { in.LSPs[0].Gbps = -1 },
		"lsps[0].gbps: LSP \"l1\" has bandwidth NaN":            func(in instance) { in.LSPs[0].Gbps = math.NaN() },
		"above the lightpath capacity":                          func(in instance) { in.LSPs[0].Gbps = 11 },
		"links[1]: duplicate link":                              func(in instance) { in.Links[1] = model.Link{A: "Lyon", B: "Paris"} },
		"links[0].km":                                           func(in instance) { in.Links[0].Km = -2 },
		"costs.oxc_port":                                        func(in instance) { in.Prices.OXCPort = math.Inf(1) },
		"limits.wavelengths_per_link":                           func(in instance) { in.Limits.WavelengthsPerLink = -1 },
		"capacity_gbps":                                         func(in instance) { in.CapacityGbps = -10 },
		"risk_groups[0].links[0]: there is no link":             func(in instance) { testnet.Group(in, "g", "Paris-Nice") },
	} {
		in := testnet.Parse("Paris-Lyon Lyon-Nice", "Paris-Lyon:1")
		breakIt(in)
		err := in.Validate()
		if _, ok := errors.AsType[*model.InstanceError](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestBandwidthRounding(t *testing.T) {
	for kbps := model.Bandwidth(1); kbps < 1e9; kbps += 1 + kbps/997 {
		gbps := float64(kbps) / 1e6
		if got, room := (model.LSP{Gbps: gbps}).Bandwidth(), (&model.Instance{CapacityGbps: gbps}).Capacity(); got != kbps*1000 || room != got {
			t.Fatalf("%v Gbps: bandwidth %d, capacity %d", gbps, got, room)
		}
	}
	if got := (model.LSP{Gbps: 1e-15}).Bandwidth(); got != 1 {
		t.Errorf("a tiny flow became %d bit/s, want 1", got)
	}
}
