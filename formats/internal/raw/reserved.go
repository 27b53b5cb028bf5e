package raw

import (
	"math"

	"github.com/otnplan/otnplan/model"
)

// SlotsBetween returns all that a range of frequencies touches, in a band that begins at firstTHz. It reports false if the range ends below the band.
func SlotsBetween(lowTHz, highTHz, firstTHz float64) (slots [2]int, inBand bool) {
	const slack = 1e-4 // of a slot
	position := func(thz float64) float64 { return (thz - firstTHz) * 1000 / model.SlotGHz }
	slots = [2]int{max(0, int(math.Floor(position(lowTHz)+slack))), int(math.Ceil(position(highTHz)-slack)) - 1}
	return slots, slots[1] >= slots[0]
}

// Reserve adds some slots to those of a link.
func Reserve(link *model.Link, ranges model.SlotRanges) {
	if len(ranges) > 0 {
		*link = withWorseOptics(*link, model.Link{Reserved: new(ranges.Tidy())})
	}
}
