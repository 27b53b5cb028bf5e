package workbench

import (
	"slices"
	"sync"

	"github.com/otnplan/otnplan/internal/guard"
	"github.com/otnplan/otnplan/internal/present/workbench/scenario"
)

// memo keeps the few values that were last asked for. Each is worked out once, however many ask for it meanwhile.
type memo[V any] struct {
	mu sync.Mutex
	// entries holds the latest last.
	entries []*memoEntry[V]
}

type memoEntry[V any] struct {
	key   scenario.Hash
	value func() (V, error)
}

// remembered is the number of values in a memo. It is small, since a plan may be large.
const remembered = 6

// get returns the value for a key, by calling find if it must. An error is not kept.
func (m *memo[V]) get(key scenario.Hash, find func() (V, error)) (V, error) {
	entry := m.enter(key, find)
	value, err := entry.value()
	if err != nil {
		m.mu.Lock()
		defer m.mu.Unlock()
		m.entries = slices.DeleteFunc(m.entries, func(other *memoEntry[V]) bool { return other == entry })
	}
	return value, err
}

// put enters a value that is at hand.
func (m *memo[V]) put(key scenario.Hash, value V) {
	m.enter(key, func() (V, error) { return value, nil })
}

func (m *memo[V]) enter(key scenario.Hash, find func() (V, error)) *memoEntry[V] {
	m.mu.Lock()
	defer m.mu.Unlock()
	entry := &memoEntry[V]{key, sync.OnceValues(func() (value V, err error) {
		defer guard.Recover(&err)
		return find()
	})}
	k := slices.IndexFunc(m.entries, func(other *memoEntry[V]) bool { return other.key == key })
	switch {
	case k >= 0:
		entry = m.entries[k]
		m.entries = slices.Delete(m.entries, k, k+1)
	case len(m.entries) == remembered:
		m.entries = slices.Delete(m.entries, 0, 1)
	}
	m.entries = append(m.entries, entry)
	return entry
}
