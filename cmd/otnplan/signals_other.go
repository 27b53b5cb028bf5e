//go:build !unix

package main

import "os"

// surviveTheTerminal has nothing to do: Windows reports a closed console as SIGTERM.
func surviveTheTerminal(chan<- os.Signal) {}
