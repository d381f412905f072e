package tr_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

// nearNetwork describes a random linear network that is too tangled for a factorisation to pay.
type nearNetwork struct {
	// used is the share of the arcs in the flow that sets the right-hand sides.
	used float64
	// Arcs lose up to loss, and the nodes' units spread over so many decades.
	loss, decades float64
	// Each budget weighs cheap arcs most, and allows the given share of that flow's total.
	budgets int
	allowed float64
}

func (c nearNetwork) problem() *tr.Problem {
	const nodes, arcs = 2000, 12000
	rng, b := rand.New(rand.NewPCG(1, 7)), sparse.NewBuilder(nodes+c.budgets, arcs)
	p := &tr.Problem{Linear: uniform(rng, arcs, 1, 1000), Lower: make([]float64, arcs), Upper: uniform(rng, arcs, 10, 1000)}
	units, flow := uniform(rng, nodes, 0, c.decades), make([]float64, arcs)
	for j := range arcs {
		head := (j + 1 + min(j/nodes, 1)*rng.IntN(nodes-1)) % nodes
		b.Add(j%nodes, j, math.Pow(10, units[j%nodes]))
		b.Add(head, j, (c.loss*rng.Float64()-1)*math.Pow(10, units[head]))
		if rng.Float64() < c.used {
			flow[j] = rng.Float64() * p.Upper[j]
		}
		for i := range c.budgets {
			if (i+j)%c.budgets == 0 {
				b.Add(nodes+i, j, 11-p.Linear[j]/100)
			}
		}
	}
	a := must(b.CSR())
	p.A, p.RowUpper = a, make([]float64, nodes+c.budgets)
	must(sparse.NewProduct(a, nil)).MulVecTo(p.RowUpper, flow)
	p.RowLower = slices.Clone(p.RowUpper)
	for i := nodes; i < len(p.RowLower); i++ {
		p.RowLower[i], p.RowUpper[i] = math.Inf(-1), c.allowed*p.RowUpper[i]
	}
	return p
}

func TestNearNetworksCostLittleMore(t *testing.T) {
	plain := solve(t, nearNetwork{used: 0.2}.problem(), nil).Stats
	for name, c := range map[string]nearNetwork{
		"a budget":      {used: 0.2, budgets: 1, allowed: 0.9},
		"eight budgets": {used: 0.2, budgets: 8, allowed: 0.9},
		"losses":        {used: 0.2, loss: 0.1},
		"tiny losses":   {used: 0.2, loss: 1e-5},
		"many units":    {used: 0.2, decades: 4},
	} {
		p := c.problem()
		r := solve(t, p, nil)
		requireKKT(t, p, r)
		if s := r.Stats; s.Projection == precond.Direct.String() || s.Iterations > plain.Iterations+6 || s.PCGSteps > 3*plain.PCGSteps {
			t.Errorf("%s: %+v, against %+v without", name, s, plain)
		}
	}
}

func TestBudgetThatLeavesNoInterior(t *testing.T) {
	p := nearNetwork{used: 0.003, budgets: 1, allowed: 1}.problem()
	for _, method := range []tr.Method{tr.PrimalDual, tr.Affine} {
		requireKKT(t, p, solve(t, p, &tr.Settings{Method: method}))
	}
}
