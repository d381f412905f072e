package input

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

func TestReadNodeFile(t *testing.T) {
	for file, want := range map[string]string{
		"Node\tX\tY\t;\n1\t690309\t1976022\t;\n": "[{1 690309 1.976022e+06 false}]",
		"~ places\n01 1 2;\n\n2 3 4 ~ last\n":    "[{1 1 2 false} {2 3 4 false}]",
		"1 -96.7 43.6\n2 -96.8 43.5\n":           "[{1 -96.7 43.6 true} {2 -96.8 43.5 true}]",
		"1 20 20\n2 30 20\n":                     "[{1 20 20 false} {2 30 20 false}]",
		"1 2 3\n4 5\n":                           "f:2: want a node's number, x and y",
		"1 2 inf\n":                              `f:1: "inf" is not a coordinate`,
		"node x y\n":                             "the file has no nodes",
	} {
		places, err := readNodeFile(t.Context(), strings.NewReader(file), "f")
		got := fmt.Sprint(places)
		if err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", file, got, want)
		}
	}
}

func FuzzReadNodeFile(f *testing.F) {
	f.Add("<NUMBER OF NODES> 2\nNode X Y ;\n1 -96.7 43.6 ;\n2 -96.8 43.5 ; ~ last\n")
	f.Fuzz(func(t *testing.T, file string) {
		places, err := readNodeFile(t.Context(), strings.NewReader(file), "f")
		if (err == nil) == (len(places) == 0) {
			t.Errorf("got %d places and the error %v", len(places), err)
		}
		for _, p := range places {
			if !(math.Abs(p.X) <= 1e15 && math.Abs(p.Y) <= 1e15) {
				t.Errorf("got %v", p)
			}
		}
	})
}
