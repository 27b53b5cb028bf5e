package model

import (
	"cmp"
	"math"
	"slices"
)

// Difference is what it takes to turn one plan into another.
type Difference struct {
	AddLightpaths    []Lightpath `json:"add_lightpaths"`
	RemoveLightpaths []Lightpath `json:"remove_lightpaths"`
	// Reprotect lists lightpaths that stay, but whose protection lightpath changes, as in the new plan.
	Reprotect []Lightpath `json:"reprotect_lightpaths"`
	// Retune lists lightpaths that stay on their paths, but whose slots or regenerators change, as in the new plan.
	Retune     []Lightpath `json:"retune_lightpaths,omitempty"`
	AddLSPs    []string    `json:"add_lsps"`
	RemoveLSPs []string    `json:"remove_lsps"`
	MoveLSPs   []Move      `json:"move_lsps"`
	// Cost is the new plan's less the old one's.
	Cost Cost `json:"cost_change"`
}

// Move is an LSP that changes lightpaths. Each side uses the ids of its own plan.
type Move struct {
	ID   string `json:"id"`
	From Routes `json:"from"`
	To   Routes `json:"to"`
}

// Diff compares two valid plans. LSPs are matched by id. Lightpaths are matched
// by role, route and rate, whatever they are called; among parallel ones, by their slots or the LSPs that they keep.
// If either plan is mixed, or the new one has installed lightpaths, roles do not count.
// A nil plan counts as an empty one.
func Diff(old, updated *Plan) Difference {
	old, updated = cmp.Or(old, &Plan{}), cmp.Or(updated, &Plan{})
	d := Difference{
		AddLightpaths: []Lightpath{}, RemoveLightpaths: []Lightpath{}, Reprotect: []Lightpath{}, AddLSPs: []string{}, RemoveLSPs: []string{}, MoveLSPs: []Move{},
		Cost: Cost{
			Total: difference(updated.Cost.Total, old.Cost.Total), TransitGbps: difference(updated.Cost.TransitGbps, old.Cost.TransitGbps),
			Lightpaths: updated.Cost.Lightpaths - old.Cost.Lightpaths, Wavelengths: updated.Cost.Wavelengths - old.Cost.Wavelengths,
			Channels: updated.Cost.Channels - old.Cost.Channels, Rent: difference(updated.Cost.Rent, old.Cost.Rent),
		},
	}
	before := map[string]Routes{}
	for _, r := range old.LSPs {
		before[r.ID] = r
	}
	was, kept := matchLightpaths(old, updated, before), map[string]bool{}
	for _, l := range updated.Lightpaths {
		former, stays := was[l.ID]
		if !stays {
			d.AddLightpaths = append(d.AddLightpaths, l)
			continue
		}
		kept[former.ID] = true
		reprotected := former.protectionKey() != l.protectionKey()
		if reprotected {
			d.Reprotect = append(d.Reprotect, l)
		}
		if former.channelsKey() != l.channelsKey() || (!reprotected && former.protectionChannelsKey() != l.protectionChannelsKey()) {
			d.Retune = append(d.Retune, l)
		}
	}
	for _, l := range old.Lightpaths {
		if !kept[l.ID] {
			d.RemoveLightpaths = append(d.RemoveLightpaths, l)
		}
	}
	// A chain's lightpaths decide their order, so a reversed LSP has not moved.
	same := func(from, to []string) bool {
		return len(from) == len(to) && !slices.ContainsFunc(to, func(id string) bool { l, ok := was[id]; return !ok || !slices.Contains(from, l.ID) })
	}
	for _, r := range updated.LSPs {
		if from, existed := before[r.ID]; !existed {
			d.AddLSPs = append(d.AddLSPs, r.ID)
		} else if !same(from.Working, r.Working) || !same(from.Protection, r.Protection) {
			d.MoveLSPs = append(d.MoveLSPs, Move{r.ID, from, r})
		}
		delete(before, r.ID)
	}
	for _, r := range old.LSPs {
		if _, left := before[r.ID]; left {
			d.RemoveLSPs = append(d.RemoveLSPs, r.ID)
		}
	}
	return d
}

func difference(a, b float64) float64 { return math.Round((a-b)*1e9)/1e9 + 0 }
