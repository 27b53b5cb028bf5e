package input

import (
	"regexp"
	"slices"
	"strings"
)

var (
	endPairs = [][2]string{
		{"a", "b"}, {"a", "z"}, {"from", "to"}, {"source", "target"}, {"src", "dst"}, {"src", "dest"}, {"source", "destination"},
		{"source", "dest"}, {"source", "sink"}, {"origin", "destination"}, {"ingress", "egress"}, {"start", "end"}, {"u", "v"}, {"1", "2"},
		{"local", "remote"}, {"near", "far"},
	}
	// The nouns in the title of an end say how surely it names a node. A port or an interface is never one.
	siteNoun   = regexp.MustCompile(`node|site|router|city|station`)
	deviceNoun = regexp.MustCompile(`device|hostname|host|chassis|equipment|switch`)
	anyNoun    = regexp.MustCompile(``)
	endFiller  = regexp.MustCompile(`endpoint|` + siteNoun.String() + `|` + deviceNoun.String() + `|name|code|location|side|id$`)
)

// endKey is what is left of a title without words such as "node".
func (t Title) endKey() string {
	if t.Key == "1" || t.Key == "2" {
		return "" // a number, not "Node 1"
	}
	key := endFiller.ReplaceAllString(t.Key, "")
	if key == "" { // as in "Site (A)"
		key = endFiller.ReplaceAllString(strings.Join(t.Words, ""), "")
	}
	if len(key) == 4 && key != "dest" {
		key = strings.TrimSuffix(strings.TrimPrefix(key, "end"), "end")
	}
	return key
}

// FindEnds returns which two titles name ends: "from" and "to", "Node A" and "Node Z", and their like.
func FindEnds(titles []Title) (ends [2]int, ok bool) {
	pairs := RankEnds(titles)
	if len(pairs) == 0 {
		return ends, false
	}
	return pairs[0], true
}

// RankEnds returns the pairs of titles that name ends, the likeliest first.
// A table that names devices has ports too, so there a site comes first, then the device, and last a title such as "A name".
func RankEnds(titles []Title) (pairs [][2]int) {
	keys := make([]string, len(titles))
	for i, t := range titles {
		keys[i] = t.endKey()
	}
	add := func(noun *regexp.Regexp) {
		find := func(key string) int {
			for i, t := range titles {
				if keys[i] == key && noun.MatchString(strings.Join(t.Words, "")) {
					return i
				}
			}
			return -1
		}
		for _, pair := range endPairs {
			ends := [2]int{find(pair[0]), find(pair[1])}
			if ends[0] >= 0 && ends[1] >= 0 && !slices.Contains(pairs, ends) {
				pairs = append(pairs, ends)
			}
		}
	}
	add(deviceNoun)
	if len(pairs) > 0 {
		pairs = nil
		add(siteNoun)
		add(deviceNoun)
	}
	add(anyNoun)
	return pairs
}
