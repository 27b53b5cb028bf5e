package model

import (
	"fmt"
	"slices"
	"strings"

	"github.com/otnplan/otnplan/internal/group"
)

// The keys of a lightpath's paths and channels are the same whichever end they are listed from.

func (l Lightpath) routeKey() string      { return pathKey(l.Route, l.Via) }
func (l Lightpath) protectionKey() string { return pathKey(l.Protection, l.ProtectionVia) }
func (l Lightpath) channelsKey() string   { return channelsKey(l.Route, l.Channels) }
func (l Lightpath) protectionChannelsKey() string {
	return channelsKey(l.Protection, l.ProtectionChannels)
}

func pathKey(nodes, via []string) string {
	if len(nodes) > 0 && nodes[0] > nodes[len(nodes)-1] {
		nodes = slices.Clone(nodes)
		slices.Reverse(nodes)
	}
	return strings.Join(nodes, "\x00") + "\x01" + strings.Join(slices.Sorted(slices.Values(via)), "\x00")
}

func channelsKey(nodes []string, channels []Channel) string {
	if len(nodes) == 0 {
		return ""
	}
	keys, from := make([]string, len(channels)), nodes[0]
	for i, channel := range channels {
		keys[i] = fmt.Sprintf("%s\x00%s\x00%d", min(from, channel.To), max(from, channel.To), channel.Slot)
		from = channel.To
	}
	slices.Sort(keys)
	return strings.Join(keys, "\x01")
}

// place is what a lightpath keeps while it is the same one. detail tells parallel ones apart.
type place struct {
	role                Role
	route, rate, detail string
}

// matcher pairs the lightpaths of a new plan with those of an old one. Both go by their positions.
type matcher struct {
	old, updated         []Lightpath
	oldPlaces, newPlaces []place
	// former is -1 for a new lightpath that has no match yet.
	former  []int
	claimed []bool
	// clients counts, for each new lightpath, its LSPs by the old lightpaths in the same place that they rode.
	clients []map[int]int
}

// matchLightpaths returns, by new id, the old lightpath that each one continues.
// Among parallel ones it goes by their slots, then by the LSPs that they keep, and then by their protection lightpaths.
func matchLightpaths(old, updated *Plan, before map[string]Routes) map[string]Lightpath {
	anyRole := old.Scheme == Mixed || updated.Scheme == Mixed || len(updated.Instance.WithDefaults().Installed) > 0
	m := &matcher{
		old: old.Lightpaths, updated: updated.Lightpaths, oldPlaces: placesOf(old, anyRole), newPlaces: placesOf(updated, anyRole),
		former: slices.Repeat([]int{-1}, len(updated.Lightpaths)), claimed: make([]bool, len(old.Lightpaths)),
	}
	m.countClients(updated.LSPs, before)
	m.matchBy(func(l Lightpath) (string, bool) { return l.channelsKey(), len(l.Channels) > 0 })
	m.matchByClients(func(from, to Lightpath) bool { return from.ID == to.ID })
	m.matchByClients(func(Lightpath, Lightpath) bool { return true })
	m.matchBy(func(l Lightpath) (string, bool) { return l.protectionKey(), true })
	m.matchBy(func(Lightpath) (string, bool) { return "", true })
	was := map[string]Lightpath{}
	for to, from := range m.former {
		if from >= 0 {
			was[m.updated[to].ID] = m.old[from]
		}
	}
	return was
}

// placesOf leaves out the roles if any will do: a lightpath that becomes mixed, or is installed, is not built again.
func placesOf(p *Plan, anyRole bool) []place {
	places := make([]place, len(p.Lightpaths))
	for k, l := range p.Lightpaths {
		places[k] = place{role: l.Role, route: l.routeKey(), rate: l.Rate}
		if anyRole {
			places[k].role = MixedRole
		}
	}
	return places
}

func positionsOf(lightpaths []Lightpath) map[string]int {
	positions := make(map[string]int, len(lightpaths))
	for k, l := range lightpaths {
		positions[l.ID] = k
	}
	return positions
}

func (m *matcher) countClients(lsps []Routes, before map[string]Routes) {
	oldAt, newAt := positionsOf(m.old), positionsOf(m.updated)
	m.clients = make([]map[int]int, len(m.updated))
	for _, r := range lsps {
		rode := slices.Concat(before[r.ID].Working, before[r.ID].Protection)
		for _, newID := range slices.Concat(r.Working, r.Protection) {
			for _, oldID := range rode {
				from, wasListed := oldAt[oldID]
				to, isListed := newAt[newID]
				if !wasListed || !isListed || m.oldPlaces[from] != m.newPlaces[to] {
					continue
				}
				if m.clients[to] == nil {
					m.clients[to] = map[int]int{}
				}
				m.clients[to][from]++
			}
		}
	}
}

// matchBy gives each new lightpath that has a detail the first old one in its place with the same.
func (m *matcher) matchBy(detail func(Lightpath) (string, bool)) {
	var left []int
	for from := range m.old {
		if !m.claimed[from] {
			left = append(left, from)
		}
	}
	unclaimed := group.NewQueues(left, func(from int) place {
		key := m.oldPlaces[from]
		key.detail, _ = detail(m.old[from])
		return key
	})
	for to, key := range m.newPlaces {
		if m.former[to] >= 0 {
			continue
		}
		var has bool
		key.detail, has = detail(m.updated[to])
		if !has {
			continue
		}
		from, found := unclaimed.Take(key)
		if found {
			m.former[to], m.claimed[from] = from, true
		}
	}
}

// matchByClients gives each new lightpath the old one that passes a test and has most of its LSPs, and of equals the first.
func (m *matcher) matchByClients(fits func(from, to Lightpath) bool) {
	for to, clients := range m.clients {
		best := -1
		for from, count := range clients {
			better := count > clients[best] || (count == clients[best] && from < best)
			if better && !m.claimed[from] && fits(m.old[from], m.updated[to]) {
				best = from
			}
		}
		if best >= 0 && m.former[to] < 0 {
			m.former[to], m.claimed[best] = best, true
		}
	}
}
