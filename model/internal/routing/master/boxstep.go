package master

import (
	"context"
	"math"

	"github.com/dikin-go/dikin/model/internal/effort"
	"github.com/dikin-go/dikin/model/internal/routing/mcf"
	"github.com/dikin-go/dikin/model/internal/routing/routeset"
	"github.com/dikin-go/dikin/tr"
)

const (
	// nearlyFull is the share of its capacity from which an arc gets a row, and of its box at which a price is at the edge.
	nearlyFull = 0.98
	// maxInnerIterations ends a solve that is getting nowhere. The next round goes on from its point.
	maxInnerIterations = 100
	// traceShare is the share of the tolerance below which a route's part of a demand is taken for none.
	traceShare = 0.01
)

// boxstep has package tr solve the restricted master, with each price kept in a box about the last one.
type boxstep struct {
	at       *point
	settings tr.Settings
	stats    tr.Stats
	boxes    []box
}

// box is an arc's part in the method.
type box struct {
	watched   bool    // whether the capacity has come to matter
	widenings int8    // how often the price went as far as it could
	radius    float64 // the most that this solve may change the price
}

func newBoxstep(at *point, settings tr.Settings) *boxstep {
	settings.MaxIterations, settings.NoVertex, settings.Vertex = maxInnerIterations, true, false
	settings.Callback, settings.WarmStart, settings.TimeLimit, settings.ModelHessProd = nil, nil, 0, nil
	return &boxstep{at: at, settings: settings, boxes: make([]box, len(at.arcs))}
}

// solve sets the routes' flows and the prices to the optimum, to a tolerance. If tr finds no point, they stay as they
// are. The radius is in typical lengths, and is that of a box that has never been widened.
func (b *boxstep) solve(ctx context.Context, routes *routeset.Set, detours *routeset.Detours, radius, tolerance float64) error {
	at := b.at
	at.load = routes.Load(at.flows)
	for j := range b.boxes {
		a, box := &at.arcs[j], &b.boxes[j]
		box.watched = a.Limited() && (box.watched || at.prices[j] > 0 || at.flows[j]+at.meanDemand >= nearlyFull*a.Capacity)
		box.radius = at.typicalLength * math.Ldexp(radius, 2*int(box.widenings))
	}
	r, err := formulate(at, routes, detours, b.boxes)
	if err != nil {
		return err
	}
	settings := b.settings
	settings.Tolerance = tolerance
	solved, err := tr.Minimize(ctx, &r.Problem, &settings)
	if err != nil {
		return err
	}
	effort.AddInnerWork(&b.stats, solved.Stats)
	b.stats.Rows, b.stats.Columns, b.stats.Projection = solved.Stats.Rows, solved.Stats.Columns, solved.Stats.Projection
	finished := solved.Status == tr.Optimal || solved.Status == tr.Stalled || solved.Status == tr.IterationLimit
	if finished && len(solved.X) == len(r.Linear) && len(solved.RowDuals) == len(r.RowLower) {
		r.takeFlows(routes, solved.X, b.settings.Tolerance*traceShare)
		routes.Load(at.flows)
		if at.stretch != nil {
			at.stretch.set(at.stretch.factor * solved.X[r.stretchColumn])
			defer at.stretch.normalize()
		}
		b.takePrices(r.limitRow, solved.RowDuals)
	}
	return nil
}

// takePrices also widens each box that held a price back.
func (b *boxstep) takePrices(rows []int32, duals []float64) {
	at, tolerance := b.at, b.settings.Tolerance
	for _, j := range at.limited {
		box, old := &b.boxes[j], at.prices[j]
		over := mcf.Overflow(at.flows[j], at.arcs[j].Capacity)
		switch row := rows[j]; {
		case row >= 0:
			at.prices[j] = min(max(0, -duals[row]*at.typicalLength), old+box.radius)
		case over > tolerance && box.watched:
			at.prices[j] += box.radius
		case over < -tolerance:
			at.prices[j] = 0
		}
		if math.Abs(over) > tolerance && math.Abs(at.prices[j]-old) > nearlyFull*box.radius && box.widenings < math.MaxInt8 {
			box.widenings++
		}
	}
}
