package report

import (
	"math"
	"slices"
	"unicode/utf8"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/dikin-go/dikin/cmd/dikin/internal/problem"
)

// label is a text and the room that it takes.
type label struct {
	r2.Box
	class, text string
}

// short cuts a name, so that it fits the margin and cannot swell the page.
func short(name string) string {
	if utf8.RuneCountInString(name) <= longName {
		return name
	}
	return string([]rune(name)[:longName-1]) + "…"
}

// halfSize is an estimate, since the font is the reader's.
func halfSize(text string) r2.Vec {
	return r2.Vec{X: 2 + 4*float64(utf8.RuneCountInString(text)), Y: 8}
}

// put writes a text at the first of some centres where it covers no other and stays in the frame, or nowhere.
func (d *drawing) put(class, text string, centres ...r2.Vec) {
	for _, centre := range centres {
		box := r2.Box{Min: r2.Sub(centre, halfSize(text)), Max: r2.Add(centre, halfSize(text))}
		covers := func(l label) bool {
			return l.Min.X < box.Max.X && box.Min.X < l.Max.X && l.Min.Y < box.Max.Y && box.Min.Y < l.Max.Y
		}
		if box.Min.X >= 0 && box.Max.X <= frameWidth && !slices.ContainsFunc(d.labels, covers) {
			d.labels = append(d.labels, label{box, class, text})
			return
		}
	}
}

// nameNodes puts each name on the side that is most free of the node's arcs.
func (d *drawing) nameNodes() {
	if len(d.nodes) > mostNamed {
		return
	}
	const slant = math.Sqrt2 / 2
	sides := []r2.Vec{
		{Y: -1}, {Y: 1}, {X: -1}, {X: 1},
		{X: slant, Y: -slant}, {X: -slant, Y: -slant}, {X: slant, Y: slant}, {X: -slant, Y: slant},
	}
	for _, i := range d.nodes {
		name := short(d.Name(i))
		half := halfSize(name)
		var centres []r2.Vec
		for _, side := range slices.SortedStableFunc(slices.Values(sides), func(a, b r2.Vec) int {
			return d.crowding(i, a) - d.crowding(i, b)
		}) {
			reach := r2.Vec{X: side.X * (d.radius + 5), Y: side.Y * (d.radius + 4)}
			reach = r2.Add(reach, r2.Vec{X: math.Round(side.X) * half.X, Y: math.Round(side.Y) * half.Y})
			centres = append(centres, r2.Add(d.at[i], reach))
		}
		d.put("name", name, centres...)
	}
}

// crowding grades how nearly one of a node's arcs leaves it towards a side.
func (d *drawing) crowding(node int, side r2.Vec) int {
	const grades = 5
	nearest := 0.0
	for _, a := range d.arcs {
		if a.From != node && a.To != node {
			continue
		}
		along := r2.Sub(d.at[a.From+a.To-node], d.at[node])
		if along == (r2.Vec{}) {
			along.Y = -1 // where loops are drawn
		}
		nearest = max(nearest, r2.Dot(r2.Unit(along), side))
	}
	return int(grades * nearest)
}

// figureArcs writes on the arcs, if they are few, their flows or the capacities that a certificate rests on.
func (d *drawing) figureArcs(curves []curve) {
	figured := slices.IndexFunc(d.arcs, func(a arc) bool { return a.idle && !a.marked })
	if figured < 0 {
		figured = len(d.arcs)
	}
	if figured > mostFigured || !d.arrowed() {
		return
	}
	rivals := curves[:figured]
	for k, a := range d.arcs[:figured] {
		text := problem.Digits(a.Flow, 4)
		if a.marked {
			text = "≤ " + problem.Digits(a.Capacity, 4)
		}
		c := curves[k]
		hidesArc := c[0] != c[3] && r2.Norm(r2.Sub(c[3], c[0])) < 4*halfSize(text).X
		if hidesArc || a.marked && math.IsInf(a.Capacity, 1) {
			continue
		}
		spots := []r2.Vec{c.at(0.4), c.at(0.3), c.at(0.5), c.at(0.22), c.at(0.12), c.at(0.85)}
		slices.SortStableFunc(spots, func(u, v r2.Vec) int { return passing(rivals, k, u) - passing(rivals, k, v) })
		d.put("figure", text, spots...)
	}
}

// passing counts the other curves that come so near a spot that a number there could be taken for theirs.
func passing(curves []curve, own int, spot r2.Vec) (count int) {
	const samples, near = 64, 15
	for k, c := range curves {
		for step := 0; k != own && step <= samples; step++ {
			if r2.Norm2(r2.Sub(c.at(float64(step)/samples), spot)) < near*near {
				count++
				break
			}
		}
	}
	return count
}
