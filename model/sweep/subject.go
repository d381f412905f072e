package sweep

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/dikin-go/dikin/model/loaded"
	"github.com/dikin-go/dikin/tr"
)

// subject is a problem of any kind, as a sweep sees it. Nothing changes it.
type subject struct {
	// data is the problem without its title, which is often the path of its file.
	data     any
	maximize bool
	// strands says that demand without a route is set aside, at no cost.
	strands bool
	// needsBasis says that scenarios go on fastest from a basis, which a large problem gets only on request.
	needsBasis bool
	// sparesRoutes says that nothing in a scenario's result comes from its routes.
	sparesRoutes bool
	// arcs is nil for a program.
	arcs *edges
	// newCopy returns what one thread works on.
	newCopy func() workingCopy
}

// workingCopy is a private copy of the problem's numbers.
type workingCopy struct {
	editor
	solve func(context.Context, *tr.Settings) (*answer, error)
}

// answer is the outcome of a solve of any kind.
type answer struct {
	*tr.Result
	// start is what other solves can go on from.
	start *tr.Result
	// These are those of a [Result].
	sent, unmet, travelTime float64
}

func newAnswer(r, start *tr.Result) *answer {
	return &answer{r, start, math.NaN(), math.NaN(), math.NaN()}
}

func subjectOf(p loaded.Problem, unbalanced bool) (*subject, error) {
	switch {
	case p.Network != nil:
		return networkSubject(p.Network, unbalanced)
	case unbalanced:
		return nil, errors.New("sweep: only a network of one commodity can be unbalanced")
	case p.Program != nil:
		return programSubject(p.Program)
	case p.Smooth != nil:
		return smoothSubject(p.Smooth)
	case p.Commodities != nil:
		return commoditySubject(p.Commodities)
	case p.Traffic != nil:
		return trafficSubject(p.Traffic)
	}
	return nil, errors.New("sweep: there is no problem")
}

// closings returns a scenario for each arc that carries flow in an optimal answer.
func (s *subject) closings(base *answer) (scenarios []Scenario) {
	// An interior point leaves a trace of flow on every arc, which by measurement stays below this share of the largest.
	const traceShare = 1e-6
	var trace float64
	for j := 0; j < s.arcs.count && !base.Vertex; j++ {
		trace = max(trace, traceShare*math.Abs(base.X[j]))
	}
	for j := range s.arcs.count {
		if math.Abs(base.X[j]) <= trace {
			continue
		}
		e := s.arcs.of(j)
		name := "close " + s.arcs.nodes.of(e.from) + " > " + s.arcs.nodes.of(e.to)
		if len(s.arcs.along(e)) > 1 {
			name += fmt.Sprintf(" (%s %d)", s.arcs.noun, j+1)
		}
		scenarios = append(scenarios, Scenario{name, []Change{{What: Close, Arc: j + 1}}})
	}
	return scenarios
}
