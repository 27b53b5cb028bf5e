package main

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/otnplan/otnplan/internal/text"
)

// parseFlags is flags.Parse with a hint at the flag that was meant.
func parseFlags(flags *pflag.FlagSet, args []string) error {
	var names []string
	flags.VisitAll(func(f *pflag.Flag) { names = append(names, "--"+f.Name) })
	word := oneDashWord(flags, args, names)
	if word != "" {
		return fmt.Errorf("%s has one dash, where a flag of several letters has two%s", word, text.Suggest("-"+word, names))
	}
	err := flags.Parse(args)
	if err == nil {
		return nil
	}
	name, unknown := strings.CutPrefix(err.Error(), "unknown flag: ")
	if unknown {
		return fmt.Errorf("%w%s", err, text.Suggest(name, names))
	}
	return err
}

var dashedWord = regexp.MustCompile(`^-[a-z][a-z-]+$`)

// oneDashWord returns the first long flag that lacks a dash, or "". pflag would read -out=x as -o with the file "ut=x".
func oneDashWord(flags *pflag.FlagSet, args, names []string) string {
	for i := 0; i < len(args) && args[i] != "--"; i++ {
		word, _, hasValue := strings.Cut(args[i], "=")
		last := lastFlagIn(flags, word)
		namesFlag := slices.ContainsFunc(names, func(name string) bool { return strings.HasPrefix("-"+word, name) })
		if last == nil && dashedWord.MatchString(word) && (hasValue || namesFlag) {
			return word
		}
		if last != nil && last.NoOptDefVal == "" && !hasValue {
			i++ // its value
		}
	}
	return ""
}

// lastFlagIn returns the flag that a word such as --out or -qo ends in, or nil if it is not made of flags alone.
func lastFlagIn(flags *pflag.FlagSet, word string) (last *pflag.Flag) {
	name, long := strings.CutPrefix(word, "--")
	if long {
		return flags.Lookup(name)
	}
	for i := 1; i < len(word) && word[0] == '-'; i++ {
		if last != nil && last.NoOptDefVal == "" {
			return nil // the rest is its value
		}
		last = flags.ShorthandLookup(word[i : i+1])
		if last == nil {
			return nil
		}
	}
	return last
}
