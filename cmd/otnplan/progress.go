package main

import (
	"fmt"
	"time"

	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// due reports whether it is time to show the state of a phase: on a terminal as one live line,
// otherwise as plain lines that grow sparser as the run goes on.
func (c *console) due(phase string) bool {
	pause := 100 * time.Millisecond
	if c.quiet || (phase == c.lastPhase && time.Since(c.lastShown) < pause) {
		return false
	}
	if c.terminalWidth() == 0 {
		pause = min(time.Minute, max(2*time.Second, time.Since(c.began)/3))
	}
	if phase == c.lastPhase && time.Since(c.lastShown) < pause {
		return false
	}
	c.lastShown, c.lastPhase = time.Now(), phase
	return true
}

// replayProgress shows how far a replay of failures has come, unless that is over in a moment.
func (c *console) replayProgress(replayed, all int) {
	if time.Since(c.began) > time.Second && c.due("replay") {
		c.status(fmt.Sprintf("%6.1fs  replayed %d of %d failures (%d%%)", time.Since(c.began).Seconds(), replayed, all, 100*replayed/all))
	}
}

// progress shows a run's state.
func (c *console) progress(label string, p model.Progress) {
	if !c.due(label + p.Phase) {
		return
	}
	line := fmt.Sprintf("%6.1fs  %s%s", time.Since(c.began).Seconds(), label, p.Phase)
	if p.Phase == "search" {
		line += fmt.Sprintf("  generation %d", p.Generation)
	} else if p.Phase != "bound" {
		line += fmt.Sprintf("  nodes %d", p.Nodes)
	}
	if p.Bound > 0 {
		line += "  bound " + text.Number(p.Bound)
	}
	if p.Best > 0 {
		line += "  best " + text.Number(p.Best)
	} else {
		line += "  no valid plan yet"
	}
	gap, known := digest.RunningGap(p)
	if known {
		line += fmt.Sprintf("  gap %.2f%%", gap)
	}
	c.status(text.Printable(line))
}

func (c *console) status(line string) {
	width := c.terminalWidth()
	if width == 0 {
		c.logf("%s\n", line)
		return
	}
	runes := []rune(line)
	c.live = false
	c.logf("\r%s\x1b[K", string(runes[:min(len(runes), width-1)]))
	c.live = true
}

// endProgress wipes the live line, so that other output starts on a clean one.
func (c *console) endProgress() {
	if c.live {
		c.live = false
		c.logf("\r\x1b[K")
	}
}
