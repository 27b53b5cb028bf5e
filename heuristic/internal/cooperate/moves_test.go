package cooperate

import (
	"reflect"
	"testing"

	"github.com/otnplan/otnplan/heuristic/internal/exchange"
	"github.com/otnplan/otnplan/heuristic/internal/plantest"
	"github.com/otnplan/otnplan/heuristic/internal/team"
	"github.com/otnplan/otnplan/heuristic/internal/tuning"
	"github.com/otnplan/otnplan/internal/problem"
)

func shake(w *team.Worker) {
	for i := 0; i < 30 && len(w.Plan.Movable()) > 0; i++ {
		w.Annealer.Step(exchange.Conditions{Temperature: 1})
	}
}

func TestSiblingsMakeOnePlan(t *testing.T) {
	plantest.Awkward(t, func(t *testing.T, p *problem.Problem) {
		crew := team.New(p, new(tuning.Default()), 1, 3)
		if !Build(t.Context(), crew) {
			t.Fatal("construction failed")
		}
		leader, follower := crew.Leader(), crew.Workers[1]
		s := newSiblings(crew, 0)
		for range 6 {
			plantest.Check(t, leader.Plan)
			s.each(shake)
		}
		follower.Plan.Follow(leader.Plan.Patch())
		if !reflect.DeepEqual(follower.Plan.Snapshot().Routing, leader.Plan.Snapshot().Routing) {
			t.Fatal("a follower has another plan than the leader")
		}
	})
}
