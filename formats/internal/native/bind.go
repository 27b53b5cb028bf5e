package native

import (
	"math"
	"math/bits"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/tree"
	"github.com/otnplan/otnplan/internal/edit"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// binder fills model's structs from a JSON tree by their json tags. Unlike
// encoding/json it names the line and field of a fault, and no key is lost in
// silence: a repeated or misspelt one is an error, and any other is reported.
type binder struct {
	doc     *tree.Document
	path    []pathStep
	fields  map[reflect.Type]*structFields
	ignored []string
}

type pathStep struct {
	key   string
	index int
}

type structFields struct {
	keys    []string
	indexes [][]int
	unknown map[string]bool // keys already found harmless
}

// strictTypes hold only rules, so that no key of theirs can be harmless.
var strictTypes = []reflect.Type{
	reflect.TypeFor[model.Limits](), reflect.TypeFor[model.Prices](), reflect.TypeFor[model.Class](), reflect.TypeFor[model.Part](), reflect.TypeFor[model.Plant](),
	reflect.TypeFor[edit.Edit](), reflect.TypeFor[edit.Link](), reflect.TypeFor[edit.Demand](),
}

// readApart holds the key of a type that has no field, and is read by other code.
var readApart = map[reflect.Type]string{reflect.TypeFor[model.Instance](): "format", reflect.TypeFor[model.Link](): reservedTHz}

func newBinder(doc *tree.Document) *binder {
	return &binder{doc: doc, fields: map[reflect.Type]*structFields{}}
}

func (b *binder) field() string {
	var out strings.Builder
	for _, step := range b.path {
		if step.key == "" {
			out.WriteString("[" + strconv.Itoa(step.index) + "]")
		} else {
			out.WriteString("." + step.key)
		}
	}
	return strings.TrimPrefix(out.String(), ".")
}

func (b *binder) errorf(v *tree.Value, format string, args ...any) error {
	return b.doc.At(v).FieldErrorf(b.field(), format, args...)
}

func (b *binder) bind(v *tree.Value, to reflect.Value) error {
	if v.Kind == tree.Null {
		return nil
	}
	expected := tree.Array
	switch to.Kind() {
	case reflect.Pointer:
		if to.IsNil() {
			to.Set(reflect.New(to.Type().Elem()))
		}
		return b.bind(v, to.Elem())
	case reflect.String:
		if v.Kind != tree.String && v.Kind != tree.Number {
			return b.errorf(v, "is %v, where a string is expected", v.Kind)
		}
		to.SetString(v.Text)
		return nil
	case reflect.Float64, reflect.Int, reflect.Uint64:
		return b.bindNumber(v, to)
	case reflect.Struct:
		expected = tree.Object
	case reflect.Bool:
		expected = tree.Bool
	}
	switch {
	case v.Kind != expected:
		return b.errorf(v, "is %v, where %v is expected", v.Kind, expected)
	case expected == tree.Object:
		return b.bindStruct(v, to)
	case expected == tree.Array:
		return b.bindList(v, to)
	}
	to.SetBool(v.Text == "true")
	return nil
}

func (b *binder) bindNumber(v *tree.Value, to reflect.Value) error {
	if v.Kind != tree.Number && v.Kind != tree.String {
		return b.errorf(v, "is %v, where a number is expected", v.Kind)
	}
	x, err := input.ParseNumber(input.Place{}, "", v.String())
	if err != nil {
		_, err = input.ParseNumber(b.doc.At(v), b.field(), v.String())
		return err
	}
	switch whole, err := strconv.ParseUint(v.String(), 10, 64); {
	case to.CanFloat():
		to.SetFloat(x)
	case to.CanUint() && err == nil:
		to.SetUint(whole)
	case to.CanInt() && x == math.Trunc(x) && math.Abs(x) <= math.MaxInt32:
		to.SetInt(int64(x))
	default:
		return b.errorf(v, "is %s, where a whole number of at most %d is expected", input.Quote(v.Text), math.MaxInt32)
	}
	return nil
}

func (b *binder) bindList(v *tree.Value, to reflect.Value) error {
	if to.Kind() == reflect.Slice {
		to.Set(reflect.MakeSlice(to.Type(), len(v.List()), len(v.List())))
	} else if len(v.List()) != to.Len() {
		return b.errorf(v, "has %s, where %d are expected", text.Count(len(v.List()), "item"), to.Len())
	}
	for i, item := range v.List() {
		b.path = append(b.path, pathStep{index: i})
		if err := b.bind(item, to.Index(i)); err != nil {
			return err
		}
		b.path = b.path[:len(b.path)-1]
	}
	return nil
}

func (b *binder) fieldsOf(t reflect.Type) *structFields {
	if b.fields[t] == nil {
		fields := &structFields{unknown: map[string]bool{}}
		for _, f := range reflect.VisibleFields(t) {
			if key, _, _ := strings.Cut(f.Tag.Get("json"), ","); key != "" {
				fields.keys, fields.indexes = append(fields.keys, key), append(fields.indexes, f.Index)
			}
		}
		b.fields[t] = fields
	}
	return b.fields[t]
}

func (b *binder) bindStruct(v *tree.Value, to reflect.Value) error {
	fields := b.fieldsOf(to.Type())
	switch fresh := to.Addr().Interface().(type) { // each of their fields has its own default
	case *model.Prices:
		*fresh = model.CR1()
	case *model.LineSystem:
		*fresh = *model.DefaultLineSystem()
	}
	var seen uint64
	for _, item := range v.List() {
		b.path = append(b.path, pathStep{key: item.Key})
		var err error
		switch i := slices.Index(fields.keys, item.Key); {
		case i < 0:
			err = b.unknownKey(v, item, to.Type())
		case seen&(1<<i) != 0:
			err = b.errorf(item, "the key is given twice")
		default:
			seen |= 1 << i
			err = b.bind(item, to.FieldByIndex(fields.indexes[i]))
		}
		if err != nil {
			return err
		}
		b.path = b.path[:len(b.path)-1]
	}
	rate, isRate := to.Addr().Interface().(*model.Rate)
	if isRate && rate.MinGSNRdB != 0 {
		seen |= 1 << slices.Index(fields.keys, "reach_km")
	}
	// A price that is left out would otherwise be 0.
	missing := bits.TrailingZeros64(^seen)
	if isRate && missing < slices.Index(fields.keys, "legacy") {
		needed := fields.keys[:slices.Index(fields.keys, "legacy")]
		return b.errorf(v, "%q is missing; a rate has %s; min_gsnr_db may stand for the reach", needed[missing], strings.Join(needed, ", "))
	}
	return nil
}

// report notes the keys that were ignored.
func (b *binder) report(notes *input.Notes) {
	if len(b.ignored) > 0 {
		notes.Addf("ignored %s: %s", text.Count(len(b.ignored), "unknown key"), text.List(b.ignored, 8))
	}
}

func (b *binder) unknownKey(parent, item *tree.Value, t reflect.Type) error {
	fields := b.fieldsOf(t)
	if fields.unknown[item.Key] || (item.Key != "" && readApart[t] == item.Key) {
		return nil
	}
	nearest, distance := text.Nearest(item.Key, fields.keys)
	misspelt := distance <= max(1, len(nearest)/4) && (len(nearest) > 3 || distance == 0 ||
		(len(item.Key) > 1 && !slices.ContainsFunc(parent.List(), func(v *tree.Value) bool { return v.Key == nearest })))
	shortened := len(item.Key) > 3 && slices.ContainsFunc(fields.keys, func(key string) bool { return strings.HasPrefix(key, item.Key+"_") })
	if misspelt || shortened || slices.Contains(strictTypes, t) {
		return b.errorf(item, "unknown key %s%s; the keys here are %s", input.Quote(item.Key), text.Suggest(item.Key, fields.keys), strings.Join(fields.keys, ", "))
	}
	// A limit or a price outside its object would otherwise vanish.
	for _, home := range []struct {
		key string
		t   reflect.Type
	}{{"limits", reflect.TypeFor[model.Limits]()}, {"costs", reflect.TypeFor[model.Prices]()}} {
		for _, v := range append([]*tree.Value{item}, item.List()...) {
			key, distance := text.Nearest(v.Key, b.fieldsOf(home.t).keys)
			if distance <= 2 && slices.Contains(fields.keys, home.key) {
				return b.errorf(item, "unknown key %s; %q belongs in %q", input.Quote(item.Key), key, home.key)
			}
		}
	}
	fields.unknown[item.Key] = true
	b.ignored = append(b.ignored, input.Quote(item.Key))
	return nil
}

// locate returns the value at a field such as "lsps[3].gbps", or the nearest one above it.
func locate(v *tree.Value, field string) *tree.Value {
	for step := range strings.FieldsFuncSeq(field, func(r rune) bool { return r == '.' || r == '[' || r == ']' }) {
		next := v.Get(step)
		i, err := strconv.Atoi(step)
		if err == nil && i < len(v.List()) {
			next = v.List()[i]
		}
		if next == nil {
			break
		}
		v = next
	}
	return v
}
