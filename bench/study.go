package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/otnplan/otnplan"
	"github.com/otnplan/otnplan/internal/guard"
	"github.com/otnplan/otnplan/model"
)

// Experiment names one of the paper's experiments.
type Experiment string

// The experiments, in the paper's order.
const (
	LSPSize      Experiment = "lsp-size"     // Table III, Fig. 7
	CostRatio    Experiment = "cost-ratio"   // Fig. 8
	Connectivity Experiment = "connectivity" // Fig. 9
	Sensitivity  Experiment = "sensitivity"  // Fig. 10
	Approaches   Experiment = "approach"     // Table IV, Fig. 11
	SolveTime    Experiment = "solve-time"   // Table II
)

// Study reruns the paper's experiments.
type Study struct {
	// Network is the user's own, or nil for a generated one of the paper's shape.
	// Its traffic is resized to each mean LSP size. For Connectivity its fibres are
	// replaced by generated ones; SolveTime always uses generated networks.
	Network *model.Instance
	// Limits replace those of the generated network, if Network is nil. The paper has two lightpaths per pair.
	Limits model.Limits
	// Quick takes fewer cases and less time for each.
	Quick bool
	// Options hold the seed, the workers and the time for one search. A staged or
	// exact run gets three times as long. The scheme and the method are the study's to set.
	Options otnplan.Options
}

// Finding is one run of a study.
type Finding struct {
	Experiment Experiment
	// Case tells the experiment's settings apart.
	Case   string
	Scheme model.Scheme
	// Method is "search", "sequential", "integrated" or "joint".
	Method string
	// Status is as in Row. Result is nil if there is no plan.
	Status  string
	Result  *otnplan.Result
	Seconds float64
}

// setting is a variation of the base network. Zero fields leave it as it is.
type setting struct {
	size   float64 // the mean LSP, as a fraction of C
	degree float64
	ratio  int // CR1 to CR3
	mesh   int // a network of that many nodes with one LSP per pair
}

type trial struct {
	setting
	scheme model.Scheme
	method string
}

type plannedFinding struct {
	Finding
	trial
}

// paperGap is the optimality gap at which the paper's solver stopped.
const paperGap = 0.03

func (s *Study) plan() (list []plannedFinding) {
	add := func(e Experiment, label string, at setting, schemes []model.Scheme, methods ...string) {
		for _, method := range methods {
			for _, scheme := range schemes {
				list = append(list, plannedFinding{Finding{Experiment: e, Case: label, Scheme: scheme, Method: method}, trial{at, scheme, method}})
			}
		}
	}
	rivals, all := []model.Scheme{model.Single, model.BRS}, model.Schemes()
	degrees, meshes := []float64{2, 3, 4, 6, 8, 11}, []int{6, 8, 10, 12, 14, 15}
	sizeMethods, staged := []string{"search", "sequential"}, all
	if s.Quick {
		degrees, meshes, sizeMethods, staged = []float64{2, 4, 11}, []int{5, 6, 8}, sizeMethods[:1], []model.Scheme{model.None, model.BRS}
	}
	sizes, middle := []float64{0.25, 0.5, 0.75}, setting{size: 0.5}
	for _, size := range sizes {
		add(LSPSize, fmt.Sprintf("%v C", size), setting{size: size}, all[1:], sizeMethods...)
	}
	for ratio := 1; ratio <= 3; ratio++ {
		add(CostRatio, fmt.Sprint("CR", ratio), setting{size: 0.5, ratio: ratio}, rivals, "search")
	}
	for _, degree := range degrees {
		add(Connectivity, degreeLabel(degree), setting{size: 0.5, degree: degree}, rivals, "search")
	}
	for level := range 3 {
		add(Sensitivity, fmt.Sprint("LSP size ", level+1), setting{size: sizes[level]}, rivals, "search")
		add(Sensitivity, fmt.Sprint("connectivity ", level+1), setting{size: 0.5, degree: []float64{2, 4, 11}[level]}, rivals, "search")
		add(Sensitivity, fmt.Sprint("cost ratio ", level+1), setting{size: 0.5, ratio: level + 1}, rivals, "search")
	}
	add(Approaches, "base", middle, staged, "sequential", "integrated", "search")
	if !s.Quick {
		for _, degree := range []float64{2, 11} {
			add(Approaches, degreeLabel(degree), setting{size: 0.5, degree: degree}, rivals[1:], "sequential", "integrated", "search")
		}
	}
	for _, nodes := range meshes {
		add(SolveTime, fmt.Sprint(nodes), setting{mesh: nodes}, all[:1], "sequential", "integrated", "joint")
	}
	return list
}

// fullMesh is the paper's highest degree. On another number of nodes it stands for the densest network.
const fullMesh = 11

func degreeLabel(degree float64) string {
	switch degree {
	case 2:
		return "ring"
	case fullMesh:
		return "full mesh"
	}
	return fmt.Sprint("degree ", degree)
}

// Run returns the findings, and tells progress of each run that it makes; a
// setting that several experiments share runs once. If ctx ends, it returns the
// findings so far with the error of ctx.
func (s *Study) Run(ctx context.Context, progress func(f Finding, finished, total int)) (findings []Finding, err error) {
	defer guard.Recover(&err)
	if s == nil || ctx == nil {
		return nil, errors.New("the study or the context is nil")
	}
	if s.Network != nil && s.Network.Optics != nil {
		return nil, fmt.Errorf("%w: the study varies the paper's capacity and prices, which optics replace", errors.ErrUnsupported)
	}
	planned, done, distinct := s.plan(), map[trial]Finding{}, map[trial]bool{}
	for _, p := range planned {
		distinct[p.trial] = true
	}
	for _, p := range planned {
		f := p.Finding
		if earlier, ok := done[p.trial]; ok {
			f.Status, f.Result, f.Seconds = earlier.Status, earlier.Result, earlier.Seconds
		} else {
			if err := s.run(ctx, p.trial, &f); err != nil {
				return findings, err
			}
			if done[p.trial] = f; progress != nil {
				progress(f, len(done), len(distinct))
			}
		}
		findings = append(findings, f)
	}
	return findings, nil
}

func (s *Study) run(ctx context.Context, t trial, f *Finding) error {
	in, err := s.instance(t.setting)
	if err != nil {
		return err
	}
	o := s.Options
	if o.Time == 0 && o.Iterations == 0 {
		if o.Time = 5 * time.Second; s.Quick {
			o.Time = 300 * time.Millisecond
		}
	}
	name := "auto"
	if t.method != "search" {
		name, o.Time = t.method, 3*o.Time
	}
	if t.mesh > 0 {
		o.Gap, o.BestEffort = paperGap, false
	}
	o.Scheme = t.scheme
	if o, err = withMethod(o, name); err != nil {
		return err
	}
	began := time.Now()
	f.Result, err = otnplan.Solve(ctx, in, o)
	f.Seconds = time.Since(began).Seconds()
	if impossible, ok := errors.AsType[*model.ImpossibleError](err); ok && impossible.BestEffortHelps {
		return err // every other run on this topology would fail alike
	}
	f.Status, err = outcome(f.Result, err)
	return cmp.Or(ctx.Err(), err)
}

func (s *Study) instance(at setting) (*model.Instance, error) {
	shape := PaperShape()
	if shape.Seed = s.Options.Seed; at.mesh > 0 {
		shape.Nodes, shape.LSPs, shape.Pairs = at.mesh, 0, 0
		in, err := Generate(shape)
		if err == nil {
			in.Limits.LightpathsPerPair = 2
		}
		return in, err
	}
	base := s.Network
	if base == nil {
		// The paper's three sizes are as 1:2:3, and their mean is 0.8 of the largest.
		shape.SizesGbps = []float64{2, 4, 4, 6, 6, 6, 6}
		var err error
		if base, err = Generate(shape); err != nil {
			return nil, err
		}
		base.Limits = s.Limits
	}
	in := base.WithDefaults()
	factor := at.size / 0.5 // the paper's sizes: 1, 2, 3 Gbps, twice that, and three times
	if s.Network != nil {
		factor = at.size * in.CapacityGbps * float64(len(in.LSPs)) / in.TotalGbps()
	}
	in.LSPs = slices.Clone(in.LSPs)
	for i := range in.LSPs {
		in.LSPs[i].Gbps = min(in.CapacityGbps, max(1, math.Round(in.LSPs[i].Gbps*factor*1e6))/1e6)
	}
	if at.ratio > 0 {
		in.Prices = []model.Prices{model.CR1(), model.CR2(), model.CR3()}[at.ratio-1]
	}
	if at.degree > 0 {
		rewire(in, at.degree, shape.Seed)
	}
	return in, nil
}

// rewire replaces an instance's fibres by generated ones of the given degree.
func rewire(in *model.Instance, degree float64, seed uint64) {
	n := len(in.Nodes)
	sites := placeSites(rand.New(rand.NewPCG(seed, 1)), n)
	if !slices.ContainsFunc(in.Nodes, func(node model.Node) bool { return node.Lon == nil || node.Lat == nil }) {
		for v, node := range in.Nodes {
			sites[v] = site{x: *node.Lon / 11.8, y: *node.Lat / 8.1}
		}
	}
	count := min(n*(n-1)/2, model.MaxLinks)
	if degree != fullMesh {
		count = min(count, int(degree*float64(n)/2))
	}
	if n < 3 {
		return
	}
	in.Links, in.RiskGroups = nil, nil
	for _, ends := range connect(sites, count) {
		in.Links = append(in.Links, model.Link{A: in.Nodes[ends[0]].ID, B: in.Nodes[ends[1]].ID})
	}
}
