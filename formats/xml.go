package formats

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"
)

// parseXML builds a tree in which attributes and child elements are both items,
// named without their namespace. It expands only the standard and the HTML
// entities, never one that the file defines.
func parseXML(file, content string) (*document, error) {
	doc := &document{file: file}
	trimmed := strings.TrimLeft(content, " \t\n")
	skipped := strings.Count(content[:len(content)-len(trimmed)], "\n")
	decoder := xml.NewDecoder(strings.NewReader(trimmed))
	decoder.Entity = xml.HTMLEntity
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // decode has seen to it
	stack, texts := []*value{{}}, [][]byte{nil}
	for {
		line, _ := decoder.InputPos()
		line += skipped
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) && len(stack[0].items) > 0 {
			doc.root = stack[0].items[0]
			return doc, nil
		} else if err != nil {
			return nil, xmlError(place{file, line}, skipped, err)
		}
		top := len(stack) - 1
		switch t := token.(type) {
		case xml.StartElement:
			if top == 0 && len(stack[0].items) > 0 {
				return nil, place{file, line}.errorf("a second document begins here")
			}
			v := &value{key: t.Name.Local, line: int32(line), kind: objectKind}
			err = doc.add(stack[top], v, top)
			for _, a := range t.Attr {
				if err == nil {
					err = doc.add(v, &value{key: a.Name.Local, text: a.Value, line: v.line, kind: stringKind}, top)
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
			stack[top].text = string(texts[top])
			stack, texts = stack[:top], texts[:top]
		}
	}
}

func xmlError(at place, skipped int, err error) error {
	cause := err.Error()
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		at.line, cause = syntax.Line+skipped, syntax.Msg
	}
	if strings.Contains(cause, "EOF") {
		return at.errorf("the XML ends too early; the file seems truncated")
	}
	return at.errorf("invalid XML: %s", cause)
}
