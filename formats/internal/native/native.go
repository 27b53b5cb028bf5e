// Package native reads and writes otnplan's own instance and plan files.
package native

import (
	"bufio"
	"encoding/json"
	"errors"
	"io"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/tree"
	"github.com/otnplan/otnplan/model"
)

// The two formats of otnplan's own, and the latest version.
const (
	instanceFormat = "otnplan-instance"
	planFormat     = "otnplan-plan"
	formatVersion  = 3
)

type instanceFile struct {
	Format string `json:"format"`
	model.Instance
	Installed []listedLightpath `json:"installed"`
}

type planFile struct {
	Format string `json:"format"`
	model.Plan
}

// WriteInstance writes an instance file.
func WriteInstance(w io.Writer, in *model.Instance) error {
	if in == nil {
		return errors.New("the instance is nil")
	}
	return writeJSON(w, newInstanceFile(in))
}

// version returns the oldest that holds an instance, so that older releases read all that they can.
func version(in *model.Instance) string {
	if needsVersion3(in) {
		return "/3"
	}
	if needsVersion2(in) || slices.ContainsFunc(in.Links, func(link model.Link) bool { return link.ID != "" }) {
		return "/2"
	}
	return "/1"
}

// planVersion is version for a plan.
func planVersion(plan *model.Plan) string {
	if plan.Scheme == model.Mixed {
		return "/3"
	}
	return version(plan.Instance)
}

// needsVersion2 reports whether an instance has more of version 2 than the ids of its links.
func needsVersion2(in *model.Instance) bool {
	return in.Optics != nil || len(in.Classes) > 0 || in.Limits.MaxFill != 0 ||
		slices.ContainsFunc(in.Nodes, func(node model.Node) bool { return node.OpticalOnly }) ||
		slices.ContainsFunc(in.RiskGroups, func(group model.RiskGroup) bool { return len(group.LinkIDs) > 0 })
}

// needsVersion3 reports whether an instance has any part of it.
func needsVersion3(in *model.Instance) bool {
	return len(in.Installed) > 0 || (in.Optics != nil && opticsNeedVersion3(in.Optics)) ||
		slices.ContainsFunc(in.Classes, func(class model.Class) bool { return len(class.AvoidLinks) > 0 }) ||
		slices.ContainsFunc(in.Links, func(link model.Link) bool {
			return link.Rent > 0 || link.GSNRdB != 0 || link.Reserved != nil || link.Plant != nil
		})
}

func opticsNeedVersion3(o *model.Optics) bool {
	return o.BySignal() || o.FirstTHz != 0 || o.MarginDB != 0 || o.AddDropGSNRdB != 0 || o.LineSystem != nil ||
		slices.ContainsFunc(o.Rates, func(rate model.Rate) bool { return rate.Legacy || rate.GBaud != 0 || rate.PenaltyDB != 0 })
}

// writtenInstance leaves out what optics replace.
type writtenInstance struct {
	Format       string        `json:"format"`
	Name         string        `json:"name,omitempty"`
	CapacityGbps float64       `json:"capacity_gbps,omitempty"`
	Prices       *model.Prices `json:"costs,omitempty"`
	*model.Instance
}

func newInstanceFile(in *model.Instance) *writtenInstance {
	in = in.WithDefaults()
	f := &writtenInstance{Format: instanceFormat + version(in), Name: in.Name, Instance: in}
	if in.Optics == nil {
		f.CapacityGbps, f.Prices = in.CapacityGbps, &in.Prices
	}
	in.Nodes, in.Links, in.LSPs, in.RiskGroups = orEmpty(in.Nodes), orEmpty(in.Links), orEmpty(in.LSPs), slices.Clone(in.RiskGroups)
	for k, group := range in.RiskGroups {
		in.RiskGroups[k].Links = orEmpty(group.Links)
	}
	return f
}

func orEmpty[T any](list []T) []T {
	if list == nil {
		return []T{}
	}
	return list
}

// WritePlan writes a plan file.
func WritePlan(w io.Writer, plan *model.Plan) error {
	if plan == nil || plan.Instance == nil {
		return errors.New("cannot write a plan without its instance")
	}
	return writeJSON(w, struct {
		planFile
		Instance *writtenInstance `json:"instance"`
	}{planFile{planFormat + planVersion(plan), *plan}, newInstanceFile(plan.Instance)})
}

// writeJSON puts each node, link, LSP and lightpath on a line of its own, so
// that files are easy to read, search and compare.
func writeJSON[T any](w io.Writer, document T) error {
	if w == nil {
		return errors.New("the writer is nil")
	}
	data, err := json.Marshal(document)
	if err != nil {
		return err
	}
	out := bufio.NewWriterSize(w, 1<<16)
	var spread []bool // per open container
	newline := func() { _, _ = out.WriteString("\n" + strings.Repeat(" ", len(spread))) }
	for i := 0; i < len(data); i++ {
		start := i
		switch data[i] {
		case '"':
			for i++; data[i] != '"'; i++ {
				if data[i] == '\\' {
					i++
				}
			}
		case '{', '[':
			before := string(data[max(0, i-16):i])
			after := func(keys ...string) bool {
				return slices.ContainsFunc(keys, func(key string) bool { return strings.HasSuffix(before, key) })
			}
			isList := string(data[i:i+2]) == "[{" && !after(`channels":`, `"forward":`, `"backward":`)
			spread = append(spread, i == 0 || isList || after(`"instance":`, `"optics":`, `"line_system":`, `"run":`))
		case '}', ']':
			last := spread[len(spread)-1]
			spread = spread[:len(spread)-1]
			if last {
				newline()
			}
		}
		_, _ = out.Write(data[start : i+1]) // Flush reports the error
		c := data[i]
		if (c == ',' || c == '{' || c == '[') && spread[len(spread)-1] {
			newline()
		} else if c == ',' || c == ':' {
			_ = out.WriteByte(' ')
		}
	}
	newline()
	return out.Flush()
}

// checkFormat is checkVersion for an instance or a plan.
func checkFormat(doc *tree.Document, v *tree.Value, want string) error {
	return checkVersion(doc, v, want, formatVersion)
}

// checkVersion accepts a format at any version up to the latest.
func checkVersion(doc *tree.Document, v *tree.Value, want string, latest int) error {
	stated := v.Get("format")
	if stated == nil {
		return nil
	}
	name, number, _ := strings.Cut(stated.String(), "/")
	version, err := strconv.Atoi(number)
	switch at := doc.At(stated); {
	case name == instanceFormat && want == planFormat:
		return at.FieldErrorf("format", "this is an instance, not a plan; `otnplan solve` makes a plan from it")
	case name != want || err != nil || version < 1:
		expected := strconv.Quote(want + "/1")
		if latest > 1 {
			expected += " to " + strconv.Quote(want+"/"+strconv.Itoa(latest))
		}
		return at.FieldErrorf("format", "is %s, where %s is expected", input.Quote(stated.Text), expected)
	case version > latest:
		return at.FieldErrorf("format", "%s is a newer version than this otnplan reads (%d); upgrade otnplan", input.Quote(stated.Text), latest)
	}
	return nil
}

// placeFault gives a fault that model found in an instance its file and line.
func placeFault(err error, doc *tree.Document, instance *tree.Value) error {
	fault, ok := errors.AsType[*model.InstanceError](err)
	if !ok {
		return err
	}
	field := fault.Field
	if instance != doc.Root {
		field = "instance." + field
	}
	return doc.At(locate(instance, fault.Field)).FieldErrorf(field, "%s", fault.Cause)
}

// checkStated refuses the zeros that model would take for "use the default".
func checkStated(v *tree.Value, in *model.Instance) error {
	if v.Get("capacity_gbps") != nil && in.CapacityGbps == 0 {
		return &model.InstanceError{Field: "capacity_gbps", Cause: "is 0; it must be above 0"}
	}
	if v.Get("costs") != nil && in.Prices == (model.Prices{}) {
		return &model.InstanceError{Field: "costs", Cause: "every price is 0; at least one must be above 0"}
	}
	return nil
}

// ReadPlan reads a plan file. It does not verify the plan: model.Verify does.
func ReadPlan(f *input.File) (*model.Plan, error) {
	content, err := input.Decode(f, new(input.Notes))
	if err != nil {
		return nil, err
	}
	if !strings.HasPrefix(strings.TrimSpace(content), "{") {
		return nil, input.Place{File: f.Name}.Errorf("this is not a plan: a plan is a JSON file written by `otnplan solve --out`")
	}
	doc, err := tree.ParseJSON(f.Name, content)
	if err != nil {
		return nil, err
	}
	instance := doc.Root.Get("instance")
	if err := errors.Join(checkFormat(doc, doc.Root, planFormat), checkFormat(doc, instance, instanceFormat)); err != nil {
		return nil, err
	}
	var file planFile
	if err := newBinder(doc).bind(doc.Root, reflect.ValueOf(&file)); err != nil {
		return nil, err
	}
	for _, key := range []string{"scheme", "instance", "cost"} {
		if doc.Root.Get(key) == nil {
			return nil, input.Place{File: f.Name}.FieldErrorf(key, "is missing, so this is not a plan")
		}
	}
	if err := checkStated(instance, file.Instance); err != nil {
		return nil, placeFault(err, doc, instance)
	}
	if err := file.Instance.Validate(); err != nil {
		return nil, placeFault(err, doc, instance)
	}
	file.Instance = file.Instance.WithDefaults()
	return &file.Plan, nil
}
