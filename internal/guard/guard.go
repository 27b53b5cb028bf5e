// Package guard keeps a panic from reaching a user or an embedding program.
// Goroutines start in a Group, which hands their panics to the goroutine that
// waits for them; each public entry point defers Recover.
package guard

import (
	"fmt"
	"path"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
)

// Fault is a recovered panic: a bug in otnplan, or in a callback.
type Fault struct {
	Cause string
	// Place is the file and line that panicked.
	Place string
}

func (f *Fault) Error() string { return "internal error: " + f.Cause + " (at " + f.Place + ")" }

// Recover turns a panic into a *Fault in err. It must be deferred.
func Recover(err *error) {
	cause := recover()
	if cause == nil {
		return
	}
	fault, forwarded := cause.(*Fault)
	if !forwarded {
		fault = &Fault{Cause: fmt.Sprint(cause), Place: place()}
	}
	*err = fault
}

// place returns the innermost frame of the panicking stack outside the runtime.
func place() string {
	const skip = 3 // runtime.Callers, place and Recover
	var counters [16]uintptr
	frames := runtime.CallersFrames(counters[:runtime.Callers(skip, counters[:])])
	for {
		frame, more := frames.Next()
		if !more || !strings.HasPrefix(frame.Function, "runtime.") {
			return fmt.Sprintf("%s:%d", path.Base(frame.File), frame.Line)
		}
	}
}

// Group is a sync.WaitGroup whose Wait repeats the first panic of its goroutines.
type Group struct {
	// Stop, if set, is called on a panic, so that the other goroutines can end.
	Stop func()

	running sync.WaitGroup
	fault   atomic.Pointer[error]
}

// Go runs work in a new goroutine.
func (g *Group) Go(work func()) {
	g.running.Go(func() {
		err := Call(work)
		if err != nil && g.fault.CompareAndSwap(nil, &err) && g.Stop != nil {
			g.Stop()
		}
	})
}

// Wait returns when all goroutines have ended.
func (g *Group) Wait() {
	g.running.Wait()
	fault := g.fault.Load()
	if fault != nil {
		panic(*fault)
	}
}

// Call runs work, and returns its panic as a *Fault.
func Call(work func()) (err error) {
	defer Recover(&err)
	work()
	return nil
}
