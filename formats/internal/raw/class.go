package raw

import (
	"fmt"
	"slices"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/model"
)

// Class is a service class as a file gives it. The nodes that it avoids are yet to be found.
type Class struct {
	model.Class
	At input.Place
	// LinkNames are further links that it avoids, each written as in "A-B".
	LinkNames []string
	// Base is the class, if any, of the demands whose own limits these are. Protected is set if they ask for protection.
	Base      string
	Protected bool
}

// OwnClass returns the id of the class for a demand that has limits of its own beside those of its Base. That is the Base if it has none.
func (t *Traffic) OwnClass(own Class) string {
	var parts []string
	add := func(applies bool, part string) {
		if applies {
			parts = append(parts, part)
		}
	}
	add(own.Unprotected, "unprotected")
	add(own.Protected && own.Base != "", "protected")
	add(own.MaxMs != 0, fmt.Sprint("max_ms=", own.MaxMs))
	add(own.MaxExtraMs != 0, fmt.Sprint("max_extra_ms=", own.MaxExtraMs))
	add(own.MaxFailedMs != 0, fmt.Sprint("max_failed_ms=", own.MaxFailedMs))
	add(len(own.Avoid) > 0, "avoid="+strings.Join(slices.Sorted(slices.Values(own.Avoid)), ";"))
	if len(parts) == 0 {
		return own.Base
	}
	own.ID = strings.TrimPrefix(own.Base+"+"+strings.Join(parts, "+"), "+")
	t.addClass(own)
	return own.ID
}

func (t *Traffic) addClass(own Class) {
	if t.classIDs == nil {
		t.classIDs = map[string]bool{}
	}
	if !t.classIDs[own.ID] {
		t.Classes, t.classIDs[own.ID] = append(t.Classes, own), true
	}
}

// Within returns the class that keeps both a demand's own limits and those of its base. On protection, the demand has the last word.
func (c Class) Within(base model.Class) model.Class {
	tighter := func(x, y float64) float64 {
		if x == 0 || y == 0 {
			return x + y
		}
		return min(x, y)
	}
	return model.Class{
		ID: c.ID, Unprotected: c.Unprotected || (base.Unprotected && !c.Protected),
		MaxMs: tighter(c.MaxMs, base.MaxMs), MaxExtraMs: tighter(c.MaxExtraMs, base.MaxExtraMs), MaxFailedMs: tighter(c.MaxFailedMs, base.MaxFailedMs),
		Avoid: slices.Compact(slices.Sorted(slices.Values(slices.Concat(base.Avoid, c.Avoid)))), AvoidLinks: base.AvoidLinks,
	}
}
