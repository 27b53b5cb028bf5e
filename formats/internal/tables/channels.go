package tables

import (
	"cmp"
	"regexp"
	"strconv"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/formats/internal/sheet"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// slotRange matches a first slot, with perhaps the last after it.
var slotRange = regexp.MustCompile(`^(\d{1,7})(?:\.0+)?(?: ?(?:-|\x{2013}|\.\.|to) ?(\d{1,7}))?$`)

// readChannels gives the lightpaths of a row their regenerators and their slots. It lists one for each channel of each in turn, or none.
func (l *lightpathList) readChannels(row sheet.Row, lightpaths []raw.Lightpath) error {
	stops, stopsErr := l.readNodes(row, l.regenerators)
	cell, err := l.Text(row, l.slots)
	slots := splitList(cell, ";,|")
	if cmp.Or(stopsErr, err) != nil || len(stops)+len(slots) == 0 {
		return cmp.Or(stopsErr, err)
	}
	end, route := lightpaths[0].B, lightpaths[0].Route
	if len(route) > 0 {
		end = route[len(route)-1]
	}
	stops = append(stops, end)
	if len(slots) > 0 && len(slots) != len(stops)*len(lightpaths) {
		return l.Errorf(row, l.slots, "lists %s for %s; give the first slot of each, and any regenerators in a column of that title",
			text.Count(len(slots), "slot"), text.Count(len(stops)*len(lightpaths), "channel"))
	}
	for k := range lightpaths {
		for i, to := range stops {
			channel := model.LitChannel{To: to}
			if len(slots) > 0 {
				channel.Slot, lightpaths[k].Width, err = l.parseSlots(row, slots[k*len(stops)+i])
			}
			if err != nil {
				return err
			}
			lightpaths[k].Channels = append(lightpaths[k].Channels, channel)
		}
	}
	return nil
}

// parseSlots returns a width of 0 if only the first is given.
func (l *lightpathList) parseSlots(row sheet.Row, slots string) (first *int, width int, err error) {
	match := slotRange.FindStringSubmatch(slots)
	if match != nil {
		low, _ := strconv.Atoi(match[1]) // the pattern has only digits
		high, _ := strconv.Atoi(match[2])
		switch {
		case match[2] == "":
			return &low, 0, nil
		case high >= low:
			return &low, high - low + 1, nil
		}
	}
	return nil, 0, l.Errorf(row, l.slots, "%s is neither a first slot, such as 8, nor a range, such as 8-15", input.Quote(slots))
}
