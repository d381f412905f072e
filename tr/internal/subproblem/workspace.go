package subproblem

import (
	"slices"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/krylov"
	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// Step is the storage for a step and for the model's gradient. Whoever is handed one may overwrite all of it.
type Step struct {
	Gradient []float64
	// D is the step of x, and y moves by -Lambda.
	D, Lambda []float64
}

// Reset zeroes the step, for a program of the given size.
func (s *Step) Reset(rows, cols int) {
	s.Gradient, s.D, s.Lambda = vec.Zeroed(s.Gradient, cols), vec.Zeroed(s.D, cols), vec.Zeroed(s.Lambda, rows)
}

// Workspace is the projection and the storage, which can serve one solve after another.
type Workspace struct {
	// Spare is room for a step that the method puts aside.
	Spare Step

	a          *sparse.Product
	projection *precond.Projection
	options    precond.Options
	steihaug   krylov.Steihaug
	problem    krylov.Subproblem
	metric     []float64 // the diagonal of G

	// These are allocated only by the solves that need them.
	scaling, damping, rooms, product, rowError []float64
	trial                                      Step
	bent                                       []int32

	steihaugSteps int
	counted       precond.Stats
}

// Fit readies the workspace for p, and returns p's matrix. It keeps the projection, with its orderings, if nothing about
// it has changed. lasting says that there may be another solve.
func (w *Workspace) Fit(p *program.Program, options precond.Options, lasting bool) (*sparse.Product, error) {
	if w.projection == nil || options.Preconditioner != nil || options != w.options || !w.holdsMatrixOf(p) {
		if err := w.newProjection(p, options, lasting); err != nil {
			return nil, err
		}
	}
	w.projection.Reset()
	w.steihaug.Pool, w.steihaugSteps, w.counted = options.Pool, 0, precond.Stats{}
	w.metric = vec.Zeroed(w.metric, p.Cols)
	return w.a, nil
}

// Lend returns a vector, with an entry for each column, that is free until the next factorisation.
func (w *Workspace) Lend() []float64 { return w.metric }

// Work counts steps and factorisations.
type Work struct {
	SteihaugSteps, PCGSteps, Factorizations int
	// Projection names the linear algebra in use, once there is any.
	Projection string
}

// TakeWork returns the work since the last call.
func (w *Workspace) TakeWork() Work {
	now := w.projection.Stats()
	work := Work{w.steihaugSteps, now.Steps - w.counted.Steps, now.Factorizations - w.counted.Factorizations, ""}
	w.steihaugSteps, w.counted = 0, now
	if now.Factorizations > 0 {
		work.Projection = now.Kind.String()
		if w.options.Preconditioner != nil {
			work.Projection = "custom"
		}
	}
	return work
}

func (w *Workspace) newProjection(p *program.Program, options precond.Options, lasting bool) (err error) {
	matrix := p.Matrix()
	w.projection = nil
	if p.Graph != nil && lasting {
		// The graph may be the user's own storage, which can change between solves.
		tail, head := p.Graph.Arcs()
		if matrix, err = sparse.NewIncidence(p.Rows, slices.Clone(tail), slices.Clone(head)); err != nil {
			return err
		}
	}
	if p.Graph == nil && lasting { // and so may a matrix's pattern
		if matrix, err = sparse.FromMatrix(p.A); err != nil {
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

func (w *Workspace) holdsMatrixOf(p *program.Program) bool {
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
