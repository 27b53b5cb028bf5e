package groom_test

import (
	"testing"

	"github.com/otnplan/otnplan/heuristic/internal/plantest"
	"github.com/otnplan/otnplan/internal/problem"
)

// The last resort of the groomer is also the exact solver's first plan.
func TestOwnRoutesKeepEveryRuleButTheLimits(t *testing.T) {
	plantest.Awkward(t, func(t *testing.T, p *problem.Problem) {
		if p.Limited() || p.Optical() {
			return
		}
		_, _, err := p.Plan(p.Ungroomed())
		if err != nil {
			t.Error(err)
		}
	})
}
