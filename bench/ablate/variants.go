package main

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/otnplan/otnplan/heuristic/search"
)

// variant is a tuning, named by how it differs from the default.
type variant struct {
	name   string
	tuning search.Tuning
}

// value is one number of a tuning.
type value struct {
	name  string
	field reflect.Value
}

// valuesOf lists the numbers in a struct, and in the structs within it.
func valuesOf(s reflect.Value, prefix string) (values []value) {
	for declared, field := range s.Fields() {
		if field.Kind() == reflect.Struct {
			values = append(values, valuesOf(field, prefix+declared.Name+".")...)
		} else {
			values = append(values, value{prefix + declared.Name, field})
		}
	}
	return values
}

func (v *variant) values() []value { return valuesOf(reflect.ValueOf(&v.tuning).Elem(), "") }

func (v value) get() float64 {
	if v.field.CanInt() {
		return float64(v.field.Int())
	}
	return v.field.Float()
}

func (v value) isShare() bool { return v.field.Type().Name() == "Share" }

func (v value) set(x float64) error {
	switch {
	case v.isShare() && (x < 0 || x >= 1):
		return fmt.Errorf("%s is a share, from 0 to below 1, not %v", v.name, x)
	case !v.isShare() && x <= 0:
		return fmt.Errorf("%s must be above 0, not %v", v.name, x)
	case v.field.CanInt() && (x != math.Trunc(x) || x > math.MaxInt32):
		return fmt.Errorf("%s is a count, not %v", v.name, x)
	case v.field.CanInt():
		v.field.SetInt(int64(x))
	default:
		v.field.SetFloat(x)
	}
	return nil
}

// parseVariants reads lists of changes.
func parseVariants(lists []string) (variants []variant, err error) {
	for _, list := range lists {
		v := variant{list, search.DefaultTuning()}
		for change := range strings.SplitSeq(list, ",") {
			err := v.apply(change)
			if err != nil {
				return nil, fmt.Errorf("--vary %s: %w", list, err)
			}
		}
		variants = append(variants, v)
	}
	return variants, nil
}

func (v *variant) apply(change string) error {
	name, text, _ := strings.Cut(change, "=")
	values := v.values()
	i := slices.IndexFunc(values, func(x value) bool { return x.name == name })
	if i < 0 {
		return fmt.Errorf("there is no value %q; heuristic/internal/tuning lists them", name)
	}
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return fmt.Errorf("%s needs a number, not %q", name, text)
	}
	return values[i].set(x)
}

// shifted returns the value raised (+1) or lowered (-1) by half a doubling. For a share, that is of its odds.
func (v value) shifted(sign float64) float64 {
	x, factor := v.get(), math.Pow(math.Sqrt2, sign)
	switch {
	case v.field.CanInt():
		return max(1, math.Round(x*factor))
	case v.isShare():
		return x * factor / (1 - x + x*factor)
	}
	return x * factor
}

// shifted returns the tuning in which each value is shifted by its sign, or against it if direction is -1.
func shifted(signs []float64, direction float64) variant {
	v := variant{"a shifted tuning", search.DefaultTuning()}
	for k, x := range v.values() {
		_ = x.set(x.shifted(signs[k] * direction)) // a shifted value is always allowed
	}
	return v
}
