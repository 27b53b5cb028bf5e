package foreign

import (
	"regexp"
	"slices"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/draft"
	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/model"
)

var (
	SNDlibStart = regexp.MustCompile(`(?im)^\s*(\?SNDlib|NODES\s*\(\s*$)`)
	sndlibName  = regexp.MustCompile(`(?m)^#\s*network\s+(\S+)`)
	parentheses = strings.NewReplacer("(", " ( ", ")", " ) ")
)

// sndlibReader reads SNDlib's native format: sections in parentheses, one entry a line.
type sndlibReader struct {
	*draft.Draft
	section string
	depth   int
	seen    []string
	ids     map[string]bool // of the current section
}

func ReadSNDlib(file, content string, notes *input.Notes) (*draft.Draft, error) {
	r := sndlibReader{Draft: draft.New(notes)}
	if match := sndlibName.FindStringSubmatch(input.Head(content)); match != nil {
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
	return r.Draft, nil
}

func (r *sndlibReader) readLine(at input.Place, line string) error {
	if line == "" || line[0] == '#' || line[0] == '?' {
		return nil
	}
	if r.section == "META" && r.depth > 0 && line != ")" {
		if key, unit, _ := strings.Cut(line, "="); strings.EqualFold(strings.TrimSpace(key), "unit") {
			r.Traffic.StateUnit(strings.TrimSpace(unit), r.Notes)
		}
		return nil
	}
	words := strings.Fields(parentheses.Replace(line))
	if i := slices.IndexFunc(words, func(w string) bool { return w[0] == '#' }); i >= 0 {
		words = words[:i]
	}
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
	case depth > 1 || words[0] == ")" || r.section == "ADMISSIBLE_PATHS":
		return nil
	}
	return r.readEntry(at, words)
}

func (r *sndlibReader) openSection(at input.Place, words []string) error {
	r.section, r.ids = strings.ToUpper(words[0]), map[string]bool{}
	known := []string{"META", "NODES", "LINKS", "DEMANDS", "ADMISSIBLE_PATHS"}
	if rest := strings.Join(words[1:], ""); !slices.Contains(known, r.section) || (rest != "(" && rest != "()") {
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
			if err := draft.Point(at, &node, strings.TrimSuffix(words[2], ","), words[3]); err != nil {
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
	case r.section == "LINKS" && paired:
		return r.AddLink(at, words[2], words[3], 0)
	case r.section == "LINKS":
		return at.Errorf("a link must read: id ( source target ) ...; is the file truncated?")
	case !paired || len(words) < 7:
		return at.Errorf("a demand must read: id ( source target ) routing_unit value max_path_length; is the file truncated?")
	}
	return r.Traffic.AddText(at, words[2], words[3], words[6])
}
