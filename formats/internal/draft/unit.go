package draft

import (
	"math"
	"regexp"
	"strings"
)

// Unit is a unit of traffic.
type Unit struct {
	name string
	// bits is its size in bit/s.
	bits float64
}

const gigabit = 1e9

var (
	bitRate  = regexp.MustCompile(`(?i)^(?:([kmgt]?) ?(?:bps|b/s(?:ec)?|bits?(?:/s(?:ec)?|ps|persec(?:ond)?)?)|([kmgt])b?|(g)(?:e|be|ig|ige))$`)
	byteRate = regexp.MustCompile(`^[kKmMgGtT]?(?:B|B/[sS]|Bps|(?i:bytes?(?:/s)?))$`)
)

// ParseUnit understands Mbps, Gbit/s, MBITPERSEC, the G of 10G and their like.
func ParseUnit(s string) (Unit, bool) {
	s = strings.TrimSpace(s)
	match := bitRate.FindStringSubmatch(s)
	if match == nil || CountsBytes(s) {
		return Unit{}, false
	}
	i := strings.Index(" kmgt", strings.ToLower(match[1]+match[2]+match[3]))
	return Unit{[]string{"bit/s", "kbps", "Mbps", "Gbps", "Tbps"}[i], math.Pow10(3 * i)}, true
}

// CountsBytes reports whether a unit is one of bytes, such as MB/s.
func CountsBytes(s string) bool { return byteRate.MatchString(s) }

// InGbps converts a value in this unit.
func (u Unit) InGbps(value float64) float64 { return value * (u.bits / gigabit) }
