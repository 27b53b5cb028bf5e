package scenario

import (
	"errors"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/otnplan/otnplan/formats"
)

// hints are the words by which the name of a file gives away its role. The first that fits counts.
var hints = []struct {
	role  Role
	words *regexp.Regexp
}{
	{RiskGroups, regexp.MustCompile(`(?i)risk|srl?g|duct`)},
	{Installed, regexp.MustCompile(`(?i)install|lightpath|\bip[-_ ]?link`)},
	{Demands, regexp.MustCompile(`(?i)demand|traffic|matrix|forecast|service|\blsp|flow`)},
	{Network, regexp.MustCompile(`(?i)link|fib(re|er)|topo|network|edge|cable`)},
	{Nodes, regexp.MustCompile(`(?i)node|site|cities|coord`)},
	{Classes, regexp.MustCompile(`(?i)class`)},
	{RatePrices, regexp.MustCompile(`(?i)price`)},
	{Optics, regexp.MustCompile(`(?i)optic|rates|eqpt|equipment|catalog|transponder`)},
}

func hinted(file *formats.File) Role {
	for _, hint := range hints {
		if hint.words.MatchString(file.Name) {
			return hint.role
		}
	}
	return ""
}

// fit tells how well a file serves in a role. The zero value is a perfect one.
type fit struct {
	// unused counts the columns that are not read. It is refused for a file that cannot serve at all.
	unused int
	// isTable is set for a single table, and links counts those of the network.
	isTable bool
	links   int
}

const refused = math.MaxInt

// try reads a source with one more file. A fault in another file says nothing against this one.
func try(s Source, role Role, file *formats.File) (f fit) {
	if role == Network {
		s = Source{Options: formats.Options{TotalGbps: 1}} // so that the unit of its traffic does not matter
	}
	if role == Demands {
		s.Options.Series, s.Options.GravityGbps = nil, 0
	}
	if role == Optics {
		s.Options.Optics = nil
	}
	if s.give(role, file) != nil {
		return fit{unused: refused}
	}
	found, err := formats.Inspect(s.Network, s.Options)
	for _, table := range found.Tables {
		if table.File != file.Name {
			continue
		}
		f.isTable = table.Sheet == "" || len(found.Tables) == 1
		for _, column := range table.Columns {
			if !column.Used {
				f.unused++
			}
		}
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

// likeliestNetwork returns the position of that file: by its name, else by how well it reads as one.
// Any list of pairs does, but traffic has more pairs than a network has links.
func likeliestNetwork(files []*formats.File) int {
	best, bestRank := 0, []int{math.MaxInt}
	for i := 0; i < len(files) && len(files) > 1; i++ {
		byName := slices.Index([]Role{Network, ""}, hinted(files[i]))
		if byName < 0 {
			byName = 2
		}
		if byName > bestRank[0] {
			continue
		}
		f := try(Source{}, Network, files[i])
		rank := []int{byName, f.unused, f.links}
		if slices.Compare(rank, bestRank) < 0 {
			best, bestRank = i, rank
		}
	}
	return best
}

// guessRole returns the role in which a file reads best beside some others. Network means that it is one of its own.
func guessRole(s Source, file *formats.File, mayStandAlone bool) Role {
	candidates, alone := slices.Clone(Roles[1:]), fit{unused: refused}
	byName := hinted(file)
	if mayStandAlone {
		alone = try(s, Network, file)
		candidates = append(candidates, Network)
	}
	switch {
	case byName != "" && (byName != Network || mayStandAlone):
		candidates = slices.Insert(candidates, 0, byName)
	case alone.unused != refused && !alone.isTable:
		return Network
	}
	best, least := candidates[0], refused
	for _, role := range candidates {
		f := alone
		if role != Network {
			f = try(s, role, file)
		}
		if f.unused != refused && role == byName {
			return role
		}
		if f.unused < least {
			best, least = role, f.unused
		}
		if least == 0 {
			break
		}
	}
	return best
}
