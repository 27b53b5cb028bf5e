package foreign

import (
	"regexp"
	"slices"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/model"
)

var (
	sndlibStart = regexp.MustCompile(`(?im)^\s*(\?SNDlib|NODES\s*\(\s*(#.*)?$)`)
	sndlibName  = regexp.MustCompile(`(?m)^#\s*network\s+(\S+)`)
	parentheses = strings.NewReplacer("(", " ( ", ")", " ) ")
)

// sndlibReader reads SNDlib's native format: sections in parentheses, one entry a line.
type sndlibReader struct {
	*raw.Network
	section string
	depth   int
	seen    []string
	ids     map[string]bool // of the current section
	unused  []string
	// installed is set if pre-installed capacities are wanted.
	installed bool
}

// IsSNDlib reports whether a text begins like SNDlib's native format.
func IsSNDlib(head string) bool { return sndlibStart.MatchString(head) }

// ReadSNDlib reads a network or a demand matrix.
func ReadSNDlib(file, content string, ctx *input.Context) (*raw.Network, error) {
	r := sndlibReader{Network: raw.New(&ctx.Notes), installed: ctx.LinksInstalled}
	match := sndlibName.FindStringSubmatch(input.Head(content))
	if match != nil {
		r.Name = match[1]
	}
	at := input.Place{File: file}
	for line := range strings.Lines(content) {
		at.Line++
		if err := r.readLine(at, strings.TrimSpace(line)); err != nil {
			return nil, err
		}
	}
	if r.depth > 0 {
		return nil, at.Errorf("the %s section is not closed; the file seems truncated", r.section)
	}
	for _, section := range []string{"NODES", "LINKS"} {
		if !slices.Contains(r.seen, section) && (section == "NODES" || !slices.Contains(r.seen, "DEMANDS")) {
			return nil, at.Errorf("there is no %s section; the file is truncated or is not an SNDlib network", section)
		}
	}
	r.ConvertCapacities()
	ctx.Unused(file, r.unused)
	return r.Network, nil
}

func (r *sndlibReader) leave(part string) {
	if !slices.Contains(r.unused, part) {
		r.unused = append(r.unused, part)
	}
}

// comment matches a # that begins a word or follows a keyword. One inside an id, as in A#1, is none.
var comment = regexp.MustCompile(`(^|[\s()]|UNLIMITED|PERSEC)#.*`)

func withoutComment(line string) string {
	if !strings.Contains(line, "#") {
		return line
	}
	return strings.TrimSpace(comment.ReplaceAllString(line, "$1"))
}

func (r *sndlibReader) readMeta(line string) {
	key, value, _ := strings.Cut(line, "=")
	key = strings.TrimSpace(key)
	if strings.EqualFold(key, "unit") {
		r.Traffic.StateUnit(strings.TrimSpace(value), r.Notes)
	} else {
		r.leave(input.Quote(key) + " in META")
	}
}

func (r *sndlibReader) readLine(at input.Place, line string) error {
	line = withoutComment(line)
	if line == "" || line[0] == '?' {
		return nil
	}
	if r.section == "META" && r.depth > 0 && line != ")" {
		r.readMeta(line)
		return nil
	}
	words := strings.Fields(parentheses.Replace(line))
	depth := r.depth
	for _, word := range words {
		switch word {
		case "(":
			r.depth++
		case ")":
			r.depth--
		}
	}
	switch {
	case r.depth < 0:
		return at.Errorf("this closing parenthesis has no opening one")
	case depth == 0:
		return r.openSection(at, words)
	case depth > 1 || words[0] == ")":
		return nil
	case r.section == "ADMISSIBLE_PATHS":
		r.leave("the admissible paths")
		return nil
	}
	return r.readEntry(at, words)
}

func (r *sndlibReader) openSection(at input.Place, words []string) error {
	r.section, r.ids = strings.ToUpper(words[0]), map[string]bool{}
	known := []string{"META", "NODES", "LINKS", "DEMANDS", "ADMISSIBLE_PATHS"}
	rest := strings.Join(words[1:], "")
	if !slices.Contains(known, r.section) || (rest != "(" && rest != "()") {
		return at.Errorf("found %s where a section should begin: one of %s, then \"(\"", input.Quote(strings.Join(words, " ")), strings.Join(known, ", "))
	}
	r.seen = append(r.seen, r.section)
	return nil
}

func (r *sndlibReader) readEntry(at input.Place, words []string) error {
	paired := len(words) >= 5 && words[1] == "(" && words[4] == ")" && r.depth <= 1
	if r.section == "NODES" {
		node := model.Node{ID: words[0]}
		if paired {
			err := raw.Point(at, &node, strings.TrimSuffix(words[2], ","), words[3])
			if err != nil {
				return err
			}
		} else if rest := strings.Join(words[1:], ""); rest != "" && rest != "()" {
			return at.Errorf("a node must read: id ( longitude latitude ); is the file truncated?")
		}
		return r.AddNode(at, node)
	}
	if r.ids[words[0]] {
		return at.Errorf("duplicate id %s in the %s section", input.Quote(words[0]), r.section)
	}
	r.ids[words[0]] = true
	switch {
	case r.section == "LINKS" && paired && r.installed && len(words) > 5:
		r.leave("the costs of links, and their further modules")
		err := r.AddLink(at, words[2], words[3], 0)
		if err != nil {
			return err
		}
		return carry(r.Network, at, words[5], "")
	case r.section == "LINKS" && paired:
		if slices.ContainsFunc(words[5:], func(word string) bool { return strings.ContainsAny(word, "123456789") }) {
			r.leave("the capacities and costs of links")
		}
		return r.AddLink(at, words[2], words[3], 0)
	case r.section == "LINKS":
		return at.Errorf("a link must read: id ( source target ) ...; is the file truncated?")
	case !paired || len(words) < 7:
		return at.Errorf("a demand must read: id ( source target ) routing_unit value max_path_length; is the file truncated?")
	}
	if len(words) > 7 && words[7] != "UNLIMITED" {
		r.leave("the hop limits of demands")
	}
	return addSNDlibDemand(&r.Traffic, at, words[2], words[3], words[5], words[6])
}

// addSNDlibDemand adds a demand whose value counts routing units, each of which takes that much capacity.
func addSNDlibDemand(t *raw.Traffic, at input.Place, from, to, routingUnit, value string) error {
	size, err := input.ParseNumber(at, "routing unit", routingUnit)
	if err != nil {
		return err
	}
	if size <= 0 {
		return at.FieldErrorf("routing unit", "is %v; it must be above 0", size)
	}
	units, err := input.ParseNumber(at, "demand", value)
	if err != nil {
		return err
	}
	return t.Add(at, from, to, units*size)
}
