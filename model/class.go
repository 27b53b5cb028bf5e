package model

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/otnplan/otnplan/internal/text"
)

// MsPerKm is the delay of fibre, one way.
const MsPerKm = 0.0049

// Class is what some LSPs are promised. A limit of zero is none.
type Class struct {
	ID string `json:"id"`
	// Unprotected LSPs have no protection route, and may be lost. Their lightpaths still follow the scheme.
	Unprotected bool `json:"unprotected,omitempty"`
	// MaxMs limits the delay of the working route, and MaxExtraMs what it adds to that of the shortest fibre path.
	MaxMs      float64 `json:"max_ms,omitempty"`
	MaxExtraMs float64 `json:"max_extra_ms,omitempty"`
	// MaxFailedMs limits the delay with nothing failed, and after each single failure that the LSP survives.
	MaxFailedMs float64 `json:"max_failed_ms,omitempty"`
	// Avoid lists nodes that none of its lightpaths passes, nor their protection lightpaths. Its own ends do not count.
	Avoid []string `json:"avoid,omitempty"`
	// AvoidLinks does the same for links. A pair of nodes stands for every link between them.
	AvoidLinks [][2]string `json:"avoid_links,omitempty"`
}

// LimitsDelay reports whether the class has a limit on delay.
func (c Class) LimitsDelay() bool { return c.MaxMs > 0 || c.MaxExtraMs > 0 || c.MaxFailedMs > 0 }

// Validate returns an *InstanceError for the first fault in its limits. The field is one of the class's own.
func (c Class) Validate() error {
	keys := []string{"max_ms", "max_extra_ms", "max_failed_ms"}
	for i, limit := range []float64{c.MaxMs, c.MaxExtraMs, c.MaxFailedMs} {
		if !finite(limit) || limit < 0 {
			return fault(keys[i], "class %q has %v; a limit must be finite and not negative", c.ID, limit)
		}
	}
	return nil
}

// HasLengths reports whether every link has a length, so that delays are known.
func (in *Instance) HasLengths() bool {
	return in != nil && len(in.Links) > 0 && !slices.ContainsFunc(in.Links, func(link Link) bool { return link.Km == 0 })
}

// Usable returns what a lightpath of some capacity may carry under MaxFill.
func (l Limits) Usable(capacityGbps float64) float64 {
	if l.MaxFill == 0 || l.MaxFill == 1 {
		return capacityGbps
	}
	// The product is rounded to the digits that a float has, so that 57% of 100 is not just below 57.
	usable, _ := strconv.ParseFloat(strconv.FormatFloat(capacityGbps*l.MaxFill, 'g', 15, 64), 64)
	return usable
}

func (n *network) indexClasses() error {
	const leastFill = 1e-3
	fill := n.Limits.MaxFill
	if fill != 0 && !(fill >= leastFill && fill <= 1) {
		return fault("limits.max_fill", "is %v; it must be a share from %v to 1, such as 0.8", fill, leastFill)
	}
	n.class = make(map[string]int, len(n.Classes))
	for i, class := range n.Classes {
		if err := register(n.class, "classes", i, class.ID); err != nil {
			return err
		}
		invalid, ok := errors.AsType[*InstanceError](class.Validate())
		if ok {
			return fault(item("classes", i, "."+invalid.Field), "%s", invalid.Cause)
		}
		for j, id := range class.Avoid {
			_, known := n.node[id]
			if !known {
				return fault(item("classes", i, item(".avoid", j, "")), "%s", n.unknownNode(id))
			}
		}
		for j, ends := range class.AvoidLinks {
			_, err := n.between(ends[0], ends[1])
			if err != nil {
				return fault(item("classes", i, item(".avoid_links", j, "")), "%v", err)
			}
		}
	}
	return nil
}

// checkClass checks the class of LSP i. lengthless is a link without a length, or -1.
func (n *network) checkClass(i, lengthless int) error {
	lsp := n.LSPs[i]
	_, known := n.class[lsp.Class]
	if !known {
		var ids []string
		for _, class := range n.Classes {
			ids = append(ids, class.ID)
		}
		return fault(item("lsps", i, ".class"), "LSP %q has the unknown class %q%s", lsp.ID, lsp.Class, text.Suggest(lsp.Class, ids))
	}
	if lengthless >= 0 && n.classOf(i).LimitsDelay() {
		return fault(item("links", lengthless, ".km"), "link %s has no length, which the delay limit of class %q needs", n.Links[lengthless].Name(), lsp.Class)
	}
	return nil
}

// classOf returns the class of LSP i, which is the zero Class if it has none.
func (n *network) classOf(i int) Class {
	if n.LSPs[i].Class == "" {
		return Class{}
	}
	return n.Classes[n.class[n.LSPs[i].Class]]
}

// checkClasses holds each LSP to its class's limits on delay, and to what it must avoid.
func (a *Audit) checkClasses() error {
	if len(a.net.Classes) == 0 {
		return nil
	}
	for i, delay := range a.delays(func(i int) bool { return a.net.classOf(i).LimitsDelay() }) {
		if err := cmp.Or(a.checkAvoid(i), checkDelay(a.net.classOf(i), delay)); err != nil {
			return invalid("LSP %q of class %q: %v", a.net.LSPs[i].ID, a.net.LSPs[i].Class, err)
		}
	}
	return nil
}

func (a *Audit) checkAvoid(i int) error {
	n, f := a.net, &a.flows[i]
	for _, id := range n.classOf(i).Avoid {
		v := n.node[id]
		if v != f.a && v != f.b && a.meets(f, event(v)) {
			return fmt.Errorf("it passes %s, which it must avoid", id)
		}
	}
	for _, ends := range n.classOf(i).AvoidLinks {
		for _, e := range n.graph.Between(n.node[ends[0]], n.node[ends[1]]) {
			if a.meets(f, n.linkEvent(e)) {
				return fmt.Errorf("it crosses link %s, which it must avoid", n.Links[e].Name())
			}
		}
	}
	return nil
}

// meets reports whether a lightpath of either route, or its protection lightpath, touches a node or a link.
func (a *Audit) meets(f *flow, ev event) bool {
	touches := func(lp int) bool {
		return slices.Contains(a.lightpaths[lp].onRoute, ev) || slices.Contains(a.lightpaths[lp].onProtection, ev)
	}
	return slices.ContainsFunc(f.working, touches) || slices.ContainsFunc(f.protection, touches)
}

func checkDelay(class Class, d Delay) error {
	const rounding = 1e-6 // ms
	for _, limit := range []struct {
		key       string
		most, has float64
	}{{"max_ms", class.MaxMs, d.NormalMs}, {"max_extra_ms", class.MaxExtraMs, d.ExtraMs()}, {"max_failed_ms", class.MaxFailedMs, d.WorstMs}} {
		if limit.most > 0 && limit.has > limit.most+rounding {
			return fmt.Errorf("%s is %v, but it has %.7g", limit.key, limit.most, limit.has)
		}
	}
	return nil
}
