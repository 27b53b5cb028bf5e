// Package ilp has the parts of an integer program in which lightpaths are chosen from lists of
// routes. The joint model and the paper's stages each put them together in their own way.
package ilp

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
var ErrTooLarge = error(Refusal("the network is too large for this exact model (method auto plans any size)"))

// Refusal says what the exact solver does not do. It matches errors.ErrUnsupported.
type Refusal string

func (r Refusal) Error() string { return string(r) }

// Is implements the match.
func (r Refusal) Is(target error) bool { return target == errors.ErrUnsupported }

const (
	working = problem.Working
	spare   = problem.Spare
)

// Decisions says what an integer program decides.
type Decisions struct {
	// Groom tells for which roles routes are chosen and lightpaths opened (Eqs. 7-13).
	Groom [2]bool
	// Lay gives lightpaths their routes (Eqs. 14, 17, 18, 20).
	Lay bool
	// Protect gives lightpaths their protection lightpaths (Eqs. 15, 16, 19).
	Protect bool
}

// Scope is the decisions of a model, and the limits on its size.
type Scope struct {
	Decisions
	// W is the limit on wavelengths that the model keeps, or 0.
	W int
	// FreePool relaxes a pool to the wavelengths of its protection lightpaths.
	FreePool bool
	// Paths is the most candidate paths per choice.
	Paths int
	// Whole makes a model too large if it would be Restricted.
	Whole      bool
	MaxColumns int
	// Known, if above 0, is a cost that no solution of interest exceeds.
	Known float64
}

// Branching priorities: how many lightpaths comes before which, and that before who rides them.
const (
	LastPriority int8 = iota - 1
	ridePriority
	bundlePriority
	pairPriority
	totalPriority
)

// Bundle is a set of parallel lightpaths that no rule tells apart.
type Bundle struct {
	Role problem.Role
	A, B int
	// Rate is nil without optics.
	Rate     *problem.Rate
	Capacity load.Units
	// Layouts are the ways to lay its lightpaths. They differ only in what clients do not care about.
	Layouts []Layout
	// Touches lists what a client's other route must avoid.
	Touches []int
	// Most is the most lightpaths that it may hold.
	Most int
	// Existing is the number of its one lightpath in an earlier partial design, or -1. Booked is the traffic that it has there.
	Existing int
	Booked   load.Units
	// Private keeps its lightpath for its first client in later stages.
	Private bool

	Count    mip.Var
	id       int
	rides    []*Ride
	sizes    []load.Units
	patterns []pattern
}

// Layout is a route with its backup. Either is empty in a model that does not decide it.
type Layout struct {
	Route, Backup graphs.Path
	// Installed is the lightpath that it completes, or nil for a new one.
	Installed *problem.Installed
	count     mip.Var
}

// Ride is the choice of a demand to take a bundle in one direction.
type Ride struct {
	Demand   int
	From, To int
	Bundle   *Bundle
	X        mip.Var
	// Fixed is set if an earlier partial design has made the choice. X is then the bundle's count.
	Fixed bool
	// protects is set if it is part of a protection route.
	protects bool
}

// Pair counts the lightpaths of one role between two routers.
type Pair struct {
	A, B  int
	Count mip.Var
}

// Slack returns the variables, if any, by which a model may exceed a limit about one demand, router or link.
type Slack func(subject, most int) []mip.Var

// Hard allows no excess.
func Hard(_, _ int) []mip.Var { return nil }

// Model is an integer program with what is needed to read its solutions.
// The paper's node-arc rows describe the same choices as lists of routes, but bound them less tightly.
type Model struct {
	mip.Model
	PathFinder
	Scope
	Bundles []*Bundle
	Pairs   [2][]*Pair
	Rides   [][2][]*Ride // per demand and role
	// Restricted is set if a list of paths or of parallel lightpaths was cut short.
	Restricted bool
	// Traps counts the shortest routes that were passed over because they leave no partner.
	Traps int

	// sides holds, per demand and element, the variable that is 1 if its working route may touch that.
	sides map[[2]int]mip.Var

	ctx context.Context // of the building
	err error           // why the building was given up
}

// New returns an empty model, whose building ends with ctx.
func New(ctx context.Context, p *problem.Problem, s Scope) *Model {
	return &Model{PathFinder: PathFinder{p.WithLitLinks()}, Scope: s, Rides: make([][2][]*Ride, len(p.Demands)), sides: map[[2]int]mip.Var{}, ctx: ctx}
}

// Build runs steps until the model is abandoned, and then says why.
func (m *Model) Build(steps ...func()) error {
	for _, step := range steps {
		step()
		if m.Abandoned() {
			break
		}
	}
	return m.err
}

// Abandoned reports whether the model has grown too large or its time is up.
// Every long loop of the building then ends, and leaves the model unfit for use.
func (m *Model) Abandoned() bool {
	if m.err == nil && (len(m.Cost) > m.MaxColumns || (m.Whole && m.Restricted)) {
		m.err = ErrTooLarge
	}
	if m.err == nil {
		m.err = m.ctx.Err()
	}
	return m.err != nil
}

// AbandonAsTooLarge ends the building.
func (m *Model) AbandonAsTooLarge() {
	if m.err == nil {
		m.err = ErrTooLarge
	}
}

// pooled reports whether the model prices spare and protection wavelengths through the pool.
// With optics a pool saves nothing, and matters only to W.
func (m *Model) pooled() bool {
	return m.Rules.Pool && m.Protect && !m.FreePool && (!m.Optical() || m.W > 0)
}

// sharesBackups reports whether protection lightpaths take only the wavelengths that one failure needs. With optics that matters only to W.
func (m *Model) sharesBackups() bool {
	return m.Shared && m.Rules.ProtectWorking && (!m.Optical() || m.W > 0)
}

// LinksAlike reports whether a path's price is all that the plan as a whole cares about.
func (m *Model) LinksAlike() bool { return m.W == 0 && !m.Rents && !m.sharesBackups() }

// roles returns those of the routes on which a demand may ride a bundle.
func (m *Model) roles(b *Bundle, demand int) []problem.Role {
	if m.Rules.Mixed && !m.Demands[demand].Unprotected {
		return []problem.Role{working, spare}
	}
	return []problem.Role{b.Role}
}

// transits returns the working rides that bring a demand to a router on its way.
func (m *Model) transits(demand, router int) (vars []mip.Var) {
	for _, x := range m.Rides[demand][working] {
		if x.To == router && router != m.Demands[demand].B {
			vars = append(vars, x.X)
		}
	}
	return vars
}

// RoutesMatter reports whether a lightpath's route bears on who may ride it.
func (m *Model) RoutesMatter() bool {
	return m.Rules.DisjointFootprints && m.Lay && (m.Groom[spare] || !m.Groom[working])
}

// Name returns the name of a variable. It numbers nodes and demands from 1, in the instance's order.
func Name(kind string, r problem.Role, numbers ...int) string {
	s := kind + [2]string{"w", "s"}[r]
	for _, n := range numbers {
		s += "_" + strconv.Itoa(n+1)
	}
	return s
}

// direct returns the working rides on which demand i needs no protection route.
func (m *Model) direct(i int) []mip.Var {
	var vars []mip.Var
	for _, x := range m.Rides[i][working] {
		if m.unprotected(x) {
			vars = append(vars, x.X)
		}
	}
	return vars
}

func (m *Model) unprotected(x *Ride) bool {
	d := &m.Demands[x.Demand]
	return x.Bundle.Role == working && x.From == d.A && x.To == d.B && !m.Rules.ProtectsLSP(1)
}
