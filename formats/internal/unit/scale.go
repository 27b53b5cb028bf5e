package unit

import (
	"cmp"
	"math"
	"regexp"
	"strings"
)

// Scale is what a title says of the numbers under it: each stands for Factor times its Unit.
type Scale struct {
	Unit Unit
	// Factor is 0 if none is stated.
	Factor float64
	// Unknown is a unit or a factor that was not understood, so that the numbers cannot be read. Doubtful is something that might be one.
	Unknown, Doubtful string
}

// Times returns the factor, or 1.
func (s Scale) Times() float64 { return cmp.Or(s.Factor, 1) }

// Under adds what a caption says to what the title below it says. The title's unit counts first.
func (s Scale) Under(caption Scale) Scale {
	if s.Unit.Size != 0 && caption.Unit.Size != 0 && s.Unit.Size != caption.Unit.Size {
		return s
	}
	if s.Unit.Size == 0 {
		s.Unit, s.Unknown, s.Doubtful = caption.Unit, cmp.Or(s.Unknown, caption.Unknown), cmp.Or(s.Doubtful, caption.Doubtful)
	}
	s.Factor = cmp.Or(s.Factor, caption.Factor)
	return s
}

// OfTitle reads the title of a column of this dimension, such as "traffic (x10 Gbps)", "number of 100G" or "price, k$".
func (d Dimension) OfTitle(title string) Scale {
	return (&reading{dimension: d, tokens: tokenise(title)}).scale()
}

// squareSize matches the 12x12 of a matrix.
var squareSize = regexp.MustCompile(`(?i)\b\d+ ?[x\x{d7}] ?\d+\b`)

// OfCaption reads a line above a table. That may speak of anything, so only plain statements count, as in "in units of 10 Gbps".
func (d Dimension) OfCaption(line string) Scale {
	return (&reading{dimension: d, tokens: tokenise(squareSize.ReplaceAllString(line, "")), caption: true}).scale()
}

// The words that the reading of a title turns on.
const (
	// foreignUnits are those of no dimension here.
	foreignUnits = "erl erlang erlangs pps kpps mpps fps packets pkts gbd gbaud baud nm db dbm hops percent % stm oc sts vc odu otu " +
		"furlong furlongs league leagues nautical lakh crore"
	longTimes = "min minute h hr hour day week month year"
	// shortRemarks are the words of up to four letters that stand in brackets without being units.
	shortRemarks = "a b z n e x to in out up down tx rx fwd rev back both each one two way dir per of at on for and or the all no not if " +
		"avg mean max min peak busy hour bh sum net est ca real true plan new old now base low mid high list unit cir pir eir ip mpls data " +
		"air road duct gis otdr span link path line geo calc site node dd wgs rtt e2e sla opt from src dst incl excl only yes " +
		"jan feb mar apr may jun jul aug sep oct nov dec"
	// amountWords say that a column holds amounts, and not counts of the rate in its title.
	amountWords = "traffic bandwidth bw rate capacity load volume throughput length distance reach"
	// circuitWords are what a caption counts if it begins with their rate.
	circuitWords = "circuits waves wavelengths lambdas channels ports services"
	// scenarioWords make a factor the name of a case whose numbers are multiplied already.
	scenarioWords = "growth scenario case forecast"
)

var magnitudes = spellings(map[float64]string{10: "tens", 100: "hundreds", 1e3: "thousand thousands tsd", 1e6: "million millions mio", 1e9: "billion billions"})

// reading is that of one title or caption.
type reading struct {
	dimension Dimension
	tokens    []token
	caption   bool

	// plain is a unit that stands alone, and factor a factor that does.
	plain  Unit
	factor float64
	// multiple is a number with a unit, such as 100G. stated is set if words such as "number of" say that the column counts them.
	multiple        Scale
	stated          bool
	unknownUnit     string
	unknownFactor   string
	doubtfulNumber  string
	doubtfulRemark  string
	plainInBrackets bool
}

func (r *reading) at(i int) token {
	if i < 0 || i >= len(r.tokens) {
		return token{}
	}
	return r.tokens[i]
}

func (r *reading) has(words string) bool {
	for _, t := range r.tokens {
		if t.is(words) {
			return true
		}
	}
	return false
}

func (r *reading) scale() Scale {
	for i := 0; i < len(r.tokens); i++ {
		if r.tokens[i].number > 0 {
			i = r.readNumber(i)
		} else {
			r.readWord(i)
		}
	}
	s := Scale{Unit: r.plain, Factor: r.factor, Unknown: r.unknownFactor, Doubtful: r.doubtfulNumber}
	switch {
	case r.multiple.Factor == 0:
	case r.stated || (r.plain.Size == 0 && !r.caption && !r.has(amountWords)):
		s.Unit, s.Factor = r.multiple.Unit, r.multiple.Factor*s.Times()
	case r.plain.Size == 0 && !r.caption:
		s.Unknown = r.multiple.Doubtful
	case r.plain.Size == 0 && r.dimension == BitRate && strings.ContainsAny(r.multiple.Doubtful, "st"): // a whole unit, and no mere G
		s.Unit, s.Doubtful = r.multiple.Unit, r.multiple.Doubtful // as in "the 100 Gbps backbone"
	case r.dimension == BitRate || !r.caption:
		s.Doubtful = r.multiple.Doubtful
	}
	if s.Unit.Size == 0 {
		s.Unknown, s.Doubtful = cmp.Or(s.Unknown, r.unknownUnit), cmp.Or(s.Doubtful, r.doubtfulRemark)
	}
	return s
}

// readNumber takes the number at a place, and returns the place of the last token that goes with it.
func (r *reading) readNumber(i int) int {
	n, before := r.tokens[i], r.at(i-1)
	multiplies := before.is("x times") || r.at(i+1).is("x") || (r.at(i+1).is("s") && r.dimension != Delay) || strings.HasPrefix(n.text, "000") ||
		(before.is("of") && r.at(i-2).is("unit units multiple multiples steps")) || (before.is(": =") && r.at(i-2).is("unit units factor scale"))
	leads := before.is("( [ in #") || (before.is("of") && r.at(i-2).is("number no nb num # count qty quantity slots channels"))
	last := i
	for r.at(last+1).is("x of") || (r.at(last+1).is("s") && r.dimension != Delay) {
		last++
	}
	next := r.at(last + 1)
	u, isUnit := r.dimension.Parse(next.text)
	round := n.number >= 10 && n.number == math.Pow10(int(math.Round(math.Log10(n.number))))
	switch {
	case before.is("/ per") && !r.caption:
		r.unknownFactor = before.text + " " + n.text
	case n.is("2 3 4 5 6") && next.text == "G" && !multiplies: // a generation of mobile networks
		r.doubtfulNumber = n.text + next.text
		return last + 1
	case isUnit && !next.is("in"):
		r.multiple, r.stated = Scale{Unit: u, Factor: n.number, Doubtful: n.text + " " + next.text}, multiplies || leads
		r.stated = r.stated || (i == 0 && r.at(last+2).is(circuitWords))
		return last + 1
	case Known(next.text) && !next.is("in") && !multiplies: // as in "reach at 400G"
		return last + 1
	case multiplies && !r.has(scenarioWords), leads && round && !next.is("%") && !r.caption:
		r.factor = cmp.Or(r.factor, 1) * n.number
	case r.caption && !multiplies:
	case round && !next.is("%") && !multiplies:
		r.unknownFactor = n.text
	default:
		r.doubtfulNumber = n.text
	}
	if next.is("%") {
		return last + 1
	}
	return last
}

func (r *reading) readWord(i int) {
	t := r.tokens[i]
	// A letter or two is a unit only where one is expected.
	expected := t.bracketed || r.at(i-1).is("in of : =")
	head, rest, _ := strings.Cut(t.text, "/")
	u, isUnit := r.dimension.Parse(t.text)
	if !isUnit && r.dimension == Money {
		u, isUnit = Money.Parse(head)
	}
	switch {
	case magnitudes[strings.ToLower(t.text)] > 0 && (!r.caption || expected):
		r.factor = cmp.Or(r.factor, 1) * magnitudes[strings.ToLower(t.text)]
	case r.dimension == Money:
		r.readMoney(t, u, isUnit && (expected || len(t.text) > 1 || u.Currency != "" || i == len(r.tokens)-1))
	case isUnit && r.meant(t, expected):
		r.takeUnit(t, u)
		if r.at(i+1).is("per") && r.at(i+2).is(longTimes) && r.dimension == BitRate && !strings.HasSuffix(t.text, "s") {
			r.unknownFactor = t.text + " per " + r.at(i+2).text
		}
	case r.caption && !expected && (len(t.text) < 3 || !countsBytes(t.text)):
	case r.foreign(token{text: head}, expected) || (rest != "" && (token{text: rest}).is(longTimes+" s sec")):
		r.unknownUnit = t.text
		if countsBytes(head) {
			r.unknownUnit = head
		}
	case r.caption || !t.bracketed || t.is(shortRemarks+" ( [ # : = /"):
	case len(t.text) <= 4 && r.at(i-1).is("( [ in") && r.at(i+1).is(") ]"):
		r.unknownUnit = t.text
	default:
		r.doubtfulRemark = t.text
	}
}

// meant reports whether a word that could be a unit of the dimension is one.
func (r *reading) meant(t token, expected bool) bool {
	switch {
	case t.is("in"):
		return false
	case r.dimension == BitRate && t.is("bit bits ge gig"):
		return expected && !r.caption
	case r.dimension == BitRate && len(t.text) == 1:
		return expected && strings.ContainsAny(t.text, "kMGT")
	case len(t.text) <= 2 && !t.is("km"):
		return expected || (!r.caption && !t.is("s us"))
	}
	return true
}

// foreign reports whether a word is a unit, but not of the dimension.
func (r *reading) foreign(t token, expected bool) bool {
	switch {
	case t.is(foreignUnits):
		return true
	case r.dimension == BitRate && countsBytes(t.text):
		return len(t.text) > 1
	case r.caption, t.is("in s us slots"), r.dimension == Count:
		return false
	}
	return Known(t.text) && (expected || len(t.text) > 1)
}

// takeUnit prefers one in brackets, which a row of units adds to a title such as reach_km.
func (r *reading) takeUnit(t token, u Unit) {
	if t.is("slots") { // it names the column as often as its unit
		r.doubtfulRemark = ""
		return
	}
	if t.bracketed || !r.plainInBrackets {
		r.plain, r.plainInBrackets = u, t.bracketed
	}
}

// readMoney joins a currency and a magnitude that stand apart. A price per km and slot is understood, but no other per length or width.
func (r *reading) readMoney(t token, u Unit, isUnit bool) {
	for part := range strings.SplitSeq(t.text, "/") {
		length, _ := Length.Parse(part)
		width, _ := Spectrum.Parse(part)
		rate, _ := BitRate.Parse(part)
		if len(part) > 1 && !strings.EqualFold(part, "in") && (cmp.Or(length.Size, width.Size, 1) != 1 || rate.Size != 0) {
			r.unknownFactor = t.text
		}
	}
	switch {
	case isUnit:
		r.plain = Unit{Name: strings.TrimSpace(r.plain.Name + " " + u.Name), Size: cmp.Or(r.plain.Size, 1) * u.Size, Currency: cmp.Or(u.Currency, r.plain.Currency)}
	case t.bracketed && !t.is(shortRemarks+" ( [ # : = / km slot"):
		r.doubtfulRemark = t.text
	}
}
