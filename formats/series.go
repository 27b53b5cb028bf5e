package formats

import (
	"strconv"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/raw"
)

// MaxSeriesBytes limits the files of a Series together.
const MaxSeriesBytes = input.MaxFileBytes

// readSeries reads each file as a sample. A note that an earlier file had too is given once.
func (r *reading) readSeries(files []*File) error {
	const mostNotes = 20
	size := 0
	for _, f := range files {
		size += len(f.Data)
		if size > MaxSeriesBytes {
			return input.Place{File: f.Name}.Errorf("with this file the series is larger than the limit of %d MiB", MaxSeriesBytes>>20)
		}
	}
	var all raw.Traffic
	said := map[string]bool{}
	for i, f := range files {
		sample, notes, err := r.readSample(f)
		if err != nil {
			return err
		}
		all.AddSample(strconv.Itoa(i), sample)
		if len(all.Demands) > input.MaxValues/4 {
			return input.Place{File: f.Name}.Errorf("with this file the series holds more than the limit of %d demands", input.MaxValues/4)
		}
		for _, note := range notes {
			gist := strings.Join(strings.FieldsFunc(strings.ReplaceAll(note, f.Name, ""), func(c rune) bool { return c >= '0' && c <= '9' }), "")
			if !said[gist] && len(said) < mostNotes {
				said[gist], r.Notes = true, append(r.Notes, note)
			}
		}
	}
	return r.takeTraffic(all)
}

// readSample returns the traffic of one file with the notes on it, and keeps nothing of its tables.
func (r *reading) readSample(f *File) (sample raw.Traffic, notes input.Notes, err error) {
	earlierNotes, earlierBooks := r.Notes, r.books
	r.Notes, r.books = nil, nil
	src, err := r.readSource(f)
	if err == nil {
		sample, err = r.trafficOf(f, src)
	}
	if err == nil && len(sample.Demands) == 0 {
		r.Addf("%s holds no traffic, and counts as a sample of none", f.Name)
	}
	r.reportBooks()
	notes = r.Notes
	r.Notes, r.books = earlierNotes, earlierBooks
	return sample, notes, err
}
