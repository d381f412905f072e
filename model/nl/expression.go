package nl

import (
	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/model/internal/dag"
)

const (
	// maxDepth is the limit on operators that wait for their operands, as in a sum that is written two terms at a time.
	maxDepth = 1 << 23
	// tokenBytes is the most that an operator or operand takes while it is read, with what doubling leaves behind.
	// So few of them need no thought of memory.
	tokenBytes, fewTokens = 192, 1 << 16
)

// waiting is an operator whose operands are those from first on, once there are so many.
type waiting struct {
	*operator
	first, count int
}

// expression reads one, in prefix form. Its stacks are on the heap, so any depth is safe.
func (r *reader) expression() dag.Expr {
	r.operators, r.operands = r.operators[:0], r.operands[:0]
	for r.ok() {
		r.token()
		for len(r.operators) > 0 && r.ok() {
			top := r.operators[len(r.operators)-1]
			if len(r.operands) < top.first+top.count {
				break
			}
			value := top.apply(r.operands[top.first:])
			if !value.Finite() {
				r.failf("%s gives a constant that is not finite", top.name)
			}
			r.operators, r.operands = r.operators[:len(r.operators)-1], append(r.operands[:top.first], value)
		}
		if len(r.operators) == 0 && r.ok() {
			return r.operands[0]
		}
	}
	return dag.Expr{}
}

// spend counts operators and operands against the limits. Memory is asked about only once they could need much of it.
func (r *reader) spend(tokens int) {
	if r.tokens += tokens; r.tokens > fewTokens && r.tokenRoom == 0 {
		r.tokenRoom = fewTokens + int(min(memory.Available()/tokenBytes, maxCount))
	}
	if r.tokens > maxCount {
		r.failf("the expressions have more operators and operands than the limit of %d", maxCount)
	} else if r.tokens > max(r.tokenRoom, fewTokens) {
		r.failf("the expressions have more operators and operands than the limit of %d that the free memory sets", r.tokenRoom)
	}
}

func (r *reader) token() {
	r.spend(1)
	var operand dag.Expr
	switch key := r.key(); key {
	case 'o':
		r.open(r.integer())
		return
	case 'v':
		operand = r.variable()
	case 'n':
		operand = dag.Const(r.finite("a constant"))
	case 's':
		operand = dag.Const(r.whole(2))
	case 'l':
		operand = dag.Const(r.whole(4))
	case 'f':
		r.failf("imported functions are not supported")
	case 'h':
		r.failf("strings in expressions are not supported")
	default:
		r.failf("found %q where an operator, a variable or a constant should be", key)
	}
	r.operands = append(dag.Doubled(r.operands), operand)
}

func (r *reader) open(code int) {
	op := operatorOf(code)
	if op.name == "" {
		r.failf("o%d is not a known operator", code)
		return
	} else if op.apply == nil {
		r.failf("the operator %s (o%d) is not continuous, and is not supported", op.name, code)
		return
	}
	count := op.operands
	if count == listed || count == paired {
		r.record()
		if count = r.count("operands", maxCount); op.operands == paired {
			count *= 2
		}
		if count == 0 && code != sumCode {
			r.failf("%s has no operands", op.name)
		}
	}
	if len(r.operators) == maxDepth {
		r.failf("operators are nested deeper than the limit of %d", maxDepth)
	}
	r.operators = append(dag.Doubled(r.operators), waiting{op, len(r.operands), count})
}

// variable reads the index of one, which may be a defined variable.
func (r *reader) variable() dag.Expr {
	j := r.index("variable", r.columns+r.defined)
	if j < r.columns {
		return r.graph.Variable(j)
	}
	value, ok := r.definitions[j]
	if !ok {
		r.failf("defined variable v%d is used before its definition", j)
	}
	return value
}
