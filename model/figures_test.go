package model_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

func TestTheManualsFiguresAreValidPlansAtTheirCosts(t *testing.T) {
	manual, err := os.ReadFile("../docs/model.md")
	if err != nil {
		t.Fatal(err)
	}
	in := testnet.Parse("A-B B-C A-D B-E C-F D-E E-F", "A-C:4")
	for _, scheme := range model.Schemes() {
		rules, _ := scheme.Rules()
		plan := &model.Plan{Policy: model.Policy{Scheme: scheme}, Instance: in, LSPs: []model.Routes{{ID: in.LSPs[0].ID, Working: []string{"ab", "bc"}}}}
		add := func(id string, role model.Role, route, protection string) {
			l := model.Lightpath{ID: id, Role: role, Route: strings.Fields(route)}
			if rules.ProtectsLightpath(role) {
				l.Protection = strings.Fields(protection)
			}
			plan.Lightpaths = append(plan.Lightpaths, l)
			if role == model.Spare {
				plan.LSPs[0].Protection = []string{id}
			}
		}
		add("ab", model.Working, "A B", "A D E B")
		add("bc", model.Working, "B C", "B E F C")
		switch {
		case rules.DisjointFootprints:
			add("ac", model.Spare, "A D E F C", "")
		case rules.Survivable():
			add("ac", model.Spare, "A B C", "A D E F C")
		}
		_, err := model.Complete(plan)
		if err != nil || !strings.Contains(string(manual), fmt.Sprintf("**`%s`** (%v)", scheme, plan.Cost.Total)) {
			t.Errorf("%s costs %v: %v", scheme, plan.Cost.Total, err)
		}
	}
}
