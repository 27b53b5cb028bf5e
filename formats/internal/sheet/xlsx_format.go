package sheet

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/unit"
)

// numberFormat is what a cell's style adds to the meaning of its number.
type numberFormat struct {
	isDate bool
	// unit is the one that the format shows after the number, as `0 "Mbps"` does.
	unit string
}

type styles struct {
	Formats []struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	} `xml:"numFmts>numFmt"`
	Cells []struct {
		Format int `xml:"numFmtId,attr"`
	} `xml:"cellXfs>xf"`
}

func (w *workbook) readStyles(part string) error {
	var list styles
	if err := unmarshal(w, part, &list); err != nil {
		return err
	}
	custom := map[int]numberFormat{}
	for _, f := range list.Formats {
		custom[f.ID] = parseFormat(f.Code)
	}
	for _, cell := range list.Cells {
		f, isCustom := custom[cell.Format]
		if !isCustom {
			f.isDate = isBuiltInDate(cell.Format)
		}
		w.formats = append(w.formats, f)
	}
	return nil
}

// isBuiltInDate knows the date and time formats of ECMA-376, with the East Asian and Thai ones.
func isBuiltInDate(id int) bool {
	return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58) || (id >= 71 && id <= 81)
}

var (
	// literals are the parts of a format that stand for themselves, and colours and conditions.
	literals = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]|(?i:general)`)
	// scaled matches a format that divides by a thousand, so that its unit is not the stored number's.
	scaled = regexp.MustCompile(`[0#],+($|[^0#,])`)
)

func parseFormat(code string) numberFormat {
	code, _, _ = strings.Cut(code, ";")
	bare := literals.ReplaceAllString(code, "")
	f := numberFormat{isDate: strings.ContainsAny(strings.ToLower(bare), "dmyhs")}
	shown := strings.Trim(strings.NewReplacer(`"`, "", `\`, "", "General", "").Replace(code), "#0.,? ")
	isUnit := input.NewTitle(shown).Rate == shown || unit.Known(shown)
	if isUnit && !scaled.MatchString(bare) {
		f.unit = shown
	}
	return f
}

func (w *workbook) format(style string) numberFormat {
	index, err := strconv.Atoi(style)
	if err != nil || index < 0 || index >= len(w.formats) {
		return numberFormat{}
	}
	return w.formats[index]
}

// show returns a stored number as the format means it.
func (f numberFormat) show(number string) (string, kind) {
	if !f.isDate {
		return number + " " + f.unit, plain
	}
	days, _ := strconv.ParseFloat(number, 64) // what is no number is shown as day 0
	day, err := excelize.ExcelDateToTime(days, false)
	if err != nil {
		return number, date
	}
	switch {
	case days < 1:
		return day.Format(time.TimeOnly), date
	case days != math.Trunc(days):
		return day.Round(time.Second).Format(time.DateTime), date
	}
	return day.Format(time.DateOnly), date
}
