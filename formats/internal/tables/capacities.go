package tables

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/formats/internal/sheet"
	"github.com/otnplan/otnplan/formats/internal/unit"
)

// mostLightpaths limits those of one file of tables.
const mostLightpaths = 1_000_000

// capacities reads the columns that say how many lightpaths a row stands for, with their rate and their metric.
type capacities struct {
	*sheet.Table
	// The columns, any of which may be None.
	rate, gbps, count, metric int
	amounts, counts, metrics  *sheet.Measure
}

func newCapacities(t *sheet.Table) capacities {
	c := capacities{Table: t}
	t.Claim(input.LineRate, input.Gbps, input.Count, input.Metric)
	c.count = t.Find(input.Count, func(column int, title input.Title) bool {
		counts := countTitle.MatchString(strings.Join(title.Words, " ")) || title.Key == "lightpaths" || title.Key == "members"
		return counts && t.HasNumbers(column)
	})
	c.metric = t.Find(input.Metric, func(_ int, title input.Title) bool {
		return title.HasWord("metric", "weight", "ospf", "isis", "igp") && !title.HasWord("area", "level", "te")
	})
	c.rate = t.Find(input.LineRate, func(_ int, title input.Title) bool {
		return title.Rate == "" && slices.Contains([]string{"rate", "linerate", "rateid", "transponder", "mode"}, title.Key)
	})
	c.gbps = t.Find(input.Gbps, func(_ int, title input.Title) bool {
		isLoad := title.HasWord("load", "working", "reserved", "traffic", "demand", "used", "free", "peak", "utilisation", "utilization")
		return !isLoad && (title.Rate != "" || title.HasWord("capacity", "bandwidth", "speed", "bitrate", "bw"))
	})
	c.amounts, c.counts, c.metrics = t.Measure(unit.BitRate, c.gbps), t.Measure(unit.Count, c.count), t.Measure(unit.Count, c.metric)
	return c
}

// read returns as many lightpaths as a row counts, without their ends.
func (c capacities) read(row sheet.Row) ([]raw.Lightpath, error) {
	l := raw.Lightpath{At: c.At(row)}
	rate, rateErr := c.Text(row, c.rate)
	capacity, capacityErr := c.amounts.Read(row, c.gbps)
	count, countErr := c.counts.Read(row, c.count)
	metric, metricErr := c.metrics.Read(row, c.metric)
	err := cmp.Or(rateErr, capacityErr, countErr, metricErr)
	if count.Blank {
		count.Value = 1
	}
	switch {
	case err != nil:
		return nil, err
	case count.Value < 0 || count.Value > mostLightpaths || count.Value != math.Trunc(count.Value):
		return nil, c.Errorf(row, c.count, "is %s, where a count such as 1 is expected", input.Quote(row.Peek(c.count)))
	case !capacity.Blank && capacity.Value <= 0:
		return nil, c.Errorf(row, c.gbps, "is %s; a capacity must be above 0", input.Quote(row.Peek(c.gbps)))
	case !metric.Blank && metric.Value <= 0:
		return nil, c.Errorf(row, c.metric, "is %s; a metric must be above 0", input.Quote(row.Peek(c.metric)))
	}
	if !input.IsBlank(rate) {
		l.Rate = rate
	}
	l.Gbps, l.Metric = tidy(inGbps(capacity)), metric.Value
	copies := 1
	if countTimes.MatchString(row.Peek(c.gbps)) { // as in 4x100G
		copies, _ = strconv.Atoi(countTimes.FindStringSubmatch(row.Peek(c.gbps))[1]) // the pattern has only digits
		l.Gbps = tidy(l.Gbps / float64(copies))
	}
	return slices.Repeat([]raw.Lightpath{l}, min(copies*int(count.Value), mostLightpaths+1)), nil
}

var countTimes = regexp.MustCompile(`^([1-9]\d{0,2}) ?[x\x{d7}*] ?\d`)
