package record

import (
	"fmt"
	"math"
	"time"

	"github.com/otnplan/otnplan/model"
)

// Notef adds a note to the plan's run.
func (r *Record) Notef(format string, args ...any) {
	r.run.Notes = append(r.run.Notes, fmt.Sprintf(format, args...))
}

// Stopped says why the latest piece of work ended. The last reason goes into the plan.
func (r *Record) Stopped(reason model.Stop) { r.run.Stop = reason }

// LastStop returns that reason.
func (r *Record) LastStop() model.Stop { return r.run.Stop }

// Generations counts those of all searches that have ended.
func (r *Record) Generations() int { return r.run.Generations }

// AddGenerations counts those of one more.
func (r *Record) AddGenerations(n int) { r.run.Generations += n }

// AddStage tells of an integer program that was solved.
func (r *Record) AddStage(stage model.Stage) {
	stage.Seconds = r.seconds(time.Duration(stage.Seconds * float64(time.Second)))
	r.run.Stages = append(r.run.Stages, stage)
	r.run.Nodes += stage.Nodes
}

// Report adds a solver's progress to the trace and passes it on to the caller, with the run's best cost and bound.
func (r *Record) Report(p model.Progress) {
	elapsed := time.Since(r.began)
	if !p.Staged() {
		p.Bound = max(p.Bound, r.bound)
		if r.best != nil && (p.Best == 0 || p.Best > r.Cost()) {
			p.Best = r.Cost()
		}
	}
	p.Best, p.Bound = math.Round(p.Best*1e6)/1e6, roundDown(p.Bound)
	p.Seconds = r.seconds(elapsed)
	r.trace.add(p)
	p.Seconds = elapsed.Seconds()
	if r.Progress != nil {
		r.Progress(p)
	}
	r.SaveIfDue()
}

// seconds is a time as a plan records it.
func (r *Record) seconds(elapsed time.Duration) float64 {
	if r.Repeatable() {
		return 0
	}
	return math.Round(elapsed.Seconds()*1e3) / 1e3
}
