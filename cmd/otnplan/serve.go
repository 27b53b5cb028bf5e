package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/pkg/browser"
	"github.com/spf13/pflag"

	"github.com/otnplan/otnplan/formats"
	"github.com/otnplan/otnplan/internal/present/workbench"
	"github.com/otnplan/otnplan/internal/present/workbench/store"
)

func serveCommand() command {
	return command{
		name: "serve", arguments: "[FILES]", summary: "Plan on a map, in the browser",
		example: "otnplan serve\n  otnplan serve links.csv traffic.xlsx --folder scenarios",
		setup:   setupServe,
	}
}

func setupServe(flags *pflag.FlagSet) action {
	options := workbench.Options{RunsAtOnce: 1, Example: &formats.File{Name: "example.json", Data: exampleNetwork}}
	flags.Var(atLeast{0, &options.Port}, "port", "listen on this port of 127.0.0.1 (default: any that is free)")
	noOpen := flags.Bool("no-open", false, "only print the address, and open no browser")
	folder := flags.String("folder", "", "keep the scenarios in this `folder` (default: otnplan/scenarios in your configuration folder)")
	flags.Var(atLeast{1, &options.RunsAtOnce}, "runs", "let so many runs go at once; further ones wait in line")
	return func(ctx context.Context, c *console, args []string) (err error) {
		given, err := c.openSeries(args)
		if err != nil {
			return err
		}
		kept, err := c.openStore(*folder)
		if err != nil {
			return err
		}
		defer func() { err = errors.Join(err, kept.Close()) }()
		server, err := workbench.Listen(kept, options)
		if err != nil {
			return fmt.Errorf("--port %d: %w", options.Port, err)
		}
		c.interrupts.windUp()
		if given != nil {
			err = server.Open(given.Files)
		}
		if err != nil {
			return err
		}
		c.printf("%s\n", server.URL())
		c.logf("Scenarios are kept in %s. Ctrl-C saves what is running, and quits.\n", kept.State().Folder)
		if !*noOpen {
			go openBrowser(server.URL(), c.stderr)
		}
		return server.Serve(ctx)
	}
}

// openStore opens a folder, or the user's own. If another server has that one, this one takes the next beside it.
func (c *console) openStore(folder string) (kept *store.Store, err error) {
	var notes []string
	defer func() { c.note(notes...) }()
	if folder != "" {
		kept, notes, err = store.Open(folder)
		return kept, err
	}
	own, err := os.UserConfigDir()
	if err != nil {
		return nil, fmt.Errorf("there is no place for the scenarios: %w; give --folder", err)
	}
	first := filepath.Join(own, "otnplan", "scenarios")
	kept, notes, err = store.Open(first)
	for number := 2; errors.Is(err, store.ErrInUse); number++ {
		c.note(err.Error())
		kept, notes, err = store.Open(fmt.Sprint(first, "-", number))
	}
	return kept, err
}

// openBrowser may last as long as the browser does.
func openBrowser(url string, stderr io.Writer) {
	browser.Stdout, browser.Stderr = nil, nil // it must not hold our pipes open, or die with them
	err := browser.OpenURL(url)
	if err != nil {
		_, _ = fmt.Fprintf(stderr, "note: no browser opened (%v); open the address yourself\n", err) // there is nowhere to report this to
	}
}
