package solution

import (
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/dikin-go/dikin/internal/text"
)

const routesHeader = "origin,destination,flow,arcs,nodes"

// Route is a line of a table of routes.
type Route struct {
	// Arcs are the indices of its arcs or links, in order of travel.
	Arcs []int
	Flow float64
}

// WriteRoutes writes s.Routes as a CSV table. A line has a route's origin, destination and flow, its arcs counted
// from 1, and the nodes that it passes. Names are written as by [WriteCSV].
func WriteRoutes(w io.Writer, s *File) error {
	if _, _, err := s.dims(); err != nil {
		return fmt.Errorf("solution: %w", err)
	}
	out := newSink(w)
	if needsUnicode(s.From) || needsUnicode(s.To) {
		out.put("\ufeff")
	}
	out.put(routesHeader + "\n")
	if s.Routes == nil {
		return out.flush()
	}
	heads := make([]string, s.To.Len)
	for j := range heads {
		heads[j] = s.To.At(j)
	}
	var line, nodes []byte
	for r := range s.Routes {
		if len(r.Arcs) == 0 || slices.Min(r.Arcs) < 0 || slices.Max(r.Arcs) >= len(heads) {
			return fmt.Errorf("solution: a route has the arcs %v, among %d", r.Arcs, len(heads))
		}
		origin := s.From.At(r.Arcs[0])
		line = append(appendName(line[:0], origin), ',')
		line = append(appendName(line, heads[r.Arcs[len(r.Arcs)-1]]), ',')
		line, nodes = appendNumber(line, r.Flow, ""), append(nodes[:0], origin...)
		separator := byte(',')
		for _, j := range r.Arcs {
			line, separator = strconv.AppendInt(append(line, separator), int64(j+1), 10), ' '
			nodes = append(append(nodes, " > "...), heads[j]...)
		}
		line = append(appendName(append(line, ','), string(nodes)), '\n')
		if out.putBytes(line); out.err != nil {
			break
		}
	}
	return out.flush()
}

// ReadRoutes reads the columns flow and arcs of a table like that of [WriteRoutes], which may be compressed.
// Errors cite name and the line.
func ReadRoutes(ctx context.Context, r io.Reader, name string) ([]Route, error) {
	decoded, err := text.Decode(r)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	guarded := &guard{ctx: ctx, r: decoded, item: "a line"}
	in := csv.NewReader(guarded)
	var routes []Route
	for flow, arcs := -1, -1; ; guarded.endItem() {
		record, err := in.Read()
		if e, ok := errors.AsType[*csv.ParseError](err); ok {
			return nil, fmt.Errorf("%s:%d: %w", name, e.Line, e.Err)
		} else if err != nil && !errors.Is(err, io.EOF) {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		if flow < 0 {
			flow = slices.IndexFunc(record, func(cell string) bool { return keyword(cell) == "flow" })
			arcs = slices.IndexFunc(record, func(cell string) bool { return keyword(cell) == "arcs" })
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

func routesOf[T any](routes iter.Seq[T], convert func(T) Route) iter.Seq[Route] {
	return func(yield func(Route) bool) {
		for r := range routes {
			if !yield(convert(r)) {
				return
			}
		}
	}
}
