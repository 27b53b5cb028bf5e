// Package forest keeps disjoint sets of nodes, by union and find.
package forest

// Forest holds each node's parent.
type Forest []int

// New returns a forest in which each node is a tree.
func New(nodes int) Forest {
	f := make(Forest, nodes)
	for v := range f {
		f[v] = v
	}
	return f
}

// Root returns the node that stands for the tree of v.
func (f Forest) Root(v int) int {
	for f[v] != v {
		f[v] = f[f[v]]
		v = f[v]
	}
	return v
}

// Join hangs the tree of b under that of a, and reports whether they were two.
func (f Forest) Join(a, b int) bool {
	a, b = f.Root(a), f.Root(b)
	f[b] = a
	return a != b
}
