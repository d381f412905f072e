package sifting

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dikin-go/dikin/internal/flow"
	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr/internal/program"
)

const nodes = 60

// complete returns a complete graph with every kind of bounds, one arc to the ground, and potentials.
func complete(t *testing.T, seed uint64) (p *program.Program, y []float64) {
	rng, supply := rand.New(rand.NewPCG(seed, 0)), make([]float64, nodes)
	p = &program.Program{Rows: nodes, RowLower: supply, RowUpper: supply, Constant: 7}
	var tail, head []int32
	for k := range int32(nodes * nodes) {
		bounds := [][2]float64{{1, 4}, {-5, -1}, {-5, 0}, {-1, 1}, {0, 3}}[min(rng.IntN(200), 4)]
		if k/nodes != k%nodes {
			tail, head = append(tail, k/nodes), append(head, k%nodes)
			p.Lower, p.Upper = append(p.Lower, bounds[0]), append(p.Upper, bounds[1])
			p.Linear, p.Diagonal = append(p.Linear, 10*rng.Float64()), append(p.Diagonal, rng.Float64())
		}
	}
	head[0], p.Cols = sparse.Ground, len(tail)
	for range nodes {
		y = append(y, rng.NormFloat64())
	}
	var err error
	if p.Graph, err = sparse.NewIncidence(nodes, tail, head); err != nil {
		t.Fatal(err)
	}
	return p, y
}

func evaluate(p *program.Program, x []float64) (value float64, missing []float64) {
	value, missing = p.Constant, slices.Clone(p.RowLower)
	p.Graph.DoNonZero(func(i, j int, a float64) { missing[i] -= a * x[j] })
	for j, v := range x {
		value += p.Linear[j]*v + p.Diagonal[j]*v*v/2
	}
	return value, missing
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-10*(1+math.Abs(b)) }

func TestPriceAgreesWithSorting(t *testing.T) {
	const perNode = 5
	p, y := complete(t, 1)
	tail, head := p.Graph.Arcs()
	slopes, at, attractive := make([]float64, p.Cols), make([][]int32, nodes), 0
	for j := 1; j < p.Cols; j++ {
		if p.Lower[j] < 0 && p.Upper[j] > 0 {
			continue
		}
		if slopes[j] = p.Linear[j] + p.Diagonal[j]*p.Lower[j] - y[tail[j]] + y[head[j]]; p.Upper[j] <= 0 {
			slopes[j] = -(p.Linear[j] + p.Diagonal[j]*p.Upper[j] - y[tail[j]] + y[head[j]])
		}
		if slopes[j] < 0 {
			attractive++
		}
		at[tail[j]], at[head[j]] = append(at[tail[j]], int32(j)), append(at[head[j]], int32(j))
	}
	want := New(p, nil).Arcs
	for _, arcs := range at {
		slices.SortFunc(arcs, func(a, b int32) int { return cmp.Compare(slopes[a], slopes[b]) })
		want = append(want, arcs[:perNode]...)
	}
	slices.Sort(want)
	want = slices.Compact(want)
	for _, threads := range []int{1, 3} {
		pool := parallel.NewPool(threads)
		s := New(p, pool)
		prices := s.Price(y, perNode, math.Inf(1))
		if s.Extend(prices); prices.Attractive != attractive || !slices.Equal(s.Arcs, want) {
			t.Errorf("%d threads: %d attractive and %d chosen, want %d and %d", threads, prices.Attractive, len(s.Arcs), attractive, len(want))
		}
		if s.Extend(s.Price(y, 2*nodes, math.Inf(1))); len(s.Arcs) != p.Cols || s.Price(y, 1, math.Inf(1)).Attractive != 0 {
			t.Errorf("%d threads: the set ends with %d of %d arcs", threads, len(s.Arcs), p.Cols)
		}
		pool.Close()
	}
}

func TestProgramIsTheWholeWithTheOtherArcsAtRest(t *testing.T) {
	p, y := complete(t, 2)
	s := New(p, nil)
	s.Extend(s.Price(y, 3, math.Inf(1)))
	q, err := s.Program()
	if err != nil {
		t.Fatal(err)
	}
	arcs, x := s.Arcs, q.Upper
	whole := s.Point(arcs, x)
	got, gotMissing := evaluate(q, x)
	if want, wantMissing := evaluate(p, whole); !near(got, want) || !slices.EqualFunc(gotMissing, wantMissing, near) {
		t.Errorf("got %v and %v, want %v and %v", got, gotMissing, want, wantMissing)
	}
	if s.Extend(s.Price(y, 9, math.Inf(1))); !slices.Equal(s.Carry(arcs, x), program.Gather(whole, s.Arcs)) {
		t.Error("the flow changed on its way to a larger set")
	}
}

func TestSampledArcsStandForTheirRuns(t *testing.T) {
	const run = 10
	p, _ := complete(t, 3)
	s := New(p, nil)
	always := s.Arcs
	s.Sample(run)
	q, err := s.Program()
	if err != nil || math.Abs(float64(q.Cols-len(always)-p.Cols/run)) > 5 {
		t.Fatalf("%d arcs, and %v", len(s.Arcs), err)
	}
	for k, j := range s.Arcs { // run copies have run times the range, over which the slope changes as much
		weight := float64(run)
		if slices.Contains(always, j) {
			weight = 1
		}
		if !near(q.Upper[k]-q.Lower[k], weight*(p.Upper[j]-p.Lower[j])) ||
			!near(q.Linear[k]+q.Diagonal[k]*q.Lower[k], p.Linear[j]+p.Diagonal[j]*p.Lower[j]) ||
			!near(q.Linear[k]+q.Diagonal[k]*q.Upper[k], p.Linear[j]+p.Diagonal[j]*p.Upper[j]) {
			t.Errorf("arc %d has the bounds %v and %v, and the costs %v and %v", j, q.Lower[k], q.Upper[k], q.Linear[k], q.Diagonal[k])
		}
	}
}

func TestAdoptKeepsOnlyRealFlow(t *testing.T) {
	p, _ := complete(t, 4)
	p.Lower, p.Upper = make([]float64, p.Cols), program.Filled(p.Cols, 9)
	x, s := program.Filled(p.Cols, 1e-12), New(p, nil)
	x[5], x[77], p.Linear[5], p.Linear[77] = 1, 2, 0, -1
	if s.Adopt(x, make([]float64, nodes)); !slices.Equal(s.Arcs, []int32{0, 5, 77}) {
		t.Errorf("got the arcs %v", s.Arcs)
	}
}

func TestFeasibleCrossesCutsOrGivesUp(t *testing.T) {
	for _, c := range []struct {
		supply  float64
		maxArcs int
		want    bool
	}{{40, 2000, true}, {40, 30, false}, {400, 4000, false}} {
		p, y := complete(t, 5)
		p.RowLower[3], p.RowLower[4] = c.supply, -c.supply
		q, err := New(p, nil).Feasible(t.Context(), y, c.maxArcs)
		if err != nil || (q != nil) != c.want {
			t.Fatalf("%+v: got a program is %v, and %v", c, q != nil, err)
		}
		if q == nil {
			continue
		}
		if cut, err := flow.ExactCut(t.Context(), q.Network()); cut != nil || err != nil || q.Cols > c.maxArcs {
			t.Errorf("%+v: %d arcs, with the cut %v and %v", c, q.Cols, cut, err)
		}
	}
}

func TestEntriesKeepOrderAndContent(t *testing.T) {
	var last entry
	for k, slope := range []float32{float32(math.Inf(-1)), -3, -1e-30, 0, 1e-30, 2, float32(math.Inf(1))} {
		arc := math.MaxInt32 - k*123456789
		e := newEntry(slope, arc)
		if e <= last || e >= vacant || e.slope() != slope || int(e.arc()) != arc {
			t.Errorf("%v on arc %d came back as %v on %d", slope, arc, e.slope(), e.arc())
		}
		last = e
	}
}
