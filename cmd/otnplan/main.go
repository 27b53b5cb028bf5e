// Command otnplan plans survivable MPLS-over-optical networks. Run
// "otnplan --help" for its subcommands; docs/cli.md describes them.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/spf13/pflag"

	"github.com/otnplan/otnplan/internal/guard"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// The exit codes.
const (
	exitDone   = 0
	exitNoPlan = 1 // no valid plan, or a plan fails verification, or a network its audit
	exitUsage  = 2 // bad usage or input
	// After a second signal, as a shell reports death by it.
	exitInterrupted = 130
	exitTerminated  = 143
)

// command is one subcommand.
type command struct {
	name, arguments, summary, example string
	// setup declares the flags and returns the function that does the work.
	setup func(*pflag.FlagSet) action
}

type action func(ctx context.Context, c *console, args []string) error

func commands() []command {
	return []command{
		serveCommand(), solveCommand(), compareCommand(), auditCommand(), growCommand(), verifyCommand(), showCommand(), failCommand(), availabilityCommand(), reportCommand(),
		diffCommand(), convertCommand(), generateCommand(), exportCommand(), benchCommand(), studyCommand(),
	}
}

func main() {
	c := &console{stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr, began: time.Now()}
	os.Exit(run(c.interrupts.listen(c.stderr), c, os.Args[1:]))
}

func run(ctx context.Context, c *console, args []string) int {
	err := dispatch(ctx, c, args)
	if err == nil {
		err = c.failed
	}
	if err == nil {
		return exitDone
	}
	c.endProgress()
	message := text.Printable(err.Error())
	impossible, isImpossible := errors.AsType[*model.ImpossibleError](err)
	if isImpossible {
		if message = err.Error(); impossible.BestEffortHelps {
			message += "\nWith --best-effort, otnplan protects all that can be protected and lists the rest."
		}
	}
	_, _ = fmt.Fprintln(c.stderr, "otnplan:", message) // there is nowhere left to report to
	_, invalid := errors.AsType[*model.PlanError](err)
	if invalid || isImpossible || errors.Is(err, errAuditFailed) || errors.Is(err, model.ErrNotFound) || errors.Is(err, context.Canceled) {
		return exitNoPlan
	}
	return exitUsage
}

func dispatch(ctx context.Context, c *console, args []string) (err error) {
	defer guard.Recover(&err)
	if len(args) > 1 && args[0] == "help" {
		args = []string{args[1], "--help"}
	}
	if len(args) == 0 {
		c.logf("%s", overview())
		return errors.New("give a command")
	}
	if args[0] == "--help" || args[0] == "-h" || args[0] == "help" {
		c.printf("%s", overview())
		return nil
	}
	if args[0] == "--version" || args[0] == "version" {
		c.printf("%s\n", version())
		return nil
	}
	var names []string
	for _, cmd := range commands() {
		if names = append(names, cmd.name); cmd.name == args[0] {
			return cmd.run(ctx, c, args[1:])
		}
	}
	return fmt.Errorf("unknown command %q%s; see otnplan --help", args[0], text.Suggest(args[0], names))
}

func overview() string {
	out := "otnplan plans survivable MPLS-over-optical networks.\n\nUsage: otnplan COMMAND [flags]\n\n"
	for _, cmd := range commands() {
		out += fmt.Sprintf("  %-13s %s\n", cmd.name, cmd.summary)
	}
	return out + "\nExample:\n  otnplan solve --example\n  otnplan serve\n\nEach command has --help. otnplan --version names the build.\n"
}

func (cmd command) run(ctx context.Context, c *console, args []string) error {
	flags := pflag.NewFlagSet(cmd.name, pflag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.SortFlags = false
	do := cmd.setup(flags)
	help := flags.BoolP("help", "h", false, "show this help")
	err := parseFlags(flags, args)
	if err != nil {
		return fmt.Errorf("%w; see otnplan %s --help", err, cmd.name)
	}
	if *help {
		c.printf("%s", cmd.help(flags))
		return nil
	}
	return do(ctx, c, flags.Args())
}

// expect checks that there is one argument for each name.
func expect(args []string, names ...string) error {
	switch {
	case len(args) < len(names):
		return fmt.Errorf("%s is missing; see --help", names[len(args)])
	case len(args) > len(names):
		return fmt.Errorf("unexpected argument %q; see --help", args[len(names)])
	}
	return nil
}
