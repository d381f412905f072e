package tr_test

import (
	"encoding/json"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/dikin-go/dikin/tr"
)

func TestAResultMarshalsByItsFields(t *testing.T) {
	type fields tr.Result // without the method
	sample := func(status tr.Status, v float64) tr.Result {
		return tr.Result{
			Status: status, Reason: "a < b", X: []float64{1, v}, Objective: v, Residuals: tr.Residuals{Gap: v},
			Certificate: &tr.Certificate{Ray: []float64{v}}, Stats: tr.Stats{Pivots: 3}, Times: tr.Times{Total: 5},
		}
	}
	for status := tr.Stalled; status <= tr.Interrupted; status++ {
		finite := sample(status, 0.375)
		plain, err := json.Marshal(fields(finite))
		if err != nil {
			t.Fatal(err)
		}
		for v, written := range map[float64]string{0.375: "0.375", math.NaN(): "null", math.Inf(-1): "null"} {
			got, err := json.Marshal(sample(status, v))
			if want := strings.ReplaceAll(string(plain), "0.375", written); err != nil || string(got) != want {
				t.Errorf("got %s and %v, want %s", got, err, want)
			}
		}
		var read tr.Result
		if err := json.Unmarshal(plain, &read); err != nil || !reflect.DeepEqual(read, finite) {
			t.Errorf("read back %+v and %v", read, err)
		}
	}
}
