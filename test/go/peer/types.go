package main

import (
	"encoding/json"
	"fmt"
	"slices"
	"time"
)

// Sample uses every tag and type of docs/from-go.md that encoding/json knows.
type Sample struct {
	Tags    Tags    `json:"tags"`
	Types   Types   `json:"types"`
	Times   Times   `json:"times"`
	Methods Methods `json:"methods"`
}

type Audit struct {
	Author string `json:"author"`
	// The field of the same name in Tags lies less deep, and wins.
	Renamed string `json:"other_name" random:"zero"`
}

type Origin struct {
	Host string `json:"host"`
}

type Tags struct {
	Untagged string
	Renamed  string `json:"other_name"`
	Secret   string `json:"-" random:"zero"`
	private  string

	Count   int            `json:"count,omitempty"`
	Ratio   float64        `json:"ratio,omitzero"`
	Flag    bool           `json:"flag,omitempty"`
	Note    string         `json:"note,omitzero"`
	List    []string       `json:"list,omitempty" random:"filled"`
	Lookup  map[string]int `json:"lookup,omitempty" random:"filled"`
	Pointer *int           `json:"pointer,omitempty"`
	Since   time.Time      `json:"since,omitzero"`

	QuotedInt    int     `json:"quoted_int,string"`
	QuotedFloat  float64 `json:"quoted_float,string"`
	QuotedBool   bool    `json:"quoted_bool,string"`
	QuotedInt64  int64   `json:"quoted_int64,string"`
	QuotedString string  `json:"quoted_string,string"`

	Audit
	*Origin
}

type Types struct {
	Int     int               `json:"int"`
	Int64   int64             `json:"int64"`
	Uint64  uint64            `json:"uint64"`
	Float   float64           `json:"float"`
	Number  json.Number       `json:"number"`
	Text    *string           `json:"text"`
	Child   *Origin           `json:"child"`
	Pair    [2]float64        `json:"pair"`
	Slice   []Origin          `json:"slice"`
	Record  map[string]uint64 `json:"record"`
	ByInt   map[int]string    `json:"by_int"`
	Bytes   []byte            `json:"bytes"`
	Any     any               `json:"any"`
	Raw     json.RawMessage   `json:"raw"`
}

type Times struct {
	Zoned    time.Time     `json:"zoned"`
	Instant  time.Time     `json:"instant" random:"utc"`
	DateTime time.Time     `json:"date_time" random:"millis"`
	Date     time.Time     `json:"date" random:"millis,utc"`
	Stamp    Stamp         `json:"stamp"`
	Luxon    time.Duration `json:"luxon"`
	Temporal time.Duration `json:"temporal"`
	Spelled  Spelled       `json:"spelled"`
}

type Methods struct {
	Level  Level  `json:"level"`
	Point  Point  `json:"point"`
	Colour Colour `json:"colour"`
	Shape  Shape  `json:"shape"`
}

// Stamp is a time in a layout of its own.
type Stamp struct{ Time time.Time }

const stampLayout = "Mon Jan _2 2006 03:04:05.000000000 PM Z0700"

func (s Stamp) MarshalText() ([]byte, error) { return []byte(s.Time.Format(stampLayout)), nil }

func (s *Stamp) UnmarshalText(text []byte) (err error) {
	s.Time, err = time.Parse(stampLayout, string(text))
	return err
}

// Spelled is a duration that travels as "1h30m0s".
type Spelled time.Duration

func (s Spelled) MarshalText() ([]byte, error) { return []byte(time.Duration(s).String()), nil }

func (s *Spelled) UnmarshalText(text []byte) error {
	duration, err := time.ParseDuration(string(text))
	*s = Spelled(duration)
	return err
}

type Level int

var levelNames = []string{"Debug", "Info", "Warn"}

func (l Level) MarshalText() ([]byte, error) { return []byte(levelNames[l]), nil }

func (l *Level) UnmarshalText(text []byte) error {
	if *l = Level(slices.Index(levelNames, string(text))); *l < 0 {
		return fmt.Errorf("unknown level %q", text)
	}
	return nil
}

// Point travels as [x, y].
type Point struct{ X, Y int }

func (p Point) MarshalJSON() ([]byte, error) { return json.Marshal([2]int{p.X, p.Y}) }

func (p *Point) UnmarshalJSON(text []byte) error { return json.Unmarshal(text, &[]*int{&p.X, &p.Y}) }

// Colour travels as "#rrggbb".
type Colour uint32

func (c Colour) MarshalText() ([]byte, error) { return fmt.Appendf(nil, "#%06x", uint32(c)), nil }

func (c *Colour) UnmarshalText(text []byte) error {
	_, err := fmt.Sscanf(string(text), "#%06x", (*uint32)(c))
	return err
}

type Circle struct {
	Kind   string  `json:"kind"`
	Radius float64 `json:"radius"`
}

type Label struct {
	Kind string `json:"kind"`
	Text string `json:"text"`
}

// Shape holds a *Circle or a *Label, as the key "kind" says.
type Shape struct{ Value any }

func (s Shape) MarshalJSON() ([]byte, error) { return json.Marshal(s.Value) }

func (s *Shape) UnmarshalJSON(text []byte) error {
	var head struct{ Kind string }
	if err := json.Unmarshal(text, &head); err != nil {
		return err
	}
	if s.Value = map[string]any{"circle": &Circle{}, "label": &Label{}}[head.Kind]; s.Value == nil {
		return fmt.Errorf("unknown kind %q", head.Kind)
	}
	return json.Unmarshal(text, s.Value)
}
