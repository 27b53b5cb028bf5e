//go:build unix

package main

import (
	"os"
	"os/signal"
	"syscall"
)

// surviveTheTerminal makes a hang-up a signal like the others, except under nohup, and a closed pipe a mere write error.
func surviveTheTerminal(received chan<- os.Signal) {
	if !signal.Ignored(syscall.SIGHUP) {
		signal.Notify(received, syscall.SIGHUP)
	}
	signal.Ignore(syscall.SIGPIPE)
}
