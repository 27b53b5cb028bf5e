// Package frontier holds the open nodes of a branch-and-bound.
package frontier

// Node is a subproblem with a lower bound.
type Node interface{ Bound() float64 }

// Heap keeps the node with the lowest bound first. It is used through container/heap.
type Heap[N Node] []N

func (h Heap[N]) Len() int           { return len(h) }
func (h Heap[N]) Less(i, j int) bool { return h[i].Bound() < h[j].Bound() }
func (h Heap[N]) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }

// Push implements heap.Interface.
func (h *Heap[N]) Push(x any) { *h = append(*h, x.(N)) }

// Pop implements heap.Interface.
func (h *Heap[N]) Pop() any {
	last := len(*h) - 1
	n := (*h)[last]
	clear((*h)[last:])
	*h = (*h)[:last]
	return n
}
