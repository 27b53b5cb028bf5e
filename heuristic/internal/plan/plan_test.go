package plan_test

import (
	"reflect"
	"testing"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/heuristic/internal/plantest"
	"github.com/otnplan/otnplan/heuristic/internal/tuning"
	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

// triangle returns a plan with two LSPs from A to C, both on the direct link.
func triangle(t *testing.T) *plan.Plan {
	pl := plan.New(plantest.Problem(t, testnet.Parse("A-B B-C A-C", "A-C:4 A-C:3"), model.Policy{Scheme: model.None}), new(tuning.Default()))
	direct := plan.Route{over(pl, 2)}
	for _, d := range pl.LSPs {
		pl.SetRoute(d, plan.Working, direct)
	}
	pl.Commit()
	return pl
}

func over(pl *plan.Plan, link int) *plan.Lightpath {
	a, b := pl.Problem.Graph.Ends(link)
	return pl.Add(plan.Working, plan.Paths{Route: graphs.Path{Nodes: []int{a, b}, Edges: []int{link}}})
}

func TestRollbackLeavesNoTrace(t *testing.T) {
	pl := triangle(t)
	before := pl.Snapshot()
	pl.ForgetChanges()
	pl.SetRoute(pl.LSPs[0], plan.Working, plan.Route{over(pl, 0), over(pl, 1)})
	plantest.Check(t, pl)
	pl.Rollback()
	if !reflect.DeepEqual(pl.Snapshot(), before) || len(pl.Arcs(plan.Working, 1)) > 0 || len(pl.Patch().LSPs) > 0 {
		t.Errorf("got %+v, want %+v", pl.Snapshot(), before)
	}
}

func TestAPatchCarriesOnlyWhatChanged(t *testing.T) {
	leader := triangle(t)
	follower := plan.New(leader.Problem, new(tuning.Default()))
	follower.Follow(leader.Patch())
	stays, moves := leader.LSPs[0], leader.LSPs[1]
	same := plan.Route{stays.Route(plan.Working)[0]}
	leader.DropRoute(stays, plan.Working)
	leader.SetRoute(stays, plan.Working, same)
	leader.SetRoute(moves, plan.Working, plan.Route{over(leader, 0), over(leader, 1)})
	leader.Commit()
	patch := leader.Patch()
	follower.Follow(patch)
	if !reflect.DeepEqual(patch.LSPs, []int{moves.Index}) || !reflect.DeepEqual(follower.Snapshot(), leader.Snapshot()) {
		t.Errorf("a patch of LSPs %v gave %+v, want %+v", patch.LSPs, follower.Snapshot(), leader.Snapshot())
	}
}

func TestAMoveIsReplayedOnlyWhereItStillPays(t *testing.T) {
	for _, stillUsed := range []bool{false, true} {
		leader := triangle(t)
		follower := plan.New(leader.Problem, leader.Tuning)
		leader.SetRoute(leader.LSPs[1], plan.Working, plan.Route{over(leader, 0), over(leader, 1)})
		leader.Commit()
		follower.Follow(leader.Patch())

		var moves plan.Moves // the follower closes the direct lightpath
		follower.Record(&moves)
		follower.SetRoute(follower.LSPs[0], plan.Working, follower.LSPs[1].Route(plan.Working))
		follower.Commit()
		if stillUsed {
			leader.SetRoute(leader.LSPs[1], plan.Working, leader.LSPs[0].Route(plan.Working))
			leader.Commit()
		}
		leader.Replay(&moves, 0)
		moved := len(leader.LSPs[0].Route(plan.Working)) == 2
		if moved == stillUsed {
			t.Errorf("the lightpath is still used: %v, and the move was replayed: %v", stillUsed, moved)
		}
		follower.Follow(leader.Patch())
		if !reflect.DeepEqual(follower.Snapshot().Routing, leader.Snapshot().Routing) {
			t.Errorf("the follower has %+v, and the leader %+v", follower.Snapshot(), leader.Snapshot())
		}
	}
}

func TestScoresRankExcessThenCostThenChangesThenLength(t *testing.T) {
	best := []plan.Score{{Total: 5, Length: 8}, {Total: 5, Length: 9}, {Total: 5, Moved: 1}, {Total: 6}, {Excess: 1}}
	for i, x := range best {
		for j, y := range best {
			if x.Beats(&plan.Snapshot{Score: y}) != (i < j) {
				t.Errorf("%+v against %+v: want %v", x, y, i < j)
			}
		}
	}
}
