package main

import (
	"encoding"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/dikin-go/dikin/bench"
	"github.com/dikin-go/dikin/cmd/internal/argv"
	"github.com/dikin-go/dikin/model/network"
)

// list is a flag that takes values separated by commas, and may be given more than once. It drops repeated values.
type list[T comparable] struct {
	values []T
	parse  func(string) (T, error)
	// all, if not nil, is what the word "all" stands for.
	all []T
	// given tells the user's values from the defaults.
	given bool
}

func (l *list[T]) set(text string) error {
	if !l.given {
		l.values, l.given = nil, true
	}
	for word := range strings.SplitSeq(text, ",") {
		values := l.all
		if word = strings.TrimSpace(word); word != "all" || l.all == nil {
			v, err := l.parse(word)
			if err != nil {
				return err
			}
			values = []T{v}
		}
		for _, v := range values {
			if !slices.Contains(l.values, v) {
				l.values = append(l.values, v)
			}
		}
	}
	return nil
}

func (l *list[T]) flag(name, usage string) argv.Flag {
	f := argv.Flag{Name: name, Value: "LIST", Usage: usage, Default: join(l.values, ","), Set: l.set}
	if l.all != nil {
		f.Choices = append(namesOf(l.all), "all")
	}
	return f
}

// single returns the setter of a flag that takes one value.
func single[T any](dst *T, parse func(string) (T, error)) func(string) error {
	return func(text string) (err error) {
		*dst, err = parse(text)
		return err
	}
}

func namesOf[T any](values []T) []string {
	names := make([]string, len(values))
	for i, v := range values {
		names[i] = fmt.Sprint(v)
	}
	return names
}

func join[T any](values []T, separator string) string {
	return strings.Join(namesOf(values), separator)
}

func parseNamed[T any, P interface {
	*T
	encoding.TextUnmarshaler
}](name string) (v T, err error) {
	err = P(&v).UnmarshalText([]byte(name))
	return v, err
}

// oneOf returns the parser of a set of values, which are known by how they print.
func oneOf[T any](noun string, values []T) func(string) (T, error) {
	return func(name string) (none T, err error) {
		for _, v := range values {
			if fmt.Sprint(v) == name {
				return v, nil
			}
		}
		return none, fmt.Errorf("unknown %s %q: want one of %s", noun, name, join(values, ", "))
	}
}

// families adds the one that "all" leaves out, since it takes neither every cost nor every peer.
func parseFamily(name string) (bench.Family, error) {
	return oneOf("family", knownFamilies())(name)
}

func knownFamilies() []bench.Family { return append(bench.AllFamilies(), bench.PlanningFamilies()...) }

func parseCost(name string) (network.Kind, error) { return oneOf("cost", bench.Costs())(name) }

func parseSize(text string) (int, error) {
	number := strings.NewReplacer("k", "e3", "K", "e3", "M", "e6").Replace(text)
	size, err := strconv.ParseFloat(number, 64)
	if err != nil || size != math.Trunc(size) || math.Abs(size) > math.MaxInt32 {
		return 0, fmt.Errorf("%q is not a number of arcs, such as 4096, 50k or 1.5M", text)
	}
	return int(size), nil
}

func parseSeed(text string) (uint64, error) {
	seed, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return 0, fmt.Errorf("%q is not a seed: want a whole number, 0 or more", text)
	}
	return seed, nil
}

func parseThreads(text string) (int, error) {
	threads, err := strconv.Atoi(text)
	if err != nil || threads < 1 {
		return 0, fmt.Errorf("%q is not a number of threads: want 1 or more", text)
	}
	return threads, nil
}
