package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"
)

// topic is a heading in the help of a command with many flags.
type topic struct {
	title string
	// flags lists its flags' names.
	flags string
}

var topics = []topic{
	{"Network", "example nodes risk-groups parallel-links column sheet edits"},
	{"What is there", "installed links-installed"},
	{"Traffic", "demands peak period gravity total-gbps demand-scale lsp-gbps"},
	{"Years", "years growth discount"},
	{"Protection", "scheme sharing best-effort"},
	{"Equipment and limits", "capacity costs lightpaths-per-pair interfaces-per-router wavelengths-per-link max-fill"},
	{"Optics", "optics rate-prices margin-db slots first-thz"},
	{"Service classes", "classes max-ms max-extra-ms max-failed-ms"},
	{"Availability", "cut-rate repair node-rate router-rate node-repair group-rate"},
	{"Search and proof", "time iterations workers seed method algorithm approach lp gap"},
	{"Replanning", "start max-changes change-cost"},
	{"Output", "out report top json csv quiet help"},
}

func (cmd command) help(flags *pflag.FlagSet) string {
	return fmt.Sprintf("%s.\n\nUsage: otnplan %s [flags]\n\nExample:\n  %s\n%s",
		cmd.summary, strings.TrimSpace(cmd.name+" "+cmd.arguments), cmd.example, flagHelp(flags))
}

// flagHelp groups many flags by topic. The few that have none are the command's own, and come first.
func flagHelp(flags *pflag.FlagSet) string {
	const width, many = 100, 20
	var all []*pflag.Flag
	flags.VisitAll(func(f *pflag.Flag) { all = append(all, f) })
	var sections []string
	section := func(title string, members []*pflag.Flag) string {
		set := pflag.NewFlagSet(title, pflag.ContinueOnError)
		set.SortFlags = false
		for _, f := range members {
			set.AddFlag(f)
		}
		if len(members) == 0 {
			return ""
		}
		return "\n" + title + ":\n" + set.FlagUsagesWrapped(width)
	}
	if len(all) < many {
		return section("Flags", all)
	}
	for _, t := range topics {
		var members []*pflag.Flag
		for name := range strings.FieldsSeq(t.flags) {
			f := flags.Lookup(name)
			if f != nil {
				members = append(members, f)
			}
		}
		all = slices.DeleteFunc(all, func(f *pflag.Flag) bool { return slices.Contains(members, f) })
		sections = append(sections, section(t.title, members))
	}
	return section("Flags", all) + strings.Join(sections, "")
}
