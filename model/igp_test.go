package model_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

func auditIGP(t *testing.T, in *model.Instance) *model.IGPAudit {
	t.Helper()
	audit, err := model.AuditIGP(t.Context(), in)
	if err != nil {
		t.Fatal(err)
	}
	return audit
}

// The network is that of pyNTM's own test of ECMP (test/igp_routing_topology.csv), with its demand in both directions.
// The utilisations are what pyNTM 5.0.0 computes: with nothing failed, and at worst with one circuit or one node failed.
func TestECMPAgreesWithPyNTM(t *testing.T) {
	const circuits = "A-B B-D A-C C-D A-E D-F A-D B-G G-D"
	want := []struct{ metric, gbps, normal, worst float64 }{
		{20, 125, 0.2133, 0.32}, {20, 125, 0.1067, 0.16}, {30, 150, 0, 0}, {30, 150, 0, 0}, {10, 300, 0, 0},
		{10, 300, 0.1333, 0.1333}, {40, 20, 1, 2}, {10, 100, 0.1333, 0.2}, {10, 100, 0.1333, 0.2},
	}
	in := testnet.Parse(circuits, "A-F:40")
	testnet.Install(in, circuits)
	in.Optics = &model.Optics{Slots: 10}
	for k, c := range want {
		rate := model.Rate{ID: fmt.Sprint(k), Gbps: c.gbps, ReachKm: 1, Slots: 1}
		in.Optics.Rates = append(in.Optics.Rates, rate)
		in.Links[k].Km, in.Installed[k].Rate, in.Installed[k].Metric = 1, rate.ID, c.metric
	}
	audit := auditIGP(t, in)
	for k, l := range audit.Lightpaths {
		if math.Abs(l.Utilisation-want[k].normal) > 1e-4 || math.Abs(l.WorstUtilisation-want[k].worst) > 1e-4 {
			t.Errorf("got %+v, want %+v", l, want[k])
		}
	}
	if audit.Passed || audit.WorstLostGbps != 40 || *audit.Headroom != 0 || *audit.WorstHeadroom != -0.5 {
		t.Errorf("got %+v", audit)
	}
}

func TestAnAuditFindsSharedRisks(t *testing.T) {
	in := testnet.Parse("A-B B-C C-D D-A", "A-C:4 A-B:1")
	testnet.Install(in, "A-B-C A-B B-C")
	audit := auditIGP(t, in)
	var risks []string
	for _, f := range audit.Failures {
		if f.SharedRisk {
			risks = append(risks, fmt.Sprint(f.Failure, f.Down, f.LostGbps))
		}
	}
	const want = "[link A - B [old1 old2] 5 link B - C [old1 old3] 4 node B [old1 old2 old3] 4]" // the traffic to B is exempt
	if fmt.Sprint(risks) != want {
		t.Errorf("got %v", risks)
	}
	// Optical protection keeps the first lightpath up.
	in.Installed[0].Protection = []string{"A", "D", "C"}
	audit = auditIGP(t, in)
	under, err := audit.Under(model.Failure{Kind: model.LinkFailure, A: "B", B: "A"})
	if !audit.Passed || err != nil || fmt.Sprint(under) != "[0.5 0 0.1]" || audit.Lightpaths[0].WorstFailure.String() != "link A - B" {
		t.Errorf("got %v, %v in %+v", under, err, audit)
	}
	in.Limits.MaxFill = 0.45
	if auditIGP(t, in).Passed {
		t.Error("it passes above max_fill")
	}
}
