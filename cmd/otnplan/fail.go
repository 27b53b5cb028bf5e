package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

func failCommand() command {
	return command{
		name: "fail", arguments: "PLAN", summary: "Fail links, nodes, routers or risk groups and show what switches where",
		example: "otnplan fail plan.json --link Koeln,Koblenz\n  otnplan fail plan.json --link Koeln,Koblenz --link Kassel,Giessen --node Fulda",
		setup:   setupFail,
	}
}

// whatIf is what fail --json prints: ids of lightpaths, then of LSPs.
type whatIf struct {
	// Failure is the first of Failures.
	Failure   model.Failure   `json:"failure"`
	Failures  []model.Failure `json:"failures"`
	Switched  []string        `json:"switched"`
	Down      []string        `json:"down"`
	Restored  []string        `json:"restored"`
	Rerouted  []string        `json:"rerouted"`
	Lost      []string        `json:"lost"`
	Exempt    []string        `json:"exempt"`
	Contended []string        `json:"contended"`
	// Delays are those of the restored and the rerouted LSPs, if lengths are known.
	Delays []delayChange `json:"delays,omitempty"`
}

type delayChange struct {
	ID         string  `json:"id"`
	NormalMs   float64 `json:"normal_ms"`
	FailedMs   float64 `json:"failed_ms"`
	ShortestMs float64 `json:"shortest_ms"`
}

func setupFail(flags *pflag.FlagSet) action {
	flags.StringArray("link", nil, "cut the link between nodes `A,B`, or the one with this id; each of these flags may be repeated")
	flags.StringArray("node", nil, "fail the OXC of this `node`, and with it the lightpaths that end there or pass through")
	flags.StringArray("router", nil, "fail only the router of this `node`")
	flags.StringArray("group", nil, "cut every link of the risk group with this `id`")
	flags.StringArray("interface", nil, "fail an interface of the lightpath with this `id`")
	asJSON := flags.Bool("json", false, "print the outcome as JSON")
	return func(_ context.Context, c *console, args []string) error {
		var chosen []model.Failure
		flags.Visit(func(f *pflag.Flag) {
			list, isFailure := f.Value.(pflag.SliceValue)
			if isFailure {
				for _, id := range list.GetSlice() {
					chosen = append(chosen, model.Failure{Kind: model.FailureKind(f.Name), ID: id})
				}
			}
		})
		if len(chosen) == 0 {
			return errors.New("give at least one of --link, --node, --router, --group and --interface")
		}
		if err := expect(args, "PLAN"); err != nil {
			return err
		}
		plan, err := c.openPlan(args[0])
		for i := 0; err == nil && i < len(chosen); i++ {
			chosen[i], err = resolve(plan.Audit, chosen[i])
		}
		if err != nil {
			return err
		}
		outcome, err := plan.Audit.ReplayAll(chosen...)
		if err != nil {
			return err
		}
		result := newWhatIf(plan, chosen, outcome)
		if *asJSON {
			return printJSON(c, result)
		}
		c.showWhatIf(plan, result, outcome)
		return nil
	}
}

// resolve finds a link by its id, or by its ends. It tries every comma, since node names may hold commas too.
func resolve(audit *model.Audit, f model.Failure) (model.Failure, error) {
	if f.Kind != model.LinkFailure {
		return f, nil
	}
	for _, link := range audit.Failures() {
		if link.Kind == f.Kind && link.ID == f.ID && f.ID != "" {
			return link, nil
		}
	}
	parts, err := strings.Split(f.ID, ","), fmt.Errorf("--link %q: name its two ends, as in A,B, or its id", f.ID)
	for i := 1; i < len(parts) && err != nil; i++ {
		f = model.Failure{Kind: f.Kind, A: strings.TrimSpace(strings.Join(parts[:i], ",")), B: strings.TrimSpace(strings.Join(parts[i:], ","))}
		_, err = audit.Replay(f)
	}
	return f, err
}

func newWhatIf(plan digest.Plan, failures []model.Failure, o model.Outcome) whatIf {
	ids := func(positions []int, id func(int) string) []string {
		list := make([]string, len(positions))
		for i, position := range positions {
			list[i] = id(position)
		}
		return list
	}
	lightpath, lsp := func(k int) string { return plan.Lightpaths[k].ID }, func(i int) string { return plan.Instance.LSPs[i].ID }
	w := whatIf{
		Failure: failures[0], Failures: failures, Switched: ids(o.Switched, lightpath), Down: ids(o.Down, lightpath),
		Restored: ids(o.Restored, lsp), Rerouted: ids(o.Rerouted, lsp), Lost: ids(o.Lost, lsp), Exempt: ids(o.Exempt, lsp), Contended: ids(o.Contended, lsp),
	}
	delays := plan.Audit.Delays()
	for _, i := range slices.Concat(o.Rerouted, o.Restored) {
		after, known := plan.Audit.DelayAfter(i, o)
		if known {
			w.Delays = append(w.Delays, delayChange{lsp(i), delays[i].NormalMs, after, delays[i].ShortestMs})
		}
	}
	return w
}

func (d delayChange) String() string {
	return fmt.Sprintf("%s ms, from %s; the shortest path has %s", text.Number(d.FailedMs), text.Number(d.NormalMs), text.Number(d.ShortestMs))
}

func (c *console) showWhatIf(plan digest.Plan, w whatIf, o model.Outcome) {
	c.field("failure", "%s", digest.Failures(w.Failures))
	c.field("lightpaths", "%d switched to their protection lightpath, %d down", len(w.Switched), len(w.Down))
	c.field("LSPs", "%d lost, %d moved to their protection route, %d restored optically, %d exempt", len(w.Lost), len(w.Rerouted), len(w.Restored), len(w.Exempt))
	if len(w.Contended) > 0 {
		c.field("", "%d of those that recover contend for shared capacity, and may be lost", len(w.Contended))
	}
	if len(w.Delays) > 0 {
		worst := slices.MaxFunc(w.Delays, func(x, y delayChange) int { return cmp.Compare(x.FailedMs, y.FailedMs) })
		c.field("delay", "worst for %s: %s", worst.ID, worst)
	}
	index := digest.NewIndex(plan.Plan)
	for _, id := range w.Switched {
		c.field("switched", "%s from %s to %s", id, digest.Route(index.Lightpaths[id]), digest.Protection(index.Lightpaths[id]))
	}
	for k, i := range o.Rerouted {
		lsp, delay := plan.Instance.LSPs[i], ""
		if len(w.Delays) > 0 {
			delay = ": " + w.Delays[k].String()
		}
		chain := index.Routes[lsp.ID].Protection
		c.field("moved", "%s to %s (routers %s)%s", lsp.ID, strings.Join(chain, ", "), digest.Path(index.Routers(lsp.A, chain)), delay)
	}
	for i, ids := range [][]string{w.Down, w.Restored, w.Exempt, w.Contended, w.Lost} {
		if len(ids) > 0 {
			c.field([]string{"down", "restored", "exempt", "CONTENDED", "LOST"}[i], "%s", text.List(ids, len(ids)))
		}
	}
}
