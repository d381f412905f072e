// Package presolve removes the rows and columns that simple reasoning settles, and takes points, multipliers and
// certificates of what is left back to the original program (Andersen and Andersen 1995). Besides saving work, it
// removes the commonest causes of an empty interior.
//
// Each rule has a file, with the step that undoes it. The steps go on one stack (postsolve.go). Rules that look at
// one line are called from reduceRow and reduceColumn whenever it has changed, and the others are sweeps.
package presolve

import (
	"context"
	"slices"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// Two numbers that differ by less than this share of the terms that they came from are taken as equal.
const rounding = 1e-13

// These keep the work linear in the nonzeros.
const (
	// maxRounds bounds the times that a long line is examined.
	maxRounds = 60
	// maxSweeps bounds the times that a sweep is made. It is repeated only while it leads to the removal of this
	// share of the lines.
	maxSweeps, worthSweeping = 4, 0.02
	// effortPerEntry bounds the entries that substitutions read, and leastEffort is allowed to any program.
	effortPerEntry, leastEffort = 60, 100_000
	// linesPerLook is how often the context is looked at.
	linesPerLook = 1 << 12
)

// Reduction is a smaller program with the way back.
type Reduction struct {
	Program *program.Program
	Mapping program.Mapping
	Counts  Counts

	stack
	rows, cols []int32 // Program's, by their original indices
}

type presolver struct {
	*Reduction
	ctx   context.Context
	scope Scope // so far
	// marking says that the scope may widen, so that implied bounds are worth marking.
	marking bool

	// work has the bounds and the objective so far, in the original numbering. Its matrix is in byRow and byColumn.
	work            program.Program
	byRow, byColumn lines
	shifted         []float64 // the sum of the sizes of the terms that have been moved into each row's bounds
	unlimited       []bool    // whether a row has too many unbounded terms to imply any bound
	x               []float64 // of the fixed columns, and zero elsewhere
	marks           []mark    // of the columns
	removed         int       // rows and columns

	// These are storage for the sweeps.
	intervals [][2]float64
	impliedBy [][2]int32

	substitution
	twins
	conflicts
}

// mark is a set of facts about a column.
type mark uint8

const (
	// A row has been seen to imply that bound. It may no longer do so.
	lowerImplied mark = 1 << iota
	upperImplied
	// moved says that its rows have not been examined since its bounds changed.
	moved
	// priced says that a step needs its reduced cost.
	priced

	bothImplied = lowerImplied | upperImplied
)

// Reduce presolves p, whose matrix must be A. It returns nil if it changes nothing, or meets a conflict that it cannot
// pass over, which it has shown to proves.
func Reduce(ctx context.Context, p *program.Program, scope Scope, proves Prover) (*Reduction, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	s := newPresolver(ctx, p, proves)
	s.marking = scope > Basic && !p.Smooth
	s.settle()
	s.mergeParallelRows()
	s.settle()
	if s.marking && !s.stopped() && !s.unsound && !s.isNearlyNetwork() {
		if s.widen(scope); s.unsound && !s.stopped() { // the conflict may be the substitutions' own rounding error
			return Reduce(ctx, p, Basic, proves)
		}
	}
	if s.stopped() || s.unsound {
		return nil, ctx.Err()
	}
	if s.subtractNearTwins(); s.removed+len(s.pages) == 0 {
		return nil, nil
	}
	return s.finish(p)
}

func newPresolver(ctx context.Context, p *program.Program, proves Prover) *presolver {
	s := &presolver{
		Reduction: &Reduction{Mapping: program.Identity(p)}, ctx: ctx, work: *p, conflicts: conflicts{proves: proves},
		shifted: make([]float64, p.Rows), unlimited: make([]bool, p.Rows),
		x: make([]float64, p.Cols), marks: make([]mark, p.Cols),
	}
	for _, bounds := range []*[]float64{&s.work.RowLower, &s.work.RowUpper, &s.work.Lower, &s.work.Upper} {
		*bounds = slices.Clone(*bounds)
	}
	s.byRow.init(p.A, &s.byColumn)
	s.byColumn.init(p.ByColumn, &s.byRow)
	return s
}

// widen applies the rules beyond Basic. The substitutions that add no entries go first.
func (s *presolver) widen(scope Scope) {
	s.scope, s.work.Linear, s.work.Diagonal = scope, slices.Clone(s.work.Linear), slices.Clone(s.work.Diagonal)
	s.substitution = newSubstitution(s.work.A)
	s.byRow.touchIf(func(i int32) bool {
		if s.isEquation(i) {
			return s.byRow.count(i) == 2
		}
		return vec.Finite(s.work.RowLower[i]) && vec.Finite(s.work.RowUpper[i])
	})
	isSingleton := func(j int32) bool { return s.byColumn.count(j) == 1 }
	s.byColumn.touchIf(isSingleton)
	s.settle()
	s.mayFill = true
	s.byColumn.touchIf(func(j int32) bool { return isSingleton(j) || s.seemsFree(j) })
	s.settle()
	sweeps := []func(){s.mergeParallelColumns, s.fixDominatedColumns, s.useImpliedBounds, s.mergeParallelRows}
	for range maxSweeps {
		sweeps = slices.DeleteFunc(sweeps, func(sweep func()) bool { return !s.pays(sweep) })
	}
}

// pays makes a sweep, and reports whether that led to enough removals to try it again.
func (s *presolver) pays(sweep func()) bool {
	if s.stopped() {
		return false
	}
	before := s.removed
	sweep()
	s.settle()
	return float64(s.removed-before) > worthSweeping*float64(s.work.Rows+s.work.Cols-before)
}

func (s *presolver) stopped() bool { return s.infeasible || s.ctx.Err() != nil }

// settle examines the lines on the work lists, and those that this changes, until there are none.
func (s *presolver) settle() {
	rows, cols := &s.byRow.pending, &s.byColumn.pending
	for round := 0; round < maxRounds && !s.stopped(); round++ {
		rows.startRound()
		cols.startRound()
		if rows.size+cols.size == 0 {
			return
		}
		for rows.size+cols.size > 0 {
			if !s.drain(&s.byColumn, (*presolver).reduceColumn) || !s.drain(&s.byRow, (*presolver).reduceRow) {
				return
			}
		}
	}
}

// drain examines the lines that are in the queue now. It reports whether to go on.
func (s *presolver) drain(l *lines, reduce func(*presolver, int32)) bool {
	for left := l.pending.size; left > 0; left-- {
		if i := l.pending.pop(); !l.gone[i] {
			reduce(s, i)
		}
		if s.infeasible || l.pending.head%linesPerLook == 0 && s.stopped() {
			return false
		}
	}
	return true
}

func (s *presolver) reduceColumn(j int32) {
	if s.marks[j]&moved != 0 {
		s.marks[j] &^= moved
		s.byColumn.touchCrossing(j)
	}
	switch {
	case s.work.Lower[j] == s.work.Upper[j]:
		s.fix(j, s.work.Lower[j], FixedColumn)
	case s.work.Smooth || s.work.IsCoupled(int(j)) || s.fixByDuality(j):
	case s.scope == Basic || !s.isLinear(j):
	case s.byColumn.count(j) == 1:
		s.removeSingletonColumn(j)
	case s.mayFill:
		s.substituteImpliedFree(j)
	}
}

func (s *presolver) reduceRow(i int32) {
	r := s.activityOf(i)
	if rule, settled := s.settleRow(i, &r); settled {
		s.removeRow(i, rule)
		return
	}
	if s.scope > Basic {
		if s.substituteDoubleton(i) {
			return
		}
		s.dropRedundantBound(i, &r)
	}
	if s.marking {
		s.markImplied(i, &r)
	}
}

// isLinear reports whether the objective is linear in column j.
func (s *presolver) isLinear(j int32) bool {
	return s.work.Diagonal == nil || s.work.Diagonal[j] == 0 && !s.work.IsCoupled(int(j))
}

func (s *presolver) isEquation(i int32) bool { return s.work.RowLower[i] == s.work.RowUpper[i] }

func (s *presolver) removeRow(i int32, rule Rule) {
	s.byRow.remove(i)
	s.Counts[rule].Rows++
	s.removed++
}

func (s *presolver) removeColumn(j int32, rule Rule) {
	s.byColumn.remove(j)
	s.Counts[rule].Columns++
	s.removed++
}

// lendIntervals returns n pairs of numbers, which last until the next call.
func (s *presolver) lendIntervals(n int) [][2]float64 {
	if s.intervals == nil {
		s.intervals = make([][2]float64, max(s.work.Rows, s.work.Cols))
	}
	return s.intervals[:n]
}

// setBounds changes a column's bounds.
func (s *presolver) setBounds(j int32, lower, upper float64) {
	s.work.Lower[j], s.work.Upper[j] = lower, upper
	s.marks[j] |= moved
	s.byColumn.touch(j)
}
