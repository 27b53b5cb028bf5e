package model_test

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

// channels reads "D0 B4": to D from slot 0, then to B from slot 4.
func channels(list string) (cut []model.Channel) {
	for word := range strings.FieldsSeq(list) {
		slot, _ := strconv.Atoi(word[1:])
		cut = append(cut, model.Channel{To: word[:1], Slot: slot})
	}
	return cut
}

// litSquare is the square with links of 100 km, a rate that reaches over two of them and one that reaches over one.
func litSquare(scheme model.Scheme) *model.Plan {
	p := square(scheme)
	for e := range p.Instance.Links {
		p.Instance.Links[e].Km = 100
	}
	p.Instance.Optics = &model.Optics{Slots: 8, SlotKmPrice: 0.001, Rates: []model.Rate{
		{ID: "far", Gbps: 5, ReachKm: 200, Slots: 2, Transponder: 1, IPInterface: 2, OXCPort: 0.5},
		{ID: "near", Gbps: 10, ReachKm: 100, Slots: 2, Transponder: 2, IPInterface: 3, OXCPort: 0.5},
	}}
	for k, l := range [][3]string{{"near", "B0", "D0 B0"}, {"far", "C0", "C2"}, {"far", "C4", ""}} {
		p.Lightpaths[k].Rate, p.Lightpaths[k].Channels, p.Lightpaths[k].ProtectionChannels = l[0], channels(l[1]), channels(l[2])
	}
	return p
}

func TestCostWithOptics(t *testing.T) {
	p := litSquare(model.SpareUnprotected)
	audit := complete(t, p)
	// Lightpaths 2x7 + 3x5, channels 3x5 + 3x3, 8 links of 2 slots and 100 km, 3 Gbps at 0.3.
	if want := (model.Cost{Total: 29 + 24 + 1.6 + 0.9, TransitGbps: 3, Lightpaths: 5, Wavelengths: 8, Channels: 6}); p.Cost != want {
		t.Errorf("got %+v, want %+v", p.Cost, want)
	}
	atD := model.NodeUse{OXCPorts: 2, Transponders: 2, Regenerators: 1}
	if audit.Nodes[3] != atD || audit.Band != 6 || audit.Links[3].Slots != 4 || math.Abs(audit.Parts.Total()-p.Cost.Total) > 1e-9 {
		t.Errorf("D has %+v, the band is %d, link D-A has %+v, the parts are %+v", audit.Nodes[3], audit.Band, audit.Links[3], audit.Parts)
	}
}

func TestBrokenChannels(t *testing.T) {
	for cause, breakIt := range map[string]func(l []model.Lightpath){
		"is not one of far, near": func(l []model.Lightpath) { l[0].Rate = "" },
		"above its capacity of 5": func(l []model.Lightpath) { l[0].Rate = "far" },
		"beyond the 100 km":       func(l []model.Lightpath) { l[0].ProtectionChannels = channels("B0") },
		"stop short":              func(l []model.Lightpath) { l[0].ProtectionChannels = channels("D0") },
		"not further along":       func(l []model.Lightpath) { l[2].Channels = channels("C4 D4") },
		"leaves the band":         func(l []model.Lightpath) { l[2].Channels = channels("C7") },
		"may not share it":        func(l []model.Lightpath) { l[2].Channels = channels("C3") },
	} {
		p := litSquare(model.SpareUnprotected)
		breakIt(p.Lightpaths)
		wantInvalid(t, p, cause)
	}
}

func TestChannelsOverlapOnlyWhereNoFailureNeedsBoth(t *testing.T) {
	pooled := litSquare(model.BRS)
	pooled.Lightpaths[2].Channels = channels("C1")
	complete(t, pooled)

	shared := litSquare(model.SpareUnprotected)
	shared.Lightpaths[1].ProtectionChannels = channels("C0")
	wantInvalid(t, shared, "may not share it")
	shared.Sharing = model.Shared
	complete(t, shared)
	testnet.Group(shared.Instance, "duct", "A-B B-C")
	wantInvalid(t, shared, "the failure of group duct needs both")

	// The failure of B switches w3, and moves l2 onto s1.
	pooled.Instance.LSPs = append(pooled.Instance.LSPs, model.LSP{ID: "l3", A: "A", B: "C", Gbps: 1})
	through := lightpath("w3", "ABC", "ADC")
	through.Rate, through.Channels, through.ProtectionChannels = "far", channels("C6"), channels("C5")
	pooled.Lightpaths, pooled.LSPs = append(pooled.Lightpaths, through), append(pooled.LSPs, routes("l3", "w3", ""))
	complete(t, pooled)
	pooled.Lightpaths[2].Channels = channels("C4")
	wantInvalid(t, pooled, "the failure of node B needs both")
}

func twinFibres() *model.Plan {
	in := testnet.Parse("A-B A-B", "A-B:4")
	in.Links[0].ID, in.Links[1].ID = "north", "south"
	l := lightpath("w1", "AB", "AB")
	l.Via, l.ProtectionVia = []string{"north"}, []string{"south"}
	return &model.Plan{Policy: model.Policy{Scheme: model.Double}, Instance: in, Lightpaths: []model.Lightpath{l}, LSPs: []model.Routes{routes("l1", "w1", "")}}
}

func TestParallelLinksFailApart(t *testing.T) {
	p := twinFibres()
	audit := complete(t, p)
	for id, switched := range map[string]int{"north": 1, "south": 0} {
		out, err := audit.Replay(model.Failure{Kind: model.LinkFailure, ID: id})
		if err != nil || len(out.Switched) != switched {
			t.Errorf("%s: %+v, %v", id, out, err)
		}
	}
	if _, err := audit.Replay(model.Failure{Kind: model.LinkFailure, A: "A", B: "B"}); err == nil || !strings.Contains(err.Error(), "north, south") {
		t.Errorf("the failure of either link: %v", err)
	}
	p.Instance.RiskGroups = []model.RiskGroup{{ID: "one", LinkIDs: []string{"north"}}}
	complete(t, p)
	testnet.Group(p.Instance, "both", "B-A")
	wantInvalid(t, p, "both use group both")
	p.Lightpaths[0].Via = nil
	wantInvalid(t, p, "name one by its id")
}

func TestOpticalOnlySites(t *testing.T) {
	p := square(model.BRS)
	all := len(complete(t, p).Failures())
	p.Instance.Nodes[3].OpticalOnly = true
	audit := complete(t, p)
	if failures := audit.Failures(); len(failures) != all-1 || audit.Replayed != all-1 || slices.Contains(failures, model.Failure{Kind: model.RouterFailure, ID: "D"}) {
		t.Errorf("%d replayed of %v", audit.Replayed, failures)
	}
	p.Lightpaths = append(p.Lightpaths, lightpath("s2", "AD", ""))
	wantInvalid(t, p, "ends at D, which has no router")
}

func TestFaultsOfVersion2(t *testing.T) {
	for field, breakIt := range map[string]func(in *model.Instance){
		"optics.slots":               func(in *model.Instance) { in.Optics.Slots = 0 },
		"optics.rates":               func(in *model.Instance) { in.Optics.Rates = nil },
		"optics.rates[1].id":         func(in *model.Instance) { in.Optics.Rates[1].ID = "far" },
		"optics.rates[1].slots":      func(in *model.Instance) { in.Optics.Rates[1].Slots = 9 },
		"optics.rates[0].reach_km":   func(in *model.Instance) { in.Optics.Rates[0].ReachKm = math.NaN() },
		"optics.rates[0].oxc_port":   func(in *model.Instance) { in.Optics.Rates[0].OXCPort = -1 },
		"links[2].km":                func(in *model.Instance) { in.Links[2].Km = 0 },
		"links[5]":                   func(in *model.Instance) { in.Links = append(in.Links, model.Link{A: "B", B: "A", Km: 1, ID: "x"}) },
		"links[1].id":                func(in *model.Instance) { in.Links[0].ID, in.Links[1].ID = "x", "x" },
		"lsps[0].gbps":               func(in *model.Instance) { in.LSPs[0].Gbps = 11 },
		"lsps[1]":                    func(in *model.Instance) { in.Nodes[2].OpticalOnly = true },
		"risk_groups[0].link_ids[0]": func(in *model.Instance) { in.RiskGroups = []model.RiskGroup{{ID: "g", LinkIDs: []string{"x"}}} },
	} {
		in := litSquare(model.BRS).Instance
		breakIt(in)
		if fault, ok := errors.AsType[*model.InstanceError](in.Validate()); !ok || fault.Field != field {
			t.Errorf("%s: got %v", field, in.Validate())
		}
	}
}

func TestDiffTellsRatesSlotsAndFibresApart(t *testing.T) {
	old, updated := litSquare(model.BRS), litSquare(model.BRS)
	updated.Lightpaths[0].Protection, updated.Lightpaths[0].ProtectionChannels = strings.Split("BDA", ""), channels("D0 A0")
	updated.Lightpaths[1].Channels = channels("C6")
	updated.Lightpaths[2].Rate = "near"
	d := model.Diff(old, updated)
	if len(d.Retune) != 1 || d.Retune[0].ID != "w2" || len(d.AddLightpaths) != 1 || len(d.RemoveLightpaths) != 1 || len(d.Reprotect) != 0 {
		t.Errorf("%+v", d)
	}
	swapped := twinFibres()
	swapped.Lightpaths[0].Via, swapped.Lightpaths[0].ProtectionVia = []string{"south"}, []string{"north"}
	if d := model.Diff(twinFibres(), swapped); len(d.AddLightpaths) != 1 {
		t.Errorf("%+v", d)
	}
}
