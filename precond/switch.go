package precond

import (
	"context"
	"errors"

	"github.com/dikin-go/dikin/internal/vec"
)

// PCG's work for each edge of a network, in the operations of a factorisation that take as long.
const (
	lightStepFlops, strongStepFlops, strongBuildFlops = 100, 190, 3900
	// strongSteps is what approximate Cholesky is expected to need for one metric, before any have been counted.
	strongSteps = 35
	// borderRowShare is what each row beside the network adds to a step.
	borderRowShare = 1.0 / 16
	// switchingGain is the factor by which a factorisation must be cheaper, to repay its analysis.
	switchingGain = 1.2
)

var errSlow = errors.New("the light preconditioner is too slow")

// work returns the cost of a metric that takes so many steps with the given kind, or zero if that is not known.
func (s *iterative) work(kind Kind, steps int) float64 {
	if s.network == nil || s.first == Auto {
		return 0
	}
	perEdge := lightStepFlops * float64(steps)
	if kind != s.first {
		perEdge = strongBuildFlops + strongStepFlops*float64(steps)
	}
	return overEdges(perEdge, s.network, s.border)
}

// overEdges totals a cost for each edge, over a network with so many other rows.
func overEdges(perEdge float64, network *networkNormal, border int) float64 {
	return perEdge * float64(network.edges) * (1 + borderRowShare*float64(border))
}

// switchToDirect gives up PCG if a factorisation costs less than the given work, and reports that. The graph's shape
// decides whether the matrix is worth ordering, and its ordering decides the rest.
func (p *Projection) switchToDirect(ctx context.Context, work float64) (bool, error) {
	if switchingGain*p.shape.flops >= work {
		return false, nil
	}
	if !p.analysed {
		plan, err := p.planUncoupled(ctx)
		if err != nil && !errors.Is(err, errTooLarge) {
			return false, err
		}
		p.standby, p.analysed = plan, true
	}
	if p.standby == nil || p.standby.symbolic.Flops() > work {
		return false, nil
	}
	if p.standby.factor == nil {
		if err := p.standby.allocate(p.rows, p.options.Pool); err != nil {
			return false, err
		}
	}
	p.direct, p.refiner = p.standby, refiner{}
	return true, nil
}

// strengthen replaces a light preconditioner that has proved too slow, by a factorisation or by a stronger one.
func (p *Projection) strengthen(ctx context.Context) error {
	s := p.iterative
	switched, err := p.switchToDirect(ctx, s.work(s.second, strongSteps))
	switch {
	case err != nil:
		return err
	case !switched:
		return s.escalate(ctx)
	}
	if err = p.factorizeDirect(ctx); err != nil { // back to PCG, so that a later call may try again
		p.direct = nil
		vec.Invert(p.options.Pool, p.w, p.metric.Diagonal)
	}
	return err
}
