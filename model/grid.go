package model

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// The flexible grid of ITU-T G.694.1. Widths are whole slots, and centres lie half a slot apart.
const (
	SlotGHz   = 12.5
	AnchorTHz = 193.1
	// DefaultFirstTHz is where the C band begins.
	DefaultFirstTHz = 191.3
	// Fibres carry the frequencies from MinTHz to MaxTHz.
	MinTHz = 150
	MaxTHz = 250
)

// Frequency is the place of a channel on that grid.
type Frequency struct {
	// N counts the half slots from AnchorTHz to its centre, and M the slots of its width.
	N, M int
}

// CentreTHz returns its centre.
func (f Frequency) CentreTHz() float64 { return (AnchorTHz*1000 + float64(f.N)*SlotGHz/2) / 1000 }

// WidthGHz returns its width.
func (f Frequency) WidthGHz() float64 { return float64(f.M) * SlotGHz }

// LowestTHz returns the lower edge of slot 0.
func (o *Optics) LowestTHz() float64 {
	if o == nil {
		return DefaultFirstTHz
	}
	return cmp.Or(o.FirstTHz, DefaultFirstTHz)
}

// Frequency returns that of some slots, of which one is the lowest.
func (o *Optics) Frequency(slot, slots int) Frequency {
	return Frequency{N: int(math.Round(halfSlotsTo(o.LowestTHz()))) + 2*slot + slots, M: slots}
}

func halfSlotsTo(thz float64) float64 { return (thz - AnchorTHz) * 1000 / (SlotGHz / 2) }

func (o *Optics) checkGrid() error {
	first := o.LowestTHz()
	err := checkLimits("optics.", limit{"first_thz", first, MinTHz, MaxTHz})
	steps := halfSlotsTo(first)
	if err == nil && math.Abs(steps-math.Round(steps)) > 1e-6 {
		nearest := Frequency{N: int(math.Round(steps))}.CentreTHz()
		return fault("optics.first_thz", "is %v, which is off the grid of 6.25 GHz; the nearest is %v", first, nearest)
	}
	return err
}

// SlotRanges lists first and last slots, both included.
type SlotRanges [][2]int

// Tidy returns the same slots in rising order, as ranges that neither overlap nor touch. A nil list has none.
func (r *SlotRanges) Tidy() (ranges SlotRanges) {
	if r == nil {
		return nil
	}
	for _, next := range slices.SortedFunc(slices.Values(*r), func(x, y [2]int) int { return cmp.Compare(x[0], y[0]) }) {
		last := len(ranges) - 1
		if last >= 0 && next[0]-1 <= ranges[last][1] {
			ranges[last][1] = max(ranges[last][1], next[1])
		} else {
			ranges = append(ranges, next)
		}
	}
	return ranges
}

// Check returns an *InstanceError, for a field of that name, if a range is faulty.
func (r *SlotRanges) Check(field string) error {
	if r == nil {
		return nil
	}
	for i, slots := range *r {
		if slots[0] < 0 || slots[1] < slots[0] {
			return fault(item(field, i, ""), "is %d to %d; slots count from 0, and the lower comes first", slots[0], slots[1])
		}
	}
	return nil
}

// OpenSlots counts those of the band that channels may use on a link. A gap that is too narrow for every rate does not count.
func (o *Optics) OpenSlots(link Link) (count int) {
	if o == nil {
		return 0
	}
	narrowest, from := MaxSlots, 0
	for _, r := range o.Rates {
		narrowest = min(narrowest, r.Slots)
	}
	for _, reserved := range append(link.Reserved.Tidy(), [2]int{o.Slots, o.Slots}) {
		gap := min(reserved[0], o.Slots) - from
		if gap >= narrowest {
			count += gap
		}
		from = min(reserved[1], o.Slots) + 1
	}
	return count
}

// checkSlots refuses a channel that leaves the band, or that takes a slot which is reserved on one of its links.
func (n *network) checkSlots(c Channel, width int, links []int) error {
	if c.Slot < 0 || c.Slot > n.Optics.Slots-width {
		return fmt.Errorf("has a channel to %s that leaves the band of %d slots: it takes %d from slot %d", c.To, n.Optics.Slots, width, c.Slot)
	}
	for _, e := range links {
		if n.Links[e].Reserved == nil {
			continue
		}
		for _, reserved := range *n.Links[e].Reserved {
			if reserved[0] < c.Slot+width && c.Slot <= reserved[1] {
				return fmt.Errorf("has a channel to %s in slot %d, which is reserved on link %s", c.To, max(c.Slot, reserved[0]), n.Links[e].Name())
			}
		}
	}
	return nil
}
