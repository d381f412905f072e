package normal

import (
	"context"
	"math"

	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/krylov"
	"github.com/dikin-go/dikin/precond/internal/laplacian"
	"github.com/dikin-go/dikin/precond/internal/policy"
)

const (
	// The error of a row's potentials may be this share of what they leave of the row, within the two limits.
	potentialShare, loosestPotential, tightestPotential = 0.3, 0.1, 1e-4
	// potentialSteps bounds the solve for one row.
	potentialSteps = 20
)

// deflation is the network's preconditioner, plus V (VᵀS V)⁻¹ Vᵀ for V = [-Z; I].
//
// At first Z = 0, which leaves the inverse of E. Near a vertex the heavy arcs are nearly a tree, on which any row of the
// border is a difference of potentials, so E hides a far smaller Schur complement. Then Z ≈ L⁻¹C takes those potentials out.
// An error in Z costs steps, but never definiteness.
type deflation struct {
	network laplacian.Preconditioner
	s       *bordered
	corner  denseFactor
	own     []float64

	deflated bool
	// basis is V's columns, and left the share of each row's norm that its potentials last left.
	basis   [][]float64
	left    []float64
	product []float64
	sums    []float64 // each task's part of Vᵀr
	pcg     krylov.PCG
	steps   *int
}

func newDeflation(network laplacian.Preconditioner, s *bordered, steps *int) *deflation {
	k := len(s.rows)
	return &deflation{
		network: network, s: s, corner: newDenseFactor(k), own: make([]float64, k), steps: steps,
		pcg: krylov.PCG{MaxSteps: potentialSteps, SkipTrueResidual: true, Pool: s.pool},
	}
}

// observe takes the number of steps that the last metric needed.
func (b *deflation) observe(steps int) {
	k, nodes := len(b.s.rows), b.s.Size()
	if b.deflated || !policy.Deflate(steps, k, nodes, b.s.byRow.NNZ()) {
		return
	}
	b.deflated = true
	b.left, b.product, b.sums = vec.Resize(b.left, k), vec.Resize(b.product, nodes), vec.Resize(b.sums, len(b.s.sums))
	vec.Fill(b.left, 1)
	for len(b.basis) < k {
		b.basis = append(b.basis, memory.Make[float64](nodes))
	}
	for _, v := range b.basis {
		clear(v)
	}
}

func (b *deflation) reset() { b.deflated = false }

func (b *deflation) Update(ctx context.Context) error {
	if err := b.network.Update(ctx); err != nil {
		return err
	}
	k := len(b.s.rows)
	copy(b.corner.l, b.s.corner)
	for row := 0; b.deflated && row < k; row++ {
		if err := b.findPotentials(ctx, row); err != nil {
			return err
		}
		b.s.MulVecTo(b.product, b.basis[row])
		for other := range row + 1 {
			b.corner.l[row*k+other] = vec.Dot(b.s.pool, b.product, b.basis[other])
		}
		b.left[row] = math.Sqrt(max(b.corner.l[row*k+row], 0) / max(b.s.corner[row*k+row], leastPivot))
	}
	b.corner.factorize(b.s.corner)
	return nil
}

// findPotentials improves one column of V, from where the last metric left it.
func (b *deflation) findPotentials(ctx context.Context, row int) error {
	v := b.basis[row]
	v[b.s.rows[row]] = 0
	b.s.columns[row].negatedTo(b.product)
	b.pcg.Tolerance = min(max(potentialShare*b.left[row], tightestPotential), loosestPotential)
	report, err := b.pcg.Solve(ctx, v, b.s.graph, b.network, b.product)
	*b.steps += report.Steps
	v[b.s.rows[row]] = 1
	return err
}

type coarseJob struct {
	*deflation
	dst, r []float64
}

// SolveVecTo applies the preconditioner.
func (b *deflation) SolveVecTo(dst, r []float64) {
	s := b.s
	b.network.SolveVecTo(dst, r)
	for row, i := range s.rows {
		dst[i], b.own[row] = 0, r[i]
	}
	if !b.deflated {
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
