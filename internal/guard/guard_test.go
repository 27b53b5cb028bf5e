package guard

import (
	"strings"
	"testing"
)

func TestAWorkersPanicStopsTheOthersAndBecomesAnError(t *testing.T) {
	stopped := make(chan struct{})
	err := Call(func() {
		group := Group{Stop: func() { close(stopped) }}
		group.Go(func() { <-stopped })
		group.Go(func() { panic("broken") })
		group.Wait()
	})
	if err == nil || !strings.HasPrefix(err.Error(), "internal error: broken (at guard_test.go:") {
		t.Errorf("got %v", err)
	}
}
