package main

import (
	"context"
	"errors"

	"github.com/spf13/pflag"

	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/model"
)

func verifyCommand() command {
	return command{
		name: "verify", arguments: "PLAN", summary: "Check a plan's rules, replay every failure and recompute its cost",
		example: "otnplan verify plan.json",
		setup:   setupVerify,
	}
}

// verdict is what verify --json prints.
type verdict struct {
	Valid bool   `json:"valid"`
	Error string `json:"error,omitempty"`
	model.Policy
	Cost             *model.Cost `json:"cost,omitempty"`
	FailuresReplayed int         `json:"failures_replayed"`
	ExposedLSPs      int         `json:"exposed_lsps"`
	UnservedLSPs     int         `json:"unserved_lsps"`
}

func setupVerify(flags *pflag.FlagSet) action {
	asJSON := flags.Bool("json", false, "print the verdict as JSON")
	quiet := flags.BoolP("quiet", "q", false, "print nothing for a valid plan")
	return func(_ context.Context, c *console, args []string) error {
		if err := expect(args, "PLAN"); err != nil {
			return err
		}
		verified, err := c.openPlan(args[0])
		plan, audit := verified.Plan, verified.Audit
		if broken, ok := errors.AsType[*model.PlanError](err); ok && *asJSON {
			return errors.Join(err, printJSON(c, verdict{Error: broken.Cause, Policy: plan.Policy}))
		}
		switch {
		case err != nil:
			return err
		case *asJSON:
			return printJSON(c, verdict{
				Valid: true, Policy: plan.Policy, Cost: &audit.Cost, FailuresReplayed: audit.Replayed,
				ExposedLSPs: len(plan.ExposedLSPs()), UnservedLSPs: len(plan.Unserved),
			})
		case !*quiet:
			c.field("valid", "%s keeps every rule of scheme %s", args[0], digest.Policy(plan.Policy))
			c.costLines(verified)
			c.failureLines(verified)
		}
		return nil
	}
}
