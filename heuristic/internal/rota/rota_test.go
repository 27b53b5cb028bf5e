package rota

import "testing"

func TestWorkFollowsTheWeightsWhateverATryTakes(t *testing.T) {
	r, each := New(1, 0, 3), []Work{500, 1, 2}
	var done [3]Work
	for range 100_000 {
		kind := r.Next()
		done[kind] += each[kind]
		r.Book(kind, each[kind])
	}
	if done[1] != 0 || max(3*done[0]-done[2], done[2]-3*done[0]) > 3*each[0] {
		t.Errorf("the kinds did %v", done)
	}
}
