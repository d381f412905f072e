package normal

import (
	"context"

	"github.com/dikin-go/dikin/precond/internal/laplacian"
	"github.com/dikin-go/dikin/precond/internal/policy"
	"github.com/dikin-go/dikin/sparse"
)

// Stage is one of a [Solver]'s preconditioners, which is made only when its turn comes.
type Stage struct {
	create   func(work *Work) laplacian.Preconditioner
	maxSteps int // of one solve; zero for PCG's default
}

// FormedPreconditioner is one that wants the matrix as a CSR.
type FormedPreconditioner interface {
	Update(ctx context.Context, s *sparse.CSR) error
	SolveVecTo(dst, r []float64)
}

// JacobiStage divides by m's diagonal.
func JacobiStage(m Matrix, pool *sparse.Pool) Stage {
	return Stage{create: func(*Work) laplacian.Preconditioner { return &unformedJacobi{Jacobi{Pool: pool}, m} }}
}

// FormedStage forms m for p.
func FormedStage(m Matrix, p FormedPreconditioner) Stage {
	return Stage{create: func(*Work) laplacian.Preconditioner { return formed{p, m} }}
}

// ForestStage is the diagonal with the edges that dominate it. m must hold a network.
func ForestStage(m Matrix) Stage {
	return Stage{create: func(work *Work) laplacian.Preconditioner {
		network, borderRows := m.Network()
		forest := laplacian.NewForest(&network.Matrix)
		if borderRows == 0 {
			return forest
		}
		return newDeflation(forest, m.(*bordered), &work.Steps)
	}}
}

// SpanningTreeStage is a maximum spanning tree. m must hold a network without gains.
func SpanningTreeStage(m Matrix) Stage { return factorStage(m, laplacian.NewSpanningTree, 0) }

// ApproxCholeskyStage is randomised elimination. m must hold a network.
func ApproxCholeskyStage(m Matrix) Stage {
	_, borderRows := m.Network()
	return factorStage(m, laplacian.NewApproxCholesky, policy.ApproxCholeskyLimit(borderRows))
}

func factorStage(m Matrix, newFactor func(*laplacian.Matrix) *laplacian.Factor, maxSteps int) Stage {
	return Stage{maxSteps: maxSteps, create: func(work *Work) laplacian.Preconditioner {
		network, borderRows := m.Network()
		factor := newFactor(&network.Matrix)
		p := &adaptiveFactor{Preconditioner: factor, factor: factor, borderRows: borderRows}
		if borderRows > 0 {
			p.border = newDeflation(factor, m.(*bordered), &work.Steps)
			p.Preconditioner = p.border
		}
		return p
	}}
}

type formed struct {
	FormedPreconditioner
	matrix Matrix
}

func (p formed) Update(ctx context.Context) error {
	s, err := p.matrix.CSR(ctx)
	if err != nil {
		return err
	}
	return p.FormedPreconditioner.Update(ctx, s)
}

// adaptiveFactor is a network's factor, with its border if it has one. Both grow stronger after a metric of many steps.
type adaptiveFactor struct {
	laplacian.Preconditioner
	factor     *laplacian.Factor
	border     *deflation
	borderRows int
}

func (p *adaptiveFactor) adapt(steps int) {
	if p.border != nil {
		p.border.observe(steps)
	}
	if policy.KeepDominated(steps, p.borderRows) {
		p.factor.KeepDominated = true
	}
}

func (p *adaptiveFactor) reset() {
	if p.factor.KeepDominated = false; p.border != nil {
		p.border.reset()
	}
}
