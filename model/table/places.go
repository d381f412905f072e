package table

import (
	"context"
	"fmt"
	"io"
	"math"

	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/model/table/internal/grid"
	"github.com/dikin-go/dikin/model/table/internal/headings"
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

var placeForm = form{
	Layout: headings.Layout{
		Roles: []headings.Role{headings.Node}, Required: [][]headings.Role{{headings.Node}}, Wanted: "node, x and y",
	},
	sheet: "nodes", fit: fitPlaces,
}

func fitPlaces(s *reader) fit {
	if s.assignColumns() != nil || s.columns.Axes == nil {
		return unfit
	}
	return likely
}

// ReadPlaces reads a table, in any form that [Read] takes, with the columns node, and x and y or longitude and
// latitude. Rows with neither coordinate are left out. An error gives the line and the cause.
func ReadPlaces(ctx context.Context, r io.Reader, opts *Options) (places []Place, err error) {
	f, err := newSource(ctx, r, opts)
	if err != nil {
		return nil, err
	}
	s, err := f.open(&placeForm)
	if err != nil {
		return nil, err
	}
	if s.columns.Axes == nil {
		return nil, s.ErrorAt(1, "found no columns x and y, or longitude and latitude")
	}
	err = s.each(nil, func() error {
		place, given, err := s.place(grid.Name(s.cell(headings.Node)))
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

// tellPlace only warns of a bad coordinate, since it has no bearing on the answer.
func (s *reader) tellPlace(node string) {
	if s.columns.Axes == nil || s.opts.Place == nil {
		return
	}
	if place, given, err := s.place(node); err != nil {
		s.Warn("%v, so the node has no place", err)
	} else if given {
		s.opts.Place(place)
	}
}

func (s *reader) place(node string) (p Place, given bool, err error) {
	x, y := s.Value(s.columns.Axes.X), s.Value(s.columns.Axes.Y)
	if len(x) == 0 && len(y) == 0 {
		return p, false, nil
	}
	p = Place{Node: node, Degrees: s.columns.Axes.Degrees}
	if p.X, err = s.coordinate(s.columns.Axes.X, x); err == nil {
		p.Y, err = s.coordinate(s.columns.Axes.Y, y)
	}
	if err == nil && p.Degrees && (math.Abs(p.X) > 360 || math.Abs(p.Y) > 90) {
		err = fmt.Errorf("no place has the longitude %g and the latitude %g", p.X, p.Y)
	}
	return p, err == nil, err
}

func (s *reader) coordinate(column int, cell []byte) (float64, error) {
	if v, ok := s.numbers.Coordinate(column); ok && math.Abs(v) <= farthest {
		return v, nil
	}
	return 0, fmt.Errorf("%s is not a coordinate", text.Quote(grid.Plain(cell)))
}
