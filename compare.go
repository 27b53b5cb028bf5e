package otnplan

import (
	"cmp"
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

// Compare is CompareSchemes for the paper's five, in the order of model.Schemes.
func Compare(
	ctx context.Context, instance *model.Instance, options Options, progress func(model.Scheme, model.Progress),
) (outcomes []Comparison, err error) {
	return CompareSchemes(ctx, instance, model.Schemes(), options, progress)
}

// turns is the order in which schemes are solved: each after those whose plans it can start from.
var turns = []model.Scheme{model.SpareUnprotected, model.BRS, model.Single, model.Mixed, model.None, model.Double}

// lender holds, for a scheme, the one whose plans it can match at no more cost.
var lender = map[model.Scheme]model.Scheme{
	model.BRS: model.SpareUnprotected, model.Single: model.SpareUnprotected, model.Mixed: model.Single, model.None: model.Mixed,
}

// CompareSchemes solves an instance under each of some schemes, and returns the outcomes in
// their order. options.Time is for all together, and
// progress, if not nil, replaces options.Progress. options.Checkpoint also
// receives each scheme's final plan while other schemes are still to come.
//
// Each scheme starts from the cheaper of options.Start and another scheme's plan,
// so none is dearer than a Start that is valid under it, and the costs keep the order of the true
// optima: none <= single and brs <= spare-unprotected. With no limit Q, none <= mixed <= single and, if spare
// capacity is dedicated too, single <= spare-unprotected. Staged runs, and runs
// that count changes, stand alone and may break that order.
func CompareSchemes(
	ctx context.Context, instance *model.Instance, schemes []model.Scheme, options Options, progress func(model.Scheme, model.Progress),
) (outcomes []Comparison, err error) {
	defer guard.Recover(&err)
	err = cmp.Or(options.complete(), model.ValidateSchemes(schemes))
	if err != nil {
		return nil, err
	}
	order := slices.DeleteFunc(slices.Clone(turns), func(s model.Scheme) bool { return !slices.Contains(schemes, s) })
	outcomes, end := make([]Comparison, len(order)), time.Now().Add(options.Time)
	for done, scheme := range order {
		o := options
		o.Scheme = scheme
		if o.Time > 0 {
			o.Time = max(time.Millisecond, time.Until(end)/time.Duration(len(order)-done))
		}
		if progress != nil {
			o.Progress = func(p model.Progress) { progress(scheme, p) }
		}
		if o.Approach == Joint && !o.countsChanges() {
			o.borrowed = borrow(scheme, outcomes)
		}
		result, err := Solve(ctx, instance, o)
		_, impossible := errors.AsType[*model.ImpossibleError](err)
		if err != nil && !impossible && !errors.Is(err, model.ErrNotFound) {
			return nil, err
		}
		outcomes[slices.Index(schemes, scheme)] = Comparison{scheme, result, err}
		if result != nil && o.Checkpoint != nil && done < len(order)-1 {
			o.Checkpoint(result)
		}
	}
	return outcomes, nil
}

// borrow returns a plan for a scheme to start from, or nil: the cheapest that its lender has, or its lender's lender, and so on.
func borrow(scheme model.Scheme, outcomes []Comparison) (cheapest *model.Plan) {
	for from := lender[scheme]; from != ""; from = lender[from] {
		at := slices.IndexFunc(outcomes, func(c Comparison) bool { return c.Scheme == from && c.Result != nil })
		if at >= 0 && (cheapest == nil || outcomes[at].Result.Plan.Cost.Total < cheapest.Cost.Total) {
			cheapest = outcomes[at].Result.Plan
		}
	}
	if cheapest != nil && cheapest.Scheme == model.SpareUnprotected && (scheme == model.Single || scheme == model.Mixed) {
		return asSingleLayer(cheapest)
	}
	return cheapest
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
