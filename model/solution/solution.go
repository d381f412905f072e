package solution

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"strconv"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr"
)

// Version is the version of the file formats that is written, and the newest that is read.
const Version = 1

// File is the content of a solution file: a result in its problem's own terms, with the names that go with it.
//
// A JSON file keeps all of the result but its Stats and Times. A CSV file or a workbook keeps its status, objective,
// vectors, basis, ranges and certificate.
type File struct {
	tr.Result

	// Rows names the rows or nodes. Columns names the columns, and From and To the ends of the arcs or links.
	// Each may be empty.
	Rows, Columns, From, To Names
	// Constraints counts the last rows, which are a network's side constraints and hubs. Their duals are their prices.
	Constraints int
	// Supplies has what each node sends, for a network in which the problem does not fix that.
	Supplies []float64

	// TravelTimes has an entry for each link of a traffic assignment, and is otherwise nil.
	TravelTimes []float64
	// Tolls has an entry for each link of a system optimum.
	Tolls []float64
	// PairCosts has an entry for each demand of a multicommodity flow. Only a JSON file keeps it.
	PairCosts []float64
	// ArcLengths prove a multicommodity flow infeasible, in place of a certificate.
	ArcLengths []float64
	// ByOrigin is the result that can warm-start a traffic assignment or a multicommodity flow. Only its X and RowDuals
	// are kept, and only in a JSON file.
	ByOrigin *tr.Result
	// Routes, if not nil, yields the routes for [WriteRoutes]. Reading a file does not set it.
	Routes iter.Seq[Route]
	Breakdown
}

// Names is a list of names that need not be held in memory. The zero value is empty.
type Names struct {
	Len int
	At  func(i int) string
}

// namesOf returns a list that shares the slice.
func namesOf(names []string) Names {
	return Names{Len: len(names), At: func(i int) string { return names[i] }}
}

// certificate returns the two vectors of the certificate, which may be missing.
func (s *File) certificate() (rowDuals, ray []float64) {
	if s.Certificate == nil {
		return nil, nil
	}
	return s.Certificate.RowDuals, s.Certificate.Ray
}

// dims returns the numbers of rows and columns, or an error if the lists that are not empty disagree on them.
func (s *File) dims() (rows, columns int, err error) {
	if s == nil {
		return 0, 0, errors.New("the solution is nil")
	}
	if s.From.Len != s.To.Len {
		return 0, 0, fmt.Errorf("from has %d entries, but to has %d", s.From.Len, s.To.Len)
	}
	for _, names := range []Names{s.Rows, s.Columns, s.From, s.To} {
		if names.Len < 0 || names.Len > 0 && names.At == nil {
			return 0, 0, errors.New("a list of names has a negative Len, or no At")
		}
	}
	farkas, ray := s.certificate()
	rows, rowErr := commonLength([]string{"row_duals", "the certificate", "row_names"},
		len(s.RowDuals), len(farkas), s.Rows.Len)
	columns, columnErr := commonLength(
		[]string{"x", "reduced_costs", "travel_times", "the ray", "column_names", "from", "tolls", "arc_lengths"},
		len(s.X), len(s.ReducedCosts), len(s.TravelTimes), len(ray), s.Columns.Len, s.From.Len,
		len(s.Tolls), len(s.ArcLengths))
	if nodes := rows - s.Constraints; rowErr == nil && (s.Constraints < 0 || nodes < 0) {
		rowErr = fmt.Errorf("there are %d side constraints, in %d rows", s.Constraints, rows)
	} else if rowErr == nil && len(s.Supplies) > 0 && len(s.Supplies) != nodes {
		rowErr = fmt.Errorf("supplies has %d entries, for %d nodes", len(s.Supplies), nodes)
	}
	return rows, columns, errors.Join(rowErr, columnErr, s.fit(columns))
}

func commonLength(lists []string, lengths ...int) (int, error) {
	first := 0
	for k, length := range lengths {
		if lengths[first] == 0 {
			first = k
		} else if length != 0 && length != lengths[first] {
			return 0, fmt.Errorf("%s has %d entries, but %s has %d", lists[first], lengths[first], lists[k], length)
		}
	}
	return lengths[first], nil
}

// appendNumber appends the shortest text that reads back as v, or missing if v is not finite.
func appendNumber(dst []byte, v float64, missing string) []byte {
	const smallestPlain, largestPlain = 1e-6, 1e15 // outside these, an exponent is easier to read
	switch size := math.Abs(v); {
	case !vec.Finite(v):
		return append(dst, missing...)
	case size >= largestPlain, size < smallestPlain && v != 0:
		return strconv.AppendFloat(dst, v, 'e', -1, 64)
	case math.Float64bits(float64(int64(v))) == math.Float64bits(v):
		return strconv.AppendInt(dst, int64(v), 10)
	}
	return strconv.AppendFloat(dst, v, 'f', -1, 64)
}
