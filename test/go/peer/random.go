package main

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"time"
)

type source struct {
	*rand.Rand
	depth int
}

func oneOf[T any](r source, choices ...T) T { return choices[r.IntN(len(choices))] }

// Every length of number is as likely as any other.
func (r source) int64() int64 {
	anyLength := int64(r.Uint64()) >> r.IntN(64)
	return oneOf(r, anyLength, anyLength, anyLength, 0, oneOf[int64](r, math.MinInt64, math.MaxInt64, 1<<53+1))
}

func (r source) float() float64 {
	number := oneOf(r, 0, r.NormFloat64(), float64(r.int64()), r.Float64()*1e21, math.Float64frombits(r.Uint64()))
	if math.IsNaN(number) || math.IsInf(number, 0) {
		return math.MaxFloat64
	}
	return number
}

func (r source) text() string {
	var text strings.Builder
	for range r.IntN(5) {
		text.WriteString(oneOf(r, "a", "7", " ", "é", "日", "😀", `"`, `\`, "<&>", "\x00", "\n", "\u2028", "\ufeff"))
	}
	return oneOf(r, text.String(), text.String(), text.String(), oneOf(r, "__proto__", "constructor", "null"))
}

func (r source) decimal() string {
	fraction := oneOf(r, "", ".0", fmt.Sprintf(".%020d", r.Uint64()), fmt.Sprintf(".%d00", r.IntN(100)))
	return fmt.Sprint(r.int64(), fraction, oneOf(r, "", "", "", "e-7", "E+400"))
}

func (r source) time(hints string) time.Time {
	const first, last = -62135596800 + 86400, 253402300799 - 86400
	step := oneOf(r, 1, 100, 1000, 1_000_000, 100_000_000, 1_000_000_000)
	if strings.Contains(hints, "millis") {
		step = max(step, 1_000_000)
	}
	seconds := oneOf(r, first+r.Int64N(last-first), r.Int64N(4e9)-2e9)
	at := time.Unix(seconds, int64(r.IntN(1e9)/step*step)).UTC()
	if offset := (r.IntN(113) - 56) * 900; offset != 0 && r.IntN(3) > 0 && !strings.Contains(hints, "utc") {
		at = at.In(time.FixedZone("", offset))
	}
	return oneOf(r, at, at, at, time.Time{})
}

func (r source) json(depth int) any {
	if depth == 0 || r.IntN(2) == 0 {
		return oneOf[any](r, nil, true, r.float(), r.text())
	}
	return oneOf[any](r, []any{}, []any{r.json(depth - 1), r.json(depth - 1)}, map[string]any{r.text(): r.json(depth - 1)})
}

// special gives a value of each type that its kind alone does not describe.
func (r source) special(value any, hints string) any {
	switch value.(type) {
	case time.Time:
		return r.time(hints)
	case json.Number:
		return json.Number(r.decimal())
	case json.RawMessage:
		return json.RawMessage(oneOf(r, "null", r.decimal(), `{"b":[`+r.decimal()+`],"1":"\u00e9\/","b":1.0}`))
	case Level:
		return Level(r.IntN(len(levelNames)))
	case Colour:
		return Colour(r.IntN(1 << 24))
	case Shape:
		return Shape{oneOf[any](r, &Circle{"circle", r.float()}, &Label{"label", r.text()})}
	}
	return nil
}

func (r source) make(kind reflect.Type) reflect.Value {
	value := reflect.New(kind).Elem()
	r.fill(value, "")
	return value
}

// fill sets a value at random. The tag `random` holds hints: zero, filled (nil or not empty), utc and millis.
func (r source) fill(value reflect.Value, hints string) {
	// An embedded struct that is not exported cannot be set, but its fields can.
	if r.depth++; r.depth > 7 || hints == "zero" || (!value.CanSet() && value.Kind() != reflect.Struct) {
		return
	}
	if value.CanSet() {
		if special := r.special(value.Interface(), hints); special != nil {
			value.Set(reflect.ValueOf(special))
			return
		}
	}
	kind := value.Type()
	length := r.IntN(5) - 1
	isNil := length < 0 || (length == 0 && hints == "filled")
	switch kind.Kind() {
	case reflect.Bool:
		value.SetBool(r.IntN(2) == 0)
	case reflect.Int:
		value.SetInt(r.int64() % (1 << 53))
	case reflect.Int8, reflect.Int16, reflect.Int32, reflect.Int64:
		value.SetInt(r.int64())
	case reflect.Uint:
		value.SetUint(uint64(r.int64()) % (1 << 53))
	case reflect.Uint8, reflect.Uint16, reflect.Uint32, reflect.Uint64:
		value.SetUint(uint64(r.int64()))
	case reflect.Float32:
		value.SetFloat(r.NormFloat64())
	case reflect.Float64:
		value.SetFloat(r.float())
	case reflect.String:
		value.SetString(r.text())
	case reflect.Interface:
		if data := r.json(3); data != nil {
			value.Set(reflect.ValueOf(data))
		}
	case reflect.Pointer:
		if !isNil {
			value.Set(r.make(kind.Elem()).Addr())
		}
	case reflect.Slice, reflect.Array:
		if kind.Kind() == reflect.Slice && !isNil {
			value.Set(reflect.MakeSlice(kind, length, length))
		}
		for index := range value.Len() {
			r.fill(value.Index(index), "")
		}
	case reflect.Map:
		if !isNil {
			value.Set(reflect.MakeMap(kind))
			for range length {
				value.SetMapIndex(r.make(kind.Key()), r.make(kind.Elem()))
			}
		}
	case reflect.Struct:
		for index := range kind.NumField() {
			r.fill(value.Field(index), kind.Field(index).Tag.Get("random"))
		}
	default:
		panic("no random value for " + kind.String())
	}
}

// samples gives the same values for the same seed.
func samples(seed uint64, count int) []Sample {
	r := source{Rand: rand.New(rand.NewPCG(seed, 0))}
	all := make([]Sample, count)
	for index := range all {
		r.fill(reflect.ValueOf(&all[index]).Elem(), "")
	}
	return all
}
