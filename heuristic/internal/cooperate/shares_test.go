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

func TestMergedSharesMakeOnePlan(t *testing.T) {
	plantest.Awkward(t, func(t *testing.T, p *problem.Problem) {
		crew := team.New(p, new(tuning.Default()), 1, 3)
		leader, follower := crew.Leader(), crew.Workers[1]
		leader.Builder.Complete(t.Context())
		parent := leader.Plan.Patch()
		for range 6 {
			parent = merge(leader, eachShare(crew, parent, shake))
			plantest.Check(t, leader.Plan)
		}
		follower.Plan.Follow(parent)
		if !reflect.DeepEqual(follower.Plan.Snapshot().Routing, leader.Plan.Snapshot().Routing) {
			t.Fatal("a follower has another plan than the leader")
		}
	})
}
