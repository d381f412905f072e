package finitejson_test

import (
	"encoding/json"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/dikin-go/dikin/internal/finitejson"
)

type Inner struct {
	Value, Shadowed float64
	Text            string
}

type outer struct {
	Before int
	Inner
	Shadowed    bool
	Vector, Nil []float64
	Empty       []int
	Some, None  *Inner
	List        []Inner
	When        time.Time
	hidden      float64
}

func sample(v float64) outer {
	return outer{
		Inner: Inner{v, v, "a < \"b\"\n"}, Vector: []float64{1e-7, v, 1e21}, Empty: []int{},
		Some: &Inner{Value: v}, List: []Inner{{}, {Shadowed: v}}, hidden: v,
	}
}

func TestOnlyWhatIsNotFiniteDiffersFromEncodingJSON(t *testing.T) {
	plain, err := json.Marshal(sample(0.375))
	if err != nil {
		t.Fatal(err)
	}
	for v, written := range map[float64]string{0.375: "0.375", math.NaN(): "null", math.Inf(1): "null", math.Inf(-1): "null"} {
		got, err := finitejson.Marshal(sample(v))
		if want := strings.ReplaceAll(string(plain), "0.375", written); err != nil || string(got) != want {
			t.Errorf("with %v: got %s and %v, want %s", v, got, err, want)
		}
	}
}

func TestOtherRefusalsRemain(t *testing.T) {
	for _, record := range []any{struct{ F func() }{}, struct{ M map[int]float64 }{map[int]float64{1: math.NaN()}}} {
		if text, err := finitejson.Marshal(record); err == nil {
			t.Errorf("%T gives %s, want an error", record, text)
		}
	}
}
