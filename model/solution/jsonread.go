package solution

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/tr"
)

// jsonFile is version 1 of the format. Unknown fields are ignored, so that adding one needs no new version.
type jsonFile struct {
	Status       *tr.Status `json:"status"`
	Reason       string     `json:"reason"`
	Objective    *float64   `json:"objective"`
	Primal       *float64   `json:"primal_residual"`
	Dual         *float64   `json:"dual_residual"`
	Gap          *float64   `json:"gap"`
	Local        bool       `json:"local"`
	Vertex       bool       `json:"vertex"`
	X            jsonVector `json:"x"`
	RowDuals     jsonVector `json:"row_duals"`
	ReducedCosts jsonVector `json:"reduced_costs"`
	Constraints  int        `json:"constraints"`
	Supplies     jsonVector `json:"supplies"`
	TravelTimes  jsonVector `json:"travel_times"`
	Tolls        jsonVector `json:"tolls"`
	PairCosts    jsonVector `json:"pair_costs"`
	Certificate  *struct {
		ArcLengths jsonVector `json:"arc_lengths"`
		RowDuals   jsonVector `json:"row_duals"`
		Ray        jsonVector `json:"ray"`
	} `json:"certificate"`
	ByOrigin *struct {
		X        jsonVector `json:"x"`
		RowDuals jsonVector `json:"row_duals"`
	} `json:"by_origin"`
	Rows    []string `json:"row_names"`
	Columns []string `json:"column_names"`
	From    []string `json:"from"`
	To      []string `json:"to"`
	jsonBreakdown
	jsonBasis
}

// jsonVector reads null as NaN, where a plain slice would silently take it for 0.
type jsonVector []float64

func (v *jsonVector) UnmarshalJSON(data []byte) error {
	list, ok := bytes.CutPrefix(data, []byte("["))
	if !ok && string(data) != "null" {
		return fmt.Errorf("want a list of numbers, not %s", text.Quote(data))
	}
	if list = bytes.TrimSpace(list[:len(list)-1]); !ok || len(list) == 0 {
		return nil
	}
	*v = make([]float64, 0, 1+bytes.Count(list, []byte(",")))
	for field := range bytes.SplitSeq(list, []byte(",")) {
		value := math.NaN()
		if field = bytes.TrimSpace(field); string(field) != "null" {
			var err error
			if value, err = text.ParseFloat(field); err != nil {
				return fmt.Errorf("entry %d of a list: %w", len(*v)+1, err)
			}
		}
		*v = append(*v, value)
	}
	return nil
}

func readJSON(ctx context.Context, r io.Reader, name string) (*File, error) {
	data, err := io.ReadAll(&guard{ctx: ctx, r: r, item: "a value", separator: ","})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	// The version is read alone, since a newer one may give other fields other types.
	var head struct {
		Version float64 `json:"version"`
	}
	if err := json.Unmarshal(data, &head); err != nil {
		return nil, placeJSONError(err, data, name)
	}
	if err := cmp.Or(checkVersion(head.Version), ctx.Err()); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	var f jsonFile
	if err := json.Unmarshal(data, &f); err != nil {
		return nil, placeJSONError(err, data, name)
	}
	if f.Status == nil {
		return nil, fmt.Errorf("%s: the solution has no status", name)
	}
	return f.solution(), nil
}

func (f *jsonFile) solution() *File {
	s := &File{
		Result: tr.Result{
			Status: *f.Status, Reason: f.Reason, Objective: orNaN(f.Objective), Local: f.Local, Vertex: f.Vertex,
			X: f.X, RowDuals: f.RowDuals, ReducedCosts: f.ReducedCosts,
			Residuals: tr.Residuals{Primal: orNaN(f.Primal), Dual: orNaN(f.Dual), Gap: orNaN(f.Gap)},
		},
		Rows: namesOf(f.Rows), Columns: namesOf(f.Columns), From: namesOf(f.From), To: namesOf(f.To),
		TravelTimes: f.TravelTimes, Tolls: f.Tolls, PairCosts: f.PairCosts,
		Constraints: f.Constraints, Supplies: f.Supplies, Breakdown: f.breakdown(),
	}
	if c := f.Certificate; c != nil && c.ArcLengths != nil {
		s.ArcLengths = c.ArcLengths
	} else if c != nil {
		s.Certificate = &tr.Certificate{RowDuals: c.RowDuals, Ray: c.Ray}
	}
	f.setBasis(&s.Result)
	if r := f.ByOrigin; r != nil {
		s.ByOrigin = &tr.Result{X: r.X, RowDuals: r.RowDuals}
	}
	return s
}

func orNaN(v *float64) float64 {
	if v == nil {
		return math.NaN()
	}
	return *v
}

func placeJSONError(err error, data []byte, name string) error {
	line := func(offset int64) int { return 1 + bytes.Count(data[:min(offset, int64(len(data)))], []byte("\n")) }
	if e, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("%s:%d: %w", name, line(max(e.Offset-1, 0)), err)
	}
	if e, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fmt.Errorf("%s:%d: %q cannot hold this %s", name, line(e.Offset), e.Field, e.Value)
	}
	return fmt.Errorf("%s: %w", name, err)
}
