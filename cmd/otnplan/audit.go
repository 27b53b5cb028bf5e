package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/pflag"

	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/internal/present/report"
	"github.com/otnplan/otnplan/internal/present/table"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// errAuditFailed means that traffic is lost, or a lightpath overloaded.
var errAuditFailed = errors.New("the audit has failed")

func auditCommand() command {
	return command{
		name: "audit", arguments: "NETWORK|PLAN", summary: "Route the traffic over what is installed as an IGP would, under every single failure",
		example: "otnplan audit network.xlsx --report audit.html\n  otnplan audit model.csv --links-installed --max-fill 80%",
		setup:   setupAudit,
	}
}

func setupAudit(flags *pflag.FlagSet) action {
	input := newInputFlags(flags)
	addSeedFlag(flags, new(uint64), "the seed of --gravity")
	top := 10
	flags.Var(atLeast{0, &top}, "top", "print so many rows of each table")
	page := flags.String("report", "", "write the HTML report to this `file`")
	asJSON := flags.Bool("json", false, "print the whole audit as JSON in place of the summary")
	quiet := flags.BoolP("quiet", "q", false, "print no notes")
	return func(ctx context.Context, c *console, args []string) error {
		c.quiet, input.options.AsBuilt = *quiet, true
		in, err := input.loadWithTraffic(c, args)
		if err != nil {
			return err
		}
		if len(in.Installed) == 0 {
			return errors.New("nothing is installed; give --installed FILE or a sheet named Installed, or --links-installed if the links are IP links")
		}
		c.note(digest.MissingMetrics(in.Installed)...)
		err = c.checkOutputs(*page)
		if err != nil {
			return err
		}
		found, err := model.AuditIGP(ctx, in)
		if err != nil {
			return err
		}
		audit := digest.IGP{IGPAudit: found, Instance: in}
		err = c.write(*page, func(w io.Writer) error { return report.WriteAudit(w, audit) })
		switch {
		case err != nil, c.takesStdout(*page):
		case *asJSON:
			err = printJSON(c, found)
		default:
			c.auditSummary(audit)
			c.written(*page)
			c.auditTables(audit, top)
		}
		if err == nil && !audit.Passed {
			return fmt.Errorf("%w: %s", errAuditFailed, audit.Verdict())
		}
		return err
	}
}

func (c *console) auditSummary(a digest.IGP) {
	busiest, fullest := a.Busiest(), a.Fullest()[0]
	c.networkLine(a.Instance)
	c.field("audit", "%s under ECMP, %s", text.Count(len(a.Lightpaths), "lightpath"), text.Count(len(a.Failures), "single failure"))
	c.field("verdict", "%s", a.Verdict())
	c.field("normal", "at most %s, on %s", digest.Share(busiest.Utilisation), busiest.ID)
	c.field("worst", "%s on %s, when %s fails", digest.Share(fullest.WorstUtilisation), fullest.ID, digest.Cause(fullest))
	if a.LostGbps > 0 {
		c.field("NO PATH", "for %s Gbps, even with nothing failed", text.Number(a.LostGbps))
	}
	c.field("headroom", "traffic may change by %s before the first overload, and by %s with a failure", digest.Headroom(a.Headroom), digest.Headroom(a.WorstHeadroom))
}

func (c *console) auditTables(a digest.IGP, top int) {
	const named = 4
	c.printTop("Lightpaths, the fullest first", digest.LoadTable(a.Fullest()), top)
	c.printTop("Failures that lose traffic", digest.FailureTable(a.Losing(), named), top)
	c.printTop("Lightpaths that look diverse, but fail together", digest.FailureTable(a.SharedRisks(), named), top)
}

// printTop prints the first rows of a table under a title, and counts the rest.
func (c *console) printTop(title string, t *table.Table, rows int) {
	if min(rows, len(t.Rows)) == 0 {
		return
	}
	rest := len(t.Rows) - rows
	t.Rows = t.Rows[:min(rows, len(t.Rows))]
	c.printf("\n%s:\n%s", title, t.Text())
	if rest > 0 {
		c.printf("and %d more\n", rest)
	}
}
