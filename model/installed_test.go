package model_test

import (
	"strings"
	"testing"

	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

// owned is the square, in which w1 and an empty lightpath are installed. The plan chooses the protection lightpath of w1.
func owned() *model.Plan {
	p := square(model.SpareUnprotected)
	p.Lightpaths = append(p.Lightpaths, lightpath("s9", "BD", ""))
	p.Instance.Installed = []model.Installed{{ID: "w1", Route: []string{"A", "B"}}, {ID: "s9", Route: []string{"B", "D"}}}
	return p
}

func TestThePurchaseLeavesOutWhatIsInstalled(t *testing.T) {
	p := owned()
	audit := complete(t, p)
	if p.Cost.Total != 131.4 || *p.Purchase != 91.4 || audit.Installed.Cost.Total != 40 {
		t.Errorf("the cost is %+v, and the purchase %v", p.Cost, *p.Purchase)
	}
	if !audit.IsInstalled(3) || !audit.IsEmpty(3) || audit.IsInstalled(1) || audit.IsEmpty(0) {
		t.Error("the wrong lightpaths are installed, or empty")
	}
	p.LowerBound = p.Cost.Total - 9.14
	gap, _ := p.GapPercent()
	if gap != 10 {
		t.Errorf("the gap is %v%% of the purchase", gap)
	}
	*p.Purchase = 90
	wantInvalid(t, p, "purchase is stated as 90 but is 91.4")
}

func TestAPlanKeepsWhatIsInstalled(t *testing.T) {
	p := owned()
	p.Lightpaths = p.Lightpaths[:3]
	wantInvalid(t, p, `installed lightpath "s9" is missing`)
	p = owned()
	p.Lightpaths[3] = lightpath("s9", "BCD", "")
	wantInvalid(t, p, `"s9" has changed its route`)
	p = owned()
	p.Instance.Installed[0].Protection = strings.Split("ADCB", "")
	wantInvalid(t, p, `"w1" has changed its protection lightpath`)
}

// litLine has one installed lightpath of a legacy rate, which is lit beyond its reach.
func litLine() *model.Plan {
	in := testnet.Parse("A-B B-C", "A-C:4")
	in.Links[0].Km, in.Links[1].Km = 100, 100
	in.Optics = &model.Optics{Slots: 8, Rates: []model.Rate{
		{ID: "new", Gbps: 10, ReachKm: 100, Slots: 2, Transponder: 1, IPInterface: 5},
		{ID: "old", Gbps: 5, ReachKm: 100, Slots: 2, Transponder: 1, IPInterface: 5, Legacy: true},
	}}
	in.Installed = []model.Installed{{ID: "w1", Route: []string{"A", "B", "C"}, Rate: "old", Channels: []model.LitChannel{{To: "C", Slot: new(2)}}}}
	l := lightpath("w1", "ABC", "")
	l.Rate, l.Channels = "old", []model.Channel{{To: "C", Slot: 2}}
	return &model.Plan{Policy: model.Policy{Scheme: model.None}, Instance: in, Lightpaths: []model.Lightpath{l}, LSPs: []model.Routes{routes("l1", "w1", "")}}
}

func TestLitChannelsAndLegacyRates(t *testing.T) {
	p := litLine()
	complete(t, p)
	if *p.Purchase != 0 {
		t.Errorf("the purchase is %v", *p.Purchase)
	}
	p.Lightpaths[0].Channels[0].Slot = 0
	wantInvalid(t, p, "has changed its channels")
	p.Instance.Installed[0].Channels[0].Slot = nil
	complete(t, p)
	p.Instance.Installed[0].Channels = nil
	wantInvalid(t, p, "beyond the 100 km")
	p.Instance.Installed = nil
	wantInvalid(t, p, "no longer sold")
}

func TestFaultsOfInstalledLightpaths(t *testing.T) {
	for cause, l := range map[string]model.Installed{
		`duplicate id "w1"`:                       {ID: "w1", Route: []string{"A", "B"}},
		`between "A" and "C" that does not exist`: {ID: "x", Route: []string{"A", "C"}},
		"has other ends":                          {ID: "x", Route: []string{"A", "B"}, Protection: []string{"B", "C"}},
		`its rate "older" is not one of`:          {ID: "x", Route: []string{"A", "B"}, Rate: "older"},
		"its metric is -1":                        {ID: "x", Route: []string{"A", "B"}, Metric: -1},
		"leaves the band":                         {ID: "x", Route: []string{"A", "B"}, Channels: []model.LitChannel{{To: "B", Slot: new(7)}}},
		"stop short":                              {ID: "x", Route: []string{"A", "B", "C"}, Channels: []model.LitChannel{{To: "B"}}},
		"both lit in slot 2 of link B - C":        {ID: "x", Route: []string{"C", "B"}, Rate: "new", Channels: []model.LitChannel{{To: "B", Slot: new(1)}}},
	} {
		in := litLine().Instance
		in.Installed = append(in.Installed, l)
		err := in.Validate()
		if err == nil || !strings.HasPrefix(err.Error(), "installed[1]") || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
}
