package formats

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// MaxYears is the most that a Forecast may have.
const MaxYears = 200

// Forecast says where the traffic of several years comes from.
type Forecast struct {
	// Years is their number. Zero means all periods of the input.
	Years int
	// Growth, if set, is the fraction by which the traffic grows each year. The first year has it as it is given.
	// Otherwise the years are the periods of the input, from Options.Period on.
	Growth *float64
}

// ReadYears is ReadInstance for several years. The instance and the notes are those of the first.
// It has the classes of all, and a rescaling of its traffic applies to every year alike.
func ReadYears(network *File, o Options, f Forecast) (*model.Instance, []model.Year, []string, error) {
	periods, err := f.periods(network, o)
	if err != nil {
		return nil, nil, nil, err
	}
	var first *reading
	var years []model.Year
	o.inTurn = f.Growth == nil
	for y, period := range periods {
		name := period
		o.Period = period
		if y > 0 {
			o.TotalGbps, o.DemandScale, o.firstScale = 0, f.scale(first, y), first.scale
		}
		if f.Growth != nil {
			name = strconv.Itoa(y + 1)
		}
		r, err := readAllFiles(network, o)
		if err != nil {
			return nil, nil, nil, err
		}
		if y == 0 {
			first = r
		}
		first.adoptClasses(r.Instance.Classes)
		years = append(years, model.Year{Name: name, LSPs: r.LSPs})
	}
	return first.Instance, years, first.Notes, nil
}

// scale returns the DemandScale of a later year, which is 0 for none.
func (f Forecast) scale(first *reading, y int) float64 {
	scale := first.scale
	if f.Growth != nil {
		scale *= math.Pow(1+*f.Growth, float64(y))
	}
	if scale == 1 && !first.rescales() {
		return 0
	}
	return scale
}

// periods returns the Options.Period of each year.
func (f Forecast) periods(network *File, o Options) (periods []string, err error) {
	defer publish(&err)
	switch {
	case f.Years < 0 || f.Years > MaxYears:
		return nil, fmt.Errorf("there may be from 1 to %d years, not %d", MaxYears, f.Years)
	case f.Growth != nil && !(*f.Growth > -1 && *f.Growth <= 1e3):
		return nil, fmt.Errorf("a growth of %v is not a fraction above -1, such as 0.4", *f.Growth)
	case f.Growth != nil && f.Years == 0:
		return nil, errors.New("growth needs a number of years; give --years")
	case f.Growth != nil:
		return slices.Repeat([]string{o.Period}, f.Years), nil
	}
	r, err := readAllFiles(network, o)
	if err != nil {
		return nil, err
	}
	periods, from := r.Periods.Offer(r.Periods.Offered)
	periods = periods[max(0, from):]
	switch {
	case len(periods) == 0:
		return nil, r.trafficAt.Errorf("the traffic has no years; give it a column for each, or give --growth and --years")
	case f.Years > len(periods):
		return nil, r.trafficAt.Errorf("%d years are asked for, but the traffic has only %s; --growth makes more", f.Years, text.List(periods, 12))
	}
	return periods[:cmp.Or(f.Years, min(len(periods), MaxYears))], nil
}
