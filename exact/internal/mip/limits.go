package mip

import (
	"context"
	"math"
	"time"
)

const (
	// pulse is the time between two calls of Options.Pulse, and the least between two of Options.Progress.
	pulse = 100 * time.Millisecond
	// reportEvery is the number of nodes between two reports of a search that must be repeatable.
	reportEvery = 64
	// patience multiplies Options.MaxNodes while there is no solution.
	patience = 10
)

// watch keeps the time while the workers are busy, and wakes the idle ones when the search ends.
func (t *tree) watch(ctx context.Context) {
	defer t.locked(t.wake.Broadcast)
	defer t.stop()
	ticker := time.NewTicker(pulse)
	defer ticker.Stop()
	var enough <-chan time.Time
	if !t.Enough.IsZero() {
		enough = time.After(time.Until(t.Enough))
	}
	for {
		select {
		case <-ctx.Done():
			return
		case <-enough:
			t.locked(func() { t.stopIfFarEnough(t.state()) })
		case <-ticker.C:
			if t.Pulse != nil {
				t.locked(t.Pulse)
			}
		}
	}
}

// checkLimits reports progress and stops the search if it is far enough. It needs the lock.
func (t *tree) checkLimits() {
	now := t.state()
	due := time.Since(t.reported) > pulse
	if t.MaxNodes > 0 {
		due = now.Nodes%reportEvery == 0
	}
	if due && t.Progress != nil {
		t.reported = time.Now()
		t.Progress(now)
	}
	t.stopIfFarEnough(now)
}

func (t *tree) stopIfFarEnough(now Result) {
	if math.IsInf(now.Best, 1) {
		if t.MaxNodes > 0 && now.Nodes/patience >= t.MaxNodes {
			t.stop()
		}
		return
	}
	near := t.Gap > 0 && now.Best <= now.Bound*(1+t.Gap)
	spent := t.MaxNodes > 0 && now.Nodes >= t.MaxNodes
	late := !t.Enough.IsZero() && !time.Now().Before(t.Enough)
	if near || spent || late {
		t.stop()
	}
}
