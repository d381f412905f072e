package solution

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"strconv"

	"github.com/dikin-go/dikin/tr"
)

// WriteJSON writes s as one JSON object, without holding the text in memory. NaN and infinities become null.
func WriteJSON(w io.Writer, s *File) error {
	if _, _, err := s.dims(); err != nil {
		return fmt.Errorf("solution: %w", err)
	}
	out := jsonWriter{newSink(w)}
	out.put("{\n  \"version\": " + strconv.Itoa(Version))
	out.key("status").text(s.Status.String())
	out.key("reason").text(s.Reason)
	out.key("objective").number(s.Objective)
	out.key("primal_residual").number(s.Residuals.Primal)
	out.key("dual_residual").number(s.Residuals.Dual)
	out.key("gap").number(s.Residuals.Gap)
	out.key("local").put(strconv.FormatBool(s.Local))
	out.key("vertex").put(strconv.FormatBool(s.Vertex))
	out.key("x").numbers(s.X)
	out.key("row_duals").numbers(s.RowDuals)
	out.key("reduced_costs").numbers(s.ReducedCosts)
	if s.Constraints > 0 {
		out.key("constraints").put(strconv.Itoa(s.Constraints))
	}
	out.optional("supplies", s.Supplies)
	out.optional("travel_times", s.TravelTimes)
	out.optional("tolls", s.Tolls)
	out.optional("pair_costs", s.PairCosts)
	s.writeJSON(out)
	out.basis(s.withFittingBasis())
	switch farkas, ray := s.certificate(); {
	case len(ray) > 0:
		out.certificate("ray", ray)
	case s.Certificate != nil:
		out.certificate("row_duals", farkas)
	case s.ArcLengths != nil:
		out.certificate("arc_lengths", s.ArcLengths)
	}
	out.names("row_names", s.Rows)
	out.names("column_names", s.Columns)
	out.names("from", s.From)
	out.names("to", s.To)
	if s.ByOrigin != nil {
		out.key("by_origin").point(s.ByOrigin)
	}
	out.put("\n}\n")
	return out.flush()
}

type jsonWriter struct{ *sink }

func (w jsonWriter) key(name string) jsonWriter {
	w.put(",\n  \"" + name + "\": ")
	return w
}

func (w jsonWriter) number(v float64) { w.putBytes(appendNumber(w.out.AvailableBuffer(), v, "null")) }

func (w jsonWriter) text(s string) {
	for _, c := range []byte(s) {
		if c < ' ' || c > '~' || c == '"' || c == '\\' {
			escaped, _ := json.Marshal(s) // cannot fail for a string
			w.putBytes(escaped)
			return
		}
	}
	w.put(`"`)
	w.put(s)
	w.put(`"`)
}

func (w jsonWriter) array(length int, entry func(i int)) {
	w.put("[")
	for i := 0; i < length && w.err == nil; i++ {
		if i > 0 {
			w.put(",")
		}
		entry(i)
	}
	w.put("]")
}

func (w jsonWriter) numbers(v []float64) { w.array(len(v), func(i int) { w.number(v[i]) }) }

func (w jsonWriter) names(key string, names Names) {
	if names.Len > 0 {
		w.key(key).array(names.Len, func(i int) { w.text(names.At(i)) })
	}
}

func (w jsonWriter) optional(key string, v []float64) {
	if v != nil {
		w.key(key).numbers(v)
	}
}

func (w jsonWriter) certificate(kind string, v []float64) {
	w.key("certificate").put(`{"` + kind + `": `)
	w.numbers(v)
	w.put("}")
}

func (w jsonWriter) point(r *tr.Result) {
	w.put(`{"x": `)
	w.numbers(r.X)
	w.put(`, "row_duals": `)
	w.numbers(r.RowDuals)
	w.put("}")
}

// MarshalJSON returns what [WriteJSON] writes, for [Read] to read.
func (s File) MarshalJSON() ([]byte, error) {
	var text bytes.Buffer
	err := WriteJSON(&text, &s)
	return text.Bytes(), err
}
