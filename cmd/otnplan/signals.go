package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/signal"
	"sync"
	"syscall"
	"time"
)

// echo is the time within which a second signal is taken for the first, repeated by a wrapper such as timeout.
const echo = 50 * time.Millisecond

// interrupts decides what a signal does. While there is no work to save, the
// first one quits. Otherwise it ends the context, and the second one quits.
type interrupts struct {
	mu     sync.Mutex
	atWork bool
}

// windUp declares that there is work to save from now on.
func (i *interrupts) windUp() {
	i.mu.Lock()
	defer i.mu.Unlock()
	i.atWork = true
}

// listen returns the context that the first signal ends. It lasts as long as the process.
func (i *interrupts) listen(stderr io.Writer) context.Context {
	ctx, cancel := context.WithCancel(context.Background())
	received := make(chan os.Signal, 4)
	signal.Notify(received, os.Interrupt, syscall.SIGTERM)
	surviveTheTerminal(received)
	go func() {
		<-received
		first := time.Now()
		i.quitIfIdle(stderr)
		cancel()
		for s := range received {
			// A hang-up never quits: it often comes twice, or on the heels of SIGTERM.
			if time.Since(first) > echo && s == os.Interrupt {
				os.Exit(exitInterrupted)
			}
			if time.Since(first) > echo && s == syscall.SIGTERM {
				os.Exit(exitTerminated)
			}
		}
	}()
	return ctx
}

func (i *interrupts) quitIfIdle(stderr io.Writer) {
	i.mu.Lock()
	if i.atWork {
		i.mu.Unlock()
		return
	}
	time.AfterFunc(time.Second, func() { os.Exit(exitNoPlan) }) // stderr may be a pipe that nobody reads
	_, _ = fmt.Fprintln(stderr, "otnplan: interrupted")         // there is nowhere left to report to
	os.Exit(exitNoPlan)
}
