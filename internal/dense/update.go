package dense

import "math/bits"

// The costs of adding one vector of a product to its target, in steps of the kernel's inner loop.
const (
	windowCost  = 4
	scatterCost = 24
)

// Update describes C[Rows[i] + Columns[j] - Origin] -= Σₖ A[i,k] D[k] B[j,k], where A and B have len(D) columns.
type Update struct {
	C       []float64
	Rows    []int32 // where each row of A starts in C
	Columns []int32 // ascending, one for each row of B
	Origin  int32
	A, B, D []float64

	// Row i is needed only for j <= i + Diagonal. Its other entries may or may not be updated.
	Diagonal int
}

// Subtract applies the update.
func (w *Workspace) Subtract(u *Update) {
	k, lanes := len(u.D), w.lanes
	vectors := w.coverColumns(u.Columns, u.Origin)
	tight := (len(u.Columns) + lanes - 1) / lanes
	scatter := vectors*(k+windowCost) > tight*(k+scatterCost) || vectors*lanes*k > len(w.packed)
	if scatter {
		vectors = tight
		for j := range u.Columns {
			w.slots[j] = int32(j)
		}
	}
	w.pack(u, vectors)
	shift := bits.TrailingZeros(uint(lanes))
	for i := 0; i < len(u.Rows); i += lanes {
		rows := u.Rows[i:min(i+lanes, len(u.Rows))]
		a := u.A[i*k : (i+len(rows))*k]
		needed := int(w.slots[min(i+len(rows)+u.Diagonal, len(u.Columns))-1]) >> shift
		for v := 0; v <= needed; v += tileVectors {
			end := min(v+tileVectors, vectors)
			b := w.packed[v*lanes*k : end*lanes*k]
			if scatter {
				w.scatterTile(u, rows, u.Columns[v*lanes:min(end*lanes, len(u.Columns))], a, b, end-v)
			} else {
				w.isa.tile(u.C, rows, w.windows[v:end], a, k, b, k)
			}
		}
	}
}

// coverColumns covers the columns with windows, and returns how many it took.
func (w *Workspace) coverColumns(columns []int32, origin int32) int {
	lanes := int32(w.lanes)
	count, start := int32(0), -lanes
	for j, column := range columns {
		column -= origin
		if column >= start+lanes {
			start = column
			w.windows[count] = window{column: start}
			count++
		}
		w.windows[count-1].mask |= 1 << uint(column-start)
		w.slots[j] = (count-1)*lanes + column - start
	}
	return int(count)
}

// pack stores D Bᵀ by rows, in strips of one tile's width. Lanes without a column are zero.
func (w *Workspace) pack(u *Update, vectors int) {
	k, full, total := len(u.D), tileVectors*w.lanes, vectors*w.lanes
	slots := w.slots[:len(u.Columns)]
	for j, start := 0, 0; start < total; start += full {
		width := min(full, total-start)
		strip := w.packed[start*k : (start+width)*k]
		if last := j + width - 1; last >= len(slots) || int(slots[last]) != start+width-1 {
			clear(strip)
		}
		for j < len(slots) && int(slots[j]) < start+width {
			at := int(slots[j]) - start
			if j+3 < len(slots) && slots[j+3] == slots[j]+3 && at+3 < width {
				w.isa.packFour(strip[at:], width, u.B[j*k:], k, u.D)
				j += 4
			} else {
				packOne(strip[at:], width, u.B[j*k:], u.D)
				j++
			}
		}
	}
}

// packOne sets dst[k*width] = row[k] d[k].
func packOne(dst []float64, width int, row, d []float64) {
	row = row[:len(d)]
	for k, dk := range d {
		dst[k*width] = row[k] * dk
	}
}

// scatterTile forms a tile apart and adds it entry by entry, for columns that lie too far apart for windows.
func (w *Workspace) scatterTile(u *Update, rows, columns []int32, a, b []float64, vectors int) {
	var starts [maxLanes]int32
	var windows [tileVectors]window
	width := vectors * w.lanes
	for i := range rows {
		starts[i] = int32(i * width)
	}
	for v := range vectors {
		windows[v] = window{int32(v * w.lanes), lowBits(w.lanes)}
	}
	spill := w.spill[:len(rows)*width]
	clear(spill)
	w.isa.tile(spill, starts[:len(rows)], windows[:vectors], a, len(u.D), b, len(u.D))
	for i, start := range rows {
		addAt(u.C, int(start-u.Origin), columns, spill[i*width:])
	}
}

func addAt(c []float64, start int, columns []int32, values []float64) {
	values = values[:len(columns)]
	for j, column := range columns {
		c[start+int(column)] += values[j]
	}
}
