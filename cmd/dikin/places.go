package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/dikin-go/dikin/cmd/dikin/internal/problem"
	"github.com/dikin-go/dikin/cmd/internal/input"
	"github.com/dikin-go/dikin/model/table"
)

// loadWithPlaces reads the problem and, for a report, the coordinates of its nodes.
func (s *solver) loadWithPlaces(ctx context.Context, path string) (problem.Problem, error) {
	if s.report == "" {
		return s.loadContinuous(ctx, path)
	}
	s.reader.Table.Place = func(p table.Place) { s.places = append(s.places, p) }
	p, err := s.loadContinuous(ctx, path)
	if err != nil {
		return nil, err
	}
	file := s.coordinates
	if file == "" && s.reader.Detected == input.TNTP {
		file = input.NodeFileBeside(path)
	}
	if file == "" {
		return p, nil
	}
	if !slices.Contains([]input.Format{input.MPS, input.LP, input.NL}, s.reader.Detected) {
		s.places, err = await(ctx, &s.loader, func() ([]table.Place, error) { return s.reader.Places(ctx, file) })
	} else {
		err = fmt.Errorf("%s: --coordinates is for networks, and this file is read as %s",
			input.Name(path), s.reader.Detected)
	}
	// A file that nobody named must not stop the solve.
	if err != nil && s.coordinates == "" && !errors.Is(err, context.Canceled) {
		s.log.Warn(err.Error() + "; the report does without these coordinates")
		return p, nil
	}
	return p, err
}

// project puts places on a plane. Degrees go by Mercator's projection, which keeps the shapes that people know.
func project(places []table.Place) map[string]r2.Vec {
	const radian, polar = math.Pi / 180, 85
	plane := make(map[string]r2.Vec, len(places))
	for _, p := range places {
		if p.Degrees {
			p.X, p.Y = p.X*radian, math.Asinh(math.Tan(min(max(p.Y, -polar), polar)*radian))
		}
		plane[p.Node] = r2.Vec{X: p.X, Y: p.Y}
	}
	return plane
}
