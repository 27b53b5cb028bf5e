package input

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// CleanName trims a name, makes its inner spaces plain and single, drops
// invisible marks, and composes its accents (NFC).
func CleanName(s string) string {
	if !strings.ContainsFunc(s, func(r rune) bool { return r <= ' ' || r > '~' }) {
		return s
	}
	s = strings.Map(func(r rune) rune {
		if r == '\u200b' || r == '\ufeff' || r == '\u00ad' || r == '\u2060' || unicode.Is(unicode.Bidi_Control, r) {
			return -1
		}
		return r
	}, s)
	return norm.NFC.String(strings.Join(strings.Fields(s), " "))
}

// IsBlank reports whether a text stands for "nothing".
func IsBlank(s string) bool { return IsDash(s) || IsUnknown(s) }

// IsDash reports whether a text is empty or a dash, as accountants write a zero.
func IsDash(s string) bool { return strings.Trim(s, "-\u2013\u2014\u2212") == "" }

// IsUnknown reports whether a text says that there is no value to give.
func IsUnknown(s string) bool {
	return len(s) <= 4 && slices.Contains([]string{"n/a", "na", "n.a.", "null", "none"}, strings.ToLower(s))
}

// IsVerdict reports whether a text is a yes, a no or a grade, and so no id.
func IsVerdict(s string) bool {
	return slices.Contains([]string{"yes", "no", "true", "false", "ja", "nein", "oui", "non", "high", "medium", "low", "\u2713", "\u2714", "\u2717"}, strings.ToLower(s))
}
