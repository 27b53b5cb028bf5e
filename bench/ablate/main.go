// Ablate measures how the search's cost depends on its tuning values.
//
//	go run ./bench/ablate --schemes single,brs --time 1s --seeds 40 n25.json s60.json
//	go run ./bench/ablate --vary Exchange.Diversify=0 --vary Fluid.Hot=0.2,Fluid.Cold=0.1 s60.json
//
// Without --vary it screens all values at once. Each pair of runs raises a random half of them and lowers the
// rest, and then does the opposite, so every run tells something about every value.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/spf13/pflag"
)

func main() {
	err := run(context.Background(), os.Args[1:], os.Stdout)
	if err != nil && !errors.Is(err, pflag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "ablate:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, args []string, out io.Writer) error {
	var t trial
	flags := pflag.NewFlagSet("ablate", pflag.ContinueOnError)
	schemes := flags.StringSlice("schemes", []string{"none", "single", "brs"}, "the schemes to plan under")
	shared := flags.Bool("shared", false, "share spare capacity")
	changes := flags.StringArray("vary", nil, "one variant, as `NAME=VALUE,...`; repeat it for more")
	flags.DurationVar(&t.time, "time", time.Second, "the time of one run")
	flags.IntVar(&t.seeds, "seeds", 3, "pairs of runs for each instance and scheme")
	flags.IntVar(&t.workers, "workers", 2, "workers of one run")
	err := flags.Parse(args)
	if err != nil {
		return err
	}
	variants, err := parseVariants(*changes)
	if err != nil {
		return err
	}
	t.cases, err = readCases(flags.Args(), *schemes, *shared)
	if err != nil {
		return err
	}
	if len(t.cases)*t.seeds < 2 || t.time <= 0 {
		return errors.New("a comparison needs a positive --time and at least two runs: give instance files, and more --seeds")
	}
	if len(variants) == 0 {
		return t.screen(ctx, out)
	}
	return t.compare(ctx, variants, out)
}
