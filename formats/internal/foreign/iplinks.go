package foreign

import (
	"cmp"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/raw"
)

// ipLink makes a lightpath of a capacity and a metric, which may be empty. It makes none of a capacity of 0.
func ipLink(at input.Place, capacity, metric string) ([]raw.Lightpath, error) {
	l := raw.Lightpath{At: at}
	var capacityErr, metricErr error
	l.Gbps, capacityErr = input.ParseNumber(at, "capacity", capacity)
	l.Metric, metricErr = input.ParseNumber(at, "metric", cmp.Or(metric, "1"))
	err := cmp.Or(capacityErr, metricErr)
	switch {
	case err != nil || l.Gbps == 0:
		return nil, err
	case l.Gbps < 0 || l.Metric <= 0:
		return nil, at.Errorf("the capacity is %v and the metric %v; both must be above 0", l.Gbps, l.Metric)
	case metric == "":
		l.Metric = 0
	}
	return []raw.Lightpath{l}, nil
}

// carry makes the last link an IP link too.
func carry(d *raw.Network, at input.Place, capacity, metric string) error {
	lightpaths, err := ipLink(at, capacity, metric)
	d.Carry(lightpaths...)
	return err
}
