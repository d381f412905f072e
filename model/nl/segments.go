package nl

import (
	"math"

	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/model/expr"
	"github.com/dikin-go/dikin/model/internal/dag"
	"github.com/dikin-go/dikin/model/internal/draft"
	"github.com/dikin-go/dikin/model/internal/sense"
)

// spareSegments allows for the suffixes and the segments that come once, beside those that the header counts.
const spareSegments = 1 << 12

func (r *reader) segment(key byte) {
	if r.segments++; r.segments-spareSegments-r.defined > 2*(r.rows+r.objectives) {
		r.failf("the file has more segments than its header allows for")
	}
	switch key {
	case 'C':
		r.readBody()
	case 'O':
		r.readObjective()
	case 'V':
		r.readDefinition()
	case 'J':
		r.readRow()
	case 'G':
		r.readCosts()
	case 'r':
		r.readRanges("constraint", r.rows, r.base.RowName, &r.base.RowLower, &r.base.RowUpper)
	case 'b':
		r.readRanges("variable", r.columns, r.base.ColumnName, &r.base.Lower, &r.base.Upper)
	case 'x':
		r.guesses = r.readEntries(r.guesses[:0], "variable", r.columns, "a start")
	case 'd':
		r.duals = r.readEntries(r.duals[:0], "constraint", r.rows, "a starting dual value")
	case 'k', 'K':
		for k := r.count("column lengths", r.columns); k > 0 && r.ok(); k-- {
			r.record()
			r.integer()
		}
	case 'S':
		r.readSuffix()
	case 'F':
		r.integer()
		r.integer()
		r.integer()
		r.failf("imported function %s is not supported", text.Quote(r.word()))
	case 'L':
		r.failf("logical constraints are not supported")
	default:
		r.failf("found %q where a segment should begin", key)
	}
}

// readBody reads the part of a constraint that is written as an expression. If that is linear, it joins the matrix.
func (r *reader) readBody() {
	i := r.index("constraint", r.rows)
	if _, taken := r.rowConstants[i]; taken {
		r.failf("constraint %q is given twice", r.base.RowName(i))
	}
	at, isLinear := position{r.line, r.start}, true
	body := r.expression()
	r.row = r.row[:0]
	r.rowConstants[i] = body.Terms(func(ref dag.Ref, c float64) {
		isLinear = isLinear && ref.IsVariable()
		r.row = append(r.row, entry{int32(ref.Column()), c})
	})
	if r.spend(len(r.row)); !isLinear { // a defined variable counts again at each use
		r.rowConstants[i], r.program.Rows[i], r.bodies[i] = 0, expr.Expr(body), at
		return
	}
	for _, e := range r.row {
		r.matrix.Add(i, int(e.column), e.value)
	}
}

func (r *reader) readObjective() {
	i, sense := r.index("objective", r.objectives), r.integer()
	if r.objectivesSeen[i] {
		r.failf("objective %d is given twice", i)
	} else if sense != 0 && sense != 1 {
		r.failf("the objective's sense is %d, want 0 to minimise or 1 to maximise", sense)
	} else if i > 0 {
		r.warnOnce("objectives", "the file has %d objectives, and all but the first are ignored", r.objectives)
	}
	r.objectivesSeen[i] = true
	if e := r.expression(); i == 0 {
		r.base.Maximize, r.objective = sense == 1, e
	}
}

func (r *reader) readDefinition() {
	j, count := r.index("defined variable", r.columns+r.defined), r.count("linear terms", r.columns+r.defined)
	r.integer() // which constraint or objective uses it
	if _, taken := r.definitions[j]; taken || j < r.columns {
		r.failf("variable v%d is defined twice", j)
	}
	var terms []dag.Expr
	for ; count > 0 && r.ok(); count-- {
		r.record()
		r.spend(1)
		terms = append(terms, r.variable().Scale(r.finite("a coefficient")))
	}
	r.definitions[j] = sum(append(terms, r.expression()))
}

func (r *reader) readRow() {
	i := r.index("constraint", r.rows)
	r.row = r.readEntries(r.row[:0], "variable", r.columns, "a coefficient")
	for _, e := range r.row {
		r.matrix.Add(i, int(e.column), e.value)
	}
	if r.entriesSeen += len(r.row); r.entriesSeen > r.entries {
		r.failf("the constraints have more than the %d nonzeros that the header gives", r.entries)
	}
}

func (r *reader) readCosts() {
	i, before := r.index("objective", r.objectives), len(r.costs)
	r.costs = r.readEntries(r.costs, "variable", r.columns, "a cost")
	if r.gradientEntriesSeen += len(r.costs) - before; r.gradientEntriesSeen > r.gradientEntries {
		r.failf("the objectives have more than the %d nonzeros that the header gives", r.gradientEntries)
	}
	if i > 0 {
		r.costs = r.costs[:before]
	}
}

// readEntries reads a count, and then so many variables or constraints with a number for each.
func (r *reader) readEntries(entries []entry, owner string, owners int, what string) []entry {
	for count := r.count("entries", owners); count > 0 && r.ok(); count-- {
		r.record()
		entries = append(dag.Doubled(entries), entry{int32(r.index(owner, owners)), r.finite(what)})
	}
	return entries
}

func (r *reader) readRanges(kind string, count int, name func(int) string, lowers, uppers *[]float64) {
	if *lowers != nil {
		r.failf("the bounds of the %ss are given twice", kind)
	}
	for k := 0; k < count && r.ok(); k++ {
		lower, upper := math.Inf(-1), math.Inf(1)
		switch key := r.key(); {
		case key == '0':
			lower, upper = r.number(), r.number()
		case key == '1':
			upper = r.number()
		case key == '2':
			lower = r.number()
		case key == '4':
			lower = r.number()
			upper = lower
		case key == '5' && kind == "constraint":
			r.failf("constraint %q is a complementarity condition, which is not supported", name(k))
		case key != '3':
			r.failf("found %q where a kind of bound, 0 to 4, should be", key)
		}
		lower, upper = sense.Bound(lower), sense.Bound(upper)
		if draft.Empty(lower, upper) && !vec.Finite(lower-upper) { // finite ones make the program infeasible
			r.failf("%s %q has crossed bounds: no number lies between lower %v and upper %v", kind, name(k), lower, upper)
		}
		*lowers, *uppers = append(dag.Doubled(*lowers), lower), append(dag.Doubled(*uppers), upper)
	}
}

// readSuffix passes over one, unless it changes the problem.
func (r *reader) readSuffix() {
	const ownerBits, realBit = 3, 4
	kind := r.integer()
	owner := kind & ownerBits
	owners := [...]int{r.columns, r.rows, r.objectives, 1}[owner]
	count, name := r.count("suffix values", owners), string(r.word())
	if count > 0 && owner == 0 && (name == "sosno" || name == "sos") {
		r.failf("special ordered sets (the suffix %s) are not supported", name)
	}
	r.readValues([...]string{"variable", "constraint", "objective", "problem"}[owner], owners, count, kind&realBit != 0)
}

// readValues passes over pairs of an index and a value.
func (r *reader) readValues(owner string, owners, count int, areReal bool) {
	for ; count > 0 && r.ok(); count-- {
		r.record()
		r.index(owner, owners)
		switch {
		case r.order == nil:
			r.field()
		case areReal:
			r.take(8)
		default:
			r.take(4)
		}
	}
}
