package expr

import (
	"context"
	"fmt"
	"math"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/model/internal/dag"
	"github.com/dikin-go/dikin/model/internal/effort"
	"github.com/dikin-go/dikin/tr"
)

const (
	// The penalty ρ grows by this factor after each round that leaves more than slowRound of the error.
	penaltyGrowth, slowRound = 10, 0.1
	maxRounds                = 40
	// roundShare of the tolerance goes to each round's own solve.
	roundShare = 0.5
)

// solveByMultipliers meets the constraints g ≤ 0 of the curved pieces by the method of multipliers (Rockafellar 1973). Each round
// adds Σ max(λ + ρg, 0)²/2ρ to the objective, and then sets λ to max(λ + ρg, 0). The point is then stationary for the Lagrangian
// f + Σ λg, whose value bounds the optimum, and is the objective of the result.
func (l *lifting) solveByMultipliers(ctx context.Context, s tr.Settings) (*model.Result, error) {
	round, lambda, tolerance := *l.smooth, make([]float64, len(l.Curved)), s.Tolerance
	if s.Tolerance *= roundShare; s.WarmStart != nil {
		round.Start, s.WarmStart = s.WarmStart.X, nil
	}
	rho, lastError, spent := l.firstPenalty(round.Start), math.Inf(1), &tr.Result{}
	for k := 1; ; k++ {
		round.graph, round.Objective = l.augmented(lambda, rho)
		r, err := round.solve(ctx, effort.After(s, spent))
		if err != nil {
			return nil, err
		}
		effort.Add(&r.Result, spent)
		spent = &r.Result
		if r.Status != tr.Optimal && r.Status != tr.Stalled {
			return r, nil
		}
		at := l.Graph.At(r.X)
		r.Objective = l.smooth.value(r.X)
		for i, g := range l.Curved {
			lambda[i] = max(lambda[i]+rho*at(g), 0)
			r.Objective += l.sense.Value(lambda[i] * at(g))
		}
		value := l.user.value(r.X[:l.user.count()])
		excess := l.sense.Value(value-r.Objective) / (1 + math.Abs(value))
		if !(excess > (1-roundShare)*tolerance) || k == maxRounds {
			r.Reason += fmt.Sprintf("; rounds for the curved pieces: %d", k)
			return r, nil
		}
		if excess > slowRound*lastError {
			rho *= penaltyGrowth
		}
		round.Start, lastError, s.Starts = r.X, excess, 0
	}
}

// firstPenalty suits the size of the new variables at the start. With a stiffer one, rounding in g would swamp λ.
func (l *lifting) firstPenalty(start []float64) float64 {
	if start == nil {
		start = l.Extend(make([]float64, l.user.count()))
	}
	return 1 / (1 + vec.MaxAbs(nil, start[l.user.count():]))
}

// augmented returns the augmented Lagrangian, but for a constant, in a graph of its own.
func (l *lifting) augmented(lambda []float64, rho float64) (*dag.Graph, Expr) {
	g := l.Graph.Clone()
	terms := []Expr{moved(g, l.Objective)}
	for i, excess := range l.Curved {
		pressure := Max(moved(g, excess).Shift(lambda[i]/rho), Const(0))
		terms = append(terms, Square(pressure).Scale(l.sense.Value(rho/2)))
	}
	return g, Sum(terms...)
}

// moved returns e in a clone of its graph.
func moved(clone *dag.Graph, e dag.Expr) Expr {
	if g, o := e.Root(); g != nil {
		e = clone.Expr(o)
	}
	return Expr(e)
}
