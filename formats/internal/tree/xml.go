package tree

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
)

// ParseXML builds a tree in which attributes and child elements are both items,
// named without their namespace. It expands only the standard and the HTML
// entities, never one that the file defines.
func ParseXML(file, content string) (*Document, error) {
	if err := checkXMLSize(file, content); err != nil {
		return nil, err
	}
	doc := &Document{File: file}
	trimmed := strings.TrimLeft(content, " \t\n")
	skipped := strings.Count(content[:len(content)-len(trimmed)], "\n")
	decoder := xml.NewDecoder(strings.NewReader(trimmed))
	decoder.Entity = xml.HTMLEntity
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // decode has seen to it
	stack, texts := []*Value{{}}, [][]byte{nil}
	for {
		line, _ := decoder.InputPos()
		line += skipped
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) && len(stack[0].items) > 0 {
			doc.Root = stack[0].items[0]
			return doc, nil
		} else if err != nil {
			return nil, xmlError(input.Place{File: file, Line: line}, skipped, err)
		}
		top := len(stack) - 1
		switch t := token.(type) {
		case xml.StartElement:
			if top == 0 && len(stack[0].items) > 0 {
				return nil, input.Place{File: file, Line: line}.Errorf("a second document begins here")
			}
			v := &Value{Key: t.Name.Local, Line: int32(line), Kind: Object}
			err = doc.add(stack[top], v, top)
			for _, a := range t.Attr {
				if err == nil && !isNamespace(a.Name) {
					err = doc.add(v, &Value{Key: a.Name.Local, Text: a.Value, Line: v.Line, Kind: String}, top)
				}
			}
			if err != nil {
				return nil, err
			}
			stack, texts = append(stack, v), append(texts, nil)
		case xml.CharData:
			if len(texts[top]) > 0 || len(strings.TrimSpace(string(t))) > 0 {
				texts[top] = append(texts[top], t...)
			}
		case xml.EndElement:
			stack[top].Text = string(texts[top])
			stack, texts = stack[:top], texts[:top]
		}
	}
}

// isNamespace reports whether an attribute is about the markup, not the content.
func isNamespace(name xml.Name) bool {
	return name.Space == "xmlns" || name.Local == "xmlns" || name.Local == "schemaLocation"
}

func xmlError(at input.Place, skipped int, err error) error {
	cause := err.Error()
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		at.Line, cause = syntax.Line+skipped, syntax.Msg
	}
	if strings.Contains(cause, "EOF") {
		return at.Errorf("the XML ends too early; the file seems truncated")
	}
	return at.Errorf("invalid XML: %s", cause)
}
