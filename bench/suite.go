package bench

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/otnplan/otnplan"
	"github.com/otnplan/otnplan/formats"
	"github.com/otnplan/otnplan/internal/guard"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// Suite is a benchmark: every instance under every scheme, method and seed.
type Suite struct {
	Instances []*model.Instance
	Schemes   []model.Scheme
	// Methods are named as in MethodNames.
	Methods []string
	Seeds   []uint64
	// Options hold what all runs have in common.
	Options otnplan.Options
	// Shard i of Shards, counted from 1, takes every Shards-th run. Zero takes all.
	Shard, Shards int
}

// Key identifies a run. A run whose key is already on record is not repeated.
type Key struct {
	Instance string
	// Digest tells apart instances of one name.
	Digest string
	Scheme model.Scheme
	Method string
	// Settings sums up the options.
	Settings string
	Seed     uint64
}

// Row is the outcome of one run.
type Row struct {
	Key
	// Status is the plan's, or "impossible", "not found" or "refused".
	Status string
	// Cost is 0 if there is no plan, and Bound if there is none.
	Cost, Bound         float64
	Seconds, TimeToBest float64
}

// method is a name for a choice of solver.
type method struct {
	name    string
	options otnplan.Options
}

func methods() []method {
	return []method{
		{"auto", otnplan.Options{Method: otnplan.Auto}},
		{"heuristic", otnplan.Options{Method: otnplan.Heuristic}},
		{"evolve", otnplan.Options{Method: otnplan.Heuristic, Algorithm: otnplan.Evolve}},
		{"exchange", otnplan.Options{Method: otnplan.Heuristic, Algorithm: otnplan.Exchange}},
		{"exact", otnplan.Options{Method: otnplan.Exact}},
		{"joint", otnplan.Options{Method: otnplan.Exact, Approach: otnplan.Joint}},
		{"sequential", otnplan.Options{Method: otnplan.Exact, Approach: otnplan.Sequential}},
		{"integrated", otnplan.Options{Method: otnplan.Exact, Approach: otnplan.Integrated}},
	}
}

// MethodNames lists the methods that a Suite can run.
func MethodNames() []string {
	var names []string
	for _, m := range methods() {
		names = append(names, m.name)
	}
	return names
}

// withMethod returns the options with the named method chosen.
func withMethod(o otnplan.Options, name string) (otnplan.Options, error) {
	for _, m := range methods() {
		if m.name == name {
			o.Method, o.Algorithm, o.Approach = m.options.Method, m.options.Algorithm, m.options.Approach
			return o, o.Validate()
		}
	}
	return o, fmt.Errorf("unknown method %q: use %s", name, strings.Join(MethodNames(), ", "))
}

type job struct {
	Key
	instance *model.Instance
	options  otnplan.Options
}

func settings(o otnplan.Options) string {
	s := fmt.Sprintf("time=%v iterations=%d workers=%d", o.Time, o.Iterations, o.Workers)
	if o.Gap > 0 || (o.Engine != "" && o.Engine != otnplan.FastestEngine) {
		s += fmt.Sprintf(" gap=%v lp=%s", o.Gap, o.Engine)
	}
	if o.Sharing == model.Shared || o.BestEffort {
		s += policyMark + fmt.Sprintf("shared=%t best-effort=%t", o.Sharing == model.Shared, o.BestEffort)
	}
	return s
}

func (s *Suite) jobs() ([]job, error) {
	if s.Shards != 0 && (s.Shard < 1 || s.Shard > s.Shards) {
		return nil, fmt.Errorf("there is no shard %d of %d: count them from 1", s.Shard, s.Shards)
	}
	var jobs []job
	seen := map[Key]bool{}
	for _, in := range s.Instances {
		hash := sha256.New()
		if err := formats.WriteInstance(hash, in); err != nil {
			return nil, err
		}
		digest := "x" + hex.EncodeToString(hash.Sum(nil)[:5]) // the letter keeps spreadsheets from reading a number
		for _, scheme := range s.Schemes {
			for _, name := range s.Methods {
				for _, seed := range s.Seeds {
					o := s.Options
					o.Scheme, o.Seed = scheme, seed
					o, err := withMethod(o, name)
					if err != nil {
						return nil, err
					}
					key := Key{text.Cell(text.Printable(in.Name)), digest, scheme, name, settings(o), seed}
					if !seen[key] && (s.Shards == 0 || len(seen)%s.Shards == s.Shard-1) {
						jobs = append(jobs, job{key, in, o})
					}
					seen[key] = true
				}
			}
		}
	}
	return jobs, nil
}

// Run makes, one after another, the runs that are not among done, and hands each
// row to record as it finishes. It returns the suite's rows, old and new. If ctx
// ends, the run under way is dropped and the error is that of ctx.
func (s *Suite) Run(ctx context.Context, done []Row, record func(row Row, finished, total int) error) (rows []Row, err error) {
	defer guard.Recover(&err)
	if s == nil || ctx == nil {
		return nil, errors.New("the suite or the context is nil")
	}
	jobs, err := s.jobs()
	if err != nil {
		return nil, err
	}
	known := map[Key]Row{}
	for _, row := range done {
		known[row.Key] = row
	}
	for i, j := range jobs {
		row, ok := known[j.Key]
		if !ok {
			if row, err = j.run(ctx); err == nil && record != nil {
				err = record(row, i+1, len(jobs))
			}
			if err != nil {
				return rows, err
			}
		}
		rows = append(rows, row)
	}
	return rows, nil
}

func (j job) run(ctx context.Context) (Row, error) {
	row, best, began := Row{Key: j.Key}, 0.0, time.Now()
	listener := j.options.Progress
	j.options.Progress = func(p model.Progress) {
		if listener != nil {
			listener(p)
		}
		if p.Best > 0 && (best == 0 || p.Best < best-1e-6) && !p.Staged() {
			best, row.TimeToBest = p.Best, p.Seconds
		}
	}
	result, err := otnplan.Solve(ctx, j.instance, j.options)
	row.Seconds = time.Since(began).Seconds()
	if ctx.Err() != nil {
		return row, ctx.Err()
	}
	if row.Status, err = outcome(result, err); result != nil {
		row.Cost, row.Bound = result.Plan.Cost.Total, result.Plan.LowerBound
		if best == 0 {
			row.TimeToBest = row.Seconds
		}
	}
	return row, err
}

// outcome names the result of a run. Having no plan is an outcome, not an error.
func outcome(result *otnplan.Result, err error) (string, error) {
	_, impossible := errors.AsType[*model.ImpossibleError](err)
	switch {
	case err == nil:
		return string(result.Plan.Status), nil
	case impossible:
		return "impossible", nil
	case errors.Is(err, model.ErrNotFound):
		return "not found", nil
	case errors.Is(err, errors.ErrUnsupported):
		return "refused", nil
	}
	return "", err
}
