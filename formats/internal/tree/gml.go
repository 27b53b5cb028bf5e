package tree

import (
	"html"
	"regexp"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
)

// gmlParser reads GML: keys with a number, a string or a list in brackets.
type gmlParser struct {
	Document
	rest string
	line int
}

// ParseGML builds the tree of a GML file.
func ParseGML(file, content string) (*Document, error) {
	if err := checkGMLSize(file, content); err != nil {
		return nil, err
	}
	p := &gmlParser{Document: Document{File: file, Root: &Value{}}, rest: content, line: 1}
	return &p.Document, p.parseList(p.Root, 0)
}

func (p *gmlParser) here() input.Place { return input.Place{File: p.File, Line: p.line} }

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

func (p *gmlParser) parseList(list *Value, depth int) error {
	for {
		switch p.skipSpace(); {
		case p.rest == "" && depth == 0:
			return nil
		case p.rest == "":
			return p.here().Errorf("the list %s of line %d is not closed; the file seems truncated", input.Quote(list.Key), list.Line)
		case p.rest[0] == ']' && depth > 0:
			p.take(1)
			return nil
		}
		v := &Value{Line: int32(p.line), Kind: String}
		if v.Key = p.takeUntil(" \t\n[]\""); v.Key == "" {
			return p.here().Errorf("found %s where a key is expected", input.Quote(p.takeUntil("\n")))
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
var gmlKey = regexp.MustCompile(`(?i)^[ \t]+((id|label|name|source|target|longitude|latitude|lon|lat|x|y)[ \t]+\S|\w+[ \t]+["\[]|(km|length\w*|dist\w*|weight|srlg)[ \t]+[-+.\d])`)

func (p *gmlParser) parseValue(v *Value, depth int) error {
	switch p.skipSpace(); {
	case p.rest == "":
		return p.here().Errorf("%s has no value; the file seems truncated", input.Quote(v.Key))
	case p.rest[0] == ']':
		return p.here().Errorf("%s has no value", input.Quote(v.Key))
	case p.rest[0] == '[':
		p.take(1)
		v.Kind = Object
		return p.parseList(v, depth+1)
	case p.rest[0] == '"':
		p.take(1)
		if v.Text = html.UnescapeString(p.takeUntil(`"`)); p.rest == "" {
			return p.At(v).Errorf("the string of %s is not closed; the file seems truncated", input.Quote(v.Key))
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
	v.Text = html.UnescapeString(start[:len(start)-len(p.rest)])
	return nil
}
