package testnet

import (
	"math"
	"math/rand/v2"

	"github.com/otnplan/otnplan/model"
)

// OddCase draws a tiny instance and a policy, each feature independently of the others.
func OddCase(rng *rand.Rand, scheme model.Scheme) (*model.Instance, model.Policy) {
	sometimes := func() bool { return rng.IntN(3) == 0 }
	in := Random(rng, 3+rng.IntN(2), rng.IntN(4), 2+rng.IntN(2))
	policy := model.Policy{Scheme: scheme, BestEffort: rng.IntN(4) == 0}
	if sometimes() {
		policy.Sharing = model.Shared
	}
	if len(in.Nodes) == 3 && sometimes() {
		in.Nodes = append(in.Nodes, model.Node{ID: "stub"})
		in.Links = append(in.Links, model.Link{A: "n1", B: "stub"})
		in.LSPs[0].B = "stub"
	}
	if sometimes() {
		AddGroups(rng, in, 1+rng.IntN(3))
	}
	if sometimes() {
		in.Limits = model.Limits{LightpathsPerPair: rng.IntN(2), InterfacesPerRouter: rng.IntN(5), WavelengthsPerLink: rng.IntN(3)}
	}
	if sometimes() {
		odd := func() float64 { return []float64{0, 1e-9, 1.0 / 3, 1, math.Pi, 7, 1e9, 1e12}[rng.IntN(8)] }
		in.Prices = model.Prices{Transponder: odd(), IPInterface: odd(), OXCPort: odd()}
	}
	if sometimes() {
		for i := range in.LSPs {
			in.LSPs[i].Gbps = []float64{10.0 / 3, 3.333333333333333, 20.0 / 3, 5, 5.00000001, 10, 7 * rng.Float64()}[rng.IntN(7)]
		}
	}
	return in.WithDefaults(), policy
}

// ModernCase is OddCase with some of version 2.
func ModernCase(rng *rand.Rand, scheme model.Scheme) (*model.Instance, model.Policy) {
	in, policy := OddCase(rng, scheme)
	features := 1 + rng.IntN(15)
	if features&1 != 0 {
		AddParallels(rng, in, 1+rng.IntN(2))
		if len(in.RiskGroups) > 0 {
			in.RiskGroups[0] = model.RiskGroup{ID: "ids", LinkIDs: []string{"e0", in.Links[len(in.Links)-1].ID}}
		}
	}
	if features&2 != 0 {
		in.LSPs = in.LSPs[:2]
		AddSites(in)
	}
	if features&4 != 0 {
		in.LSPs = in.LSPs[:2]
		AddOptics(rng, in, []int{3, 5, 100, 100}[rng.IntN(4)])
	}
	if features&8 != 0 {
		AddClasses(rng, in, rng.IntN(2) == 0)
	}
	return in, policy
}

// OwnedCase is one of the others with some of version 3.
func OwnedCase(rng *rand.Rand, scheme model.Scheme) (*model.Instance, model.Policy) {
	in, policy := []Draw{OddCase, ModernCase}[rng.IntN(2)](rng, scheme)
	if rng.IntN(4) == 0 {
		AvoidLink(rng, in)
	}
	if rng.IntN(3) == 0 {
		AddRents(rng, in)
	}
	if rng.IntN(4) > 0 {
		rules, _ := scheme.Rules()
		in.LSPs = in.LSPs[:2]
		AddInstalled(rng, in, 1+rng.IntN(3), rules.ProtectWorking || rng.IntN(10) == 0)
	}
	return in, policy
}

// SignalCase is OddCase with signal quality, and perhaps with reserved slots and installed lightpaths.
func SignalCase(rng *rand.Rand, scheme model.Scheme) (*model.Instance, model.Policy) {
	in, policy := OddCase(rng, scheme)
	in.LSPs = in.LSPs[:2]
	AddOptics(rng, in, []int{8, 100, 100}[rng.IntN(3)])
	AddSignal(rng, in)
	if rng.IntN(2) == 0 {
		AddReserved(rng, in)
	}
	if rng.IntN(4) == 0 {
		rules, _ := scheme.Rules()
		AddInstalled(rng, in, 1+rng.IntN(2), rules.ProtectWorking)
	}
	return in, policy
}

// Draw makes a random case for a scheme.
type Draw func(*rand.Rand, model.Scheme) (*model.Instance, model.Policy)

// AddFeatures gives a network of any size some of versions 2 and 3, each now and then, and returns a policy for it.
func AddFeatures(rng *rand.Rand, in *model.Instance, scheme model.Scheme) model.Policy {
	sometimes := func() bool { return rng.IntN(3) == 0 }
	if rng.IntN(4) == 0 {
		AddParallels(rng, in, 1+rng.IntN(2))
	}
	if sometimes() {
		AddSites(in)
	}
	if sometimes() {
		AddOptics(rng, in, 400)
	}
	if in.Optics != nil && rng.IntN(2) == 0 {
		AddSignal(rng, in)
	}
	if sometimes() {
		AddClasses(rng, in, rng.IntN(2) == 0)
	}
	if rng.IntN(6) == 0 {
		AvoidLink(rng, in)
	}
	if rng.IntN(5) == 0 {
		AddRents(rng, in)
	}
	if sometimes() {
		rules, _ := scheme.Rules()
		AddInstalled(rng, in, 1+rng.IntN(len(in.Nodes)), rules.ProtectWorking)
	}
	if sometimes() {
		return model.Policy{Scheme: scheme, Sharing: model.Shared}
	}
	return model.Policy{Scheme: scheme}
}
