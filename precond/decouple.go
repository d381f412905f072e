package precond

import (
	"context"
	"math"

	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/krylov"
)

const (
	// Decoupling begins when the solves with one metric take this many steps, and so many more for each row of the border.
	decouplingSteps, decouplingStepsPerRow = 30, 5
	// The error of a row's potentials may be this share of what they leave of the row, within the two limits.
	potentialShare, loosestPotential, tightestPotential = 0.3, 0.1, 1e-4
	// potentialSteps bounds the solve for one row.
	potentialSteps = 20
	// The potentials may take this many numbers for each entry of A.
	potentialsPerEntry = 16
)

// borderedSolver is the network's preconditioner, plus V (VᵀS V)⁻¹ Vᵀ for V = [-Z; I].
//
// At first Z = 0, which leaves the inverse of E. Near a vertex the heavy arcs are nearly a tree, on which any row of the
// border is a difference of potentials, so E hides a far smaller Schur complement. Then Z ≈ L⁻¹C takes those potentials out.
// An error in Z costs steps, but never definiteness.
type borderedSolver struct {
	graphSolver
	s      *borderedNormal
	corner denseFactor
	own    []float64

	decoupled bool
	// basis is V's columns, and left the share of each row's norm that its potentials last left.
	basis   [][]float64
	left    []float64
	product []float64
	sums    []float64 // each task's part of Vᵀr
	pcg     krylov.PCG
	steps   *int
}

func newBorderedSolver(graph graphSolver, s *borderedNormal, steps *int) *borderedSolver {
	k := len(s.rows)
	return &borderedSolver{graphSolver: graph, s: s, corner: newDenseFactor(k), own: make([]float64, k), steps: steps}
}

// observe takes the number of steps that the last metric needed.
func (b *borderedSolver) observe(steps int) {
	k, nodes := len(b.s.rows), b.s.nodes()
	if b.decoupled || steps < decouplingSteps+decouplingStepsPerRow*k || k*nodes > potentialsPerEntry*b.s.general.byRow.NNZ() {
		return
	}
	b.decoupled, b.pcg.Pool, b.pcg.MaxSteps = true, b.s.pool, potentialSteps
	b.left, b.product, b.sums = vec.Resize(b.left, k), vec.Resize(b.product, nodes), vec.Resize(b.sums, len(b.s.sums))
	vec.Fill(b.left, 1)
	for len(b.basis) < k {
		b.basis = append(b.basis, memory.Make[float64](nodes))
	}
	for _, v := range b.basis {
		clear(v)
	}
}

func (b *borderedSolver) update(ctx context.Context) error {
	if err := b.graphSolver.update(ctx); err != nil {
		return err
	}
	k := len(b.s.rows)
	copy(b.corner.l, b.s.corner)
	for row := 0; b.decoupled && row < k; row++ {
		if err := b.findPotentials(ctx, row); err != nil {
			return err
		}
		b.s.MulVecTo(b.product, b.basis[row])
		for other := range row + 1 {
			b.corner.l[row*k+other] = vec.Dot(b.s.pool, b.product, b.basis[other])
		}
		b.left[row] = math.Sqrt(max(b.corner.l[row*k+row], 0) / max(b.s.corner[row*k+row], leastDiagonal))
	}
	b.corner.factorize(b.s.corner)
	return nil
}

// findPotentials improves one column of V, from where the last metric left it.
func (b *borderedSolver) findPotentials(ctx context.Context, row int) error {
	v := b.basis[row]
	v[b.s.rows[row]] = 0
	b.s.columns[row].negatedTo(b.product)
	b.pcg.Tolerance = min(max(potentialShare*b.left[row], tightestPotential), loosestPotential)
	report, err := b.pcg.Solve(ctx, v, b.s.networkNormal, b.graphSolver, b.product)
	*b.steps += report.Steps
	v[b.s.rows[row]] = 1
	return err
}

type coarseJob struct {
	*borderedSolver
	dst, r []float64
}

// SolveVecTo applies the preconditioner.
func (b *borderedSolver) SolveVecTo(dst, r []float64) {
	s := b.s
	b.graphSolver.SolveVecTo(dst, r)
	for row, i := range s.rows {
		dst[i], b.own[row] = 0, r[i]
	}
	if !b.decoupled {
		b.corner.solve(b.own)
		for row, i := range s.rows {
			dst[i] = b.own[row]
		}
		return
	}
	parallel.Tasks(s.pool, s.tasks(), coarseJob{b, dst, r}, coarseJob.restrict)
	clear(b.own)
	for task := range s.tasks() {
		vec.AddScaled(nil, b.own, b.own, 1, b.sums[task*s.stride():][:len(b.own)])
	}
	b.corner.solve(b.own)
	parallel.Tasks(s.pool, s.tasks(), coarseJob{b, dst, r}, coarseJob.prolong)
}

func (j coarseJob) restrict(task, _ int) {
	lo, hi := j.s.nodesOf(task)
	for row, v := range j.basis {
		j.sums[task*j.s.stride()+row] = vec.Dot(nil, v[lo:hi], j.r[lo:hi])
	}
}

func (j coarseJob) prolong(task, _ int) {
	lo, hi := j.s.nodesOf(task)
	for row, v := range j.basis {
		vec.AddScaled(nil, j.dst[lo:hi], j.dst[lo:hi], j.own[row], v[lo:hi])
	}
}

// denseFactor is the Cholesky factor of a small matrix, by rows.
type denseFactor struct {
	n int
	l []float64
}

func newDenseFactor(n int) denseFactor { return denseFactor{n, make([]float64, n*n)} }

// factorize works in place on the lower triangle. A row that depends on earlier ones keeps a pivot that is small beside
// the diagonal of the given matrix.
func (f denseFactor) factorize(beside []float64) {
	n, l := f.n, f.l
	for i := range n {
		for j := range i {
			l[i*n+j] = (l[i*n+j] - vec.Dot(nil, l[i*n:][:j], l[j*n:][:j])) / l[j*n+j]
		}
		pivot := l[i*n+i] - vec.Dot(nil, l[i*n:][:i], l[i*n:][:i])
		l[i*n+i] = math.Sqrt(max(pivot, pivotReplacement*beside[i*n+i], leastDiagonal))
	}
}

func (f denseFactor) solve(v []float64) {
	n, l := f.n, f.l
	for i := range n {
		v[i] = (v[i] - vec.Dot(nil, l[i*n:][:i], v[:i])) / l[i*n+i]
	}
	for i := n - 1; i >= 0; i-- {
		v[i] /= l[i*n+i]
		vec.AddScaled(nil, v[:i], v[:i], -v[i], l[i*n:][:i])
	}
}
