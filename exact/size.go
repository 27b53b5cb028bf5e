package exact

import (
	"context"
	"fmt"

	"github.com/otnplan/otnplan/exact/internal/lp"
	"github.com/otnplan/otnplan/internal/problem"
)

// Columns estimates the size of the joint model by counting its choices. It returns
// an error as soon as the count passes maxColumns, or if it is too much for the engine.
func Columns(ctx context.Context, p *problem.Problem, maxColumns int, o Options) (int, error) {
	s := jointScope(maxColumns)
	s.ignoreW = !p.Rules.DisjointFootprints
	f, columns := newFormulation(ctx, p, s), 0
	for _, r := range []role{working, spare} {
		l := f.newLayer(r)
		if l == nil {
			break
		}
		for a, b := range l.routerPairs {
			columns += l.columnsBetween(a, b)
			if columns > maxColumns {
				return 0, ErrTooLarge
			}
		}
	}
	switch {
	case f.abandoned():
		return 0, f.err
	case o.Gonum && columns > lp.GonumLimit:
		return 0, refusal(fmt.Sprintf("the model has over %d columns, too large for the gonum engine (at most %d rows and columns together); use the sparse engine",
			columns, lp.GonumLimit))
	}
	return columns, nil
}

// columnsBetween counts the variables of the bundles between two routers, and of their rides.
// They are nearly all of a model's.
func (l *layer) columnsBetween(a, b int) int {
	columns := 0
	for _, layouts := range l.choices(l.role, a, b, nil, false) {
		if columns > l.maxColumns || l.abandoned() {
			break
		}
		template := l.template(a, b, -1, layouts)
		riders := l.admitted(&template, l.demands)
		if len(riders) == 0 {
			continue
		}
		copies := l.copies(&template, riders)
		columns += copies * (1 + len(template.patterns))
		if len(layouts) > 1 {
			columns += copies * len(layouts)
		}
		for n, i := range riders {
			columns += min(copies, n+1) * len(template.ways(&l.Demands[i]))
		}
	}
	return columns
}
