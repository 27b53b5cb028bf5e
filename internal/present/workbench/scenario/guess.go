package scenario

import (
	"cmp"
	"errors"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/otnplan/otnplan/formats"
)

// hint gives away the role of a file by some words.
type hint struct {
	role  Role
	words *regexp.Regexp
}

// Of these hints, the first that fits counts. A file's name comes before the titles of its columns.
var (
	inNames = []hint{
		{RiskGroups, regexp.MustCompile(`(?i)risk|srl?g|\bduct`)},
		{Installed, regexp.MustCompile(`(?i)install|lightpath|\bip[-_ ]?link`)},
		{Demands, regexp.MustCompile(`(?i)demand|traffic|forecast|services|\blsp|flow`)},
		{Network, regexp.MustCompile(`(?i)link|fib(re|er)|topo|network|edge|cable`)},
		{Nodes, regexp.MustCompile(`(?i)node|site|cities|coord`)},
		{Classes, regexp.MustCompile(`(?i)class`)},
		{RatePrices, regexp.MustCompile(`(?i)price`)},
		{Optics, regexp.MustCompile(`(?i)optic|rates|eqpt|equipment|catalog|transponder`)},
	}
	inTitles = []hint{
		{Network, regexp.MustCompile(`(?i)\bkm\b|length|distance`)},
		{Installed, regexp.MustCompile(`(?i)\broute\b|metric`)},
		{Demands, regexp.MustCompile(`(?i)[gmk]b(ps|it)|traffic|demand`)},
	}
)

func hinted(hints []hint, text string) Role {
	k := slices.IndexFunc(hints, func(h hint) bool { return h.words.MatchString(text) })
	if k < 0 {
		return ""
	}
	return hints[k].role
}

// fit tells how well a file serves in a role.
type fit struct {
	// unused counts the columns that are not read. It is refused for a file that cannot serve at all.
	unused int
	// links counts those of the network.
	links int
	// tables counts those of the file that were opened. A single one says little, since any list of pairs reads as a network.
	tables int
	hinted Role
}

const refused = math.MaxInt

// try reads a source with one more file. A fault in another file says nothing against this one.
func try(s Source, role Role, file *formats.File) fit {
	switch role {
	case Network:
		s = Source{Options: formats.Options{TotalGbps: 1}} // so that the unit of its traffic does not matter
	case Demands:
		s.Options.Series, s.Options.GravityGbps = nil, 0
	case Optics:
		s.Options.Optics = nil
	}
	f := fit{hinted: hinted(inNames, file.Name)}
	if s.give(role, file) != nil {
		f.unused = refused
		return f
	}
	found, err := formats.Inspect(s.Network, s.Options)
	tables := slices.DeleteFunc(found.Tables, func(t formats.Table) bool { return t.File != file.Name })
	var titles []string
	for _, table := range tables {
		for _, column := range table.Columns {
			titles = append(titles, column.Name)
			if !column.Used {
				f.unused++
			}
		}
	}
	f.tables = len(tables)
	if f.tables == 1 {
		f.hinted = cmp.Or(f.hinted, hinted(inTitles, strings.Join(titles, " ")))
	}
	fault, placed := errors.AsType[*formats.Error](err)
	switch {
	case err == nil:
		f.links = len(found.Instance.Links)
	case !placed || strings.HasPrefix(fault.File, file.Name):
		f.unused = refused
	}
	return f
}

// likeliestNetwork returns the position of that file: by its words, else by how well it reads as one.
// Traffic has more pairs than a network has links.
func likeliestNetwork(files []*formats.File) int {
	if len(files) == 1 {
		return 0
	}
	best, bestRank := 0, []int{math.MaxInt}
	for i, file := range files {
		f := try(Source{}, Network, file)
		doubt := 2
		switch {
		case f.hinted == Network, f.unused != refused && f.tables != 1:
			doubt = 0
		case f.hinted == "":
			doubt = 1
		}
		rank := []int{doubt, f.unused, f.links}
		if slices.Compare(rank, bestRank) < 0 {
			best, bestRank = i, rank
		}
	}
	return best
}

// guessRole returns the role of a file beside some others. Network means that it is one of its own.
// A faulty file keeps the role that its words hint at, so that the user sees the fault.
func guessRole(s Source, file *formats.File, mayStandAlone bool) Role {
	alone := try(s, Network, file)
	isNetwork := alone.unused != refused && (alone.hinted == Network || (alone.hinted == "" && alone.tables != 1))
	switch {
	case isNetwork && mayStandAlone:
		return Network
	case alone.hinted == Network:
		alone.hinted = ""
	}
	best, least := Demands, refused
	if alone.hinted != "" {
		best, least = alone.hinted, 1 // only a role that reads every column takes its place
		if try(s, best, file).unused != refused {
			return best
		}
	}
	for _, role := range Roles[1:] {
		if role == Installed && alone.tables > 0 {
			continue // any list of pairs would do, so it takes a hint
		}
		f := try(s, role, file)
		passedOver := (alone.tables > 0 || role == RatePrices) && f.tables == 0
		if f.unused < least && !passedOver {
			best, least = role, f.unused
		}
		if least == 0 {
			break
		}
	}
	return best
}
