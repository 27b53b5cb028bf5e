package model

import (
	"errors"
	"fmt"
	"slices"
)

// Scheme is a way to survive failures.
type Scheme string

// The paper's five schemes.
const (
	None             Scheme = "none"
	Single           Scheme = "single"
	Double           Scheme = "double"
	SpareUnprotected Scheme = "spare-unprotected"
	BRS              Scheme = "brs"
)

// Mixed is Single with one set of lightpaths: each carries working routes, and holds room for protection routes.
const Mixed Scheme = "mixed"

// Schemes lists the paper's five, in the order of its tables. Mixed is not among them.
func Schemes() []Scheme { return []Scheme{None, Single, Double, SpareUnprotected, BRS} }

// ValidateSchemes returns an error unless a list has at least one scheme, and each is known and listed once.
func ValidateSchemes(schemes []Scheme) error {
	if len(schemes) == 0 {
		return errors.New("the list of schemes is empty")
	}
	for i, scheme := range schemes {
		_, err := scheme.Rules()
		if err != nil {
			return err
		}
		if slices.Contains(schemes[:i], scheme) {
			return fmt.Errorf("scheme %s is listed twice", scheme)
		}
	}
	return nil
}

// Rules is what a scheme demands. The verifier and every solver read this one table.
type Rules struct {
	// ProtectFromHops is the number of working hops from which an LSP has a
	// protection route. Zero means never.
	ProtectFromHops int
	// ProtectWorking and ProtectSpare tell which lightpaths have a protection lightpath.
	ProtectWorking, ProtectSpare bool
	// DisjointFootprints keeps an LSP's two routes apart in the optical layer
	// too. Otherwise they need only share no router.
	DisjointFootprints bool
	// Pool lets spare and protection lightpaths share wavelengths.
	Pool bool
	// Mixed puts both routes on lightpaths of one role, MixedRole.
	Mixed bool
}

// Rules returns the scheme's rules, or an error if there is no such scheme.
func (s Scheme) Rules() (Rules, error) {
	switch s {
	case None:
		return Rules{}, nil
	case Single:
		return Rules{ProtectFromHops: 1, DisjointFootprints: true}, nil
	case Mixed:
		return Rules{ProtectFromHops: 1, DisjointFootprints: true, Mixed: true}, nil
	case Double:
		return Rules{ProtectFromHops: 2, ProtectWorking: true, ProtectSpare: true}, nil
	case SpareUnprotected:
		return Rules{ProtectFromHops: 2, ProtectWorking: true, DisjointFootprints: true}, nil
	case BRS:
		return Rules{ProtectFromHops: 2, ProtectWorking: true, DisjointFootprints: true, Pool: true}, nil
	}
	return Rules{}, fmt.Errorf("unknown scheme %q: use none, single, double, spare-unprotected, brs or mixed", string(s))
}

// Survivable reports whether plans must survive failures.
func (r Rules) Survivable() bool { return r.ProtectFromHops > 0 }

// ProtectsLSP reports whether an LSP with that many working hops has a protection route.
func (r Rules) ProtectsLSP(hops int) bool { return r.Survivable() && hops >= r.ProtectFromHops }

// ProtectsLightpath reports whether a lightpath of that role has a protection lightpath.
func (r Rules) ProtectsLightpath(role Role) bool {
	return (role == Working && r.ProtectWorking) || (role == Spare && r.ProtectSpare)
}

// RoleFor returns the role of the lightpaths that carry working routes, given Working, or protection routes, given Spare.
func (r Rules) RoleFor(routes Role) Role {
	if r.Mixed {
		return MixedRole
	}
	return routes
}

// Wavelengths returns a link's count from the working, spare and protection
// wavelengths that it needs and, for a pool, the most that one failure asks of it.
func (r Rules) Wavelengths(working, spare, protection, clash int) int {
	if r.Pool {
		return working + max(spare, protection, clash)
	}
	return working + spare + protection
}

// Sharing tells how spare capacity is sized.
type Sharing string

const (
	// Dedicated reserves capacity for every protection route and protection
	// lightpath. The empty Sharing means the same.
	Dedicated Sharing = "dedicated"
	// Shared sizes spare capacity for the worst single failure.
	Shared Sharing = "shared"
)

// Validate returns an error if there is no such kind of sharing.
func (s Sharing) Validate() error {
	if s != "" && s != Dedicated && s != Shared {
		return fmt.Errorf("unknown sharing %q: use dedicated or shared", string(s))
	}
	return nil
}

// Policy is the protection that a plan gives.
type Policy struct {
	Scheme  Scheme  `json:"scheme"`
	Sharing Sharing `json:"sharing,omitempty"`
	// BestEffort accepts a network that cannot be fully protected. Each LSP then
	// survives every failure that does not physically separate its ends.
	BestEffort bool `json:"best_effort,omitempty"`
}
