package model_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

// classySquare is the square with links of 1,000 km, in which l2 has a class.
func classySquare(class model.Class) *model.Plan {
	p := square(model.BRS)
	for e := range p.Instance.Links {
		p.Instance.Links[e].Km = 1000
	}
	class.ID = "c"
	p.Instance.Classes, p.Instance.LSPs[1].Class = []model.Class{class}, "c"
	return p
}

func TestDelays(t *testing.T) {
	audit := complete(t, classySquare(model.Class{MaxMs: 9.8, MaxExtraMs: 1e-9, MaxFailedMs: 14.7}))
	want := []model.Delay{{NormalMs: 4.9, WorstMs: 9.8, ShortestMs: 4.9}, {NormalMs: 9.8, WorstMs: 14.7, ShortestMs: 9.8}}
	if !slices.Equal(audit.Delays(), want) {
		t.Errorf("got %v, want %v", audit.Delays(), want)
	}
	if complete(t, square(model.BRS)).Delays() != nil {
		t.Error("delays without lengths")
	}
	// One duct switches both hops.
	p := classySquare(model.Class{MaxFailedMs: 14.7})
	testnet.Group(p.Instance, "duct", "A-B B-C")
	wantInvalid(t, p, "max_failed_ms is 14.7, but it has 19.6")
}

func TestClassesAreEnforced(t *testing.T) {
	for cause, class := range map[string]model.Class{
		"max_ms is 9, but it has 9.8":   {MaxMs: 9},
		"max_failed_ms is 14":           {MaxFailedMs: 14},
		"passes D, which it must avoid": {Avoid: []string{"A", "D"}},
		"crosses link B - D, which":     {AvoidLinks: [][2]string{{"D", "B"}}},
		"not allowed in an unprotected": {Unprotected: true},
	} {
		wantInvalid(t, classySquare(class), cause)
	}
	p := classySquare(model.Class{MaxExtraMs: 2})
	p.Instance.Links[2].Km = 500
	wantInvalid(t, p, "max_extra_ms is 2, but it has 2.45")

	p = square(model.BRS)
	p.Instance.Limits.MaxFill = 0.7
	complete(t, p)
	p.Instance.Limits.MaxFill = 0.69
	wantInvalid(t, p, "above the 6.9 that max_fill allows")
}

func TestAnUnprotectedLSPMayBeLost(t *testing.T) {
	p := classySquare(model.Class{Unprotected: true})
	p.Lightpaths, p.LSPs[1].Protection = p.Lightpaths[:2], nil
	out, err := complete(t, p).Replay(model.Failure{Kind: model.RouterFailure, ID: "B"})
	if err != nil || !slices.Equal(out.Lost, []int{1}) || len(p.Exposed) > 0 {
		t.Errorf("%+v, %v, exposed to %v", out, err, p.Exposed)
	}
}

func TestFaultsOfClasses(t *testing.T) {
	for field, breakIt := range map[string]func(in *model.Instance){
		"limits.max_fill":     func(in *model.Instance) { in.Limits.MaxFill = 80 },
		"classes[0].max_ms":   func(in *model.Instance) { in.Classes[0].MaxMs = -1 },
		"classes[0].avoid[0]": func(in *model.Instance) { in.Classes[0].Avoid = []string{"X"} },
		"classes[1].id":       func(in *model.Instance) { in.Classes = append(in.Classes, in.Classes[0]) },
		"lsps[0].class":       func(in *model.Instance) { in.LSPs[0].Class = "d" },
		"links[3].km":         func(in *model.Instance) { in.Links[3].Km = 0 },
	} {
		in := classySquare(model.Class{MaxMs: 50}).Instance
		breakIt(in)
		if fault, ok := errors.AsType[*model.InstanceError](in.Validate()); !ok || fault.Field != field {
			t.Errorf("%s: got %v", field, in.Validate())
		}
	}
}
