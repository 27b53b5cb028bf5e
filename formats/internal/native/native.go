// Package native reads and writes otnplan's own instance and plan files.
package native

import (
	"bufio"
	"encoding/json"
	"errors"
	"io"
	"reflect"
	"strconv"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/draft"
	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/tree"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// The two formats of otnplan's own, and the version that this release writes.
const (
	instanceFormat = "otnplan-instance"
	planFormat     = "otnplan-plan"
	formatVersion  = 1
)

type instanceFile struct {
	Format string `json:"format"`
	model.Instance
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

func newInstanceFile(in *model.Instance) *instanceFile {
	f := &instanceFile{instanceFormat + "/" + strconv.Itoa(formatVersion), *in.WithDefaults()}
	f.Nodes, f.Links, f.LSPs = orEmpty(f.Nodes), orEmpty(f.Links), orEmpty(f.LSPs)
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
		Instance *instanceFile `json:"instance"`
	}{planFile{planFormat + "/" + strconv.Itoa(formatVersion), *plan}, newInstanceFile(plan.Instance)})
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
			before := string(data[max(0, i-11):i])
			spread = append(spread, i == 0 || string(data[i:i+2]) == "[{" || before == `"instance":` || strings.HasSuffix(before, `"run":`))
		case '}', ']':
			last := spread[len(spread)-1]
			if spread = spread[:len(spread)-1]; last {
				newline()
			}
		}
		_, _ = out.Write(data[start : i+1]) // Flush reports the error
		if c := data[i]; (c == ',' || c == '{' || c == '[') && spread[len(spread)-1] {
			newline()
		} else if c == ',' || c == ':' {
			_ = out.WriteByte(' ')
		}
	}
	newline()
	return out.Flush()
}

// checkFormat accepts the given format at any version up to ours.
func checkFormat(doc *tree.Document, v *tree.Value, want string) error {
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
		return at.FieldErrorf("format", "is %s, where \"%s/%d\" is expected", input.Quote(stated.Text), want, formatVersion)
	case version > formatVersion:
		return at.FieldErrorf("format", "%s is a newer version than this otnplan reads (%d); upgrade otnplan", input.Quote(stated.Text), formatVersion)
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

// ReadInstance reads an instance file, or the instance that a plan file holds.
// A capacity above 0 replaces the file's. LSPs that are to be reshaped may exceed it.
func ReadInstance(doc *tree.Document, capacityGbps float64, reshaped bool, notes *input.Notes) (*model.Instance, error) {
	root := doc.Root
	if strings.HasPrefix(root.Get("format").String(), planFormat) && root.Get("instance") != nil {
		if err := checkFormat(doc, root, planFormat); err != nil {
			return nil, err
		}
		root = root.Get("instance")
		notes.Addf("%s is a plan; only its instance was read", doc.File)
	}
	if err := checkFormat(doc, root, instanceFormat); err != nil {
		return nil, err
	}
	var file instanceFile
	b := newBinder(doc)
	if err := b.bind(root, reflect.ValueOf(&file)); err != nil {
		return nil, err
	}
	if len(b.ignored) > 0 {
		notes.Addf("ignored %s: %s", text.Count(len(b.ignored), "unknown key"), text.List(b.ignored, 8))
	}
	in := &file.Instance
	if err := checkStated(root, in); err != nil {
		return nil, placeFault(err, doc, root)
	}
	if capacityGbps > 0 {
		in.CapacityGbps = capacityGbps
	}
	in = in.WithDefaults()
	draft.AlignNames(in, notes)
	// What is about to be rescaled or split may be above C for now.
	trial := *in
	if reshaped {
		trial.CapacityGbps = model.MaxCapacityGbps
	}
	var kept []int
	trial.Links, kept = draft.MergeLinks(in.Links, notes)
	if err := validateMerged(&trial, kept); err != nil {
		return nil, placeFault(err, doc, root)
	}
	in.Links = trial.Links
	return in, nil
}

// validateMerged is Validate with links counted as they were before merging.
func validateMerged(in *model.Instance, kept []int) error {
	err := in.Validate()
	if fault, ok := errors.AsType[*model.InstanceError](err); ok {
		if rest, isLink := strings.CutPrefix(fault.Field, "links["); isLink {
			number, tail, _ := strings.Cut(rest, "]")
			if i, err := strconv.Atoi(number); err == nil {
				fault.Field = "links[" + strconv.Itoa(kept[i]) + "]" + tail
			}
		}
	}
	return err
}
