package traffic

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/dikin-go/dikin/tr"
)

func near(t *testing.T, what string, got, want, tolerance float64) {
	if !(math.Abs(got-want) <= tolerance*(1+math.Abs(want))) {
		t.Helper()
		t.Errorf("%s = %.12g, want %.12g", what, got, want)
	}
}

// affine returns a link whose time is fixed + slope·x.
func affine(from, to int, fixed, slope float64) Link {
	return Link{From: from, To: to, FreeFlowTime: fixed, B: slope / fixed, Capacity: 1, Power: 1}
}

func braess() *Network {
	return &Network{
		Links: []Link{affine(1, 3, 1, 10), affine(1, 4, 51, 1), affine(3, 2, 51, 1), affine(3, 4, 10, 1), affine(4, 2, 1,
			10)},
		Trips: []Trip{{Origin: 1, Destination: 2, Volume: 6}},
	}
}

// town is a square grid of two-way streets, with trips between some of its corners.
func town(side, zones int, rng *rand.Rand) *Network {
	n := &Network{}
	for i := range side * side {
		for _, k := range []int{i + 1, i + side} {
			if k < side*side && (k != i+1 || k%side != 0) {
				l := Link{From: i, To: k, FreeFlowTime: 1 + rng.Float64(), B: 0.15, Capacity: 10 + 20*rng.Float64()}
				l.Power = []float64{4, 1, 2.7}[rng.IntN(3)]
				n.Links = append(n.Links, l)
				l.From, l.To = k, i
				n.Links = append(n.Links, l)
			}
		}
	}
	places := rng.Perm(side * side)[:zones]
	for _, o := range places {
		for _, d := range places {
			n.Trips = append(n.Trips, Trip{Origin: o, Destination: d, Volume: 20 * rng.Float64()})
		}
	}
	return n
}

func TestEquilibria(t *testing.T) {
	inf := math.Inf(1)
	cases := map[string]struct {
		net   *Network
		flows []float64
	}{
		"Braess": {braess(), []float64{4, 2, 2, 2, 4}},
		"fractional power beside power 0": {&Network{
			Links: []Link{{From: 1, To: 2, Capacity: 10, FreeFlowTime: 1, B: 1, Power: 2.5, Length: 0, Toll: 0}, {From: 1, To: 2, Capacity: 0, FreeFlowTime: 3, B: 10, Power: 0, Length: 0, Toll: 0}}, Trips: []Trip{{Origin: 1, Destination: 2, Volume: 100}},
		}, []float64{40, 60}},
		"tolls and lengths": {&Network{
			Links: []Link{{From: 1, To: 2, Capacity: 1, FreeFlowTime: 1, B: 1, Power: 1, Length: 0, Toll: 6}, {From: 1, To: 2, Capacity: 1, FreeFlowTime: 1, B: 1, Power: 1, Length: 4, Toll: 0}}, Trips: []Trip{{Origin: 1, Destination: 2, Volume: 10}},
			TollWeight: 0.5, DistanceWeight: 0.25,
		}, []float64{4, 6}},
		"no way through a zone": {&Network{
			Links: []Link{affine(1, 2, 1, 0), affine(2, 3, 1, 0), affine(1, 9, 5, 1), affine(1, 9, 7, 1), affine(9, 3, 5, 0)},
			Trips: []Trip{{Origin: 1, Destination: 3, Volume: 4}, {Origin: 1, Destination: 2, Volume: 1}, {Origin: 2, Destination: 3, Volume: 2}}, FirstThruNode: 4,
		}, []float64{1, 2, 3, 1, 4}},
		"no choice, large numbers, and trips that repeat or stay": {&Network{
			Links: []Link{affine(7, 2146237932, 1, 1), affine(2146237932, 7, 1, 1), affine(7, 7, 1, 1)},
			Trips: []Trip{{Origin: 7, Destination: 2146237932, Volume: 1}, {Origin: 7, Destination: 7, Volume: 5}, {Origin: 7, Destination: 2146237932, Volume: 2}, {Origin: 8, Destination: 9, Volume: 0}},
		}, []float64{3, 0, 0}},
		"closed links": {&Network{
			Links: []Link{{From: 1, To: 2, Capacity: 5, FreeFlowTime: inf, B: 1, Power: 1, Length: 0, Toll: 0}, {From: 1, To: 2, Capacity: 0, FreeFlowTime: 1, B: 1, Power: 4, Length: 0, Toll: 0}, affine(1, 2, 1, 1), affine(1, 2, 2, 1)},
			Trips: []Trip{{Origin: 1, Destination: 2, Volume: 3}},
		}, []float64{0, 0, 2, 1}},
		"a cycle that takes no time": {&Network{
			Links: []Link{affine(1, 2, 1, 1), affine(1, 3, 1, 1), {From: 2, To: 3}, {From: 3, To: 2},
				affine(2, 4, 1, 1), affine(3, 4, 3, 1)},
			Trips: []Trip{{Origin: 1, Destination: 4, Volume: 8}},
		}, []float64{4, 4, 0, 1, 5, 3}},
		"streets": {town(4, 4, rand.New(rand.NewPCG(1, 1))), nil},
	}
	for name, c := range cases {
		for _, method := range []tr.Method{tr.PrimalDual, tr.Affine} {
			t.Run(name+"/"+method.String(), func(t *testing.T) {
				r, err := c.net.Solve(t.Context(), &tr.Settings{Method: method})
				if err != nil {
					t.Fatal(err)
				}
				if r.Status != tr.Optimal {
					t.Fatalf("%v: %s", r.Status, r.Reason)
				}
				for k, want := range c.flows {
					near(t, "flow", r.Flows[k], want, 1e-5)
				}
				near(t, "the solver's objective", r.ByOrigin.Objective, r.Objective, 1e-12)
				if _, err := c.net.Verify(t.Context(), &r.Result, 0); err != nil {
					t.Error(err)
				}
			})
		}
	}
}

func TestEvaluate(t *testing.T) {
	e, err := braess().Evaluate(t.Context(), []float64{3, 3, 3, 0, 3})
	if err != nil {
		t.Fatal(err)
	}
	near(t, "objective", e.Objective, 2*(3+45)+2*(153+4.5), 1e-14)
	near(t, "relative gap", e.RelativeGap, (85-72)/85.0, 1e-14)
	if !slices.Equal(e.TravelTimes, []float64{31, 54, 54, 10, 31}) || e.Imbalance != 0 {
		t.Errorf("%+v", e)
	}
}

func TestVerifyRefusesFalseClaims(t *testing.T) {
	crossed := &Network{
		Links: []Link{affine(1, 3, 5, 0), affine(2, 4, 5, 0), affine(1, 4, 1, 0), affine(2, 3, 1, 0)},
		Trips: []Trip{{Origin: 1, Destination: 3, Volume: 1}, {Origin: 2, Destination: 4, Volume: 1}},
	}
	shortCut := &Network{
		Links: []Link{affine(1, 2, 1, 0), affine(2, 3, 1, 0), affine(1, 3, 2, 0)}, Trips: []Trip{{Origin: 1, Destination: 3, Volume: 1}},
		FirstThruNode: 3,
	}
	for want, c := range map[string]struct {
		net   *Network
		claim tr.Result
	}{
		"the relative gap is 0.153":   {braess(), tr.Result{X: []float64{3, 3, 3, 0, 3}}},
		"miss its trips":              {braess(), tr.Result{X: []float64{4, 2, 2, 1, 4}}},
		"has the flow -1":             {braess(), tr.Result{X: []float64{3, 3, 4, -1, 2}}},
		"2 flows for 5 links":         {braess(), tr.Result{X: []float64{3, 3}}},
		"optimal: there are no flows": {braess(), tr.Result{}},
		"the network is nil":          {nil, tr.Result{}},
		"not shown to be unbounded":   {braess(), tr.Result{Status: tr.Unbounded, X: []float64{4, 2, 2, 2, 4}}},
		"every trip has a route":      {braess(), tr.Result{Status: tr.Infeasible}},
		"cannot carry the trips":      {crossed, tr.Result{X: []float64{0, 0, 1, 1}}},
		"at node 2":                   {shortCut, tr.Result{X: []float64{1, 1, 0}}},
	} {
		if _, err := c.net.Verify(t.Context(), &c.claim, 0); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestRoutesExposeSwappedDestinations(t *testing.T) {
	n := &Network{
		Links: []Link{affine(1, 3, 5, 0), affine(2, 4, 5, 0), affine(1, 4, 5, 0), affine(2, 3, 5, 0)},
		Trips: []Trip{{Origin: 1, Destination: 3, Volume: 1}, {Origin: 2, Destination: 4, Volume: 1}},
	}
	_, err := n.VerifyRoutes(t.Context(), &tr.Result{X: []float64{0, 0, 1, 1}}, solve(t, n, nil).ByOrigin, 0)
	if err == nil || !strings.Contains(err.Error(), "the link from 1 to 3 has the flow 0, and its routes carry 1") {
		t.Errorf("got %v", err)
	}
}

func TestBalanceForgivesTracesButNotSmallTrips(t *testing.T) {
	for trips, balanced := range map[float64]bool{1: true, 1e-12: false} {
		n := &Network{Links: []Link{affine(1, 2, 1, 0), {From: 3, To: 4}}, Trips: []Trip{{Origin: 1, Destination: 2, Volume: trips}}}
		if _, err := n.Verify(t.Context(), &tr.Result{X: []float64{trips, 1e-12}}, 0); (err == nil) != balanced {
			t.Errorf("%g trips: %v", trips, err)
		}
	}
}

func TestARebateMayCancelTheTime(t *testing.T) {
	n := &Network{Links: []Link{{From: 1, To: 2, FreeFlowTime: 1, Toll: -10}}, Trips: []Trip{{Origin: 1, Destination: 2, Volume: 1}}, TollWeight: 0.1}
	if r := solve(t, n, nil); r.Status != tr.Optimal || r.TravelTimes[0] != 0 {
		t.Errorf("%v, with the times %v", r.Status, r.TravelTimes)
	}
}

func TestTripsWithNoRoute(t *testing.T) {
	n := braess()
	n.Trips = append(n.Trips, Trip{Origin: 2, Destination: 1, Volume: 3}, Trip{Origin: 1, Destination: 77, Volume: 1})
	r, err := n.Solve(t.Context(), nil)
	if err != nil {
		t.Fatal(err)
	}
	if r.Status != tr.Infeasible || !slices.Equal(r.Unrouted, []Trip{{Origin: 1, Destination: 77, Volume: 1}, {Origin: 2, Destination: 1, Volume: 3}}) ||
		!strings.Contains(r.Reason, "origin 1 to destination 77") {
		t.Errorf("%+v", r)
	}
	if _, err := n.Verify(t.Context(), &r.Result, 0); err != nil {
		t.Error(err)
	}
}

func TestMistakesAreNamed(t *testing.T) {
	for want, spoil := range map[string]func(*Network){
		"link 1, from 1 to 4: the capacity is NaN": func(n *Network) { n.Links[1].Capacity = math.NaN() },
		"the power is -1":                          func(n *Network) { n.Links[0].Power = -1 },
		"the travel time is -1":                    func(n *Network) { n.Links[0].Toll, n.TollWeight = -2, 1 },
		"1e+25 trips in all":                       func(n *Network) { n.Trips[0].Volume = 1e25 },
		"-6 trips from 1 to 2":                     func(n *Network) { n.Trips[0].Volume = -6 },
	} {
		n := braess()
		spoil(n)
		if _, err := n.Solve(t.Context(), nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if r, err := braess().Solve(ctx, nil); err != nil || r.Status != tr.Interrupted {
		t.Errorf("got %+v and %v", r, err)
	}
	if _, err := braess().Evaluate(ctx, make([]float64, 5)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
