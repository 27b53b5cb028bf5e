// Package guard keeps a panic from reaching a user or an embedding program.
// A goroutine runs a Task in an errgroup, whoever waits for it calls Rethrow,
// and each public entry point defers Recover.
package guard

import (
	"fmt"
	"path"
	"runtime"
	"strings"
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

// Task returns a function that runs work, and returns its panic as a *Fault.
func Task(work func()) func() error {
	return func() (err error) {
		defer Recover(&err)
		work()
		return nil
	}
}

// Rethrow carries on the panic of a Task, if it had one, in the goroutine that waited for it.
func Rethrow(fault error) {
	if fault != nil {
		panic(fault)
	}
}
