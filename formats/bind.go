package formats

import (
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// binder fills model's structs from a JSON tree by their json tags. Unlike
// encoding/json it names the line and field of a fault, and no key is lost in
// silence: a repeated or misspelt one is an error, and any other is reported.
type binder struct {
	doc     *document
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

func newBinder(doc *document) *binder {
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

func (b *binder) errorf(v *value, format string, args ...any) error {
	return b.doc.at(v).fieldErrorf(b.field(), format, args...)
}

func (b *binder) bind(v *value, to reflect.Value) error {
	if v.kind == nullKind {
		return nil
	}
	expected := arrayKind
	switch to.Kind() {
	case reflect.Pointer:
		if to.IsNil() {
			to.Set(reflect.New(to.Type().Elem()))
		}
		return b.bind(v, to.Elem())
	case reflect.String:
		if v.kind != stringKind && v.kind != numberKind {
			return b.errorf(v, "is %v, where a string is expected", v.kind)
		}
		to.SetString(v.text)
		return nil
	case reflect.Float64, reflect.Int, reflect.Uint64:
		return b.bindNumber(v, to)
	case reflect.Struct:
		expected = objectKind
	case reflect.Bool:
		expected = boolKind
	}
	switch {
	case v.kind != expected:
		return b.errorf(v, "is %v, where %v is expected", v.kind, expected)
	case expected == objectKind:
		return b.bindStruct(v, to)
	case expected == arrayKind:
		return b.bindList(v, to)
	}
	to.SetBool(v.text == "true")
	return nil
}

func (b *binder) bindNumber(v *value, to reflect.Value) error {
	if v.kind != numberKind && v.kind != stringKind {
		return b.errorf(v, "is %v, where a number is expected", v.kind)
	}
	x, err := parseNumber(place{}, "", v.string())
	if err != nil {
		_, err = parseNumber(b.doc.at(v), b.field(), v.string())
		return err
	}
	switch whole, err := strconv.ParseUint(v.string(), 10, 64); {
	case to.CanFloat():
		to.SetFloat(x)
	case to.CanUint() && err == nil:
		to.SetUint(whole)
	case to.CanInt() && x == math.Trunc(x) && math.Abs(x) <= math.MaxInt32:
		to.SetInt(int64(x))
	default:
		return b.errorf(v, "is %s, where a whole number of at most %d is expected", quote(v.text), math.MaxInt32)
	}
	return nil
}

func (b *binder) bindList(v *value, to reflect.Value) error {
	if to.Kind() == reflect.Slice {
		to.Set(reflect.MakeSlice(to.Type(), len(v.items), len(v.items)))
	} else if len(v.items) != to.Len() {
		return b.errorf(v, "has %s, where %d are expected", text.Count(len(v.items), "item"), to.Len())
	}
	for i, item := range v.items {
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

func (b *binder) bindStruct(v *value, to reflect.Value) error {
	fields := b.fieldsOf(to.Type())
	if prices, ok := to.Addr().Interface().(*model.Prices); ok {
		*prices = model.CR1() // each price has its own default
	}
	var seen uint64
	for _, item := range v.items {
		b.path = append(b.path, pathStep{key: item.key})
		var err error
		switch i := slices.Index(fields.keys, item.key); {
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
	return nil
}

func (b *binder) unknownKey(parent, item *value, t reflect.Type) error {
	fields := b.fieldsOf(t)
	if fields.unknown[item.key] || (item.key == "format" && t == reflect.TypeFor[model.Instance]()) {
		return nil
	}
	nearest, distance := text.Nearest(item.key, fields.keys)
	misspelt := distance <= max(1, len(nearest)/4) && (len(nearest) > 3 || distance == 0 ||
		(len(item.key) > 1 && !slices.ContainsFunc(parent.items, func(v *value) bool { return v.key == nearest })))
	shortened := len(item.key) > 3 && slices.ContainsFunc(fields.keys, func(key string) bool { return strings.HasPrefix(key, item.key+"_") })
	if misspelt || shortened || t == reflect.TypeFor[model.Limits]() || t == reflect.TypeFor[model.Prices]() {
		return b.errorf(item, "unknown key %s%s; the keys here are %s", quote(item.key), text.Suggest(item.key, fields.keys), strings.Join(fields.keys, ", "))
	}
	// A limit or a price outside its object would otherwise vanish.
	for _, home := range []struct {
		key string
		t   reflect.Type
	}{{"limits", reflect.TypeFor[model.Limits]()}, {"costs", reflect.TypeFor[model.Prices]()}} {
		for _, v := range append([]*value{item}, item.items...) {
			if key, distance := text.Nearest(v.key, b.fieldsOf(home.t).keys); distance <= 2 && slices.Contains(fields.keys, home.key) {
				return b.errorf(item, "unknown key %s; %q belongs in %q", quote(item.key), key, home.key)
			}
		}
	}
	fields.unknown[item.key] = true
	b.ignored = append(b.ignored, quote(item.key))
	return nil
}

// locate returns the value at a field such as "lsps[3].gbps", or the nearest one above it.
func locate(v *value, field string) *value {
	for step := range strings.FieldsFuncSeq(field, func(r rune) bool { return r == '.' || r == '[' || r == ']' }) {
		next := v.get(step)
		if i, err := strconv.Atoi(step); err == nil && i < len(v.items) {
			next = v.items[i]
		}
		if next == nil {
			break
		}
		v = next
	}
	return v
}
