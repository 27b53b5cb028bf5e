package model_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

func lightpath(id, route, protection string) model.Lightpath {
	role := map[byte]model.Role{'w': model.Working, 's': model.Spare, 'm': model.MixedRole}[id[0]]
	return model.Lightpath{ID: id, Role: role, Route: strings.Split(route, ""), Protection: strings.Split(protection, "")}
}

func routes(id, working, protection string) model.Routes {
	return model.Routes{ID: id, Working: strings.Fields(working), Protection: strings.Fields(protection)}
}

// square is a ring with one chord. LSP l2 transits router B and is protected through D.
func square(scheme model.Scheme) *model.Plan {
	return &model.Plan{
		Policy:     model.Policy{Scheme: scheme},
		Instance:   testnet.Parse("A-B B-C C-D D-A B-D", "A-B:4 A-C:3"),
		Lightpaths: []model.Lightpath{lightpath("w1", "AB", "ADB"), lightpath("w2", "BC", "BDC"), lightpath("s1", "ADC", "")},
		LSPs:       []model.Routes{routes("l1", "w1", ""), routes("l2", "w1 w2", "s1")},
	}
}

func complete(t *testing.T, p *model.Plan) *model.Audit {
	t.Helper()
	audit, err := model.Complete(p)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := model.Verify(p); err != nil {
		t.Fatal(err)
	}
	return audit
}

func wantInvalid(t *testing.T, p *model.Plan, cause string) {
	t.Helper()
	_, err := model.Verify(p)
	if _, ok := errors.AsType[*model.PlanError](err); !ok || !strings.Contains(err.Error(), cause) {
		t.Errorf("got %v, want a PlanError with %q", err, cause)
	}
}

func TestCostOfEachScheme(t *testing.T) {
	double, single, none := square(model.Double), square(model.Single), square(model.None)
	double.Lightpaths[2] = lightpath("s1", "ADC", "ABC")
	single.Lightpaths = []model.Lightpath{lightpath("w1", "AB", ""), lightpath("w2", "BC", ""), lightpath("s1", "ADC", ""), lightpath("s2", "ADB", "")}
	single.LSPs[0].Protection = []string{"s2"}
	none.Lightpaths, none.LSPs[1].Protection = single.Lightpaths[:2], nil
	for p, want := range map[*model.Plan]model.Cost{
		none:                           {Total: 42.4, TransitGbps: 3, Lightpaths: 2, Wavelengths: 2},
		single:                         {Total: 88.4, TransitGbps: 3, Lightpaths: 4, Wavelengths: 6},
		double:                         {Total: 134.4, TransitGbps: 3, Lightpaths: 6, Wavelengths: 10},
		square(model.SpareUnprotected): {Total: 111.4, TransitGbps: 3, Lightpaths: 5, Wavelengths: 8},
		square(model.BRS):              {Total: 105.4, TransitGbps: 3, Lightpaths: 5, Wavelengths: 6},
	} {
		if complete(t, p); p.Cost != want {
			t.Errorf("%s: got %+v, want %+v", p.Scheme, p.Cost, want)
		}
	}
}

// The paper rounds its totals to whole numbers. III(a)'s "66" lightpaths are 67 (2 x 23 + 21).
func TestTotalsOfTableIII(t *testing.T) {
	unit := new(model.Instance).UnitCosts()
	for _, row := range [][4]float64{ // total, transit, lightpaths, wavelengths
		{1471, 124, 56, 140}, {1985, 94, 82, 172}, {1626, 92, 67, 138}, {1537, 92, 67, 108},
		{3628, 262.5, 143, 329}, {3802, 100, 160, 334}, {3485, 97.5, 148, 297}, {3395, 97.5, 148, 267},
		{5410, 107.5, 208, 596}, {5399, 52.5, 226, 505}, {5184, 52.5, 216, 490}, {5154, 52.5, 216, 480},
	} {
		if got := unit.Total(row[1], int(row[2]), int(row[3])); math.Abs(got-row[0]) > 0.61 {
			t.Errorf("%+v: got %v", row, got)
		}
	}
}

func TestBrokenPlans(t *testing.T) {
	type plan = *model.Plan
	for cause, breakIt := range map[string]func(plan){
		"unknown scheme":                      func(p plan) { p.Scheme = "triple" },
		"unknown sharing":                     func(p plan) { p.Sharing = "pooled" },
		"unknown status":                      func(p plan) { p.Status = "best" },
		"unknown role":                        func(p plan) { p.Lightpaths[0].Role = "idle" },
		`"w1" is used twice`:                  func(p plan) { p.Lightpaths[1].ID = "w1" },
		"fewer than two nodes":                func(p plan) { p.Lightpaths[0].Route = nil },
		"unknown node":                        func(p plan) { p.Lightpaths[0] = lightpath("w1", "AZ", "ADB") },
		"does not exist":                      func(p plan) { p.Lightpaths[2] = lightpath("s1", "AC", "") },
		`visits node "A" twice`:               func(p plan) { p.Lightpaths[2] = lightpath("s1", "ABADC", "") },
		"protection lightpath is missing":     func(p plan) { p.Lightpaths[0].Protection = nil },
		"protection lightpath is not allowed": func(p plan) { p.Lightpaths[2] = lightpath("s1", "ADC", "ABC") },
		"other ends":                          func(p plan) { p.Lightpaths[0] = lightpath("w1", "AB", "ADC") },
		"both use link A - B":                 func(p plan) { p.Lightpaths[0] = lightpath("w1", "AB", "AB") },
		"both use node D":                     func(p plan) { p.Lightpaths[0] = lightpath("w1", "ADB", "ADCB") },
		"both use group duct":                 func(p plan) { testnet.Group(p.Instance, "duct", "A-B D-A") },
		"has no route":                        func(p plan) { p.LSPs = p.LSPs[1:] },
		"routed twice":                        func(p plan) { p.LSPs = append(p.LSPs, p.LSPs[0]) },
		"not in the instance":                 func(p plan) { p.LSPs[0].ID = "l9" },
		"unknown lightpath":                   func(p plan) { p.LSPs[0] = routes("l1", "w9", "") },
		"which is a spare":                    func(p plan) { p.LSPs[1] = routes("l2", "s1", "") },
		"breaks at":                           func(p plan) { p.LSPs[1] = routes("l2", "w2 w1", "s1") },
		"ends at B":                           func(p plan) { p.LSPs[1] = routes("l2", "w1", "") },
		"visits router A twice":               func(p plan) { p.LSPs[0] = routes("l1", "w1 w1 w1", "") },
		"protection route is missing":         func(p plan) { p.LSPs[1].Protection = nil },
		"protection route is not allowed":     func(p plan) { p.LSPs[0] = routes("l1", "w1", "s1") },
		"both use node B":                     func(p plan) { p.Lightpaths[2] = lightpath("s1", "ADBC", "") },
		"both transit router B": func(p plan) {
			p.Lightpaths = append(p.Lightpaths, lightpath("s2", "ADB", ""), lightpath("s3", "BDC", ""))
			p.LSPs[1] = routes("l2", "w1 w2", "s2 s3")
		},
		"above its capacity": func(p plan) { p.Instance.LSPs[0].Gbps = 7.000000001 },
		"lightpaths_per_pair": func(p plan) {
			p.Instance.Limits.LightpathsPerPair, p.Lightpaths = 1, append(p.Lightpaths, lightpath("w3", "BA", "BDA"))
		},
		"router B has 4":        func(p plan) { p.Instance.Limits.InterfacesPerRouter = 3 },
		"link B - D needs 2":    func(p plan) { p.Instance.Limits.WavelengthsPerLink = 1 },
		"cost.total":            func(p plan) { p.Cost.Total -= 0.01 },
		"cost.transit_gbps":     func(p plan) { p.Cost.TransitGbps = math.NaN() },
		"cost.lightpaths":       func(p plan) { p.Cost.Lightpaths-- },
		"cost.wavelengths":      func(p plan) { p.Cost.Wavelengths++ },
		"above the plan's cost": func(p plan) { p.LowerBound = 106 },
		"status is optimal":     func(p plan) { p.Status, p.LowerBound = model.Optimal, 100 },
		"listed as unserved":    func(p plan) { p.Unserved = []string{"l1"} },
	} {
		t.Run(cause, func(t *testing.T) {
			p := square(model.BRS)
			complete(t, p)
			breakIt(p)
			wantInvalid(t, p, cause)
		})
	}
}

// When B fails, w3 switches onto A-D-C just as l2 calls on s1 there.
func TestClashIsPaidFor(t *testing.T) {
	p := square(model.BRS)
	p.Instance = testnet.Parse("A-B B-C C-D D-A A-E E-B B-F F-C", "A-B:4 A-C:3 A-C:9")
	p.Lightpaths = []model.Lightpath{lightpath("w1", "AB", "AEB"), lightpath("w2", "BC", "BFC"), lightpath("s1", "ADC", ""), lightpath("w3", "ABC", "ADC")}
	p.LSPs = append(p.LSPs, routes("l3", "w3", ""))
	if got, want := complete(t, p).Links[2], (model.LinkUse{Spare: 1, Protection: 1, Clash: 2, Wavelengths: 2}); got != want {
		t.Errorf("link C-D: got %+v, want %+v", got, want)
	}
	p.Cost.Wavelengths -= 2
	wantInvalid(t, p, "cost.wavelengths")
}

func TestReplay(t *testing.T) {
	audit := complete(t, square(model.BRS))
	if want := 4 + 5 + 4 + 3; audit.Replayed != want || len(audit.Failures()) != want {
		t.Errorf("replayed %d failures, want %d", audit.Replayed, want)
	}
	cut, err := audit.Replay(model.Failure{Kind: model.LinkFailure, A: "B", B: "A"})
	if err != nil || !slices.Equal(cut.Switched, []int{0}) || !slices.Equal(cut.Restored, []int{0, 1}) || len(cut.Rerouted) > 0 {
		t.Errorf("link: got %+v, %v", cut, err)
	}
	router, err := audit.Replay(model.Failure{Kind: model.RouterFailure, ID: "B"})
	if err != nil || !slices.Equal(router.Down, []int{0, 1}) || !slices.Equal(router.Rerouted, []int{1}) || !slices.Equal(router.Exempt, []int{0}) {
		t.Errorf("router: got %+v, %v", router, err)
	}
	if _, err := audit.Replay(model.Failure{Kind: model.NodeFailure, ID: "b"}); err == nil || !strings.Contains(err.Error(), `did you mean "B"`) {
		t.Errorf("unknown node: got %v", err)
	}
}

func TestSharedSpareHoldsTheWorstFailure(t *testing.T) {
	p := &model.Plan{
		Policy:     model.Policy{Scheme: model.Single, Sharing: model.Shared},
		Instance:   testnet.Parse("A-B A-C C-B A-D D-B", "A-B:8 A-B:7"),
		Lightpaths: []model.Lightpath{lightpath("w1", "ACB", ""), lightpath("w2", "ADB", ""), lightpath("s1", "AB", "")},
		LSPs:       []model.Routes{routes("l1", "w1", "s1"), routes("l2", "w2", "s1")},
	}
	if load := complete(t, p).LoadGbps[2]; load != 8 {
		t.Errorf("the spare's load is %v, want 8", load)
	}
	testnet.Group(p.Instance, "duct", "A-C A-D")
	wantInvalid(t, p, "carries 15 Gbps")
}

func TestBestEffortListsExactlyWhatIsExposed(t *testing.T) {
	build := func() *model.Plan {
		p := &model.Plan{
			Policy:     model.Policy{Scheme: model.BRS, BestEffort: true},
			Instance:   testnet.Parse("A-B B-C C-A C-D", "A-D:1 A-Z:1"),
			Lightpaths: []model.Lightpath{lightpath("w1", "ACD", "ABCD")},
			LSPs:       []model.Routes{routes("l1", "w1", "")},
		}
		complete(t, p)
		return p
	}
	p := build()
	if len(p.Exposed) != 2 || p.Exposed[0].Failure.String() != "node C" || p.Exposed[1].Failure.String() != "link C - D" || !slices.Equal(p.Unserved, []string{"l2"}) {
		t.Fatalf("exposed %v, unserved %v", p.Exposed, p.Unserved)
	}
	for cause, breakIt := range map[string]func(*model.Plan){
		"does not list as exposed": func(p *model.Plan) { p.Exposed = p.Exposed[1:] },
		"but is not":               func(p *model.Plan) { p.Exposed[0].LSPs = []string{"l1", "l2"} },
		"not listed as unserved":   func(p *model.Plan) { p.Unserved = nil },
		"both use link C - A":      func(p *model.Plan) { p.Lightpaths[0] = lightpath("w1", "ACD", "ACD") },
		"both use node C":          func(p *model.Plan) { p.BestEffort = false },
	} {
		p := build()
		breakIt(p)
		wantInvalid(t, p, cause)
	}
}
