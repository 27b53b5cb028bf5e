package workbench

import (
	"context"
	"slices"
	"sync"
)

// runID names a run among those of all scenarios.
type runID struct {
	Scenario string `json:"scenario"`
	Number   int    `json:"run"`
}

// line lets so many runs go at once, in the order in which they came.
type line struct {
	atOnce int

	mu sync.Mutex
	// runs holds all that are yet to end.
	runs   []*queued
	closed bool
	all    sync.WaitGroup
}

type queued struct {
	id   runID
	stop context.CancelFunc
	// turn is closed when it may begin.
	turn    chan struct{}
	hasTurn bool
}

// add calls work when its turn comes. If it is stopped before that, work gets a context that has ended.
func (l *line) add(id runID, work func(context.Context)) {
	ctx, stop := context.WithCancel(context.Background())
	run := &queued{id: id, stop: stop, turn: make(chan struct{})}
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.closed {
		stop()
		work(ctx)
		return
	}
	l.runs = append(l.runs, run)
	l.advance()
	l.all.Go(func() {
		defer l.remove(run)
		select {
		case <-run.turn:
		case <-ctx.Done():
		}
		work(ctx)
	})
}

func (l *line) advance() {
	for _, run := range l.runs[:min(len(l.runs), l.atOnce)] {
		if !run.hasTurn {
			run.hasTurn = true
			close(run.turn)
		}
	}
}

func (l *line) remove(run *queued) {
	run.stop()
	l.mu.Lock()
	defer l.mu.Unlock()
	l.runs = slices.DeleteFunc(l.runs, func(other *queued) bool { return other == run })
	l.advance()
}

// stop ends the contexts of the runs that pass a test.
func (l *line) stop(chosen func(runID) bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, run := range l.runs {
		if chosen(run.id) {
			run.stop()
		}
	}
}

// close stops all runs, and waits until they have saved what they have.
func (l *line) close() {
	l.mu.Lock()
	l.closed = true
	l.mu.Unlock()
	l.stop(func(runID) bool { return true })
	l.all.Wait()
}
