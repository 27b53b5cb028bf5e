package tree

import (
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
)

// A tree takes some 80 bytes a value, and a value may take 2 bytes of a file. So each
// parser first counts the values in one pass that builds nothing.

func tooManyValues(at input.Place) error {
	return at.Errorf("the file holds more than the limit of %d values", input.MaxValues)
}

func tooManyItems(at input.Place) error {
	return at.Errorf("a list holds more than the limit of %d items", input.MaxItems)
}

func tooDeep(at input.Place) error {
	return at.Errorf("the file is nested deeper than the limit of %d levels", input.MaxDepth)
}

func placeAt(file, content string, offset int) input.Place {
	return input.Place{File: file, Line: 1 + strings.Count(content[:offset], "\n")}
}

func checkJSONSize(file, content string) error {
	values := 0
	items := []int{0} // in each open list or object
	for i := 0; i < len(content); i++ {
		top := len(items) - 1
		switch content[i] {
		case '"':
			i = endOfJSONString(content, i)
			continue
		case '[', '{':
			items = append(items, 1)
		case ']', '}':
			items = items[:max(top, 1)]
			continue
		case ',':
			items[top]++
		default:
			continue
		}
		values++
		switch {
		case values > input.MaxValues:
			return tooManyValues(placeAt(file, content, i))
		case items[top] > input.MaxItems:
			return tooManyItems(placeAt(file, content, i))
		case top > input.MaxDepth:
			return tooDeep(placeAt(file, content, i))
		}
	}
	return nil
}

// endOfJSONString returns the offset of the quote that closes a string.
func endOfJSONString(content string, opening int) int {
	i := opening + 1
	for ; i < len(content) && content[i] != '"'; i++ {
		if content[i] == '\\' {
			i++
		}
	}
	return i
}

// checkXMLSize counts start tags and attributes.
func checkXMLSize(file, content string) error {
	values, attributes := 0, 0
	for i := range len(content) - 1 {
		switch next := content[i+1]; {
		case content[i] == '<' && next != '/':
			values++
			attributes = 0
		case content[i] == '=' && (next == '"' || next == '\''):
			values++
			attributes++
		}
		if values > input.MaxValues {
			return tooManyValues(placeAt(file, content, i))
		}
		if attributes > input.MaxItems {
			return tooManyItems(placeAt(file, content, i))
		}
	}
	return nil
}

// checkGMLSize counts words: a key and its value make two.
func checkGMLSize(file, content string) error {
	words := 0
	inWord, inString := false, false
	for i := range len(content) {
		switch c := content[i]; {
		case inString:
			inString = c != '"'
		case c == '"' || c == '[':
			words++
			inWord, inString = false, c == '"'
		case c <= ' ' || c == ']':
			inWord = false
		case !inWord:
			words++
			inWord = true
		}
		if words > 2*input.MaxValues {
			return tooManyValues(placeAt(file, content, i))
		}
	}
	return nil
}
