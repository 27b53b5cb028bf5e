package tree

import (
	"encoding/json"
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
)

// jsonParser builds a tree from the standard library's tokens.
type jsonParser struct {
	Document
	content string
	decoder *json.Decoder
	counted int // how much of content the line count covers
	line    int
}

// ParseJSON builds the tree of a JSON file.
func ParseJSON(file, content string) (*Document, error) {
	if err := checkJSONSize(file, content); err != nil {
		return nil, err
	}
	content = quoteNonFinite(content)
	p := &jsonParser{Document: Document{File: file}, content: content, decoder: json.NewDecoder(strings.NewReader(content)), line: 1}
	p.decoder.UseNumber()
	top := &Value{}
	if err := p.parse(top, "", 0); err != nil {
		return nil, err
	}
	if rest := strings.TrimSpace(content[p.decoder.InputOffset():]); rest != "" {
		return nil, p.here(len(strings.TrimRight(content, " \t\n"))-len(rest)).Errorf("unexpected text after the end of the JSON: %s", input.Quote(rest))
	}
	p.Root = top.items[0]
	return &p.Document, nil
}

var stringOrNonFinite = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|NaN|-?Infinity`)

// quoteNonFinite turns the bare NaN and Infinity that Python writes into
// strings. They then do harm only in a field that is read, and are named there.
func quoteNonFinite(content string) string {
	if !strings.Contains(content, "NaN") && !strings.Contains(content, "Infinity") {
		return content
	}
	return stringOrNonFinite.ReplaceAllStringFunc(content, func(token string) string {
		if token[0] == '"' {
			return token
		}
		return `"` + token + `"`
	})
}

func (p *jsonParser) here(offset int) input.Place {
	if offset = min(offset, len(p.content)); offset > p.counted {
		p.line += strings.Count(p.content[p.counted:offset], "\n")
		p.counted = offset
	}
	return input.Place{File: p.File, Line: p.line}
}

func (p *jsonParser) token() (json.Token, error) {
	token, err := p.decoder.Token()
	switch {
	case err == nil:
		return token, nil
	case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
		return nil, p.here(len(p.content)).Errorf("the JSON ends too early; the file seems truncated")
	}
	rest := strings.TrimLeft(p.content[p.decoder.InputOffset():], " \t\n")
	return nil, p.here(len(p.content)-len(rest)).Errorf("invalid JSON: %v", err)
}

func (p *jsonParser) parse(parent *Value, key string, depth int) error {
	token, err := p.token()
	if err != nil {
		return err
	}
	v := &Value{Key: key, Line: int32(p.here(int(p.decoder.InputOffset())).Line)}
	if err := p.add(parent, v, depth); err != nil {
		return err
	}
	switch t := token.(type) {
	case string:
		v.Kind, v.Text = String, t
	case json.Number:
		v.Kind, v.Text = Number, strings.TrimSuffix(t.String(), ".0") // as an id, 7.0 is 7
	case bool:
		v.Kind, v.Text = Bool, strconv.FormatBool(t)
	case json.Delim:
		if v.Kind = Array; t == '{' {
			v.Kind = Object
		}
		return p.parseItems(v, depth+1)
	}
	return nil
}

func (p *jsonParser) parseItems(v *Value, depth int) error {
	for p.decoder.More() {
		key := ""
		if v.Kind == Object {
			token, err := p.token()
			if err != nil {
				return err
			}
			key, _ = token.(string)
		}
		if err := p.parse(v, key, depth); err != nil {
			return err
		}
	}
	_, err := p.token()
	return err
}
