package autodiff

import (
	"slices"

	"github.com/dikin-go/dikin/model/internal/dag"
)

// jacobian holds the sparse gradient of each slot that a second derivative depends on.
type jacobian struct {
	*tape
	// A slot's gradient is the entries from start[slot] to start[slot+1], with ascending columns.
	start, column []int32
	slope         []float64
	// places has, for each entry of each of a node's sources in turn, the entry of the node's that it adds to.
	placeStart, places []int32
}

// newJacobian returns nil if filling the gradients would take more steps than the limit.
func newJacobian(t *tape, limit int64) *jacobian {
	n := t.columns
	j := &jacobian{
		tape: t, start: make([]int32, len(t.value)+1), column: make([]int32, n),
		placeStart: make([]int32, len(t.op)),
	}
	for c := range int32(n) {
		j.column[c], j.start[c+1] = c, c+1
	}
	place := slices.Clone(j.column) // of each column, in the latest gradient that has it
	for k, needed := range t.findNeeded()[n:] {
		j.placeStart[k] = int32(len(j.places))
		if needed && !t.op[k].IsComparison() && !j.addPattern(k, place, limit) {
			return nil
		}
		j.start[n+k+1] = int32(len(j.column))
	}
	j.slope = make([]float64, len(j.column))
	for c := range n {
		j.slope[c] = 1
	}
	return j
}

// findNeeded marks the slots below a node that bends.
func (t *tape) findNeeded() []bool {
	needed := make([]bool, len(t.value))
	for k, op := range slices.Backward(t.op) {
		if op.Bends() != [3]bool{} || needed[t.columns+k] && !op.IsComparison() {
			for _, source := range t.sources(k) {
				needed[source] = true
			}
		}
	}
	return needed
}

func (t *tape) sources(k int) []int32 { return t.source[t.edgeStart[k]:t.edgeStart[k+1]] }

func (j *jacobian) columnsOf(slot int32) []int32 { return j.column[j.start[slot]:j.start[slot+1]] }

func (j *jacobian) addPattern(k int, place []int32, limit int64) bool {
	first, steps := int32(len(j.column)), int64(len(j.places))
	for _, source := range j.sources(k) {
		if steps += int64(len(j.columnsOf(source))); steps > limit {
			return false
		}
		for _, c := range j.columnsOf(source) {
			if place[c] < first {
				place[c], j.column = first, append(j.column, c)
			}
		}
	}
	slices.Sort(j.column[first:])
	for i, c := range j.column[first:] {
		place[c] = first + int32(i)
	}
	for _, source := range j.sources(k) {
		for _, c := range j.columnsOf(source) {
			j.places = append(j.places, place[c])
		}
	}
	return true
}

// fill follows the tape's evaluate.
func (j *jacobian) fill() {
	for _, s := range j.stages {
		sweeper[*jacobian](shifted[*jacobian].run).stage(j.tape, s, j, (*jacobian).gradients)
	}
}

func (j *jacobian) gradients(lo, hi int) {
	for k := lo; k < hi; k++ {
		own := j.slope[j.start[j.columns+k]:j.start[j.columns+k+1]]
		if len(own) == 0 {
			continue
		}
		clear(own)
		next := j.placeStart[k]
		for e := j.edgeStart[k]; e < j.edgeStart[k+1]; e++ {
			for _, slope := range j.slope[j.start[j.source[e]]:j.start[j.source[e]+1]] {
				j.slope[j.places[next]] += dag.Times(j.partial[e], slope)
				next++
			}
		}
	}
}
