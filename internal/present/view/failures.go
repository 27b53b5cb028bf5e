package view

import (
	"fmt"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/otnplan/otnplan/internal/guard"
	"github.com/otnplan/otnplan/model"
)

// Failure names a link, a node, a router or a risk group by its position.
type Failure struct {
	Kind  model.FailureKind `json:"kind"`
	Index int               `json:"index"`
}

// In returns the failure as an instance names it.
func (f Failure) In(in *model.Instance) (model.Failure, error) {
	switch {
	case f.Index < 0 || f.Index >= count(in, f.Kind):
		return model.Failure{}, fmt.Errorf("the network has no %q at position %d; the kinds are link, node, router and group", f.Kind, f.Index)
	case f.Kind == model.LinkFailure:
		link := in.Links[f.Index]
		return model.Failure{Kind: f.Kind, ID: link.ID, A: link.A, B: link.B}, nil
	case f.Kind == model.GroupFailure:
		return model.Failure{Kind: f.Kind, ID: in.RiskGroups[f.Index].ID}, nil
	}
	return model.Failure{Kind: f.Kind, ID: in.Nodes[f.Index].ID}, nil
}

// count returns how many things of a kind can fail.
func count(in *model.Instance, kind model.FailureKind) int {
	switch kind {
	case model.LinkFailure:
		return len(in.Links)
	case model.NodeFailure, model.RouterFailure:
		return len(in.Nodes)
	case model.GroupFailure:
		return len(in.RiskGroups)
	}
	return 0
}

// ByFailure holds what each single failure does, by its kind and its position.
type ByFailure[T any] map[model.FailureKind][]T

// eachFailure replays all failures of some kinds, on every core. A site without a router keeps the zero value for that.
func eachFailure[T any](in *model.Instance, replay func(model.Failure) (T, error), kinds ...model.FailureKind) (ByFailure[T], error) {
	all := ByFailure[T]{}
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, kind := range kinds {
		results := make([]T, count(in, kind))
		all[kind] = results
		for i := range results {
			if kind == model.RouterFailure && in.Nodes[i].OpticalOnly {
				continue
			}
			group.Go(func() (err error) {
				defer guard.Recover(&err)
				failure, err := Failure{kind, i}.In(in)
				if err == nil {
					results[i], err = replay(failure)
				}
				return err
			})
		}
	}
	return all, group.Wait()
}

// Outcome is a model.Outcome for a page, which only shows it.
type Outcome struct {
	Switched  []int `json:"switched,omitempty"`
	Down      []int `json:"down,omitempty"`
	Restored  []int `json:"restored,omitempty"`
	Rerouted  []int `json:"rerouted,omitempty"`
	Lost      []int `json:"lost,omitempty"`
	Exempt    []int `json:"exempt,omitempty"`
	Contended []int `json:"contended,omitempty"`
}

// Replays returns the outcome of every failure that a map offers, for a page that has no server to ask.
// Each list holds the steps between its sorted positions, which is shorter.
func Replays(p *model.Plan, audit *model.Audit) (ByFailure[Outcome], error) {
	packed := func(f model.Failure) (Outcome, error) {
		o, err := audit.Replay(f)
		for _, positions := range [][]int{o.Switched, o.Down, o.Restored, o.Rerouted, o.Lost, o.Exempt, o.Contended} {
			for i := len(positions) - 1; i > 0; i-- {
				positions[i] -= positions[i-1]
			}
		}
		return Outcome(o), err
	}
	return eachFailure(p.Instance, packed, model.LinkFailure, model.NodeFailure, model.RouterFailure, model.GroupFailure)
}
