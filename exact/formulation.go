package exact

import (
	"context"
	"errors"
	"strconv"

	"github.com/otnplan/otnplan/exact/internal/mip"
	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/internal/load"
	"github.com/otnplan/otnplan/internal/problem"
)

// ErrTooLarge means that a model has too many candidate paths or columns to be built.
var ErrTooLarge = error(refusal("the network is too large for this exact model (method auto plans any size)"))

// refusal says what the exact solver does not do. It matches errors.ErrUnsupported.
type refusal string

func (r refusal) Error() string        { return string(r) }
func (r refusal) Is(target error) bool { return target == errors.ErrUnsupported }

// scope says what an integer program decides. The joint model decides
// everything; each of the paper's stages decides a part.
type scope struct {
	base *draft // what is already decided
	// groom tells for which roles missing legs are routed and lightpaths opened (Eqs. 7-13).
	groom [2]bool
	// lay gives lightpaths their routes (Eqs. 14, 17, 18, 20).
	lay bool
	// protect gives lightpaths their protection lightpaths (Eqs. 15, 16, 19).
	protect bool
	// paths is the most candidate paths per choice. With exhaustive, needing more is an error.
	paths      int
	exhaustive bool
	maxColumns int
	// ignoreW relaxes the model by the limit W.
	ignoreW bool
	// known, if above 0, is a cost that no solution of interest exceeds.
	known float64
	// hint, if set, confines each groomed leg to its hops in that draft.
	hint *draft
	// lessons, if set, makes this a stage: it holds what earlier attempts have ruled
	// out, and rules may be broken at a steep price, to show which choices are to blame.
	lessons *lessons
}

// Branching priorities: how many lightpaths comes before which, and that before who rides them.
const (
	patternPriority int8 = iota - 1
	ridePriority
	bundlePriority
	pairPriority
	totalPriority
)

// bundle is a set of parallel lightpaths that no rule tells apart.
type bundle struct {
	id    int
	role  role
	a, b  int
	old   int // its lightpath in the base, or -1
	owner int // the only demand that may ride it, or -1
	count mip.Var
	most  int
	// layouts are the ways to lay its lightpaths. They differ only in what riders do not care about.
	layouts  []layout
	touch    []int // what a rider's other leg must avoid
	rides    []*ride
	booked   load.Units // by the base
	sizes    []load.Units
	patterns []pattern
}

type layout struct {
	route, backup graphs.Path
	count         mip.Var
}

// ride is the choice of a demand to take a bundle in one direction.
type ride struct {
	demand   int
	from, to int
	bundle   *bundle
	x        mip.Var
	fixed    bool // by the base; x is then the bundle's count
}

// pair holds the bundles of one role between two routers.
type pair struct {
	a, b    int
	bundles []*bundle
	count   mip.Var
}

// formulation is an integer program with what is needed to read its solutions.
// Lightpath routes are chosen from lists of paths; the paper's node-arc rows
// describe the same choices, but bound them less tightly.
type formulation struct {
	mip.Model
	router
	scope
	bundles []*bundle
	pairs   [2][]*pair
	rides   [][2][]*ride // per demand and role
	// restricted is set if a list of paths or of parallel lightpaths was cut short.
	restricted bool
	traps      int // shortest routes passed over because they leave no partner
	blame      blameVars
	stranded   []int // demands whose missing leg has no route

	ctx context.Context // of the building
	err error           // why the building was given up
}

func newFormulation(ctx context.Context, p *problem.Problem, s scope) *formulation {
	f := &formulation{router: router{p}, scope: s, rides: make([][2][]*ride, len(p.Demands)), ctx: ctx}
	if f.base == nil {
		f.base = newDraft(p)
	}
	return f
}

func formulate(ctx context.Context, p *problem.Problem, s scope) (*formulation, error) {
	f := newFormulation(ctx, p, s)
	for _, step := range []func(){
		f.addBase, f.groomLayers, f.addPairs, f.addFlows, f.addPacking, f.addDisjointness,
		f.addWavelengths, f.addRouterLimits, f.addLessons, f.addCuts,
	} {
		step()
		if f.abandoned() {
			return nil, f.err
		}
	}
	return f, nil
}

// abandoned reports whether the model has grown too large or its time is up.
// Every long loop of the building then ends, and leaves the model unfit for use.
func (f *formulation) abandoned() bool {
	switch {
	case f.err != nil:
	case len(f.Cost) > f.maxColumns || (f.exhaustive && f.restricted):
		f.err = ErrTooLarge
	default:
		f.err = f.ctx.Err()
	}
	return f.err != nil
}

func (f *formulation) limitW() int {
	if f.ignoreW {
		return 0
	}
	return f.Limits.WavelengthsPerLink
}

// pooled reports whether the model prices spare and protection wavelengths through the pool.
func (f *formulation) pooled() bool { return f.Rules.Pool && f.protect }

// routesMatter reports whether a lightpath's route bears on who may ride it.
func (f *formulation) routesMatter() bool {
	return f.Rules.DisjointFootprints && f.lay && (f.groom[spare] || !f.groom[working])
}

// name numbers nodes and demands from 1, in the instance's order.
func name(kind string, r role, numbers ...int) string {
	s := kind + [2]string{"w", "s"}[r]
	for _, n := range numbers {
		s += "_" + strconv.Itoa(n+1)
	}
	return s
}

// direct returns the working rides on which demand i needs no protection route.
func (f *formulation) direct(i int) []mip.Var {
	var vars []mip.Var
	for _, x := range f.rides[i][working] {
		if f.unprotected(x) {
			vars = append(vars, x.x)
		}
	}
	return vars
}

func (f *formulation) unprotected(x *ride) bool {
	d := &f.Demands[x.demand]
	return x.bundle.role == working && x.from == d.A && x.to == d.B && !f.Rules.ProtectsLSP(1)
}
