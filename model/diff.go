package model

import (
	"cmp"
	"math"
	"slices"
	"strings"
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
// A nil plan counts as an empty one.
func Diff(old, updated *Plan) Difference {
	old, updated = cmp.Or(old, &Plan{}), cmp.Or(updated, &Plan{})
	d := Difference{
		AddLightpaths: []Lightpath{}, RemoveLightpaths: []Lightpath{}, Reprotect: []Lightpath{}, AddLSPs: []string{}, RemoveLSPs: []string{}, MoveLSPs: []Move{},
		Cost: Cost{
			Total: difference(updated.Cost.Total, old.Cost.Total), TransitGbps: difference(updated.Cost.TransitGbps, old.Cost.TransitGbps),
			Lightpaths: updated.Cost.Lightpaths - old.Cost.Lightpaths, Wavelengths: updated.Cost.Wavelengths - old.Cost.Wavelengths,
			Channels: updated.Cost.Channels - old.Cost.Channels,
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
		if !sameChannels(former.Route, former.Channels, l.Route, l.Channels) ||
			(!reprotected && !sameChannels(former.Protection, former.ProtectionChannels, l.Protection, l.ProtectionChannels)) {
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

func (l Lightpath) routeKey() string      { return pathKey(l.Route, l.Via) }
func (l Lightpath) protectionKey() string { return pathKey(l.Protection, l.ProtectionVia) }

// pathKey is the same for a path and its reverse.
func pathKey(nodes, via []string) string {
	if len(nodes) > 0 && nodes[0] > nodes[len(nodes)-1] {
		nodes = slices.Clone(nodes)
		slices.Reverse(nodes)
	}
	return strings.Join(nodes, "\x00") + "\x01" + strings.Join(slices.Sorted(slices.Values(via)), "\x00")
}

// sameChannels reports whether two listings of one path, in either direction, cut it in the same way.
func sameChannels(path []string, channels []Channel, otherPath []string, others []Channel) bool {
	if len(channels) != len(others) {
		return false
	}
	if len(channels) == 0 || len(path) == 0 || len(otherPath) == 0 || path[0] == otherPath[0] {
		return slices.Equal(channels, others)
	}
	from := path[0]
	for i, channel := range channels {
		if others[len(others)-1-i] != (Channel{To: from, Slot: channel.Slot}) {
			return false
		}
		from = channel.To
	}
	return true
}

// matchLightpaths returns, by new id, the old lightpath that each one continues.
func matchLightpaths(old, updated *Plan, before map[string]Routes) map[string]Lightpath {
	type place struct {
		role        Role
		route, rate string
	}
	parallel, common := map[place][]Lightpath{}, map[[2]string]int{}
	for _, l := range old.Lightpaths {
		key := place{l.Role, l.routeKey(), l.Rate}
		parallel[key] = append(parallel[key], l)
	}
	for _, r := range updated.LSPs {
		for _, to := range slices.Concat(r.Working, r.Protection) {
			for _, from := range slices.Concat(before[r.ID].Working, before[r.ID].Protection) {
				common[[2]string{from, to}]++
			}
		}
	}
	was := map[string]Lightpath{}
	for _, fits := range []func(from, to Lightpath) bool{
		func(from, to Lightpath) bool {
			return len(to.Channels) > 0 && sameChannels(from.Route, from.Channels, to.Route, to.Channels)
		},
		func(from, to Lightpath) bool { return from.ID == to.ID && common[[2]string{from.ID, to.ID}] > 0 },
		func(from, to Lightpath) bool { return common[[2]string{from.ID, to.ID}] > 0 },
		func(from, to Lightpath) bool { return from.protectionKey() == to.protectionKey() },
		func(Lightpath, Lightpath) bool { return true },
	} {
		for _, l := range updated.Lightpaths {
			if _, done := was[l.ID]; done {
				continue
			}
			key, best := place{l.Role, l.routeKey(), l.Rate}, -1
			for i, from := range parallel[key] {
				if fits(from, l) && (best < 0 || common[[2]string{from.ID, l.ID}] > common[[2]string{parallel[key][best].ID, l.ID}]) {
					best = i
				}
			}
			if best >= 0 {
				was[l.ID] = parallel[key][best]
				parallel[key] = slices.Delete(parallel[key], best, best+1)
			}
		}
	}
	return was
}
