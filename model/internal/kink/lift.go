// Package kink takes the convex kinks out of a program. Where max(a, b) does no harm by being too large, a new variable t
// with the rows t ≥ a and t ≥ b stands for it, and the optimum is the same. So it is for |a|, and the other way for min.
package kink

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/model/internal/dag"
	"github.com/dikin-go/dikin/model/internal/draft"
	"github.com/dikin-go/dikin/sparse"
)

// Lifted is a program with new variables and rows, which come after the user's.
type Lifted struct {
	Base      *model.Program
	Graph     *dag.Graph
	Objective dag.Expr
	// Curved must each be at most 0. They take the place of rows, for the pieces that are convex but not linear.
	Curved []dag.Expr

	values []dag.Expr // of the new variables, in terms of the user's
	left   []dag.Ref  // the kinks that stay
}

// RowError is for a row that cannot be made linear.
type RowError struct {
	Row int
	// Cause follows the row's name.
	Name, Cause string
}

func (e *RowError) Error() string { return fmt.Sprintf("constraint %q %s", e.Name, e.Cause) }

// Any reports whether g, which may be nil, has a kink or an if.
func Any(g *dag.Graph) bool {
	for v := 0; g != nil && v < g.Len(); v++ {
		if op := g.Node(dag.Ref(v)).Op; op.IsKink() || op == dag.If {
			return true
		}
	}
	return false
}

// builder makes the lifted program.
type builder struct {
	*plan
	Lifted
	matrix   draft.Entries
	versions map[version]dag.Expr
}

// version is a node as it is wanted in a direction.
type version struct {
	node      dag.Ref
	direction int
}

// Lift returns base, with an expression of g added to its objective and to some rows, without its convex kinks.
// It changes none of them.
func Lift(base *model.Program, g *dag.Graph, objective dag.Expr, rows map[int]dag.Expr) (*Lifted, error) {
	g = g.Clone()
	b := &builder{plan: newPlan(g, base.Bounds), Lifted: Lifted{Graph: g}, versions: map[version]dag.Expr{}}
	b.copyBase(base)
	sense, order := up, slices.Sorted(maps.Keys(rows))
	if base.Maximize {
		sense = down
	}
	b.wantRoot(objective, sense)
	for _, i := range order {
		b.wantRoot(rows[i], b.directionOf(base, i, rows[i]))
	}
	b.spread()
	for v := range dag.Ref(len(b.uses)) {
		b.eachWanted(v, func(direction int) { b.versions[version{v, direction}] = b.build(v, direction) })
	}
	b.Objective = b.root(objective, sense)
	for _, i := range order {
		if cause := b.addToRow(i, rows[i], b.directionOf(base, i, rows[i])); cause != "" {
			return nil, &RowError{i, base.RowName(i), cause}
		}
	}
	if err := b.finish(); err != nil {
		return nil, err
	}
	return &b.Lifted, nil
}

func (b *builder) copyBase(base *model.Program) {
	p := *base
	rows, columns := base.Dims()
	p.Cost = slices.Clone(p.Cost)
	p.Lower, p.Upper, p.RowLower, p.RowUpper = make([]float64, columns), make([]float64, columns), make([]float64, rows), make([]float64, rows)
	for j := range columns {
		p.Lower[j], p.Upper[j] = base.Bounds(j)
	}
	for i := range rows {
		p.RowLower[i], p.RowUpper[i] = base.RowBounds(i)
	}
	if b.Base = &p; p.A != nil {
		p.A.DoNonZero(b.matrix.Add)
	}
}

// directionOf returns that of an expression in row i. A limit that it meets in any case, as in 0 ≤ |x| ≤ 1, does not count.
func (b *builder) directionOf(base *model.Program, i int, e dag.Expr) int {
	least, most := math.Inf(-1), math.Inf(1)
	if columns, _ := base.A.Row(i); len(columns) == 0 {
		if g, o := e.Root(); g != nil {
			least, most = b.Range(o)
		}
	}
	switch lower, upper := base.RowBounds(i); {
	case lower <= least:
		return up
	case upper >= most:
		return down
	}
	return exactly
}

func (b *builder) wantRoot(e dag.Expr, direction int) {
	if g, o := e.Root(); g != nil {
		b.want(-1, o, direction, false)
	}
}

func (b *builder) root(e dag.Expr, direction int) dag.Expr {
	if g, o := e.Root(); g != nil {
		return b.operand(o, direction)
	}
	return e
}

// operand returns what stands for o.
func (b *builder) operand(o dag.Operand, direction int) dag.Expr {
	if !b.isKinked(o) {
		return b.Graph.Expr(o)
	}
	return b.versions[version{o.Ref, through(o, direction)}].Scale(o.Scale).Shift(o.Offset)
}

// build returns what stands for node v.
func (b *builder) build(v dag.Ref, direction int) dag.Expr {
	op, operands := b.Graph.Node(v).Op, b.Graph.Operands(v)
	switch k, sign := b.branch(v); {
	case sign != 0:
		return b.operand(operands[k], sign*direction).Scale(float64(sign))
	case b.isMerged(v, direction):
		return dag.Expr{}
	case b.isLifted(v, direction):
		return b.lift(v, direction)
	case op == dag.If || op.IsKink() && !b.isRounded(v):
		b.left = append(b.left, v)
	}
	built := make([]dag.Expr, len(operands))
	for k, o := range operands {
		built[k] = b.operand(o, b.operandDirection(v, k, direction))
	}
	return b.Graph.Rebuild(v, built)
}

// lift returns a new variable beyond the pieces of a kink.
func (b *builder) lift(v dag.Ref, direction int) dag.Expr {
	self, sign := dag.Operand{Ref: v, Scale: 1}, float64(direction)
	lower, upper := math.Inf(-1), math.Inf(1)
	if b.uses[v].inFunction {
		lower, upper = b.Range(self)
	}
	var pieces []dag.Expr
	if b.Graph.Node(v).Op == dag.Abs {
		inner := b.Graph.Operands(v)[0]
		e := b.operand(inner, exactly)
		if !b.uses[v].inFunction && !b.isCurved(e) {
			return b.split(e, b.Graph.Expr(inner))
		}
		pieces = []dag.Expr{e, e.Scale(-1)}
	} else {
		pieces = b.pieces(v, direction)
	}
	t := b.newColumn(lower, upper, b.Graph.Expr(self))
	j := len(b.Base.Cost) - 1
	for _, piece := range pieces {
		excess := piece.Sub(t).Scale(sign)
		switch c, isConstant := piece.Constant(); {
		case isConstant && direction == up:
			b.Base.Lower[j] = max(b.Base.Lower[j], c)
		case isConstant:
			b.Base.Upper[j] = min(b.Base.Upper[j], c)
		case b.isCurved(piece):
			b.Curved = append(b.Curved, excess)
		default:
			b.newRow(math.Inf(-1), excess)
		}
	}
	return t
}

// split returns p + q for |e|, with e = p - q. That takes one row, where t ≥ ±e would take two. The user wrote e as given.
func (b *builder) split(e, given dag.Expr) dag.Expr {
	p := b.newColumn(0, math.Inf(1), given.Combine(dag.Max, dag.Const(0)))
	q := b.newColumn(0, math.Inf(1), given.Scale(-1).Combine(dag.Max, dag.Const(0)))
	b.newRow(0, e.Sub(p).Add(q))
	return p.Add(q)
}

// pieces returns those of a Min or Max, and of the ones that are merged into it.
func (b *builder) pieces(v dag.Ref, direction int) (pieces []dag.Expr) {
	pending := slices.Clone(b.Graph.Operands(v))
	for next := 0; next < len(pending); next++ {
		o := pending[next]
		if !b.isKinked(o) || !b.isMerged(o.Ref, direction) {
			pieces = append(pieces, b.operand(o, direction))
			continue
		}
		for _, inner := range b.Graph.Operands(o.Ref) {
			pending = append(pending, dag.Operand{Ref: inner.Ref, Scale: o.Scale * inner.Scale, Offset: o.Scale*inner.Offset + o.Offset})
		}
	}
	return pieces
}

func (b *builder) isCurved(e dag.Expr) (curved bool) {
	e.Terms(func(r dag.Ref, _ float64) { curved = curved || !r.IsVariable() })
	return curved
}

func (b *builder) newColumn(lower, upper float64, value dag.Expr) dag.Expr {
	p := b.Base
	p.Cost, p.Lower, p.Upper, b.values = append(p.Cost, 0), append(p.Lower, lower), append(p.Upper, upper), append(b.values, value)
	return b.Graph.Variable(len(p.Cost) - 1)
}

// newRow adds lower ≤ e ≤ 0, for a linear e.
func (b *builder) newRow(lower float64, e dag.Expr) {
	p := b.Base
	constant := b.addTerms(len(p.RowLower), e)
	p.RowLower, p.RowUpper = append(p.RowLower, lower-constant), append(p.RowUpper, -constant)
}

func (b *builder) addTerms(i int, e dag.Expr) (constant float64) {
	return e.Terms(func(r dag.Ref, c float64) { b.matrix.Add(i, r.Column(), c) })
}

// addToRow adds the user's expression to row i, or says why it cannot.
func (b *builder) addToRow(i int, given dag.Expr, direction int) (cause string) {
	if g, o := given.Root(); g != nil && !o.Ref.IsVariable() && b.uses[o.Ref].curved {
		return "is nonlinear, and Dikin takes only constraints that are linear, or convex and linear in pieces"
	}
	e := b.root(given, direction)
	e.Terms(func(r dag.Ref, _ float64) {
		if !r.IsVariable() {
			cause = fmt.Sprintf("is not convex: its term in %v would need integer variables", b.Graph.Node(r).Op)
		}
	})
	if cause != "" {
		return cause
	}
	if constant := b.addTerms(i, e); constant != 0 { // as a fixed variable, it leaves the row's activity and bounds the user's
		b.addTerms(i, b.newColumn(constant, constant, dag.Const(constant)))
	}
	return ""
}

// finish gives every part of the program the new size.
func (b *builder) finish() (err error) {
	p := b.Base
	rows, columns := len(p.RowLower), len(p.Cost)
	p.RowNames, p.ColumnNames, p.Integer = padded(p.RowNames, rows), padded(p.ColumnNames, columns), padded(p.Integer, columns)
	if p.A, err = b.matrix.CSR(rows, columns); err == nil && p.Quadratic != nil {
		ptr, ind, val := p.Quadratic.Raw()
		ptr = slices.Concat(ptr, slices.Repeat(ptr[len(ptr)-1:], len(b.values)))
		p.Quadratic, err = sparse.NewCSR(columns, columns, ptr, ind, val)
	}
	if err != nil {
		return fmt.Errorf("after multiplying out the rows and kinks: %w", err)
	}
	return b.Graph.Err()
}

func padded[T any](s []T, n int) []T {
	if s == nil {
		return nil
	}
	return slices.Concat(s, make([]T, n-len(s)))
}

// Extend returns the user's x followed by the least values that it allows the new variables, or 0 where there are none.
func (l *Lifted) Extend(x []float64) []float64 {
	at, extended := l.Graph.At(x), slices.Clone(x)
	for _, e := range l.values {
		v := at(e)
		if !vec.Finite(v) {
			v = 0
		}
		extended = append(extended, v)
	}
	return extended
}

// Culprit returns the kink that stays and whose corner is nearest to the user's x, as a formula, or "" if none stays.
func (l *Lifted) Culprit(x []float64) (term string) {
	const longest = 80
	at, nearest, culprit := l.Graph.At(x), math.Inf(1), dag.Ref(-1)
	for _, v := range l.left {
		corner := v
		if o := l.Graph.Operands(v)[0]; l.Graph.Node(v).Op == dag.If && !o.Ref.IsVariable() {
			corner = o.Ref
		}
		var sides [2]float64
		for k, o := range l.Graph.Operands(corner) {
			sides[k%2] = at(l.Graph.Expr(o))
		}
		if distance := math.Abs(sides[0]-sides[1]) / (1 + math.Abs(sides[1])); culprit < 0 || distance < nearest {
			nearest, culprit = distance, v
		}
	}
	if culprit < 0 {
		return ""
	}
	return l.Graph.Expr(dag.Operand{Ref: culprit, Scale: 1}).Format(longest)
}
