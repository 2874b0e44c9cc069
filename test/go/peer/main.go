// The Go side of the conformance tests. Each command reads standard input and writes standard output.
//
//	write    writes random samples, one to a line
//	indent   writes them as one indented array
//	check    reads samples, and names each part that is not deeply equal to what write made
//	echo     reads samples, and writes them again
//	overlay  reads pairs of texts into one sample, and writes it
//	match    reads pairs of a pattern and a text, and writes whether they match
//	each     writes random values of each of structs, as pairs of its name and a text
//	again    reads such pairs, and writes each text again, or null if it is refused
package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"maps"
	"math/rand/v2"
	"os"
	"reflect"
	"regexp"
	"slices"
)

var (
	seed    = flag.Uint64("seed", 1, "the seed of the samples")
	count   = flag.Int("count", 1, "how many samples there are")
	decoder = json.NewDecoder(os.Stdin)
	encoder = json.NewEncoder(os.Stdout)
	// A test adds a file that fills this in.
	structs = map[string]reflect.Type{}
)

func must(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func read[T any]() (value T) {
	must(decoder.Decode(&value))
	return value
}

// report names the innermost fields that differ.
func report(path string, want, got reflect.Value) {
	if reflect.DeepEqual(want.Interface(), got.Interface()) {
		return
	}
	if want.Kind() != reflect.Struct || want.Type().PkgPath() != "main" {
		fmt.Printf("%s: want %#v, got %#v\n", path, want, got)
		return
	}
	for index := range want.NumField() {
		if field := want.Type().Field(index); field.IsExported() {
			report(path+"."+field.Name, want.Field(index), got.Field(index))
		}
	}
}

// marshal takes a pointer, so that Go finds the methods that need one.
func marshal(pointer reflect.Value) string {
	text, err := json.Marshal(pointer.Interface())
	must(err)
	return string(text)
}

func main() {
	flag.Parse()
	decoder.DisallowUnknownFields()
	switch flag.Arg(0) {
	case "write":
		for _, sample := range samples(*seed, *count) {
			must(encoder.Encode(sample))
		}
	case "indent":
		encoder.SetIndent("", "\t")
		must(encoder.Encode(samples(*seed, *count)))
	case "check":
		for index, want := range samples(*seed, *count) {
			report(fmt.Sprint(index), reflect.ValueOf(want), reflect.ValueOf(read[Sample]()))
		}
	case "echo":
		for decoder.More() {
			must(encoder.Encode(read[Sample]()))
		}
	case "overlay":
		for decoder.More() {
			sample := read[Sample]()
			must(decoder.Decode(&sample))
			must(encoder.Encode(sample))
		}
	case "match":
		for decoder.More() {
			pair := read[[2]string]()
			fmt.Println(regexp.MustCompile(pair[0]).MatchString(pair[1]))
		}
	case "each":
		r := source{Rand: rand.New(rand.NewPCG(*seed, 0))}
		for _, name := range slices.Sorted(maps.Keys(structs)) {
			for range *count {
				must(encoder.Encode([2]string{name, marshal(r.make(structs[name]).Addr())}))
			}
		}
	case "again":
		for decoder.More() {
			pair := read[[2]string]()
			pointer := reflect.New(structs[pair[0]])
			if json.Unmarshal([]byte(pair[1]), pointer.Interface()) != nil {
				fmt.Println("null")
			} else {
				must(encoder.Encode(marshal(pointer)))
			}
		}
	default:
		log.Fatalf("unknown command %q", flag.Arg(0))
	}
}
