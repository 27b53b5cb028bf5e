package guard

import (
	"strings"
	"testing"

	"golang.org/x/sync/errgroup"
)

func TestAWorkersPanicStopsTheOthersAndBecomesAnError(t *testing.T) {
	err := Task(func() {
		group, ctx := errgroup.WithContext(t.Context())
		group.Go(Task(func() { <-ctx.Done() }))
		group.Go(Task(func() { panic("broken") }))
		Rethrow(group.Wait())
	})()
	if err == nil || !strings.HasPrefix(err.Error(), "internal error: broken (at guard_test.go:") {
		t.Errorf("got %v", err)
	}
}
