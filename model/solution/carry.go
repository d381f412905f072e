package solution

import (
	"errors"

	"github.com/dikin-go/dikin/tr"
)

// WarmStartFor returns the solution as a warm start for a problem that has gained or lost arcs, nodes, columns or rows.
// problem needs only its names, as from [ForNetwork] or [ForProgram] with no result. An arc is known by the names of its
// ends, and all else by its own name; those that share a name are paired in order. Whatever is new starts at zero.
func (s *File) WarmStartFor(problem *File) (*tr.Result, error) {
	if _, _, err := s.dims(); err != nil {
		return nil, err
	}
	if _, _, err := problem.dims(); err != nil {
		return nil, err
	}
	columns, shared := match(s.columnKeys(), problem.columnKeys())
	if 2*shared <= len(columns) || len(s.X) == 0 {
		return nil, errors.New("the solution has no value for half or more of the problem's arcs or columns")
	}
	rows, _ := match(s.Rows, problem.Rows)
	start := &tr.Result{
		X: carry(s.X, columns, 0), RowDuals: carry(s.RowDuals, rows, 0), ReducedCosts: carry(s.ReducedCosts, columns, 0), Vertex: s.Vertex,
	}
	if b := s.Basis; b != nil && len(b.Rows) == s.Rows.Len {
		start.Basis = &tr.Basis{Columns: carry(b.Columns, columns, tr.AtLower), Rows: carry(b.Rows, rows, tr.Basic)}
	}
	return start, nil
}

func (s *File) columnKeys() Names {
	if s.From.Len == 0 {
		return s.Columns
	}
	return Names{s.From.Len, func(j int) string { return s.From.At(j) + "\x00" + s.To.At(j) }}
}

// match returns each new name's place among the old ones, or -1, and counts those that have one.
func match(old, next Names) (places []int, shared int) {
	first, later := make(map[string]int, old.Len), make([]int, old.Len) // both count from 1
	for k := old.Len - 1; k >= 0; k-- {
		name := old.At(k)
		first[name], later[k] = k+1, first[name]
	}
	places = make([]int, next.Len)
	for k := range places {
		name := next.At(k)
		if places[k] = first[name] - 1; places[k] >= 0 {
			first[name], shared = later[places[k]], shared+1
		}
	}
	return places, shared
}

func carry[T any](values []T, places []int, otherwise T) []T {
	if len(values) == 0 {
		return nil
	}
	carried := make([]T, len(places))
	for k, place := range places {
		if carried[k] = otherwise; place >= 0 {
			carried[k] = values[place]
		}
	}
	return carried
}
