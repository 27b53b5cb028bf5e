// Package text holds the small pieces of wording that messages share.
package text

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
)

// Nearest returns the candidate closest to word, ignoring case, and its edit
// distance. With no candidates the distance is math.MaxInt.
func Nearest(word string, candidates []string) (best string, distance int) {
	distance = math.MaxInt
	target := folded(word)
	for _, c := range candidates {
		if d := editDistance(target, folded(c)); d < distance {
			best, distance = c, d
		}
	}
	return best, distance
}

// Suggest returns ` (did you mean "x"?)` for the nearest candidate, or nothing
// if none resembles word.
func Suggest(word string, candidates []string) string {
	best, distance := Nearest(word, candidates)
	if distance > max(2, len(folded(word))*2/3) {
		return ""
	}
	return fmt.Sprintf(" (did you mean %q?)", best)
}

// folded bounds the length, since the edit distance is quadratic in it.
func folded(s string) []rune {
	return []rune(strings.ToLower(s[:min(len(s), 64)]))
}

// editDistance counts insertions, deletions, changes and swaps of neighbours.
func editDistance(a, b []rune) int {
	older, previous, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, previous, row = previous, row, older
		row[0] = i + 1
		for j := range b {
			change := previous[j]
			if a[i] != b[j] {
				change++
			}
			row[j+1] = min(change, previous[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}

// Count returns "1 link" or "2 links".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return strconv.Itoa(n) + " " + noun + "s"
}

// List joins at most limit items and counts the rest.
func List(items []string, limit int) string {
	if len(items) <= limit {
		return strings.Join(items, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(items[:limit], ", "), len(items)-limit)
}

// Number writes x with at most two decimals, or three digits if it is below 1.
func Number(x float64) string {
	if x != 0 && math.Abs(x) < 1 {
		return strconv.FormatFloat(x, 'g', 3, 64)
	}
	return strconv.FormatFloat(math.Round(x*100)/100, 'f', -1, 64)
}

// Printable escapes the characters that could steer a terminal: control codes
// (line ends too), bidirectional overrides and invalid UTF-8.
func Printable(s string) string {
	var out strings.Builder
	for _, r := range s {
		if unicode.IsControl(r) || unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp) {
			out.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}

// Cell keeps a spreadsheet from reading a text in a CSV file as a formula.
func Cell(s string) string {
	if trimmed := strings.TrimSpace(s); trimmed != "" && strings.ContainsAny(trimmed[:1], "=+-@") {
		return "'" + s
	}
	return s
}
