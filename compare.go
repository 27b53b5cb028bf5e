package otnplan

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/otnplan/otnplan/internal/guard"
	"github.com/otnplan/otnplan/model"
)

// Comparison is the outcome for one scheme.
type Comparison struct {
	Scheme model.Scheme
	// Result is nil if there is no plan. Err then says why.
	Result *Result
	Err    error
}

// Compare solves an instance under every scheme, and returns the outcomes in
// the order of model.Schemes. options.Time is for all five together, and
// progress, if not nil, replaces options.Progress. options.Checkpoint also
// receives each scheme's final plan while other schemes are still to come.
//
// Each scheme starts from the cheaper of options.Start and another scheme's plan,
// so none is dearer than a Start that is valid under it, and the costs keep the order of the true
// optima: none <= single, brs <= spare-unprotected and, with dedicated spare
// capacity and no limit Q, single <= spare-unprotected. Staged runs, and runs
// that count changes, stand alone and may break that order.
func Compare(
	ctx context.Context, instance *model.Instance, options Options, progress func(model.Scheme, model.Progress),
) (outcomes []Comparison, err error) {
	defer guard.Recover(&err)
	if err := options.complete(); err != nil {
		return nil, err
	}
	order := []model.Scheme{model.SpareUnprotected, model.BRS, model.Single, model.None, model.Double}
	parent := map[model.Scheme]model.Scheme{model.BRS: model.SpareUnprotected, model.Single: model.SpareUnprotected, model.None: model.Single}
	outcomes, end := make([]Comparison, len(order)), time.Now().Add(options.Time)
	outcome := func(scheme model.Scheme) *Comparison { return &outcomes[slices.Index(model.Schemes(), scheme)] }
	for done, scheme := range order {
		o := options
		o.Scheme = scheme
		if o.Time > 0 {
			o.Time = max(time.Millisecond, time.Until(end)/time.Duration(len(order)-done))
		}
		if progress != nil {
			o.Progress = func(p model.Progress) { progress(scheme, p) }
		}
		if from, ok := parent[scheme]; ok && outcome(from).Result != nil && o.Approach == Joint && !o.countsChanges() {
			o.borrowed = outcome(from).Result.Plan
			if scheme == model.Single {
				o.borrowed = asSingleLayer(o.borrowed)
			}
		}
		result, err := Solve(ctx, instance, o)
		if _, impossible := errors.AsType[*model.ImpossibleError](err); err != nil && !impossible && !errors.Is(err, model.ErrNotFound) {
			return nil, err
		}
		*outcome(scheme) = Comparison{scheme, result, err}
		if result != nil && o.Checkpoint != nil && done < len(order)-1 {
			o.Checkpoint(result)
		}
	}
	return outcomes, nil
}

// asSingleLayer turns each protection lightpath into a spare one that protects
// the single-hop LSPs of its working lightpath. That costs no more. If a limit
// rules the result out, the plan comes back as it is.
func asSingleLayer(p *model.Plan) *model.Plan {
	single := &model.Plan{Policy: p.Policy, Instance: p.Instance, LSPs: slices.Clone(p.LSPs)}
	single.Scheme = model.Single
	spareFor := map[string]string{}
	for i, r := range single.LSPs {
		if len(r.Protection) == 0 {
			spareFor[r.Working[0]] = "s:" + r.Working[0]
			single.LSPs[i].Protection = []string{spareFor[r.Working[0]]}
		}
	}
	for _, l := range p.Lightpaths {
		single.Lightpaths = append(single.Lightpaths, model.Lightpath{ID: l.ID, Role: l.Role, Route: l.Route, Via: l.Via, Rate: l.Rate, Channels: l.Channels})
		if id, needed := spareFor[l.ID]; needed {
			spare := model.Lightpath{ID: id, Role: model.Spare, Route: l.Protection, Via: l.ProtectionVia, Rate: l.Rate, Channels: l.ProtectionChannels}
			single.Lightpaths = append(single.Lightpaths, spare)
		}
	}
	if _, err := model.Complete(single); err != nil {
		return p
	}
	return single
}
