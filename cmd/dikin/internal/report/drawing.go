package report

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/dikin-go/dikin/cmd/dikin/internal/problem"
)

// Sizes in the drawing's units, which are about pixels.
const (
	frameWidth, frameHeight = 950.0, 760.0
	// longestHop keeps a network of three nodes from filling the frame.
	longestHop = 170.0
	// bow is the gap between arcs that join the same nodes.
	bow = 30.0
	// arrowAt is how far along an arc its arrow is: not in the middle, where arcs most often cross.
	arrowAt = 0.68
)

// The counts up to which each kind of detail can be told apart.
const (
	mostNamed   = 60   // nodes with names
	mostDotted  = 500  // nodes with dots
	mostFigured = 40   // arcs with numbers
	mostArrowed = 300  // arcs with arrows and bows
	mostTitled  = 1500 // arcs that describe themselves to a pointer
)

// drawing is a scene in its frame.
type drawing struct {
	*scene
	height         float64
	largest        float64 // flow
	widest, radius float64
	// dotted says that there is room for the nodes, and they would not hide the arcs.
	dotted bool
	labels []label
}

func newDrawing(s *scene) *drawing {
	d := &drawing{scene: s}
	for _, a := range s.arcs {
		d.largest = max(d.largest, a.Flow)
	}
	d.fit()
	usual := d.usualLength()
	d.widest, d.radius = min(max(usual/10, 5), 14), min(max(usual/12, 3), 10)
	d.dotted = len(s.nodes) <= mostNamed || len(s.nodes) <= mostDotted && usual > 5*d.radius
	return d
}

// usualLength returns the median length of the arcs, to which lines and dots must be in proportion.
func (d *drawing) usualLength() float64 {
	if len(d.arcs) == 0 {
		return longestHop
	}
	lengths := make([]float64, len(d.arcs))
	for k, a := range d.arcs {
		lengths[k] = r2.Norm(r2.Sub(d.at[a.To], d.at[a.From]))
	}
	slices.Sort(lengths)
	if !d.arrowed() { // long arcs in a crowd would hide each other
		return min(lengths[len(lengths)/2], longestHop/3)
	}
	return lengths[len(lengths)/2]
}

// fit moves the nodes into the frame, with north up. A map keeps its shape, and a layout may be widened.
func (d *drawing) fit() {
	shown := map[int]r2.Vec{}
	for _, i := range d.nodes {
		shown[i] = d.at[i]
	}
	margin := r2.Vec{X: 20, Y: 20}
	if len(d.nodes) <= mostNamed {
		margin = r2.Vec{X: 110, Y: 50}
	}
	const least, widening = 1e-200, 1.5
	box := bounds(shown)
	size := box.Size()
	across, down := (frameWidth-2*margin.X)/max(size.X, least), (frameHeight-2*margin.Y)/max(size.Y, least)
	if down = min(across, down); d.onMap {
		across = down
	} else {
		down = min(down, longestHop)
		across = min(across, widening*down)
	}
	d.height, d.at = down*size.Y+2*margin.Y, shown
	for i, v := range shown {
		shown[i] = r2.Vec{X: frameWidth/2 + across*(v.X-box.Center().X), Y: margin.Y + down*(box.Max.Y-v.Y)}
	}
}

func (d *drawing) write(p page) {
	p.printf(`<svg class="network" viewBox="0 0 %g %.0f" role="img" aria-label="The network">`, frameWidth, d.height)
	d.nameNodes()
	curves := d.curves()
	for k := range slices.Backward(d.arcs) { // what matters most goes on top
		d.writeArc(p, k, curves[k])
	}
	d.writeNodes(p)
	d.figureArcs(curves)
	for _, l := range d.labels {
		if l.class == "figure" {
			p.printf(`<rect x="%.1f" y="%.1f" width="%.0f" height="%.0f" rx="5"/>`, l.Min.X, l.Min.Y, l.Size().X, l.Size().Y)
		}
		p.printf(`<text class="%s" x="%.1f" y="%.1f">%s</text>`, l.class, l.Center().X, l.Center().Y, l.text)
	}
	p.printf(`</svg>`)
}

// curve is a cubic Bézier curve.
type curve [4]r2.Vec

func (c curve) at(t float64) r2.Vec {
	for n := len(c) - 1; n > 0; n-- {
		for k := range n {
			c[k] = r2.Add(c[k], r2.Scale(t, r2.Sub(c[k+1], c[k])))
		}
	}
	return c[0]
}

// rightOf returns the unit vector to the right of a direction, on a page whose y runs down.
func rightOf(along r2.Vec) r2.Vec {
	if along == (r2.Vec{}) {
		return r2.Vec{X: 1}
	}
	return r2.Unit(r2.Vec{X: -along.Y, Y: along.X})
}

func (d *drawing) arrowed() bool { return len(d.arcs) <= mostArrowed }

// curves parts the arcs that join the same nodes: by bows, or in a crowd by keeping to the right as on a road.
func (d *drawing) curves() []curve {
	pairOf := func(a arc) [2]int { return [2]int{min(a.From, a.To), max(a.From, a.To)} }
	total, seen := map[[2]int]float64{}, map[[2]int]float64{}
	for _, a := range d.arcs {
		total[pairOf(a)]++
	}
	curves := make([]curve, len(d.arcs))
	for k, a := range d.arcs {
		from, to, pair := d.at[a.From], d.at[a.To], pairOf(a)
		along := r2.Sub(to, from)
		var shift, bend r2.Vec
		switch {
		case !d.arrowed() && total[pair] > 1:
			shift = r2.Scale(d.width(a)/2, rightOf(along))
		case from == to && d.arrowed():
			reach := bow * (1.5 + min(seen[pair], 2)/2)
			curves[k] = curve{from, r2.Add(from, r2.Vec{X: -reach, Y: -reach}), r2.Add(from, r2.Vec{X: reach, Y: -reach}), to}
			seen[pair]++
			continue
		default:
			gap := min(bow, 4*bow/total[pair], r2.Norm(along)/4)
			bend = r2.Scale(gap*(seen[pair]-(total[pair]-1)/2), rightOf(r2.Sub(d.at[pair[1]], d.at[pair[0]])))
		}
		seen[pair]++
		from, to = r2.Add(from, shift), r2.Add(to, shift)
		third := r2.Scale(1.0/3, along)
		curves[k] = curve{from, r2.Add(r2.Add(from, third), bend), r2.Add(r2.Sub(to, third), bend), to}
	}
	return curves
}

func (d *drawing) width(a arc) float64 {
	thinnest := d.widest / 10
	switch {
	case a.marked:
		return max(d.widest/2.5, 3.5)
	case a.idle:
		return thinnest
	}
	return thinnest + (d.widest-thinnest)*(a.Flow/d.largest)
}

func (d *drawing) writeArc(p page, k int, c curve) {
	a := d.arcs[k]
	class, width := d.shadeOf(a).class, d.width(a)
	if k < mostTitled {
		p.printf(`<g><title>%s</title>`, d.describe(a))
		defer p.printf(`</g>`)
	}
	if !d.arrowed() {
		p.printf(`<path class="%s" stroke-width="%.1f" d="M%s %s"/>`, class, width, spell(c[0]), spell(c[3]))
		return
	}
	p.printf(`<path class="%s" stroke-width="%.1f" d="M%sC%s"/>`, class, width, spell(c[0]), spell(c[1:]...))
	if a.TwoWay && a.idle {
		return
	}
	base, size := c.at(arrowAt), 3.5+0.8*width
	side := r2.Scale(size, rightOf(r2.Sub(c.at(arrowAt+0.01), base)))
	ahead := r2.Vec{X: side.Y, Y: -side.X}
	back := r2.Sub(base, r2.Scale(0.7, ahead))
	p.printf(`<polygon class="%s" points="%s"/>`,
		class, spell(r2.Add(base, r2.Scale(1.3, ahead)), r2.Add(back, side), r2.Sub(back, side)))
}

func (d *drawing) describe(a arc) string {
	text := fmt.Sprintf("%s %d, %s → %s", d.Noun, a.index+1, short(d.Name(a.From)), short(d.Name(a.To)))
	if d.Flows != nil {
		text += ", flow " + problem.Figure(a.Flow)
	}
	if !math.IsInf(a.Capacity, 1) {
		text += ", capacity " + problem.Figure(a.Capacity)
	}
	return text
}

// writeNodes draws the marked nodes even where there is no room for the others.
func (d *drawing) writeNodes(p page) {
	marks := 0
	for _, i := range d.nodes {
		radius := d.radius
		if d.marked[i] && marks < mostMarked {
			radius, marks = max(radius, 4), marks+1
		} else if !d.dotted {
			continue
		}
		p.printf(`<circle class="%s" cx="%.1f" cy="%.1f" r="%.1f"><title>%s</title></circle>`,
			d.kindOf(i).class, d.at[i].X, d.at[i].Y, radius, short(d.Name(i)))
	}
}

func spell(points ...r2.Vec) string {
	var text []byte
	for _, v := range points {
		text = fmt.Appendf(text, " %.1f,%.1f", v.X, v.Y)
	}
	return string(text[1:])
}
