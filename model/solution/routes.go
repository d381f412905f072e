package solution

import (
	"cmp"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/dikin-go/dikin/internal/text"
)

// Route is a line of a table of routes.
type Route struct {
	// Arcs are the indices of its arcs or links, in order of travel.
	Arcs []int
	Flow float64
	// Origin and Destination are empty where they are just the names of the first arc's tail and the last one's head.
	Origin, Destination, Class string
	// Cost is what a unit pays. Reading a table does not set it, nor Destination.
	Cost float64
}

// Skim is a line of a table of skims: the demand of a class between two nodes, and the cost of one more unit.
type Skim struct {
	Origin, Destination, Class string
	Demand, Unmet, Cost        float64
}

// listWriter writes a table in which the column class, the last, is there only if there are classes.
type listWriter struct {
	*sink
	classes bool
	line    []byte
}

func newListWriter(w io.Writer, s *File, header string) (*listWriter, error) {
	if _, _, err := s.dims(); err != nil {
		return nil, fmt.Errorf("solution: %w", err)
	}
	out := &listWriter{sink: newSink(w), classes: len(s.ClassFlows) > 0}
	if slices.ContainsFunc([]Names{s.From, s.To, namesOf(s.classes())}, needsUnicode) {
		out.put("\ufeff")
	}
	out.line = append(out.line, header+","...)
	out.end("class")
	return out, nil
}

func (w *listWriter) names(names ...string) {
	for _, name := range names {
		w.line = append(appendName(w.line, name), ',')
	}
}

func (w *listWriter) numbers(numbers ...float64) {
	for _, v := range numbers {
		w.line = append(appendNumber(w.line, v, ""), ',')
	}
}

// end writes the line, and reports whether all is well.
func (w *listWriter) end(class string) bool {
	if w.classes {
		w.names(class)
	}
	w.line[len(w.line)-1] = '\n'
	w.putBytes(w.line)
	w.line = w.line[:0]
	return w.err == nil
}

// WriteRoutes writes s.Routes as a CSV table. A line has a route's origin, destination and flow, its arcs counted
// from 1, the nodes that it passes, its cost and any class. Names are written as by [WriteCSV].
func WriteRoutes(w io.Writer, s *File) error {
	out, err := newListWriter(w, s, "origin,destination,flow,arcs,nodes,cost")
	if err != nil {
		return err
	} else if s.Routes == nil {
		return out.flush()
	}
	ends := make([][2]string, s.To.Len)
	for j := range ends {
		ends[j] = [2]string{s.From.At(j), s.To.At(j)}
	}
	var nodes, arcs []byte
	for r := range s.Routes {
		if len(r.Arcs) == 0 || slices.Min(r.Arcs) < 0 || slices.Max(r.Arcs) >= len(ends) {
			return fmt.Errorf("solution: a route has the arcs %v, among %d", r.Arcs, len(ends))
		}
		start := ends[r.Arcs[0]][0]
		if len(s.ReverseFlows) > 0 {
			start = cmp.Or(r.Origin, start)
		}
		at := start
		nodes, arcs = append(nodes[:0], at...), arcs[:0]
		for _, j := range r.Arcs {
			if at == ends[j][1] { // a two-way arc, or a loop
				at = ends[j][0]
			} else {
				at = ends[j][1]
			}
			nodes, arcs = append(append(nodes, " > "...), at...), strconv.AppendInt(append(arcs, ' '), int64(j+1), 10)
		}
		out.names(cmp.Or(r.Origin, start), cmp.Or(r.Destination, at))
		out.numbers(r.Flow)
		out.line = append(append(out.line, arcs[1:]...), ',')
		out.names(string(nodes))
		if out.numbers(r.Cost); !out.end(r.Class) {
			break
		}
	}
	return out.flush()
}

// WriteSkims writes s.Skims as a CSV table, with the columns origin, destination, demand, cost, unmet and any class.
// The cost is empty where there is no route.
func WriteSkims(w io.Writer, s *File) error {
	out, err := newListWriter(w, s, "origin,destination,demand,cost,unmet")
	if err != nil {
		return err
	}
	if s.Skims != nil {
		s.Skims(func(k Skim) bool {
			out.names(k.Origin, k.Destination)
			out.numbers(k.Demand, k.Cost, k.Unmet)
			return out.end(k.Class)
		})
	}
	return out.flush()
}

// WriteSelected writes a select-link analysis as a CSV table. For each of the arcs, it has the flow of each pair and
// class that takes the arc.
func WriteSelected(w io.Writer, s *File, arcs []int) error {
	out, err := newListWriter(w, s, "arc,from,to,origin,destination,flow")
	if err != nil {
		return err
	}
	for k := 0; k < len(arcs) && s.Select != nil; k++ {
		j := arcs[k]
		if uint(j) >= uint(s.From.Len) {
			return fmt.Errorf("solution: no arc has the index %d, among %d", j, s.From.Len)
		}
		for _, part := range s.Select(j) {
			out.numbers(float64(j + 1))
			out.names(s.From.At(j), s.To.At(j), part.Origin, part.Destination)
			out.numbers(part.Demand)
			out.end(part.Class)
		}
	}
	return out.flush()
}

// ReadRoutes reads the columns flow, arcs, and any origin and class of a table like that of [WriteRoutes], which may be compressed.
// Errors cite name and the line.
func ReadRoutes(ctx context.Context, r io.Reader, name string) ([]Route, error) {
	decoded, err := text.Decode(r)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	guarded := &guard{ctx: ctx, r: decoded, item: "a line"}
	in := csv.NewReader(guarded)
	var routes []Route
	var flow, arcs, origin, class int
	for first := true; ; first = false {
		record, err := in.Read()
		if e, ok := errors.AsType[*csv.ParseError](err); ok {
			return nil, fmt.Errorf("%s:%d: %w", name, e.Line, e.Err)
		} else if err != nil && !errors.Is(err, io.EOF) {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		if guarded.endItem(); first {
			column := func(heading string) int {
				return slices.IndexFunc(record, func(cell string) bool { return keyword(cell) == heading })
			}
			flow, arcs, origin, class = column("flow"), column("arcs"), column("origin"), column("class")
			if flow < 0 || arcs < 0 {
				return nil, fmt.Errorf("%s:1: a table of routes has the columns flow and arcs", name)
			}
			continue
		}
		if err != nil {
			return routes, nil
		}
		route, err := parseRoute(record[flow], record[arcs])
		if err != nil {
			line, _ := in.FieldPos(0)
			return nil, fmt.Errorf("%s:%d: %w", name, line, err)
		}
		if origin >= 0 {
			route.Origin = strings.Clone(nameIn(record[origin]))
		}
		if class >= 0 {
			route.Class = strings.Clone(nameIn(record[class]))
		}
		routes = append(routes, route)
	}
}

func parseRoute(flow, arcs string) (r Route, err error) {
	if r.Flow, err = text.ParseFloat([]byte(strings.TrimSpace(flow))); err != nil {
		return r, fmt.Errorf("the flow: %w", err)
	}
	for field := range strings.FieldsSeq(arcs) {
		number, err := strconv.Atoi(field)
		if err != nil || number < 1 {
			return r, fmt.Errorf("%s is not the number of an arc, counted from 1", text.Quote(field))
		}
		r.Arcs = append(r.Arcs, number-1)
	}
	if r.Arcs == nil {
		return r, errors.New("the route has no arcs")
	}
	return r, nil
}
