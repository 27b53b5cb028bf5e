package tables

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/sheet"
	"github.com/otnplan/otnplan/formats/internal/unit"
	"github.com/otnplan/otnplan/model"
)

// signals reads the columns of a link list that give its signal quality, or what that is estimated from.
type signals struct {
	table   *sheet.Table
	measure *sheet.Measure
	// The columns, which may be None.
	gsnr, loss, spans int
}

func isGSNR(title input.Title) bool {
	return title.HasWord("gsnr", "gosnr", "gsnrdb") && !title.HasWord("linear", "margin")
}

func isLoss(title input.Title) bool {
	return title.HasWord("loss", "attenuation", "att", "lossdb") && !title.HasWord("connector", "splice", "packet", "return", "max", "budget")
}

// newSignals leaves losses and spans unused unless some rate needs a signal quality.
func newSignals(t *sheet.Table, bySignal bool) signals {
	numbers := func(test func(input.Title) bool, wanted bool) func(int, input.Title) bool {
		return func(column int, title input.Title) bool { return wanted && test(title) && t.HasNumbers(column) }
	}
	countsSpans := keyed([]string{"spans", "nspans", "numspans", "spancount", "numberofspans", "noofspans"})
	s := signals{
		table: t, gsnr: t.Find(input.GSNR, numbers(isGSNR, true)),
		loss: t.Find(input.Loss, numbers(isLoss, bySignal)), spans: t.Find(input.Spans, numbers(countsSpans, bySignal)),
	}
	s.measure = t.MeasureCells(unit.Ratio, s.gsnr, s.loss, s.spans)
	return s
}

// read gives a link, which has its length, the figures in its row.
func (s signals) read(row sheet.Row, link *model.Link) error {
	const mostSpans = 1000
	gsnr, gsnrErr := s.measure.Read(row, s.gsnr)
	spans, spansErr := s.measure.Read(row, s.spans)
	dbPerKm, lossErr := s.attenuation(row, link.Km)
	err := cmp.Or(gsnrErr, spansErr, lossErr)
	switch {
	case err != nil:
		return err
	case math.Abs(gsnr.Value) > model.MaxDB:
		return s.table.Errorf(row, s.gsnr, "is %v, where a GSNR in dB is expected", gsnr.Value)
	case spans.Value < 0 || spans.Value > mostSpans || spans.Value != math.Trunc(spans.Value):
		return s.table.Errorf(row, s.spans, "is %v, where a whole number of up to %d spans is expected", spans.Value, mostSpans)
	}
	link.GSNRdB = gsnr.Value
	if dbPerKm > 0 || spans.Value > 1 {
		link.Plant = &model.Plant{Forward: slices.Repeat([]model.Part{{Kind: model.Fibre, DBPerKm: dbPerKm}}, max(1, int(spans.Value)))}
	}
	return nil
}

// attenuation returns that of a link in dB/km, or 0. A loss is that of the whole link, unless it is said to be per length, or has no unit and is small.
func (s signals) attenuation(row sheet.Row, km float64) (float64, error) {
	const usual, most = 1, 100 // dB/km
	loss, err := s.measure.Read(row, s.loss)
	if err != nil || loss.Value == 0 {
		return 0, err
	}
	title, perKm := s.table.Titles[s.loss], loss.Value
	switch {
	case title.HasWord("mi", "mile"):
		perKm /= unit.Mile
	case title.HasWord("m", "metre", "meter"):
		perKm *= 1000
	case title.HasWord("km", "lineic", "coef", "coefficient") || strings.Contains(loss.Unit.Name, "/"):
	case loss.Value < usual && loss.Unit.Size == 0 && !title.HasWord("db", "total"):
	case title.HasWord("span") && s.spans != sheet.None:
		return 0, s.table.Errorf(row, s.loss, "could be the loss of one span or of all; give that of the whole link, or dB/km, and title it so")
	case km == 0:
		return 0, s.table.Errorf(row, s.loss, "is the loss of a link without a length; give its km")
	default:
		perKm /= km
	}
	if !(perKm > 0 && perKm <= most) {
		return 0, s.table.Errorf(row, s.loss, "comes to %.4g dB/km; it must be above 0 and at most %d", perKm, most)
	}
	return tidy(perKm), nil
}
