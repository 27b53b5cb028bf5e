package model

import (
	"cmp"
	"context"
	"errors"
	"math"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/otnplan/otnplan/internal/guard"
	"github.com/otnplan/otnplan/model/internal/ecmp"
)

// IGPAudit is what an IGP with ECMP makes of an instance's traffic on its installed lightpaths.
// A utilisation is the traffic in a lightpath's busier direction, as a fraction of its capacity.
type IGPAudit struct {
	// Passed is set if no traffic is lost and no utilisation is above MaxFill, with nothing failed or after any single failure.
	Passed  bool    `json:"passed"`
	MaxFill float64 `json:"max_fill"`
	// LostGbps has no path even with nothing failed. WorstLostGbps is the most, with or without a failure. An LSP counts once.
	LostGbps      float64 `json:"lost_gbps"`
	WorstLostGbps float64 `json:"worst_lost_gbps"`
	// Headroom is the fraction by which all traffic may grow before a utilisation is above MaxFill, and WorstHeadroom the same
	// after any failure. Below 0 it must shrink. Either is nil if the lightpaths carry nothing.
	Headroom      *float64 `json:"headroom,omitempty"`
	WorstHeadroom *float64 `json:"worst_headroom,omitempty"`
	// Lightpaths follow the order of the instance.
	Lightpaths []IGPLightpath `json:"lightpaths"`
	// Failures lists every single failure: those that lose the most first, then those that load a lightpath the most.
	Failures []IGPFailure `json:"failures"`

	// layer holds the lightpaths for the replay of failures.
	layer   *Audit
	routing *ecmp.Network
}

// IGPLightpath is the load on an installed lightpath.
type IGPLightpath struct {
	ID               string  `json:"id"`
	A                string  `json:"a"`
	B                string  `json:"b"`
	CapacityGbps     float64 `json:"capacity_gbps"`
	Utilisation      float64 `json:"utilisation"`
	WorstUtilisation float64 `json:"worst_utilisation"`
	// WorstFailure is nil if no failure adds to its load.
	WorstFailure *Failure `json:"worst_failure,omitempty"`
}

// IGPFailure is what one failure does.
type IGPFailure struct {
	Failure Failure `json:"failure"`
	// Down lists the lightpaths that it takes down.
	Down []string `json:"down"`
	// SharedRisk is set if they are several, although the routers see them as diverse: it is a link, a risk group, or a site that one of them passes.
	SharedRisk bool    `json:"shared_risk"`
	LostGbps   float64 `json:"lost_gbps"`
	// Utilisation is the highest, and that of the lightpath Busiest.
	Utilisation float64 `json:"utilisation"`
	Busiest     string  `json:"busiest,omitempty"`
}

// AuditIGP routes the LSPs' traffic over the installed lightpaths as OSPF or IS-IS would, with nothing failed and after
// each single failure. It builds nothing, and uses every core. To audit a plan, install what it has Built.
// The error is an *InstanceError, or that of ctx.
func AuditIGP(ctx context.Context, in *Instance) (audit *IGPAudit, err error) {
	defer guard.Recover(&err)
	if ctx == nil {
		return nil, errors.New("the context is nil; use context.Background()")
	}
	n, err := newNetwork(in)
	if err != nil {
		return nil, err
	}
	a := &IGPAudit{MaxFill: cmp.Or(n.Limits.MaxFill, 1), layer: n.installedLayer(), Lightpaths: []IGPLightpath{}}
	err = cmp.Or(a.listLightpaths(), a.route(ctx))
	if err == nil {
		err = a.failEach(ctx)
	}
	if err != nil {
		return nil, err
	}
	a.sumUp()
	return a, nil
}

// installedLayer returns as much of an audit as it takes to replay failures. It holds the lightpaths to no scheme.
func (n *network) installedLayer() *Audit {
	a := &Audit{net: n, plan: &Plan{}, lightpathIndex: n.installed}
	for k, l := range n.assets {
		a.plan.Lightpaths = append(a.plan.Lightpaths, Lightpath{ID: n.Installed[k].ID})
		a.lightpaths = append(a.lightpaths, lightpath{
			a: l.route.Nodes[0], b: l.route.Nodes[len(l.route.Edges)], rate: max(0, l.rate),
			route: l.route, backup: l.backup, onRoute: n.touches(l.route), onProtection: n.touches(l.backup),
		})
	}
	a.indexHits()
	return a
}

func (a *IGPAudit) listLightpaths() error {
	n := a.layer.net
	for k, l := range n.Installed {
		if n.Optics != nil && len(n.Optics.Rates) > 1 && l.Rate == "" {
			return fault(item("installed", k, ".rate"), "lightpath %q has none, so its capacity is not known", l.ID)
		}
		a.Lightpaths = append(a.Lightpaths, IGPLightpath{ID: l.ID, A: l.Route[0], B: l.Route[len(l.Route)-1], CapacityGbps: a.layer.CapacityGbps(k)})
	}
	return nil
}

func (a *IGPAudit) route(ctx context.Context) (err error) {
	n := a.layer.net
	links, demands := make([]ecmp.Link, len(n.Installed)), make([]ecmp.Demand, len(n.LSPs))
	for k, c := range a.layer.lightpaths {
		links[k] = ecmp.Link{A: c.a, B: c.b, Metric: math.Round(cmp.Or(n.Installed[k].Metric, 1) / MinMetric)}
	}
	for i, lsp := range n.LSPs {
		demands[i] = ecmp.Demand{A: n.node[lsp.A], B: n.node[lsp.B], Gbps: lsp.Gbps}
	}
	a.routing, err = ecmp.New(ctx, len(n.Nodes), links, demands)
	return err
}

// settled drops the noise that is left when traffic is added and taken off again.
func settled(x float64) float64 { return max(0, math.Round(x*1e9)/1e9) }

func (a *IGPAudit) utilisation(loads ecmp.Loads, k int) float64 {
	return settled(loads.Busier(k) / a.Lightpaths[k].CapacityGbps)
}

// peak is the highest utilisation of a lightpath, and the first failure that causes it.
type peak struct {
	utilisation float64
	cause       event
}

func (p peak) exceeds(other peak) bool {
	return p.utilisation > other.utilisation || (p.utilisation == other.utilisation && p.cause < other.cause)
}

// failEach fills in Failures, and the utilisations.
func (a *IGPAudit) failEach(ctx context.Context) error {
	const noFailure, batch = -1, 32
	normal := make([]peak, len(a.Lightpaths))
	for k := range normal {
		normal[k] = peak{a.utilisation(a.routing.Loads, k), noFailure}
	}
	a.Failures = make([]IGPFailure, len(a.layer.hit))
	peaks := make([][]peak, runtime.GOMAXPROCS(0))
	var group errgroup.Group
	for w := range peaks {
		peaks[w] = slices.Clone(normal)
		group.Go(guard.Task(func() {
			s := newScene(a.layer)
			for first := w * batch; first < len(a.Failures) && ctx.Err() == nil; first += len(peaks) * batch {
				a.failSome(event(first), event(min(first+batch, len(a.Failures))), s, peaks[w])
			}
		}))
	}
	err := cmp.Or(group.Wait(), ctx.Err())
	for k := range a.Lightpaths {
		worst := normal[k]
		for _, own := range peaks {
			if own[k].exceeds(worst) {
				worst = own[k]
			}
		}
		l := &a.Lightpaths[k]
		l.Utilisation, l.WorstUtilisation = normal[k].utilisation, worst.utilisation
		if worst.cause != noFailure {
			l.WorstFailure = new(a.layer.failure(worst.cause))
		}
	}
	return err
}

// failSome fills in a range of Failures, but for those that cannot happen.
func (a *IGPAudit) failSome(from, to event, s *scene, peaks []peak) {
	var events []event
	var outages []*ecmp.Outage
	for ev := from; ev < to; ev++ {
		if a.layer.net.happens(ev) {
			s.apply([]event{ev}, false)
			events = append(events, ev)
			outages = append(outages, &ecmp.Outage{Down: slices.Clone(s.out.Down), Router: a.layer.net.failedNode(ev)})
		}
	}
	a.routing.Fail(outages...)
	for i, ev := range events {
		a.Failures[ev] = a.describe(ev, outages[i], peaks)
	}
}

// describe also raises the peaks that the failure exceeds.
func (a *IGPAudit) describe(ev event, o *ecmp.Outage, peaks []peak) IGPFailure {
	f := IGPFailure{Failure: a.layer.failure(ev), Down: []string{}, LostGbps: settled(o.LostGbps)}
	for _, k := range o.Down {
		c := &a.layer.lightpaths[k]
		f.Down = append(f.Down, a.Lightpaths[k].ID)
		f.SharedRisk = f.SharedRisk || (len(o.Down) > 1 && c.a != o.Router && c.b != o.Router)
	}
	for k := range peaks {
		found := peak{a.utilisation(o.Loads, k), ev}
		if found.exceeds(peaks[k]) {
			peaks[k] = found
		}
		if found.utilisation > f.Utilisation {
			f.Utilisation, f.Busiest = found.utilisation, a.Lightpaths[k].ID
		}
	}
	return f
}

func (a *IGPAudit) sumUp() {
	a.Failures = slices.DeleteFunc(a.Failures, func(f IGPFailure) bool { return f.Failure.Kind == "" })
	slices.SortStableFunc(a.Failures, func(x, y IGPFailure) int {
		return cmp.Or(cmp.Compare(y.LostGbps, x.LostGbps), cmp.Compare(y.Utilisation, x.Utilisation))
	})
	a.LostGbps = settled(a.routing.LostGbps)
	a.WorstLostGbps = max(a.LostGbps, a.Failures[0].LostGbps)
	var highest, worst float64
	for _, l := range a.Lightpaths {
		highest, worst = max(highest, l.Utilisation), max(worst, l.WorstUtilisation)
	}
	if highest > 0 {
		a.Headroom, a.WorstHeadroom = new(tidy(a.MaxFill/highest)-1), new(tidy(a.MaxFill/worst)-1)
	}
	a.Passed = a.WorstLostGbps == 0 && worst <= a.MaxFill
}

// Under returns the utilisation of every lightpath after a failure. It is safe for concurrent use.
func (a *IGPAudit) Under(f Failure) ([]float64, error) {
	if a == nil || a.layer == nil {
		return nil, errors.New("there is no audit: it comes from AuditIGP")
	}
	out, err := a.layer.Replay(f)
	if err != nil {
		return nil, err
	}
	ev, _ := a.layer.event(f) // Replay has found it
	outage := &ecmp.Outage{Down: out.Down, Router: a.layer.net.failedNode(ev)}
	a.routing.Fail(outage)
	utilisations := make([]float64, len(a.Lightpaths))
	for k := range utilisations {
		utilisations[k] = a.utilisation(outage.Loads, k)
	}
	return utilisations, nil
}
