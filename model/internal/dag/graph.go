// Package dag holds expressions as a directed acyclic graph.
//
// Nodes lie in one slice, each after its operands, so every pass over them is a loop: depth costs no stack, and a
// shared subexpression is met once. Each operand carries its own scale and offset, so constants need no nodes.
//
// Products of constants and of operands are written float64(a*b), here and in autodiff, so that none is fused with a
// sum. Otherwise equal terms would not cancel, and 1 - 0.1·x at x = 10 would fall outside the domain of a square root.
package dag

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/internal/vec"
)

// MaxOperands limits a graph, so that its nodes, operands and variables can share 32-bit indices.
const MaxOperands = 1 << 29

// Ref is the index of a node or, if it is negative, the complement of a variable's.
type Ref int32

// IsVariable reports whether r stands for a variable.
func (r Ref) IsVariable() bool { return r < 0 }

// Column returns the index of the variable that r stands for.
func (r Ref) Column() int { return int(^r) }

// Operand is Scale·Ref + Offset.
type Operand struct {
	Ref           Ref
	Scale, Offset float64
}

// Node is an operator's use. Param is the constant of a Sum, whose operands have no offsets, or that of a unary
// operator.
type Node struct {
	Op    Op
	first int32
	Param float64
}

// Graph holds the nodes of any number of expressions. The zero value is empty.
type Graph struct {
	// Names are the variables', for Format.
	Names interface{ ColumnName(j int) string }

	nodes    []Node
	operands []Operand
	columns  int
	err      error
}

// Len returns the number of nodes.
func (g *Graph) Len() int { return len(g.nodes) }

// Clone returns a graph with the same nodes. Both can then grow, each without writing to the other's.
func (g *Graph) Clone() *Graph {
	clone := *g
	clone.nodes, clone.operands = slices.Clip(g.nodes), slices.Clip(g.operands)
	return &clone
}

// Expr returns an operand as an expression, which is a constant if its node is.
func (g *Graph) Expr(o Operand) Expr {
	if !o.Ref.IsVariable() && len(g.Operands(o.Ref)) == 0 {
		return Const(g.nodes[o.Ref].Param).Scale(o.Scale).Shift(o.Offset)
	}
	return Expr{g, o}
}

// Rebuild returns node v with other operands, and may change the slice.
func (g *Graph) Rebuild(v Ref, operands []Expr) Expr {
	n := g.nodes[v]
	if n.Op == Sum {
		return SumOf(len(operands), func(k int) Expr { return operands[k] })
	}
	if c, ok := operands[0].Constant(); ok { // which keeps the node in the graph, if all are
		operands[0] = g.seal(Sum, c, len(g.operands))
	}
	return node(n.Op, n.Param, operands...)
}

// Node returns node v.
func (g *Graph) Node(v Ref) Node { return g.nodes[v] }

// Operands returns those of node v.
func (g *Graph) Operands(v Ref) []Operand {
	if int(v)+1 == len(g.nodes) {
		return g.operands[g.nodes[v].first:]
	}
	return g.operands[g.nodes[v].first:g.nodes[v+1].first]
}

// Columns returns one more than the highest index of a variable that has been asked for.
func (g *Graph) Columns() int { return g.columns }

// Fail records a mistake, unless there has been one.
func (g *Graph) Fail(err error) { g.err = cmp.Or(g.err, err) }

// Err returns the first mistake.
func (g *Graph) Err() error { return g.err }

// Variable returns variable j, which must be from 0 to MaxOperands.
func (g *Graph) Variable(j int) Expr {
	g.columns = max(g.columns, j+1)
	return Expr{g, Operand{Ref: ^Ref(j), Scale: 1}}
}

// Expr is an operand in a graph, or a constant. The zero value is 0.
type Expr struct {
	graph *Graph // nil for a constant, which is the offset
	root  Operand
}

// Const returns the constant c.
func Const(c float64) Expr { return Expr{root: Operand{Offset: c}} }

// Mistake returns an expression that passes err on to the graph of any that it becomes part of.
func Mistake(err error) Expr { return (&Graph{err: err}).Variable(0) }

// Root returns e's graph and its place there. For a constant the graph is nil, and the offset is the value.
func (e Expr) Root() (*Graph, Operand) { return e.graph, e.root }

// Constant returns e's value, if it depends on no variable.
func (e Expr) Constant() (value float64, ok bool) { return e.root.Offset, e.graph == nil }

// Finite reports whether the constants that were folded into e are.
func (e Expr) Finite() bool { return e.root.finite() }

func (o Operand) finite() bool { return vec.Finite(o.Scale) && vec.Finite(o.Offset) }

// AllFinite reports whether every constant in e is, down to its variables.
func (e Expr) AllFinite() bool {
	if e.graph == nil || e.root.Ref.IsVariable() || !e.Finite() {
		return e.Finite()
	}
	reached := make([]bool, e.root.Ref+1)
	reached[e.root.Ref] = true
	for v := e.root.Ref; v >= 0; v-- {
		if !reached[v] {
			continue
		} else if !vec.Finite(e.graph.nodes[v].Param) {
			return false
		}
		for _, o := range e.graph.Operands(v) {
			if !o.finite() {
				return false
			} else if !o.Ref.IsVariable() {
				reached[o.Ref] = true
			}
		}
	}
	return true
}

// join returns the graph of e and of the operands before it, which had g.
func join(g *Graph, e Expr) *Graph {
	if g != nil && e.graph != nil && e.graph != g {
		g.Fail(cmp.Or(e.graph.err, errors.New("the variables of two programs are mixed in one expression")))
	}
	return cmp.Or(g, e.graph)
}

// push adds an operand for the next node. After a mistake the graph only has to stay safe to read.
func (g *Graph) push(o Operand) {
	switch {
	case g.err != nil:
	case len(g.operands) == MaxOperands:
		g.Fail(errors.New("the expressions have more operands than the limit of 2^29"))
	default:
		g.operands = append(Doubled(g.operands), o)
	}
}

// seal makes a node of the operands from first on.
func (g *Graph) seal(op Op, param float64, first int) Expr {
	if g.err != nil {
		return Expr{g, Operand{Ref: ^0, Scale: 1}}
	}
	g.nodes = append(Doubled(g.nodes), Node{op, int32(first), param})
	return Expr{g, Operand{Ref: Ref(len(g.nodes) - 1), Scale: 1}}
}

// Doubled makes room in a full slice. Doubling copies far less than append's growth.
func Doubled[T any](s []T) []T {
	if len(s) < cap(s) {
		return s
	}
	return grown(s, 1)
}

func grown[T any](s []T, more int) []T {
	larger := memory.Make[T](len(s) + max(more, len(s), 8))
	return larger[:copy(larger, s)]
}

// node adds a node, of whose operands at least one is not constant.
func node(op Op, param float64, operands ...Expr) Expr {
	var g *Graph
	for _, e := range operands {
		g = join(g, e)
	}
	for k, e := range operands {
		if c, ok := e.Constant(); ok {
			operands[k] = g.seal(Sum, c, len(g.operands))
		}
	}
	first := len(g.operands)
	for _, e := range operands {
		g.push(e.root)
	}
	return g.seal(op, param, first)
}

// Value returns e at x, or NaN if x is too short or the graph has a mistake.
func (e Expr) Value(x []float64) float64 {
	g := e.graph
	if g == nil {
		return e.root.Offset
	} else if g.err != nil || len(x) < g.columns {
		return math.NaN()
	}
	return g.evaluate(x, e.root.Ref+1)(e)
}

// At returns what gives the value at x of any expression that the graph now has. Variables beyond x are NaN.
func (g *Graph) At(x []float64) func(Expr) float64 {
	x = slices.Concat(x, slices.Repeat([]float64{math.NaN()}, max(g.columns-len(x), 0)))
	return g.evaluate(x, Ref(len(g.nodes)))
}

func (g *Graph) evaluate(x []float64, nodes Ref) func(Expr) float64 {
	values := make([]float64, max(nodes, 0))
	at := func(o Operand) float64 {
		if o.Ref.IsVariable() {
			return float64(o.Scale*x[o.Ref.Column()]) + o.Offset
		}
		return float64(o.Scale*values[o.Ref]) + o.Offset
	}
	for v := range Ref(len(values)) {
		switch n, operands := g.nodes[v], g.Operands(v); {
		case n.Op == Sum:
			values[v] = n.Param
			for _, o := range operands {
				values[v] += at(o)
			}
		case n.Op == If:
			values[v], _ = Choose(at(operands[0]), at(operands[1]), at(operands[2]))
		case n.Op.IsBinary():
			values[v], _, _ = n.Op.Binary(at(operands[0]), at(operands[1]))
		default:
			values[v], _, _ = n.Op.Unary(at(operands[0]), n.Param)
		}
	}
	return func(e Expr) float64 {
		if c, ok := e.Constant(); ok {
			return c
		}
		return at(e.root)
	}
}
