package precond

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/sparse/ldl"
)

const (
	// An iteration on a network by PCG takes as long as this many operations of a factorisation, for each edge.
	iterativeFlopsPerEdge = 5000
	// With this many edges for each node, as in a transportation problem, PCG needs far fewer steps.
	crowdedDegree, crowdedFlopsPerEdge = 32, 500
	// A factorisation of fewer operations than this is too quick to be worth an alternative.
	trivialFlops = 2e6
	// PCG on a general matrix needs thousands of steps and may not converge, so it is the choice only when a
	// factorisation takes minutes and costs this many operations for each entry of A.
	hopelessFlops, hopelessFlopsPerEntry = 5e12, 1e5
	// G's entries off the diagonal are left to CG when they make a slow factorisation this many times slower.
	slowFlops, couplingSlowdown = 1e11, 100
	// Keeping columns makes the matrix indefinite and its factor less accurate, so it must save this much work.
	keepingSaves = 2
	// The full KKT matrix is worth analysing when the best factor takes this many operations for each entry of A.
	analysisFlopsPerEntry = 1e5
	// A column is dense if it has this many entries, and this many times the mean.
	denseEntries, denseRatio = 40, 8
	// A factor may take this many bytes without asking the system, and beyond that this share of what is free.
	smallBytes, memoryShare = 32 << 20, 0.6
	// bytesPerEntry covers a formed matrix with its ordering's workspace.
	bytesPerEntry = 64
)

// choose sets p.direct or p.iterative for metrics with the given pattern.
func (p *Projection) choose(ctx context.Context, coupling *sparse.CSR) error {
	p.direct, p.iterative, p.standby, p.analysed = nil, nil, nil, false
	kind := p.options.Kind
	if p.network == nil && p.bordered == nil && kind != Direct {
		var err error
		if p.bordered, err = newBorderedNormal(p.generalNormal()); err != nil {
			return err
		}
	}
	if p.options.Preconditioner == nil && (kind == Auto || kind == Direct) {
		plan, err := p.planDirect(ctx, coupling)
		switch {
		case plan != nil:
			p.direct = plan
			return plan.allocate(p.rows, p.options.Pool)
		case err != nil && (kind == Direct || !errors.Is(err, errTooLarge)):
			return fmt.Errorf("precond: direct factorisation: %w", err)
		}
	}
	s := &iterative{rows: p.rows, kind: kind, fromCSR: p.options.Preconditioner, stats: &p.stats}
	s.pcg.Pool, s.jacobi.pool = p.options.Pool, p.options.Pool
	light, strong := Forest, ApproxCholesky
	switch general := p.generalNormal(); {
	case p.network != nil:
		s.normal, s.network = p.network, p.network
	case p.bordered != nil:
		s.normal, s.network, s.border = p.bordered, p.bordered.networkNormal, len(p.bordered.rows)
	default:
		s.normal, light, strong = &general, Jacobi, IncompleteCholesky
	}
	if s.fromCSR != nil {
		s.kind = Auto
	} else if kind == Auto {
		s.kind, s.first, s.second, s.patience = light, light, strong, lightSteps
		if p.shape.expander || s.network == nil {
			s.patience = serialLightSteps
		}
	}
	p.iterative = s
	return nil
}

func (p *Projection) generalNormal() generalNormal {
	byRow, _ := p.a.Matrix().(*sparse.CSR)
	return generalNormal{a: p.a, byRow: byRow, pool: p.options.Pool, maxEntries: func() int { return p.maxEntries(math.MaxInt32) }}
}

// planDirect returns the best analysed factorisation, or nil if PCG is predicted to be faster.
func (p *Projection) planDirect(ctx context.Context, coupling *sparse.CSR) (*direct, error) {
	var plain *direct
	var err error
	budget := p.networkBudget(coupling != nil)
	if p.shape.flops > budget {
		return nil, nil
	}
	if p.network != nil || coupling == nil {
		if plain, err = p.planUncoupled(ctx); plain != nil && plain.symbolic.Flops() > budget {
			p.standby, p.analysed, plain = plain, true, nil
		}
	}
	if coupling == nil || plain == nil && p.network != nil {
		return plain, err
	}
	coupled, err := p.planKKT(ctx, coupling)
	if ctx.Err() != nil || coupled != nil && coupled.symbolic.Flops() <= slowFlops {
		return coupled, err
	}
	if plain == nil {
		plain, err = p.planKKT(ctx, nil)
	}
	if coupled != nil && (plain == nil || coupled.symbolic.Flops() <= couplingSlowdown*plain.symbolic.Flops()) {
		return coupled, ctx.Err()
	}
	return plain, err
}

// networkBudget returns the most operations that a factorisation may take, which is no limit unless PCG on a network
// is the alternative. It then sets p.shape.
func (p *Projection) networkBudget(coupled bool) float64 {
	network, border := p.network, 0
	if p.bordered != nil {
		network, border = p.bordered.networkNormal, len(p.bordered.rows)
	}
	if network == nil || p.options.Kind != Auto {
		return math.Inf(1)
	}
	p.shape = network.shape()
	perEdge := float64(iterativeFlopsPerEdge)
	if !coupled && network.edges > crowdedDegree*network.nodes() {
		perEdge = crowdedFlopsPerEdge
	}
	return max(trivialFlops, overEdges(perEdge, network, border))
}

// planUncoupled analyses the factorisation for a diagonal metric.
func (p *Projection) planUncoupled(ctx context.Context) (*direct, error) {
	if p.network == nil {
		return p.planKKT(ctx, nil)
	}
	network, err := newPeeled(ctx, p.network)
	if err != nil {
		return nil, err
	}
	plan := &direct{network: network}
	if err := p.analyze(ctx, plan, network.Matrix()); err != nil {
		return nil, err
	}
	return plan, nil
}

// planKKT compares up to three reduced KKT matrices: with the dense columns kept, with none, and with all.
func (p *Projection) planKKT(ctx context.Context, coupling *sparse.CSR) (*direct, error) {
	byRow, ok := p.a.Matrix().(*sparse.CSR)
	if !ok {
		var err error
		if byRow, err = sparse.FromMatrix(p.a.Matrix()); err != nil {
			return nil, err
		}
	}
	c := kktCandidates{Projection: p, byRow: byRow, byColumn: byRow.Transpose(), coupling: coupling, flops: math.Inf(1)}
	entries, longest := float64(byRow.NNZ()), c.longestColumn()
	dense := max(denseEntries, int(denseRatio*entries/float64(max(p.cols, 1))))
	if p.cols < p.rows+p.rows/2 { // mostly slacks: even the mean column may be dense
		dense = min(dense, max(denseEntries, p.rows/4))
	}
	if longest > dense {
		c.try(ctx, dense, keepingSaves)
	}
	if longest <= dense || math.Pow(float64(longest), 3)/3 < c.flops {
		c.try(ctx, longest, 1)
	}
	if c.flops > max(trivialFlops, analysisFlopsPerEntry*entries) {
		c.try(ctx, 1, keepingSaves)
	}
	switch {
	case c.best == nil || ctx.Err() != nil:
		return nil, errors.Join(c.err, ctx.Err())
	case p.options.Kind == Auto && c.best.symbolic.Flops() > max(hopelessFlops, hopelessFlopsPerEntry*entries):
		return nil, nil
	}
	return c.best, nil
}

type kktCandidates struct {
	*Projection
	byRow, byColumn, coupling *sparse.CSR

	best  *direct
	flops float64 // the best one's, with its handicap
	err   error
}

func (c *kktCandidates) isCoupled(j int) bool {
	if c.coupling == nil {
		return false
	}
	cols, _ := c.coupling.Row(j)
	return len(cols) > 1 || len(cols) == 1 && int(cols[0]) != j
}

func (c *kktCandidates) longestColumn() (longest int) {
	for j := range c.cols {
		if !c.isCoupled(j) {
			longest = max(longest, count(c.byColumn, j))
		}
	}
	return longest
}

// try analyses the matrix that keeps the coupled columns and those with more entries than longest.
func (c *kktCandidates) try(ctx context.Context, longest int, handicap float64) {
	shape := kktShape{
		keep:       func(j int) bool { return count(c.byColumn, j) > longest || c.isCoupled(j) },
		hessian:    c.coupling,
		maxEntries: c.maxEntries(c.byRow.NNZ()*(longest+1) + c.rows),
	}
	kkt, err := newReducedKKT(ctx, c.byRow, c.byColumn, shape, c.options.Pool)
	plan := &direct{kkt: kkt, coupled: c.coupling != nil}
	if err == nil {
		err = c.analyze(ctx, plan, kkt.matrix)
	}
	if err != nil {
		c.err = err
	} else if flops := handicap * plan.symbolic.Flops(); flops < c.flops {
		c.best, c.flops = plan, flops
	}
}

func (p *Projection) analyze(ctx context.Context, plan *direct, matrix *sparse.CSR) (err error) {
	if plan.symbolic, err = ldl.Analyze(ctx, matrix, &ldl.Options{Pool: p.options.Pool}); err != nil {
		return err
	}
	needs := plan.symbolic.Bytes()
	if allowed := p.allowance(needs); needs > allowed {
		return fmt.Errorf("the factor needs %d MiB of %d MiB, and is %w", needs>>20, allowed>>20, errTooLarge)
	}
	return nil
}

// allowance returns how many of the wanted bytes may be had.
func (p *Projection) allowance(wanted int64) int64 {
	switch {
	case p.options.MemoryLimit > 0:
		return min(wanted, p.options.MemoryLimit)
	case wanted <= smallBytes:
		return wanted
	}
	return min(wanted, int64(memoryShare*float64(memory.Available())))
}

func (p *Projection) maxEntries(wanted int) int {
	return int(p.allowance(bytesPerEntry*int64(wanted)) / bytesPerEntry)
}
