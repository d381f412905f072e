package dense

// narrowWidth is the widest block for which scalar loops beat packing.
const narrowWidth = 3

// Pivoter chooses pivots.
type Pivoter interface {
	// Pivot returns the pivot to use in column j of the block, given the computed one. It must not be zero.
	Pivot(j int, d float64) float64
}

// Factor overwrites the strict lower triangle of the square block a with L, and sets d, so that a = L D Lᵀ with a
// unit diagonal in L. It reads only the lower triangle, and spoils the rest.
// It leaves w ready for [Workspace.Divide].
func (w *Workspace) Factor(a, d []float64, pivots Pivoter) {
	n := len(d)
	if n <= narrowWidth {
		factorCorner(a, d, 0, n, pivots)
		return
	}
	for j := 0; j < n; j += w.lanes {
		end := min(j+w.lanes, n)
		w.packStrip(a, d, j)
		w.updateStrip(a[j*n:end*n], n, j)
		factorCorner(a, d, j, end, pivots)
		w.packCorner(a, d, j)
		w.divideStrip(a[end*n:n*n], n, j)
	}
}

// Prepare readies w for [Workspace.Divide] by a block that another workspace has factored.
func (w *Workspace) Prepare(l, d []float64) {
	for j := 0; j < len(d) && len(d) > narrowWidth; j += w.lanes {
		w.packStrip(l, d, j)
		w.packCorner(l, d, j)
	}
}

// Divide sets X = X L⁻ᵀ D⁻¹, for the l and d of the last Factor or Prepare. No Subtract may come between.
func (w *Workspace) Divide(x, l, d []float64) {
	n := len(d)
	if n <= narrowWidth {
		divideNarrow(x, l, d)
		return
	}
	const rowsInCache = 16
	for ; len(x) > 0; x = x[min(rowsInCache*n, len(x)):] {
		for j := 0; j < n; j += w.lanes {
			w.divideStrip(x[:min(rowsInCache*n, len(x))], n, j)
		}
	}
}

// factorCorner factors the diagonal block from lo to hi, which earlier columns have already updated.
func factorCorner(a, d []float64, lo, hi int, pivots Pivoter) {
	n := len(d)
	var scaled [maxLanes]float64
	for j := lo; j < hi; j++ {
		d[j] = pivots.Pivot(j, a[j*n+j])
		inverse := 1 / d[j]
		for i := j + 1; i < hi; i++ {
			row := a[i*n+j : i*n+i+1]
			scaled[i-j] = row[0]
			l := row[0] * inverse
			row[0] = l
			for c := 1; c < len(row); c++ {
				row[c] -= l * scaled[c]
			}
		}
	}
}

// strip returns the packed operands for the vector of columns that starts at j: D Lᵀ above the diagonal block,
// and that block of Lᵀ, with the inverse pivots in its last row.
func (w *Workspace) strip(j int) (above, corner []float64) {
	start := j * (j + w.lanes) / 2
	middle := start + j*w.lanes
	return w.packed[start:middle], w.packed[middle : middle+w.lanes*w.lanes]
}

func (w *Workspace) packStrip(l, d []float64, j int) {
	if j == 0 {
		return
	}
	n := len(d)
	above, _ := w.strip(j)
	count := min(w.lanes, n-j)
	if count < w.lanes {
		clear(above)
	}
	c := 0
	for ; c+4 <= count; c += 4 {
		w.isa.packFour(above[c:], w.lanes, l[(j+c)*n:], n, d[:j])
	}
	for ; c < count; c++ {
		packOne(above[c:], w.lanes, l[(j+c)*n:], d[:j])
	}
}

func (w *Workspace) packCorner(l, d []float64, j int) {
	n, lanes := len(d), w.lanes
	_, corner := w.strip(j)
	clear(corner)
	for c := range min(lanes, n-j) {
		for k, v := range l[(j+c)*n+j:][:c] {
			corner[k*lanes+c] = v
		}
		corner[(lanes-1)*lanes+c] = 1 / d[j+c]
	}
}

// updateStrip applies the columns before j to the vector of columns from j, in at most one tile of rows of length n.
func (w *Workspace) updateStrip(x []float64, n, j int) {
	if j == 0 {
		return
	}
	var starts [maxLanes]int32
	rows := 0
	for start := 0; start < len(x); start += n {
		starts[rows] = int32(start)
		rows++
	}
	above, _ := w.strip(j)
	windows := [1]window{{int32(j), lowBits(min(w.lanes, n-j))}}
	w.isa.tile(x, starts[:rows], windows[:], x, n, above, j)
}

// divideStrip completes the vector of columns from j, in rows of length n.
func (w *Workspace) divideStrip(x []float64, n, j int) {
	_, corner := w.strip(j)
	for rows := len(x) / n; rows > 0; rows -= w.lanes {
		count := min(rows, w.lanes)
		w.updateStrip(x[:count*n], n, j)
		w.isa.substitute(x[j:count*n], n, count, min(w.lanes, n-j), corner)
		x = x[count*n:]
	}
}

func divideNarrow(x, l, d []float64) {
	switch r0 := 1 / d[0]; len(d) {
	case 1:
		for i := range x {
			x[i] *= r0
		}
	case 2:
		r1, l10 := 1/d[1], l[2]
		for ; len(x) >= 2; x = x[2:] {
			x[0], x[1] = x[0]*r0, (x[1]-x[0]*l10)*r1
		}
	default:
		r1, r2, l10, l20, l21 := 1/d[1], 1/d[2], l[3], l[6], l[7]
		for ; len(x) >= 3; x = x[3:] {
			y1 := x[1] - x[0]*l10
			x[0], x[1], x[2] = x[0]*r0, y1*r1, (x[2]-x[0]*l20-y1*l21)*r2
		}
	}
}
