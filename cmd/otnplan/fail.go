package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/pflag"

	"github.com/otnplan/otnplan/internal/digest"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

func failCommand() command {
	return command{
		name: "fail", arguments: "PLAN", summary: "Fail one link, node, router or risk group and show what switches where",
		example: "otnplan fail plan.json --link Koeln,Koblenz",
		setup:   setupFail,
	}
}

// whatIf is what fail --json prints: ids of lightpaths, then of LSPs.
type whatIf struct {
	Failure  model.Failure `json:"failure"`
	Switched []string      `json:"switched"`
	Down     []string      `json:"down"`
	Restored []string      `json:"restored"`
	Rerouted []string      `json:"rerouted"`
	Lost     []string      `json:"lost"`
	Exempt   []string      `json:"exempt"`
}

func setupFail(flags *pflag.FlagSet) action {
	flags.String("link", "", "cut the link between nodes `A,B`, or the one with this id")
	flags.String("node", "", "fail the OXC of this `node`, and with it the lightpaths that end there or pass through")
	flags.String("router", "", "fail only the router of this `node`")
	flags.String("group", "", "cut every link of the risk group with this `id`")
	flags.String("interface", "", "fail an interface of the lightpath with this `id`")
	asJSON := flags.Bool("json", false, "print the outcome as JSON")
	return func(_ context.Context, c *console, args []string) error {
		var chosen []model.Failure
		flags.Visit(func(f *pflag.Flag) {
			if f.Name != "json" {
				chosen = append(chosen, model.Failure{Kind: model.FailureKind(f.Name), ID: f.Value.String()})
			}
		})
		if len(chosen) != 1 {
			return errors.New("give exactly one of --link, --node, --router, --group and --interface")
		}
		if err := expect(args, "PLAN"); err != nil {
			return err
		}
		plan, err := c.openPlan(args[0])
		if err != nil {
			return err
		}
		failure, outcome, err := replay(plan.Audit, chosen[0])
		if err != nil {
			return err
		}
		if result := newWhatIf(plan, failure, outcome); *asJSON {
			err = printJSON(c, result)
		} else {
			c.showWhatIf(plan, result, outcome)
		}
		return err
	}
}

// replay tries, for a link, its id and then every comma in its name, since node names may hold commas too.
func replay(audit *model.Audit, f model.Failure) (model.Failure, model.Outcome, error) {
	if f.Kind != model.LinkFailure {
		outcome, err := audit.Replay(f)
		return f, outcome, err
	}
	for _, link := range audit.Failures() {
		if link.Kind == f.Kind && link.ID == f.ID && f.ID != "" {
			outcome, err := audit.Replay(link)
			return link, outcome, err
		}
	}
	parts, err := strings.Split(f.ID, ","), fmt.Errorf("--link %q: name its two ends, as in A,B, or its id", f.ID)
	for i := 1; i < len(parts); i++ {
		link := model.Failure{Kind: f.Kind, A: strings.TrimSpace(strings.Join(parts[:i], ",")), B: strings.TrimSpace(strings.Join(parts[i:], ","))}
		var outcome model.Outcome
		if outcome, err = audit.Replay(link); err == nil {
			return link, outcome, nil
		}
	}
	return f, model.Outcome{}, err
}

func newWhatIf(plan digest.Plan, f model.Failure, o model.Outcome) whatIf {
	ids := func(positions []int, id func(int) string) []string {
		list := make([]string, len(positions))
		for i, position := range positions {
			list[i] = id(position)
		}
		return list
	}
	lightpath, lsp := func(k int) string { return plan.Lightpaths[k].ID }, func(i int) string { return plan.Instance.LSPs[i].ID }
	return whatIf{f, ids(o.Switched, lightpath), ids(o.Down, lightpath), ids(o.Restored, lsp), ids(o.Rerouted, lsp), ids(o.Lost, lsp), ids(o.Exempt, lsp)}
}

func (c *console) showWhatIf(plan digest.Plan, w whatIf, o model.Outcome) {
	c.field("failure", "%s", w.Failure)
	c.field("lightpaths", "%d switched to their protection lightpath, %d down", len(w.Switched), len(w.Down))
	c.field("LSPs", "%d lost, %d moved to their protection route, %d restored optically, %d exempt", len(w.Lost), len(w.Rerouted), len(w.Restored), len(w.Exempt))
	index := digest.NewIndex(plan.Plan)
	for _, id := range w.Switched {
		c.field("switched", "%s from %s to %s", id, digest.Route(index.Lightpaths[id]), digest.Protection(index.Lightpaths[id]))
	}
	for _, i := range o.Rerouted {
		lsp := plan.Instance.LSPs[i]
		chain := index.Routes[lsp.ID].Protection
		c.field("moved", "%s to %s (routers %s)", lsp.ID, strings.Join(chain, ", "), digest.Path(index.Routers(lsp.A, chain)))
	}
	for i, ids := range [][]string{w.Down, w.Restored, w.Exempt, w.Lost} {
		if len(ids) > 0 {
			c.field([]string{"down", "restored", "exempt", "LOST"}[i], "%s", text.List(ids, len(ids)))
		}
	}
}
