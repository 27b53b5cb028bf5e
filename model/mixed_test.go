package model_test

import (
	"slices"
	"testing"

	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

// mixedTriangle has an LSP on each side, protected over the other two.
func mixedTriangle(gbps string, sharing model.Sharing) *model.Plan {
	return &model.Plan{
		Policy:     model.Policy{Scheme: model.Mixed, Sharing: sharing},
		Instance:   testnet.Parse("A-B B-C A-C", "A-B:"+gbps+" B-C:"+gbps+" A-C:"+gbps),
		Lightpaths: []model.Lightpath{lightpath("m1", "AB", ""), lightpath("m2", "BC", ""), lightpath("m3", "AC", "")},
		LSPs:       []model.Routes{routes("l1", "m1", "m3 m2"), routes("l2", "m2", "m1 m3"), routes("l3", "m3", "m1 m2")},
	}
}

func TestAMixedLightpathHoldsWorkingAndReservedLoad(t *testing.T) {
	for sharing, reserved := range map[model.Sharing]float64{model.Dedicated: 6, model.Shared: 3} {
		p := mixedTriangle("3", sharing)
		audit := complete(t, p)
		if audit.WorkingGbps(0) != 3 || audit.ReservedGbps[0] != reserved || audit.LoadGbps[0] != 3+reserved {
			t.Errorf("%s: %v working and %v reserved of %v", sharing, audit.WorkingGbps(0), audit.ReservedGbps[0], audit.LoadGbps[0])
		}
		if p.Cost != (model.Cost{Total: 67.2, TransitGbps: 9, Lightpaths: 3, Wavelengths: 3}) || audit.Mixed != 3 || audit.Links[0].Working != 1 {
			t.Errorf("%s: %+v, with %d mixed lightpaths", sharing, p.Cost, audit.Mixed)
		}
	}
	complete(t, mixedTriangle("5", model.Shared))
	wantInvalid(t, mixedTriangle("4", model.Dedicated), "carries 12 Gbps")
	wantInvalid(t, mixedTriangle("5.5", model.Shared), "carries 11 Gbps")
}

func TestTheRulesOfMixed(t *testing.T) {
	for cause, spoil := range map[string]func(*model.Plan){
		"role working is not allowed under scheme mixed": func(p *model.Plan) { p.Lightpaths[0].Role = model.Working },
		"role mixed is not allowed under scheme single":  func(p *model.Plan) { p.Scheme = model.Single },
		"protection lightpath is not allowed":            func(p *model.Plan) { p.Lightpaths[0] = lightpath("m1", "AB", "ACB") },
		"protection route is missing":                    func(p *model.Plan) { p.LSPs[0].Protection = nil },
		"routes are not disjoint":                        func(p *model.Plan) { p.LSPs[0].Protection = []string{"m1"} },
		"more mixed lightpaths join A and B": func(p *model.Plan) {
			p.Instance.Limits.LightpathsPerPair = 1
			p.Lightpaths = append(p.Lightpaths, lightpath("m4", "ACB", ""))
		},
	} {
		p := mixedTriangle("3", model.Dedicated)
		spoil(p)
		wantInvalid(t, p, cause)
	}
}

func TestOnlyReroutedLSPsContendForAMixedLightpath(t *testing.T) {
	p := &model.Plan{
		Policy:   model.Policy{Scheme: model.Mixed, Sharing: model.Shared},
		Instance: testnet.Parse("A-B B-C A-C C-D A-D", "A-B:4 C-D:4 A-C:4"),
		Lightpaths: []model.Lightpath{
			lightpath("m1", "AB", ""), lightpath("m2", "BC", ""), lightpath("m3", "AC", ""), lightpath("m4", "CD", ""), lightpath("m5", "AD", ""),
		},
		LSPs: []model.Routes{routes("l1", "m1", "m3 m2"), routes("l2", "m4", "m3 m5"), routes("l3", "m3", "m1 m2")},
	}
	out, err := complete(t, p).ReplayAll(model.Failure{Kind: model.LinkFailure, A: "A", B: "B"}, model.Failure{Kind: model.LinkFailure, A: "C", B: "D"})
	if err != nil || !slices.Equal(out.Rerouted, []int{0, 1}) || !slices.Equal(out.Contended, []int{0, 1}) {
		t.Errorf("got %+v, %v", out, err)
	}
}
