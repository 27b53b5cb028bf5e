package formats

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"strings"

	"github.com/otnplan/otnplan/model"
)

// Options tell how a file's traffic becomes LSPs. The zero value takes the file as it is.
type Options struct {
	// CapacityGbps replaces the lightpath capacity C.
	CapacityGbps float64
	// LSPGbps is the size above which a flow is split. Zero means C.
	LSPGbps float64
	// TotalGbps rescales the traffic to this total; DemandScale multiplies it. At most one may be set.
	TotalGbps, DemandScale float64
}

// reshapes reports whether the LSPs of an instance file are to be changed.
func (o *Options) reshapes() bool { return o.LSPGbps > 0 || o.TotalGbps > 0 || o.DemandScale > 0 }

func (o *Options) check() error {
	for _, x := range []float64{o.CapacityGbps, o.LSPGbps, o.TotalGbps, o.DemandScale} {
		if !(x >= 0) || math.IsInf(x, 0) {
			return fmt.Errorf("a capacity, size, total or scale of %v is not a finite number above 0", x)
		}
	}
	if o.TotalGbps > 0 && o.DemandScale > 0 {
		return errors.New("give a total for the traffic or a scale, not both")
	}
	return nil
}

// ReadInstance reads a network in any known format, recognised by its content.
// The notes tell what was merged, dropped, renamed or rescaled. A fault in a
// file is an *Error.
func ReadInstance(network *File, o Options) (in *model.Instance, remarks []string, err error) {
	if err := o.check(); err != nil {
		return nil, nil, err
	}
	var notes notes
	src, err := readSource(network, &o, &notes)
	if err != nil {
		return nil, nil, err
	}
	in, at := src.native, place{file: network.Name}
	if in == nil {
		in = src.instance()
		in.CapacityGbps = o.CapacityGbps
		in = in.WithDefaults()
		if in.LSPs, err = src.traffic.flows(src.names, &o, &notes); err != nil {
			return nil, nil, err
		}
		src.names.report(&notes)
	}
	in.Name = cmp.Or(in.Name, strings.TrimSuffix(filepath.Base(network.Name), filepath.Ext(network.Name)))
	if err := shape(in, &o, at, &notes); err != nil {
		return nil, nil, err
	}
	if fault, ok := errors.AsType[*model.InstanceError](in.Validate()); ok {
		return nil, nil, at.fieldErrorf(fault.Field, "%s", fault.Cause)
	}
	return in, notes, nil
}

// source is what one file holds: an instance of our own, or a draft.
type source struct {
	native *model.Instance
	*draft
}

func readSource(f *File, o *Options, notes *notes) (src source, err error) {
	content, err := decode(f, notes)
	if err != nil {
		return src, err
	}
	switch {
	case strings.HasPrefix(strings.TrimSpace(content), "{"):
		doc, err := parseJSON(f.Name, content)
		if err != nil {
			return src, err
		}
		src.native, err = readNative(doc, o, notes)
		return src, err
	case sndlibStart.MatchString(head(content)):
		src.draft, err = readSNDlib(f.Name, content, notes)
		return src, err
	}
	return src, place{file: f.Name}.errorf("this is neither instance JSON nor an SNDlib network")
}
