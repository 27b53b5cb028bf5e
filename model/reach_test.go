package model_test

import (
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

// chain has one channel over two links of 23 dB. With adding and dropping it has 19.577 dB.
func chain() *model.Plan {
	in := testnet.Parse("A-B B-C", "A-C:9")
	for e := range in.Links {
		in.Links[e].Km, in.Links[e].GSNRdB = 100, 23
	}
	in.Optics = &model.Optics{Slots: 20, AddDropGSNRdB: 30, MarginDB: 2, Rates: []model.Rate{{ID: "r", Gbps: 10, MinGSNRdB: 17.5, Slots: 4, Transponder: 1}}}
	return &model.Plan{
		Policy: model.Policy{Scheme: model.None}, Instance: in,
		Lightpaths: []model.Lightpath{{ID: "w", Role: model.Working, Route: []string{"A", "B", "C"}, Rate: "r", Channels: []model.Channel{{To: "C", Slot: 4}}}},
		LSPs:       []model.Routes{{ID: in.LSPs[0].ID, Working: []string{"w"}}},
	}
}

func TestNoiseAddsUpAlongAChannel(t *testing.T) {
	audit, err := model.Complete(chain())
	if err != nil {
		t.Fatal(err)
	}
	c := audit.Channels[0]
	if math.Abs(c.GSNRdB-19.576) > 0.001 || math.Abs(c.SpareDB-0.076) > 0.001 {
		t.Errorf("got %+v", c)
	}
}

func TestRulesOfSignalAndSlots(t *testing.T) {
	lit := func(in *model.Instance) {
		in.Installed = []model.Installed{{ID: "w", Route: []string{"A", "B", "C"}, Rate: "r", Channels: []model.LitChannel{{To: "C", Slot: new(4)}}}}
	}
	for name, c := range map[string]struct {
		change func(*model.Instance)
		fault  string
	}{
		"more margin":      {func(in *model.Instance) { in.Optics.MarginDB = 2.1 }, "GSNR of 19.577 dB, below the 19.6 dB"},
		"a penalty":        {func(in *model.Instance) { in.Optics.Rates[0].PenaltyDB = 0.1 }, "below the 19.6 dB"},
		"no add and drop":  {func(in *model.Instance) { in.Optics.AddDropGSNRdB, in.Optics.MarginDB = 0, 2.48 }, ""},
		"a length too":     {func(in *model.Instance) { in.Optics.Rates[0].ReachKm = 199 }, "beyond the 199 km"},
		"lit today":        {func(in *model.Instance) { lit(in); in.Optics.MarginDB = 9 }, ""},
		"no figure":        {func(in *model.Instance) { in.Links[1].GSNRdB = 0 }, "links[1].gsnr_db"},
		"no limit":         {func(in *model.Instance) { in.Optics.Rates[0].MinGSNRdB = 0 }, "unless min_gsnr_db"},
		"between reserved": {func(in *model.Instance) { in.Links[1].Reserved = &model.SlotRanges{{8, 99}, {0, 3}} }, ""},
		"on reserved":      {func(in *model.Instance) { in.Links[1].Reserved = &model.SlotRanges{{7, 9}} }, "slot 7, which is reserved on link B - C"},
		"lit on reserved":  {func(in *model.Instance) { lit(in); in.Links[0].Reserved = &model.SlotRanges{{0, 4}} }, "installed[0]"},
		"installed on a full link": {func(in *model.Instance) {
			lit(in)
			in.Installed[0].Channels, in.Links[0].Reserved = nil, &model.SlotRanges{{3, 16}}
		}, "leave room for no channel"},
		"a range backwards": {func(in *model.Instance) { in.Links[0].Reserved = &model.SlotRanges{{9, 8}} }, "links[0].reserved[0]"},
		"off the grid":      {func(in *model.Instance) { in.Optics.FirstTHz = 191.301 }, "the nearest is 191.3"},
		"an unknown part":   {func(in *model.Instance) { in.Links[0].Plant = &model.Plant{Forward: []model.Part{{Kind: "hut"}}} }, "plant.forward[0].kind"},
		"an empty system":   {func(in *model.Instance) { in.Optics.LineSystem = &model.LineSystem{} }, "line_system."},
	} {
		plan := chain()
		c.change(plan.Instance)
		_, err := model.Complete(plan)
		if (err == nil) != (c.fault == "") || (err != nil && !strings.Contains(err.Error(), c.fault)) {
			t.Errorf("%s: got %v, want %q", name, err, c.fault)
		}
	}
}

func TestSlotsLieOnTheITUGrid(t *testing.T) {
	for first, want := range map[float64]model.Frequency{0: {N: -277, M: 3}, 193.1: {N: 11, M: 3}} {
		got := (&model.Optics{FirstTHz: first}).Frequency(4, 3)
		if got != want {
			t.Errorf("from %v: got %+v", first, got)
		}
	}
	f := model.Frequency{N: -277, M: 3}
	if f.CentreTHz() != 191.36875 || f.WidthGHz() != 37.5 {
		t.Errorf("got %v THz and %v GHz", f.CentreTHz(), f.WidthGHz())
	}
}

func TestRangesAreTidied(t *testing.T) {
	got := (&model.SlotRanges{{9, 9}, {0, 3}, {4, 5}, {1, 2}, {7, 8}}).Tidy()
	if !reflect.DeepEqual(got, model.SlotRanges{{0, 5}, {7, 9}}) {
		t.Errorf("got %v", got)
	}
}
