package table

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/internal/xlsx"
)

// Place is where a node is. X grows to the east, and Y to the north.
type Place struct {
	Node string
	X, Y float64
	// Degrees says that the headings call X a longitude and Y a latitude.
	Degrees bool
}

// farthest keeps the differences of coordinates finite.
const farthest = 1e15

var (
	placeLayout = layout{kind: "nodes", roles: []role{roleNode}, required: [][]role{{roleNode}}, wanted: "node, x and y"}

	// axisHeadings has the headings of x and of y, on a plane and then in degrees.
	axisHeadings = [2][2][]string{
		{{"x", "xcoord", "xcoordinate", "easting"}, {"y", "ycoord", "ycoordinate", "northing"}},
		{{"longitude", "lon", "lng", "long"}, {"latitude", "lat"}},
	}
)

// axes are the columns of the coordinates.
type axes struct {
	x, y    int
	degrees bool
}

// ReadPlaces reads a table, in any form that [Read] takes, with the columns node, and x and y or longitude and
// latitude. Rows with neither coordinate are left out. An error gives the line and the cause.
func ReadPlaces(ctx context.Context, r io.Reader, opts *Options) (places []Place, err error) {
	f, err := newSource(ctx, r, opts)
	if err != nil {
		return nil, err
	}
	s, err := f.open(&placeLayout)
	if err != nil {
		return nil, err
	}
	if s.axes == nil {
		return nil, s.ErrorAt(1, "found no columns x and y, or longitude and latitude")
	}
	err = s.each(func() bool { return false }, func() error {
		place, given, err := s.place(nameOf(s.cell(roleNode)))
		if given {
			places = append(places, place)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	s.report()
	return places, nil
}

// takeAxes looks for coordinates among the unused columns of a table of nodes, and returns those that stay unused.
func (s *sheet) takeAxes(l *layout, h *header, unused []int) []int {
	if !slices.Contains(l.roles, roleNode) {
		return unused
	}
	find := func(names []string) int {
		return slices.IndexFunc(unused, func(k int) bool { return slices.Contains(names, h.headings[k].stem) })
	}
	for kind, names := range axisHeadings {
		if x, y := find(names[0]), find(names[1]); x >= 0 && y >= 0 {
			s.axes = &axes{unused[x], unused[y], kind == 1}
			return slices.DeleteFunc(unused, func(k int) bool { return k == s.axes.x || k == s.axes.y })
		}
	}
	return unused
}

// tellPlace only warns of a bad coordinate, since it has no bearing on the answer.
func (s *sheet) tellPlace(node string) {
	if s.axes == nil || s.opts.Place == nil {
		return
	}
	if place, given, err := s.place(node); err != nil {
		s.note("%v, so the node has no place", err)
	} else if given {
		s.opts.Place(place)
	}
}

func (s *sheet) place(node string) (p Place, given bool, err error) {
	x, y := s.valueAt(s.axes.x), s.valueAt(s.axes.y)
	if len(x) == 0 && len(y) == 0 {
		return p, false, nil
	}
	p = Place{Node: node, Degrees: s.axes.degrees}
	if p.X, err = s.coordinate(s.axes.x, x); err == nil {
		p.Y, err = s.coordinate(s.axes.y, y)
	}
	if err == nil && p.Degrees && (math.Abs(p.X) > 360 || math.Abs(p.Y) > 90) {
		err = fmt.Errorf("no place has the longitude %g and the latitude %g", p.X, p.Y)
	}
	return p, err == nil, err
}

// coordinate has no say in the table's decimal mark, so that drawing cannot change how a supply is read.
func (s *sheet) coordinate(column int, cell []byte) (float64, error) {
	mark := s.numbers.mark
	if cell = plain(cell); s.row.kind(column) == xlsx.Number {
		mark = '.'
	} else if mark == 0 {
		mark = '.'
		if s.delimiter != ',' && bytes.LastIndexByte(cell, ',') > bytes.LastIndexByte(cell, '.') {
			mark = ','
		}
	}
	if v, ok := s.numbers.parse(cell, mark); ok && math.Abs(v) <= farthest {
		return v, nil
	}
	return 0, fmt.Errorf("%s is not a coordinate", text.Quote(cell))
}
