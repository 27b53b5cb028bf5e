// Package group splits lists by a key.
package group

// By splits a list by a key, in the order in which keys first appear.
func By[T any, K comparable](list []T, key func(T) K) [][]T {
	var groups [][]T
	index := map[K]int{}
	for _, x := range list {
		k := key(x)
		at, seen := index[k]
		if !seen {
			at = len(groups)
			index[k] = at
			groups = append(groups, nil)
		}
		groups[at] = append(groups[at], x)
	}
	return groups
}

// Queues hand out the items of a list by a key, each once and in their order.
type Queues[K comparable, T any] map[K][]T

// NewQueues queues a list.
func NewQueues[K comparable, T any](list []T, key func(T) K) Queues[K, T] {
	queues := Queues[K, T]{}
	for _, x := range list {
		k := key(x)
		queues[k] = append(queues[k], x)
	}
	return queues
}

// Take returns the next item with a key, if one is left.
func (q Queues[K, T]) Take(key K) (next T, found bool) {
	if len(q[key]) == 0 {
		return next, false
	}
	next, q[key] = q[key][0], q[key][1:]
	return next, true
}
