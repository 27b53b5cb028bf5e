package clock

import "runtime"

// yield lets other goroutines run, such as one that would cancel the context. WebAssembly has no preemption.
func yield() { runtime.Gosched() }
