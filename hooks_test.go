package otnplan

import "time"

// SetCheckpointInterval changes the time between checkpoints, and returns the function that restores it.
func SetCheckpointInterval(interval time.Duration) func() {
	before := checkpointEvery
	checkpointEvery = interval
	return func() { checkpointEvery = before }
}
