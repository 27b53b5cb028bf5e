package model

import (
	"fmt"
	"math"
	"slices"
)

// MaxDB limits the size of every figure in dB.
const MaxDB = 200

// Stretch is what adds up along a channel: its length, and its noise as a fraction of the signal.
type Stretch struct{ Km, Noise float64 }

// Plus returns one stretch after another.
func (s Stretch) Plus(next Stretch) Stretch { return Stretch{s.Km + next.Km, s.Noise + next.Noise} }

// Max returns the greater length and the greater noise of two.
func (s Stretch) Max(other Stretch) Stretch {
	return Stretch{max(s.Km, other.Km), max(s.Noise, other.Noise)}
}

// Within reports whether it is no longer and no noisier than a reach.
func (s Stretch) Within(reach Stretch) bool { return s.Km <= reach.Km && s.Noise <= reach.Noise }

// Stretch returns the link's.
func (l Link) Stretch() Stretch { return Stretch{l.Km, noiseAt(l.GSNRdB)} }

// noiseAt returns that of a GSNR, of which 0 stands for none.
func noiseAt(gsnrDB float64) float64 {
	if gsnrDB == 0 {
		return 0
	}
	return math.Pow(10, -gsnrDB/10)
}

// These are forgiven, for the rounding of sums.
const (
	slackKm = 1e-6
	slackDB = 1e-6
)

// Reaches reports whether a channel may be so long. It forgives a millimetre. Optics.Reach also covers signal quality.
func (r Rate) Reaches(km float64) bool { return km <= r.longest() }

func (r Rate) longest() float64 {
	if r.ReachKm == 0 && r.MinGSNRdB != 0 {
		return math.Inf(1)
	}
	return r.ReachKm + slackKm
}

// NeededDB returns the least GSNR that a channel may have, if its rate has a MinGSNRdB.
func (o *Optics) NeededDB(r Rate) float64 {
	if o == nil {
		return r.MinGSNRdB + r.PenaltyDB
	}
	return r.MinGSNRdB + r.PenaltyDB + o.MarginDB
}

// Reach returns the most that the links of one channel may add up to. What the rate does not limit is +Inf.
func (o *Optics) Reach(r Rate) Stretch {
	reach := Stretch{r.longest(), math.Inf(1)}
	if o != nil && r.MinGSNRdB != 0 {
		reach.Noise = math.Pow(10, -(o.NeededDB(r)-slackDB)/10) - noiseAt(o.AddDropGSNRdB)
	}
	return reach
}

// Stretched returns a rate whose limits are eased just enough for a channel to have a stretch.
func (o *Optics) Stretched(r Rate, s Stretch) Rate {
	if o != nil && s.Noise > max(0, o.Reach(r).Noise) {
		r.MinGSNRdB = max(0, math.Floor((o.GSNRdB(s)-r.PenaltyDB-o.MarginDB)*1000)/1000)
	}
	switch {
	case r.ReachKm != 0:
		r.ReachKm = min(MaxReachKm, max(r.ReachKm, s.Km))
	case r.MinGSNRdB == 0:
		r.ReachKm = MaxReachKm
	}
	return r
}

// GSNRdB returns that of a channel whose links add up to a stretch.
func (o *Optics) GSNRdB(s Stretch) float64 {
	if o != nil {
		s.Noise += noiseAt(o.AddDropGSNRdB)
	}
	return -10 * math.Log10(s.Noise)
}

// BySignal reports whether some rate needs a signal quality.
func (o *Optics) BySignal() bool {
	return o != nil && slices.ContainsFunc(o.Rates, func(r Rate) bool { return r.MinGSNRdB != 0 })
}

// InReach reports whether some rate that is sold can cross a link. Without optics every link is in reach.
func (in *Instance) InReach(link Link) bool {
	if in == nil || in.Optics == nil {
		return true
	}
	s := link.Stretch()
	return slices.ContainsFunc(in.Optics.Rates, func(r Rate) bool { return !r.Legacy && s.Within(in.Optics.Reach(r)) })
}

func (n *network) stretch(links []int) (total Stretch) {
	for _, e := range links {
		total = total.Plus(n.Links[e].Stretch())
	}
	return total
}

// checkReach refuses a channel that is too long or too noisy for its rate.
func (o *Optics) checkReach(r Rate, s Stretch, to string) error {
	switch {
	case !r.Reaches(s.Km):
		return fmt.Errorf("has a channel of %v km to %s, beyond the %v km that rate %s reaches", tidy(s.Km), to, r.ReachKm, r.ID)
	case !s.Within(o.Reach(r)):
		return fmt.Errorf("has a channel to %s with a GSNR of %.3f dB, below the %v dB that rate %s needs with the margin", to, o.GSNRdB(s), tidy(o.NeededDB(r)), r.ID)
	}
	return nil
}

// limit is the range of a field.
type limit struct {
	field              string
	value, least, most float64
}

// checkLimits returns a fault for the first field that is out of its range.
func checkLimits(prefix string, limits ...limit) error {
	for _, l := range limits {
		if !(l.value >= l.least && l.value <= l.most) {
			return fault(prefix+l.field, "is %v; it must be from %v to %v", l.value, l.least, l.most)
		}
	}
	return nil
}
