package simplex

import "math"

// The ratio tests are Harris's (1973). A first pass finds the longest step that keeps every variable within its
// tolerance, and a second takes the largest pivot among the variables that block sooner.

const (
	// leastPivot is the size below which the simplex methods take an entry for zero.
	leastPivot = 1e-9
	none       = -1
)

// block is where a step ends: at the k-th entry of the row or the column, or at none if the whole step can be taken.
type block struct {
	k    int
	step float64
}

// primalRatio moves the entering variable in the given direction, ±1, by at most the longest step.
func (t *tableau) primalRatio(direction, longest float64, tolerance []float64) block {
	basis := t.factor.Basis()
	room := func(k int) (room, rate float64, j int32) {
		j, rate = basis[t.column.Index[k]], direction*t.column.Value[k]
		if rate > 0 {
			return t.x[j] - t.lower[j], rate, j
		}
		return t.upper[j] - t.x[j], -rate, j
	}
	reach := longest
	for k := range t.column.Index {
		if room, rate, j := room(k); rate > t.leastPivot && room+tolerance[j] < reach*rate {
			reach = max(room+tolerance[j], 0) / rate
		}
	}
	b, largest := block{none, longest}, t.leastPivot
	for k := 0; reach < longest && k < len(t.column.Index); k++ {
		if room, rate, _ := room(k); rate > largest && room <= reach*rate {
			b, largest = block{k, max(room, 0) / rate}, rate
		}
	}
	return b
}

// dualRatio takes the row, times the direction, from the reduced costs, at most the longest step's times.
func (t *tableau) dualRatio(direction, longest float64, tolerance []float64) block {
	t.blocking = t.blocking[:0]
	reach := longest
	for k, j := range t.row.Index {
		room, rate := t.z[j], direction*t.row.Value[k]
		if position := t.position[j]; position == atUpper || position != atLower && rate < 0 {
			room, rate = -room, -rate
		}
		if rate > t.leastPivot && room <= reach*rate {
			t.blocking = append(t.blocking, blocker{k, room, rate})
			reach = math.Min(reach, max(room+tolerance[j], 0)/rate)
		}
	}
	b, largest := block{none, longest}, 0.0
	for _, c := range t.blocking {
		if reach < longest && c.rate > largest && c.room <= reach*c.rate {
			b, largest = block{c.k, max(c.room, 0) / c.rate}, c.rate
		}
	}
	return b
}

type blocker struct {
	k          int
	room, rate float64
}
