package clock

import (
	"context"
	"errors"
	"testing"
	"time"
)

// The loop never blocks, so under js/wasm an ordinary context would keep it going for ever.
func TestABusyLoopSeesTheDeadlineOfAParent(t *testing.T) {
	deadline := time.Now().Add(5 * time.Millisecond)
	parent, stop := context.WithDeadline(t.Context(), deadline)
	defer stop()
	ctx, cancel := WithCancel(parent)
	defer cancel()
	for ctx.Err() == nil {
		continue
	}
	if !errors.Is(ctx.Err(), context.DeadlineExceeded) || time.Now().Before(deadline) {
		t.Errorf("got %v, %v before the deadline", ctx.Err(), time.Until(deadline))
	}
}

func TestTheZeroTimeIsNoDeadline(t *testing.T) {
	ctx, cancel := Until(context.Background(), time.Time{})
	if _, limited := ctx.Deadline(); limited || ctx.Err() != nil {
		t.Errorf("limited: %v, error: %v", limited, ctx.Err())
	}
	cancel()
	if !errors.Is(ctx.Err(), context.Canceled) {
		t.Errorf("after cancel: %v", ctx.Err())
	}
}
