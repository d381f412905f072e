package tr

import (
	"slices"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/krylov"
	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr/internal/bound"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// workspace is the storage of a run, which a Solver keeps for the next.
type workspace struct {
	lasting    bool // whether there may be a next
	a          *sparse.Product
	projection *precond.Projection
	options    precond.Options
	steihaug   krylov.Steihaug
	subproblem krylov.Subproblem

	x, y         []float64
	lower, upper bound.Side
	reduced      []float64 // ∇f - Aᵀy
	residual     []float64 // b - A x
	gradient     []float64 // of the model
	metric       []float64 // the diagonal of G
	d, lambda    []float64 // the step and its multipliers; y moves by -λ

	// These are allocated only by the runs that need them.
	scaling, damping, rooms, trial, spareD, spareLambda []float64
}

// fit readies the workspace for p. It keeps the projection, with its orderings, if nothing about it has changed.
func (w *workspace) fit(p *program.Program, settings *Settings) error {
	options := precond.Options{
		Kind: settings.Projection, Preconditioner: settings.Preconditioner,
		MemoryLimit: settings.MemoryLimit, Pool: settings.Pool,
	}
	if w.projection == nil || options.Preconditioner != nil || options != w.options || !w.holdsMatrixOf(p) {
		if err := w.newProjection(p, options); err != nil {
			return err
		}
	}
	w.projection.Reset()
	w.steihaug.Pool = settings.Pool
	for _, v := range []*[]float64{&w.x, &w.reduced, &w.gradient, &w.metric, &w.d} {
		*v = vec.Zeroed(*v, p.Cols)
	}
	for _, v := range []*[]float64{&w.y, &w.residual, &w.lambda} {
		*v = vec.Zeroed(*v, p.Rows)
	}
	w.lower.Reset(1, p.Lower)
	w.upper.Reset(-1, p.Upper)
	return nil
}

func (w *workspace) newProjection(p *program.Program, options precond.Options) (err error) {
	matrix := p.Matrix()
	w.projection = nil
	if p.Graph != nil && w.lasting {
		// The graph may be the user's own storage, which can change between solves.
		tail, head := p.Graph.Arcs()
		if matrix, err = sparse.NewIncidence(p.Rows, slices.Clone(tail), slices.Clone(head)); err != nil {
			return err
		}
	}
	if w.a, err = sparse.NewProduct(matrix, options.Pool); err != nil {
		return err
	}
	w.options = options
	w.projection, err = precond.NewProjection(w.a, &options)
	return err
}

func (w *workspace) holdsMatrixOf(p *program.Program) bool {
	if rows, cols := w.a.Dims(); rows != p.Rows || cols != p.Cols {
		return false
	}
	held, isGraph := w.a.Matrix().(*sparse.Incidence)
	if isGraph != (p.Graph != nil) {
		return false
	}
	if isGraph {
		heldTail, heldHead := held.Arcs()
		tail, head := p.Graph.Arcs()
		return slices.Equal(heldTail, tail) && slices.Equal(heldHead, head)
	}
	heldPtr, heldInd, heldVal := w.a.Matrix().(*sparse.CSR).Raw()
	ptr, ind, val := p.A.Raw()
	return slices.Equal(heldPtr, ptr) && slices.Equal(heldInd, ind) && slices.Equal(heldVal, val)
}
