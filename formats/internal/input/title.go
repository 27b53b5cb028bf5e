package input

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/otnplan/otnplan/formats/internal/unit"
)

// Title is the title of a column, or the name of a sheet or an attribute, in the forms by which it is recognised.
type Title struct {
	Text string
	// Key is its letters and digits in lower case, without a unit or anything in brackets.
	Key string
	// Words are all its words in lower case. A capital inside a word begins another.
	Words []string
	// Rate is the unit of traffic that it names, if any.
	Rate string
}

var (
	brackets  = regexp.MustCompile(`[(\[].*[)\]]`)
	camelHump = regexp.MustCompile(`([a-z]{2})([A-Z])`)
	rateWord  = regexp.MustCompile(`(?i)(?:^|[^a-z])([kmgt]?(?:bps|b/s|bits?/s(?:ec)?|bitps|bitpersec|bytes?(?:/s)?)|[kmgt]bits?)(?:$|[^a-z])`)
	// trailingScale is money or a factor after a title, as in "price in kEUR" or "traffic x10".
	trailingScale = regexp.MustCompile(`(?:[ _,]+in)?[ _,]+(?:[kKMT]? ?(?:` + unit.Currencies + `) ?[kKM]?|[x\x{d7}*] ?\d[\d.,]*|thousands|millions) *$`)
	shortRate     = regexp.MustCompile(`[(\[](?:in )?([kMGT][bB]?)[)\]]`)
)

// NewTitle analyses a title.
func NewTitle(title string) Title {
	const longest = 200
	parted := camelHump.ReplaceAllString(norm.NFKC.String(title[:min(len(title), longest)]), "$1 $2")
	t := Title{Text: title, Words: words(parted)}
	for _, pattern := range []*regexp.Regexp{shortRate, rateWord} {
		match := pattern.FindStringSubmatch(parted)
		if match != nil {
			t.Rate = match[1]
		}
	}
	bare := rateWord.ReplaceAllString(brackets.ReplaceAllString(parted, ""), "")
	t.Key = strings.Join(words(trailingScale.ReplaceAllString(bare, "")), "")
	if t.Key == "" {
		t.Key = strings.Join(t.Words, "")
	}
	return t
}

func words(s string) []string {
	return strings.FieldsFunc(strings.ToLower(s), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// HasWord reports whether the title has one of the words.
func (t Title) HasWord(words ...string) bool {
	return slices.ContainsFunc(t.Words, func(word string) bool { return slices.Contains(words, word) })
}

var riskKey = regexp.MustCompile(`^(?:fib(?:re|er))?(sharedrisk(?:link)?group|riskgroup|srlg|srg|risk|duct|conduit|trench|cable)s?(?:ids?|names?|no|numbers?|ref|list)?\d*$`)

// Risk returns the kind of shared risk whose ids stand under the title, such as "duct", or "".
func (t Title) Risk() string {
	match := riskKey.FindStringSubmatch(t.Key)
	if match == nil {
		return ""
	}
	return match[1]
}
