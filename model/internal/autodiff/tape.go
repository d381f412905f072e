package autodiff

import (
	"slices"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/model/internal/dag"
)

// wideLevel is the number of edges from which a level may repay threads.
const wideLevel = 4 * parallel.Chunk

// tape is a weighted sum of nodes, laid out for sweeps. Its slots are the variables and then the nodes, by level.
// The nodes of a level do not depend on each other, and each writes only to itself and to its own edges. So threads
// share a level with no locks, and every sum has one order.
type tape struct {
	pool    *parallel.Pool
	columns int
	stages  []stage

	// By node.
	op            []dag.Op
	param, weight []float64
	edgeStart     []int32
	second        [][3]float64 // derivatives by the slots of the first two edges: aa, ab and bb

	// By edge, which leads from a source slot to a node.
	source        []int32
	scale, offset []float64
	partial       []float64 // the derivative of the node by the source
	passed        []float64 // what a reverse sweep hands down to the source

	// By slot.
	useStart, uses []int32 // the edges of which it is the source
	value, adjoint []float64
	tangent        []float64 // only for Hessian products
}

// stage is a run of nodes: one wide level, or narrow levels that one thread takes in order.
type stage struct {
	lo, hi int
	wide   bool
}

// newTape returns the tape of the sum of weights[v] times node v, or nil if all weights are 0. No Sum has a weight.
func newTape(g *dag.Graph, weights []float64, columns int, pool *parallel.Pool) *tape {
	if !slices.ContainsFunc(weights, isNotZero) {
		return nil
	}
	roles := findRoles(g, weights)
	levels, depth := findLevels(g, roles)
	levelStart, order := group(depth, len(levels), func(v int) int32 {
		if roles[v] != kept {
			return -1
		}
		return levels[v] - 1
	})
	slots := levels // which are no longer needed
	for k, v := range order {
		slots[v] = int32(columns + k)
	}

	nodes, edges := len(order), 0
	for v, r := range roles {
		if r != unused {
			edges += len(g.Operands(dag.Ref(v)))
		}
	}
	t := &tape{
		pool: pool, columns: columns, op: make([]dag.Op, nodes), param: make([]float64, nodes),
		weight: make([]float64, nodes), edgeStart: make([]int32, nodes+1), second: make([][3]float64, nodes),
		source: make([]int32, 0, edges), scale: make([]float64, 0, edges), offset: make([]float64, 0, edges),
		value: make([]float64, columns+nodes), adjoint: make([]float64, columns+nodes),
	}
	var pending []dag.Operand
	for k, v := range order {
		t.weight[k] = weights[v]
		pending = t.addNode(k, g, dag.Ref(v), roles, slots, pending)
	}
	t.partial, t.passed = slices.Clone(t.scale), make([]float64, len(t.source))
	t.useStart, t.uses = group(len(t.value), len(t.source), func(e int) int32 { return t.source[e] })
	t.cutStages(levelStart)
	return t
}

func isNotZero(v float64) bool { return v != 0 }

// role says what becomes of a graph's node on a tape.
type role uint8

const (
	unused role = iota
	merged      // a sum whose only use is in another sum, so that a chain of additions becomes one node
	kept
)

func findRoles(g *dag.Graph, weights []float64) []role {
	roles := make([]role, len(weights))
	for v := dag.Ref(len(weights)) - 1; v >= 0; v-- {
		if weights[v] != 0 {
			roles[v] = kept
		} else if roles[v] == unused {
			continue
		}
		for _, o := range g.Operands(v) {
			switch {
			case o.Ref.IsVariable():
			case roles[o.Ref] == unused && g.Node(v).Op == dag.Sum && g.Node(o.Ref).Op == dag.Sum:
				roles[o.Ref] = merged
			default:
				roles[o.Ref] = kept
			}
		}
	}
	return roles
}

// findLevels gives each kept node a level, from 1, above those of its operands.
func findLevels(g *dag.Graph, roles []role) (levels []int32, depth int) {
	levels = make([]int32, len(roles))
	for v, r := range roles {
		if r == unused {
			continue
		}
		for _, o := range g.Operands(dag.Ref(v)) {
			if !o.Ref.IsVariable() {
				levels[v] = max(levels[v], levels[o.Ref])
			}
		}
		if r == kept {
			levels[v]++
		}
		depth = max(depth, int(levels[v]))
	}
	return levels, depth
}

// addNode makes the graph's node v the tape's node k. It returns pending, which is storage.
func (t *tape) addNode(k int, g *dag.Graph, v dag.Ref, roles []role, slots []int32,
	pending []dag.Operand,
) []dag.Operand {
	t.op[k] = g.Node(v).Op
	pending = append(pending[:0], dag.Operand{Ref: v, Scale: 1})
	for next := 0; next < len(pending); next++ {
		part := pending[next]
		t.param[k] += float64(part.Scale * g.Node(part.Ref).Param)
		for _, o := range g.Operands(part.Ref) {
			o.Scale *= part.Scale
			switch {
			case o.Ref.IsVariable():
				t.addEdge(int32(o.Ref.Column()), o)
			case roles[o.Ref] == merged:
				pending = append(pending, o)
			default:
				t.addEdge(slots[o.Ref], o)
			}
		}
	}
	t.edgeStart[k+1] = int32(len(t.source))
	return pending
}

func (t *tape) addEdge(source int32, o dag.Operand) {
	t.source, t.scale, t.offset = append(t.source, source), append(t.scale, o.Scale), append(t.offset, o.Offset)
}

func (t *tape) cutStages(levelStart []int32) {
	for level := range len(levelStart) - 1 {
		lo, hi := levelStart[level], levelStart[level+1]
		wide := t.edgeStart[hi]-t.edgeStart[lo] >= wideLevel
		if last := len(t.stages) - 1; !wide && last >= 0 && !t.stages[last].wide {
			t.stages[last].hi = int(hi)
		} else {
			t.stages = append(t.stages, stage{int(lo), int(hi), wide})
		}
	}
}

// size measures the work of one sweep.
func (t *tape) size() int64 { return int64(len(t.value)) + int64(len(t.source)) }

// group sorts the items below count by their keys, keeping their order. It leaves out those with a negative key.
// The items with key k are items[start[k]:start[k+1]].
func group(keys, count int, key func(item int) int32) (start, items []int32) {
	start = make([]int32, keys+2)
	for item := range count {
		if k := key(item); k >= 0 {
			start[k+2]++
		}
	}
	for k := range keys {
		start[k+2] += start[k+1]
	}
	items = make([]int32, start[keys+1])
	for item := range count {
		if k := key(item); k >= 0 {
			items[start[k+1]] = int32(item)
			start[k+1]++
		}
	}
	return start[:keys+1], items
}
