package unit

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// token is a word, a number or a sign of a title.
type token struct {
	text string
	// number is above 0 if it is one.
	number float64
	// bracketed is set inside brackets.
	bracketed bool
}

func (t token) is(words string) bool {
	return t.text != "" && slices.Contains(strings.Fields(words), strings.ToLower(t.text))
}

var (
	superscripts = strings.NewReplacer("\u00b2", "^2", "\u00b3", "^3", "\u2076", "^6", "\u2079", "^9", "_", " ", "\u00d7", " x ", "*", " x ", "\u00f7", " / ")
	camelHump    = regexp.MustCompile(`([a-z]{2})([A-Z])`)
	// glued matches a unit of length in one word with what it measures.
	glued = regexp.MustCompile(`(?i)\b(length|distance|dist|reach)(?:in)?(km|m|mi|miles)\b`)
	// times is an x that touches its number, as in x10 and 4x10G.
	times = regexp.MustCompile(`(?i)(\b|\d)x(\d)`)
	// signals are the containers of SDH and OTN, which count traffic in units that are not converted here.
	signals = regexp.MustCompile(`(?i)\b(stm|oc|sts|vc|odu|otu)-?\d+\w?\b`)
	// labels are the numbers that measure nothing: dates, times of day, years, ranks, intervals, and parts of a name such as Q3 or p95.
	labels = regexp.MustCompile(`(?i)\b\d{1,4}[-./]\d\d?[-./]\d{1,4}T?|\d\d?:\d\d(:\d\d)?|\b(19|20)\d\d([-/]\d\d?|[qh][1-4])?\b|\b\d+(st|nd|rd|th)\b|` +
		`\b\d+ ?(%-?ile|% ?percentile|percentile|pct)|\b\d+[- ]?(min|mins|minutes?|h|hours?|days?|years?)\b|\b[a-z]+\d+[a-z]?\b`)
	tokenPattern = regexp.MustCompile(`\d+(?:[.,' ]000)*(?:[.,]\d+)?(?:(?:\^|[eE]\+?)-?\d+)?|[\pL\p{Sc}\x{b0}]+(?:/[\pL\p{Sc}]+)*|[()\[\]#:=/%]`)
	thousands    = regexp.MustCompile(`[.,' ]000`)
)

// tokenise splits a title. What labels matches is left out.
func tokenise(title string) (tokens []token) {
	const longest = 200
	text := norm.NFKC.String(superscripts.Replace(title[:min(len(title), longest)]))
	text = camelHump.ReplaceAllString(glued.ReplaceAllString(text, "$1 $2"), "$1 $2")
	text = signals.ReplaceAllString(times.ReplaceAllString(text, "$1 x $2"), " $1 ")
	depth := 0
	for _, piece := range tokenPattern.FindAllString(labels.ReplaceAllString(text, " "), -1) {
		switch piece {
		case "(", "[":
			depth++
		case ")", "]":
			depth = max(0, depth-1)
		}
		tokens = append(tokens, token{text: piece, number: numberIn(piece), bracketed: depth > 0})
	}
	return tokens
}

// numberIn reads 2.5, 2,5, 1,000, 1e3, 10^3 and the 000 of "in '000". It returns 0 for anything else.
func numberIn(piece string) float64 {
	if piece[0] < '0' || piece[0] > '9' {
		return 0
	}
	if strings.HasPrefix(piece, "000") {
		piece = "1" + piece
	}
	base, power, raised := strings.Cut(strings.Replace(thousands.ReplaceAllString(piece, "000"), ",", ".", 1), "^")
	x, _ := strconv.ParseFloat(base, 64) // what is out of range is refused below
	if raised {
		exponent, _ := strconv.Atoi(power)
		x = math.Pow(x, float64(exponent))
	}
	if math.IsInf(x, 0) {
		return 0
	}
	return x
}
