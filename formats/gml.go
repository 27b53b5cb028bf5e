package formats

import (
	"html"
	"regexp"
	"strings"
)

var gmlStart = regexp.MustCompile(`(?im)^\s*graph\s*\[`)

// gmlParser reads GML: keys with a number, a string or a list in brackets.
type gmlParser struct {
	document
	rest string
	line int
}

func readGML(file, content string, notes *notes) (*draft, error) {
	p := &gmlParser{document: document{file: file, root: &value{}}, rest: content, line: 1}
	if err := p.parseList(p.root, 0); err != nil {
		return nil, err
	}
	graph, g := p.root.get("graph"), newGraphReader(&p.document, notes)
	g.name = graph.get("label", "name", "network").string()
	if err := g.addGraph(graph.all("node"), graph.all("edge")); err != nil {
		return nil, err
	}
	return g.finish(), nil
}

func (p *gmlParser) here() place { return place{p.file, p.line} }

func (p *gmlParser) take(n int) string {
	taken := p.rest[:n]
	p.rest, p.line = p.rest[n:], p.line+strings.Count(taken, "\n")
	return taken
}

// takeUntil takes text up to the first of some characters, or to the end.
func (p *gmlParser) takeUntil(stops string) string {
	if n := strings.IndexAny(p.rest, stops); n >= 0 {
		return p.take(n)
	}
	return p.take(len(p.rest))
}

func (p *gmlParser) skipSpace() {
	for {
		p.take(len(p.rest) - len(strings.TrimLeft(p.rest, " \t\n\u00a0")))
		if !strings.HasPrefix(p.rest, "#") {
			return
		}
		p.takeUntil("\n")
	}
}

func (p *gmlParser) parseList(list *value, depth int) error {
	for {
		switch p.skipSpace(); {
		case p.rest == "" && depth == 0:
			return nil
		case p.rest == "":
			return p.here().errorf("the list %s of line %d is not closed; the file seems truncated", quote(list.key), list.line)
		case p.rest[0] == ']' && depth > 0:
			p.take(1)
			return nil
		}
		v := &value{line: int32(p.line), kind: stringKind}
		if v.key = p.takeUntil(" \t\n[]\""); v.key == "" {
			return p.here().errorf("found %s where a key is expected", quote(p.takeUntil("\n")))
		}
		if err := p.add(list, v, depth); err != nil {
			return err
		}
		if err := p.parseValue(v, depth); err != nil {
			return err
		}
	}
}

// gmlKey matches where the next entry begins on the same line as an unquoted string.
var gmlKey = regexp.MustCompile(`(?i)^[ \t]+((id|label|name|source|target|longitude|latitude|lon|lat|x|y)[ \t]+\S|\w+[ \t]+["\[])`)

func (p *gmlParser) parseValue(v *value, depth int) error {
	switch p.skipSpace(); {
	case p.rest == "":
		return p.here().errorf("%s has no value; the file seems truncated", quote(v.key))
	case p.rest[0] == ']':
		return p.here().errorf("%s has no value", quote(v.key))
	case p.rest[0] == '[':
		p.take(1)
		v.kind = objectKind
		return p.parseList(v, depth+1)
	case p.rest[0] == '"':
		p.take(1)
		if v.text = html.UnescapeString(p.takeUntil(`"`)); p.rest == "" {
			return p.at(v).errorf("the string of %s is not closed; the file seems truncated", quote(v.key))
		}
		p.take(1)
		return nil
	}
	// An unquoted string may hold spaces; a number may not.
	start := p.rest
	word := p.takeUntil(" \t\n[]")
	for numeric := strings.Trim(word, "0123456789+-.eE") == ""; !numeric; {
		next := strings.TrimLeft(p.rest, " \t")
		if next == "" || strings.ContainsAny(next[:1], "\n[]#") || gmlKey.MatchString(p.rest[:min(len(p.rest), 100)]) {
			break
		}
		p.take(len(p.rest) - len(next))
		p.takeUntil(" \t\n[]")
	}
	v.text = html.UnescapeString(start[:len(start)-len(p.rest)])
	return nil
}
