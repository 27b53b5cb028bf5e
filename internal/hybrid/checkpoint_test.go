package hybrid_test

import (
	"context"
	"slices"
	"testing"
	"time"

	"github.com/otnplan/otnplan"
	"github.com/otnplan/otnplan/model"
)

func TestTheFirstCheckpointComesBeforeAnyProof(t *testing.T) {
	for _, method := range []otnplan.Method{otnplan.Auto, otnplan.Heuristic, otnplan.Exact} {
		ctx, cancel := context.WithCancel(t.Context())
		var first *model.Plan
		result, err := otnplan.Solve(ctx, network(), otnplan.Options{Method: method, Time: time.Hour, Checkpoint: func(r *otnplan.Result) {
			first = r.Plan
			cancel()
		}})
		if err != nil {
			t.Fatal(err)
		}
		if _, err := model.Verify(first); err != nil {
			t.Fatal(err)
		}
		run := first.Run
		if run.Stop != model.StopCheckpoint || run.Generations+run.Nodes > 0 || first.Cost.Total < result.Plan.Cost.Total {
			t.Errorf("%s: %v in %+v, and %v at the end", method, first.Cost.Total, run, result.Plan.Cost.Total)
		}
	}
}

func TestCheckpointsImproveAndLeaveTheResultAlone(t *testing.T) {
	want := solve(t, network(), otnplan.Options{Iterations: 8, Workers: 2})
	var costs []float64
	got, err := otnplan.Solve(t.Context(), network(), otnplan.Options{
		Iterations: 8, Workers: 2, CheckpointEvery: time.Nanosecond,
		Checkpoint: func(r *otnplan.Result) { costs = append(costs, -r.Plan.Cost.Total) },
	})
	if err != nil {
		t.Fatal(err)
	}
	if len(costs) < 2 || !slices.IsSorted(costs) || len(model.Diff(want, got.Plan).MoveLSPs) > 0 {
		t.Errorf("checkpoints at %v, and %v in place of %v", costs, got.Plan.Cost.Total, want.Cost.Total)
	}
}
