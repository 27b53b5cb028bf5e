package formats

import (
	"regexp"
	"slices"
	"strings"

	"github.com/otnplan/otnplan/model"
)

var (
	sndlibStart = regexp.MustCompile(`(?im)^\s*(\?SNDlib|NODES\s*\(\s*$)`)
	sndlibName  = regexp.MustCompile(`(?m)^#\s*network\s+(\S+)`)
	parentheses = strings.NewReplacer("(", " ( ", ")", " ) ")
)

// sndlibReader reads SNDlib's native format: sections in parentheses, one entry a line.
type sndlibReader struct {
	*draft
	section string
	depth   int
	seen    []string
	ids     map[string]bool // of the current section
}

func readSNDlib(file, content string, notes *notes) (*draft, error) {
	r := sndlibReader{draft: newDraft(notes)}
	if match := sndlibName.FindStringSubmatch(head(content)); match != nil {
		r.name = match[1]
	}
	at := place{file: file}
	for line := range strings.Lines(content) {
		at.line++
		if err := r.readLine(at, strings.TrimSpace(line)); err != nil {
			return nil, err
		}
	}
	if r.depth > 0 {
		return nil, at.errorf("the %s section is not closed; the file seems truncated", r.section)
	}
	for _, section := range []string{"NODES", "LINKS"} {
		if !slices.Contains(r.seen, section) && (section == "NODES" || !slices.Contains(r.seen, "DEMANDS")) {
			return nil, at.errorf("there is no %s section; the file is truncated or is not an SNDlib network", section)
		}
	}
	return r.draft, nil
}

func (r *sndlibReader) readLine(at place, line string) error {
	if line == "" || line[0] == '#' || line[0] == '?' {
		return nil
	}
	if r.section == "META" && r.depth > 0 && line != ")" {
		if key, unit, _ := strings.Cut(line, "="); strings.EqualFold(strings.TrimSpace(key), "unit") {
			r.traffic.stateUnit(strings.TrimSpace(unit), r.notes)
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
		return at.errorf("this closing parenthesis has no opening one")
	case depth == 0:
		return r.openSection(at, words)
	case depth > 1 || words[0] == ")" || r.section == "ADMISSIBLE_PATHS":
		return nil
	}
	return r.readEntry(at, words)
}

func (r *sndlibReader) openSection(at place, words []string) error {
	r.section, r.ids = strings.ToUpper(words[0]), map[string]bool{}
	known := []string{"META", "NODES", "LINKS", "DEMANDS", "ADMISSIBLE_PATHS"}
	if rest := strings.Join(words[1:], ""); !slices.Contains(known, r.section) || (rest != "(" && rest != "()") {
		return at.errorf("found %s where a section should begin: one of %s, then \"(\"", quote(strings.Join(words, " ")), strings.Join(known, ", "))
	}
	r.seen = append(r.seen, r.section)
	return nil
}

func (r *sndlibReader) readEntry(at place, words []string) error {
	paired := len(words) >= 5 && words[1] == "(" && words[4] == ")" && r.depth <= 1
	if r.section == "NODES" {
		node := model.Node{ID: words[0]}
		if paired {
			if err := point(at, &node, strings.TrimSuffix(words[2], ","), words[3]); err != nil {
				return err
			}
		} else if rest := strings.Join(words[1:], ""); rest != "" && rest != "()" {
			return at.errorf("a node must read: id ( longitude latitude ); is the file truncated?")
		}
		return r.addNode(at, node)
	}
	if r.ids[words[0]] {
		return at.errorf("duplicate id %s in the %s section", quote(words[0]), r.section)
	}
	r.ids[words[0]] = true
	switch {
	case r.section == "LINKS" && paired:
		return r.addLink(at, words[2], words[3], 0)
	case r.section == "LINKS":
		return at.errorf("a link must read: id ( source target ) ...; is the file truncated?")
	case !paired || len(words) < 7:
		return at.errorf("a demand must read: id ( source target ) routing_unit value max_path_length; is the file truncated?")
	}
	return r.traffic.addText(at, words[2], words[3], words[6])
}
