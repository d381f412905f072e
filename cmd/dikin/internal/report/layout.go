package report

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/stat/mds"
)

const (
	// sweeps of stress majorisation settle a few hundred nodes to within a pixel or so.
	sweeps = 150
	// mostInColumn is the number of nodes whose names fit one above another.
	mostInColumn = 30
)

// layOut gives each of the scene's nodes a place, in which an arc is about 1 long.
func (s *scene) layOut() {
	s.at = map[int]r2.Vec{}
	if len(s.nodes) == 0 || s.inColumns() {
		return
	}
	hops := s.hops()
	points := scaled(hops)
	for range sweeps {
		relax(points, hops)
	}
	var leaning float64 // of the senders to the right, where a reader expects the receivers
	for k, i := range s.nodes {
		if s.Supply != nil && s.Supply(i) > 0 {
			leaning += points[k].X
		} else if s.Supply != nil && s.Supply(i) < 0 {
			leaning -= points[k].X
		}
	}
	for k, i := range s.nodes {
		if leaning > 0 {
			points[k].X = -points[k].X
		}
		s.at[i] = points[k]
	}
}

// inColumns sets out a small transport problem as it is taught, and reports whether this is one.
func (s *scene) inColumns() bool {
	sends, receives := map[int]bool{}, map[int]bool{}
	for _, a := range s.arcs {
		sends[a.From], receives[a.To] = true, true
	}
	var columns [2][]int
	for _, i := range s.nodes {
		switch {
		case sends[i] == receives[i]:
			return false
		case sends[i]:
			columns[0] = append(columns[0], i)
		default:
			columns[1] = append(columns[1], i)
		}
	}
	rows := max(len(columns[0]), len(columns[1]))
	if rows > mostInColumn {
		return false
	}
	for side, column := range columns {
		for k, i := range column {
			down := (float64(k) + 0.5) / float64(len(column)) * float64(min(rows, 6))
			s.at[i] = r2.Vec{X: 6 * float64(side), Y: -down}
		}
	}
	return true
}

// hops returns the fewest arcs between each two nodes. Those that no path joins are a little farther than any others.
func (s *scene) hops() *mat.SymDense {
	n := len(s.nodes)
	neighbours := make([][]int, n)
	for _, a := range s.arcs {
		u, _ := slices.BinarySearch(s.nodes, a.From)
		v, _ := slices.BinarySearch(s.nodes, a.To)
		neighbours[u], neighbours[v] = append(neighbours[u], v), append(neighbours[v], u)
	}
	rows, longest := make([]float64, n*n), 1.0
	for start := range n {
		row := rows[start*n:][:n]
		for queue := []int{start}; len(queue) > 0; queue = queue[1:] {
			for _, v := range neighbours[queue[0]] {
				if v != start && row[v] == 0 {
					row[v], queue = row[queue[0]]+1, append(queue, v)
					longest = max(longest, row[v])
				}
			}
		}
	}
	for k := range rows {
		if rows[k] == 0 && k/n != k%n {
			rows[k] = longest + 1
		}
	}
	return mat.NewSymDense(n, rows)
}

// scaled is gonum's layout.IsomapR2 without its shortest paths, which fail on a network in pieces. It puts nodes with
// the same neighbours on one spot, so each is moved a little along a spiral.
func scaled(hops *mat.SymDense) []r2.Vec {
	const nudge, goldenAngle = 0.1, 2.399963229728653
	var axes mat.Dense
	found, _ := mds.TorgersonScaling(&axes, nil, hops)
	points := make([]r2.Vec, hops.SymmetricDim())
	for k := range points {
		sin, cos := math.Sincos(goldenAngle * float64(k))
		points[k] = r2.Vec{X: nudge * cos, Y: nudge * sin}
		if found > 0 {
			points[k].X += axes.At(k, 0)
		}
		if found > 1 {
			points[k].Y += axes.At(k, 1)
		}
	}
	return points
}

// relax is one sweep of stress majorisation: each point goes to the mean of where the others would have it.
func relax(points []r2.Vec, hops *mat.SymDense) {
	for u := range points {
		var sum r2.Vec
		var total float64
		for v, other := range points {
			away := r2.Sub(points[u], other)
			if distance := math.Sqrt(r2.Norm2(away)); distance > 0 {
				want := hops.At(u, v)
				weight := 1 / (want * want)
				sum, total = r2.Add(sum, r2.Scale(weight, r2.Add(other, r2.Scale(want/distance, away)))), total+weight
			}
		}
		if total > 0 {
			points[u] = r2.Scale(1/total, sum)
		}
	}
}
