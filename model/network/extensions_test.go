package network_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/tr"
)

// features is a set of the ways in which a network may not be plain.
type features int

const (
	ranges features = 1 << iota
	twoWay
	gains
	budgets
	greatest
	allFeatures = greatest<<1 - 1
)

// link is an arc with all that the tests know of it.
type link struct {
	network.Arc
	gain    float64
	twoWay  bool
	weights [2]float64
}

// sample is a feasible network, as plain data. With greatest, the source is node 0 and the sink node 1.
type sample struct {
	features
	links       []link
	least, most []float64
	limits      [2]float64
}

func randomSample(rng *rand.Rand, f features, curve func() network.Curve) *sample {
	nodes := 5 + rng.IntN(6)
	s := &sample{features: f, least: make([]float64, nodes)}
	for j := range 3 * nodes {
		from := j % nodes
		l := link{gain: 1, twoWay: f&twoWay != 0 && rng.IntN(2) == 0}
		l.Arc = network.Arc{
			From: from, To: (from + 1 + rng.IntN(nodes-1)) % nodes,
			Capacity: float64(4 + rng.IntN(9)), Cost: float64(rng.IntN(6)), Curve: curve(),
		}
		if f&gains != 0 && !l.twoWay {
			l.gain = 0.5 + float64(rng.IntN(8))/10
		}
		x := float64(1 + rng.IntN(3))
		if l.twoWay && rng.IntN(2) == 0 {
			x = -x
		}
		s.least[l.From] += x
		s.least[l.To] -= l.gain * x
		for k := range l.weights {
			l.weights[k] = float64(rng.IntN(4))
			s.limits[k] += l.weights[k] * math.Abs(x)
		}
		s.links = append(s.links, l)
	}
	s.most = slices.Clone(s.least)
	for i := 2; i < nodes && f&ranges != 0; i++ {
		s.least[i], s.most[i] = s.least[i]-float64(rng.IntN(3)), s.most[i]+float64(rng.IntN(3))
	}
	return s
}

func (s *sample) network() *network.Network {
	net := network.NewNumbered(len(s.least))
	for i := range s.least {
		net.SetSupplyRange(i, s.least[i], s.most[i])
	}
	var weights [2][]float64
	for _, l := range s.links {
		j := net.AddArc(l.Arc)
		net.SetGain(j, l.gain)
		net.SetTwoWay(j, l.twoWay)
		weights[0], weights[1] = append(weights[0], l.weights[0]), append(weights[1], l.weights[1])
	}
	for k := 0; k < 2 && s.features&budgets != 0; k++ {
		net.AddConstraint(network.Constraint{Weights: weights[k], Upper: s.limits[k]})
	}
	if s.features&greatest != 0 {
		net.MaximizeFlowAtLeastCost(0, 1)
	}
	return net
}

// plain writes the sample as a dense program in another way than the package does: each arc has a signed flow x and a
// size t ≥ |x|. The last two variables are what leaves the source and what reaches the sink.
func (s *sample) plain() *tr.Problem {
	nodes, arcs := len(s.least), len(s.links)
	rows, cols := nodes+2*arcs+2, 2*arcs+2
	a, q := mat.NewDense(rows, cols, nil), mat.NewDiagDense(cols, nil)
	p := &tr.Problem{
		A: a, Quadratic: q, Linear: make([]float64, cols), Lower: make([]float64, cols), Upper: make([]float64, cols),
		RowLower: make([]float64, rows), RowUpper: slices.Repeat([]float64{unlimited}, rows),
	}
	copy(p.RowLower, s.least)
	copy(p.RowUpper, s.most)
	for j, l := range s.links {
		size := arcs + j
		a.Set(l.From, j, 1)
		a.Set(l.To, j, -l.gain)
		for k, sign := range []float64{1, -1} {
			a.Set(nodes+2*j+k, j, sign)
			a.Set(nodes+2*j+k, size, 1)
			a.Set(rows-2+k, size, l.weights[k])
		}
		if p.Upper[j], p.Upper[size], p.Linear[size] = l.Capacity, 2*l.Capacity, l.Cost; l.twoWay {
			p.Lower[j] = -l.Capacity
		}
		q.SetDiag(j, l.Curve.Weight)
	}
	if s.features&budgets != 0 {
		copy(p.RowUpper[rows-2:], s.limits[:])
	}
	if s.features&greatest != 0 {
		p.Upper[cols-1] = unlimited
		a.Set(1, cols-1, 1)
		if a.Set(0, cols-2, -1); slices.ContainsFunc(s.links, func(l link) bool { return l.gain != 1 }) {
			p.Upper[cols-2] = unlimited
		} else {
			a.Set(0, cols-1, -1)
		}
	}
	return p
}

func optimum(t *testing.T, p *tr.Problem) float64 {
	t.Helper()
	r, err := tr.Minimize(t.Context(), p, nil)
	if err != nil || r.Status != tr.Optimal {
		t.Fatalf("the plain program: %v, %+v", err, r)
	}
	return r.Objective
}

// recheck tests the flows against the sample's data, and returns their cost.
func (s *sample) recheck(t *testing.T, r *network.Result) (cost float64) {
	t.Helper()
	const slack = 1e-6
	out, sums := make([]float64, len(s.least)), [2]float64{}
	for j, l := range s.links {
		x := r.Flows[j]
		if math.Abs(x) > l.Capacity || x < 0 && !l.twoWay {
			t.Errorf("arc %d carries %g", j, x)
		}
		out[l.From] += x
		out[l.To] -= l.gain * x
		size, c := math.Abs(x), l.Curve
		sums[0], sums[1] = sums[0]+l.weights[0]*size, sums[1]+l.weights[1]*size
		cost += l.Cost*size + c.Weight*map[network.Kind]float64{
			network.KindQuadratic: x * x / 2, network.KindPower: math.Pow(size, c.Exponent) / c.Exponent,
			network.KindDelay: size / (l.Capacity - size),
		}[c.Kind]
	}
	if out[0], out[1] = out[0]-r.Sent, out[1]+r.Sent; s.features&greatest != 0 && s.features&gains != 0 {
		out[0] = min(out[0]+r.Sent, s.least[0])
	}
	for i, v := range out {
		if v < s.least[i]-slack || v > s.most[i]+slack {
			t.Errorf("node %d sends %g, want from %g to %g", i, v, s.least[i], s.most[i])
		}
	}
	for k, sum := range sums {
		if s.features&budgets != 0 && sum > s.limits[k]*(1+slack) {
			t.Errorf("budget %d: %g exceeds %g", k, sum, s.limits[k])
		}
	}
	return cost
}

const samplesEach = 4

func eachSample(t *testing.T, most features, curve func(*rand.Rand) network.Curve, test func(*testing.T, *sample, *tr.Settings)) {
	eachMethod(t, func(t *testing.T, settings *tr.Settings) {
		for f := features(1); f <= most; f++ {
			for seed := range uint64(samplesEach) {
				t.Run(fmt.Sprintf("%05b-%d", f, seed), func(t *testing.T) {
					rng := rand.New(rand.NewPCG(seed, uint64(f)))
					test(t, randomSample(rng, f, func() network.Curve { return curve(rng) }), settings)
				})
			}
		}
	})
}

func matchesPlainProgram(t *testing.T, s *sample, settings *tr.Settings) {
	net, p := s.network(), s.plain()
	r := solve(t, net, settings, tr.Optimal)
	near(t, "the cost of the flows", s.recheck(t, r), r.Objective, 1e-9)
	if last := len(p.Linear) - 1; s.features&greatest != 0 {
		amount := *p
		amount.Quadratic, amount.Linear = nil, make([]float64, last+1)
		amount.Linear[last] = -1
		most := -optimum(t, &amount)
		near(t, "the amount", r.Sent, most, 1e-7)
		p.Lower[last] = max(0, most-1e-7)
	}
	near(t, "the objective", r.Objective, optimum(t, p), 1e-5)
	pure := s.features&(gains|budgets) == 0 && s.links[0].Curve.Kind == network.KindLinear
	if pure && (!r.Vertex || slices.ContainsFunc(r.Flows, func(x float64) bool { return x != math.Round(x) })) {
		t.Errorf("the flows %v are not a whole vertex", r.Flows)
	}
	warm := *settings
	warm.WarmStart = &r.Result
	near(t, "the objective from a warm start", solve(t, net, &warm, tr.Optimal).Objective, r.Objective, 1e-6)
}

func TestEveryCombinationMatchesItsLP(t *testing.T) {
	eachSample(t, allFeatures, func(*rand.Rand) network.Curve { return network.Curve{} }, matchesPlainProgram)
}

func TestEveryCombinationMatchesItsQP(t *testing.T) {
	quadratic := func(rng *rand.Rand) network.Curve { return network.Quadratic(0.1 + rng.Float64()) }
	eachSample(t, allFeatures, quadratic, matchesPlainProgram)
}

func TestEveryCombinationTakesOtherCurves(t *testing.T) {
	recheck := func(t *testing.T, s *sample, settings *tr.Settings) {
		r := solve(t, s.network(), settings, tr.Optimal)
		near(t, "the cost of the flows", s.recheck(t, r), r.Objective, 1e-9)
	}
	t.Run("power", func(t *testing.T) {
		eachSample(t, allFeatures, func(*rand.Rand) network.Curve { return network.Power(0.2, 2.852) }, recheck)
	})
	t.Run("delay", func(t *testing.T) {
		eachSample(t, greatest-1, func(*rand.Rand) network.Curve { return network.Delay(3) }, recheck)
	})
}
