package kink

import (
	"github.com/dikin-go/dikin/model/internal/autodiff"
	"github.com/dikin-go/dikin/model/internal/dag"
)

// A node is wanted in a direction if an error that way does no harm: up in a cost or below an upper limit, down in a gain
// or above a lower limit, and otherwise exactly.
const down, exactly, up = -1, 0, 1

// use is what is known of a node, and of how the program uses it.
type use struct {
	// kinked reports a kink at or below the node, and curved anything there that is neither a kink nor a sum.
	kinked, curved bool
	wanted         [3]bool // by direction, from down
	// inFunction reports that a function takes the node's value, and may need it to keep within its range.
	inFunction bool
	// count is the number of its uses. The last is as the operand edge of user, which is negative for a row or the objective.
	count int
	user  dag.Ref
	edge  dag.Operand
}

// plan decides what becomes of each node.
type plan struct {
	*autodiff.Shapes
	graph *dag.Graph
	uses  []use
}

func newPlan(g *dag.Graph, bounds autodiff.Bounds) *plan {
	p := &plan{autodiff.NewShapes(g, bounds), g, make([]use, g.Len())}
	for v := range dag.Ref(len(p.uses)) {
		op, u := g.Node(v).Op, &p.uses[v]
		u.kinked, u.curved = op.IsKink() || op == dag.If, !op.IsKink() && op != dag.Sum
		for _, o := range g.Operands(v) {
			if !o.Ref.IsVariable() {
				u.kinked, u.curved = u.kinked || p.uses[o.Ref].kinked, u.curved || p.uses[o.Ref].curved
			}
		}
	}
	return p
}

func (p *plan) isKinked(o dag.Operand) bool { return !o.Ref.IsVariable() && p.uses[o.Ref].kinked }

// through returns the direction of an operand's node, given the operand's own.
func through(o dag.Operand, direction int) int {
	if o.Scale < 0 {
		return -direction
	}
	return direction
}

// want records a use of o.
func (p *plan) want(user dag.Ref, o dag.Operand, direction int, inFunction bool) {
	if !p.isKinked(o) {
		return
	}
	u := &p.uses[o.Ref]
	u.wanted[1+through(o, direction)], u.inFunction = true, u.inFunction || inFunction
	u.count, u.user, u.edge = u.count+1, user, o
}

// spread takes the wants from the rows and the objective down to the kinks.
func (p *plan) spread() {
	for v := dag.Ref(len(p.uses)) - 1; v >= 0; v-- {
		p.eachWanted(v, func(direction int) {
			op := p.graph.Node(v).Op
			inFunction := !p.isLifted(v, direction) && (p.uses[v].inFunction || op != dag.Sum && !p.isPlain(v))
			for k, o := range p.graph.Operands(v) {
				if branch, sign := p.branch(v); sign == 0 || k == branch {
					p.want(v, o, p.operandDirection(v, k, direction), inFunction)
				}
			}
		})
	}
}

// operandDirection passes a want through sums, and through functions that are convex. Below any other, as in |x|²·|x|^0.85,
// new variables would add curvature of the wrong sign that the user's function does not have.
func (p *plan) operandDirection(v dag.Ref, k, direction int) int {
	if p.graph.Node(v).Op != dag.Sum && !p.isPlain(v) && !p.Curves(v, direction) {
		return exactly
	}
	return p.Follows(v, k, direction)
}

func (p *plan) eachWanted(v dag.Ref, do func(direction int)) {
	for k, wanted := range p.uses[v].wanted {
		if wanted {
			do(k - 1)
		}
	}
}

// branch is Branch for any node.
func (p *plan) branch(v dag.Ref) (k, sign int) {
	if !p.graph.Node(v).Op.IsKink() {
		return 0, 0
	}
	return p.Branch(v)
}

// isPlain reports a kink whose corner lies outside the bounds.
func (p *plan) isPlain(v dag.Ref) bool {
	_, sign := p.branch(v)
	return sign != 0
}

// isLifted reports whether a new variable stands for node v.
func (p *plan) isLifted(v dag.Ref, direction int) bool {
	op := p.graph.Node(v).Op
	return op.IsKink() && (op == dag.Min) == (direction == down) && p.Curves(v, direction) && !p.isPlain(v) && !p.isRounded(v)
}

// isRounded reports a kink such as that in |x|³ or max(x, 0)², where the power has a derivative all the same.
func (p *plan) isRounded(v dag.Ref) bool {
	u := &p.uses[v]
	if u.count != 1 || u.user < 0 || u.edge.Offset != 0 || p.graph.Node(u.user).Op != dag.Power || p.graph.Node(u.user).Param < 2 {
		return false
	}
	for _, o := range p.graph.Operands(v) {
		if c, ok := p.graph.Expr(o).Constant(); ok && c == 0 {
			return true
		}
	}
	return p.graph.Node(v).Op == dag.Abs
}

// isMerged reports a lifted kink whose pieces go to its only user, as in max(max(a, b), c).
func (p *plan) isMerged(v dag.Ref, direction int) bool {
	u, op := &p.uses[v], p.graph.Node(v).Op
	return u.count == 1 && u.user >= 0 && u.edge.Scale > 0 && op != dag.Abs && p.graph.Node(u.user).Op == op &&
		p.isLifted(v, direction) && p.isLifted(u.user, direction)
}
