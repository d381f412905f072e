package peer

import (
	"context"
	"errors"
	"maps"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/dikin-go/dikin/bench"
	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/model/traffic"
	"github.com/dikin-go/dikin/tr"
)

// installed uses the user's cache, because compiling a driver takes far longer than all the tests.
func installed(t *testing.T, name string) *Peer {
	t.Helper()
	if testing.Short() {
		t.Skip("a driver may need compiling")
	}
	p, err := Find(t.Context(), name)
	// A library that pkg-config knows is there, so it is the driver that is at fault.
	if _, absent := output(t.Context(), "", "pkg-config", "--exists", name); errors.Is(err, ErrMissing) &&
		(absent != nil || name == "clp" || errors.Is(err, exec.ErrNotFound)) {
		t.Skip(err)
	}
	if err != nil {
		t.Fatal(err)
	}
	if p.Name != name || !strings.ContainsAny(p.Version, ".-") {
		t.Fatalf("found %q, version %q", p.Name, p.Version)
	}
	return p
}

// pair sends an amount over two parallel arcs, each of capacity 10, which cost 1 and 2 a unit.
func pair(amount float64, first, second network.Curve) Problem {
	net := network.New()
	net.SetCurve(net.Connect("a", "b", 10, 1), first)
	net.SetCurve(net.Connect("a", "b", 10, 2), second)
	net.SetSupply(0, amount)
	net.SetSupply(1, -amount)
	return Problem{Network: net}
}

func linear(amount float64) Problem { return pair(amount, network.Curve{}, network.Curve{}) }

func maximumFlow() Problem {
	net := network.New()
	net.Connect("s", "m", 7, 0)
	net.Connect("m", "t", 4, 0)
	net.Connect("s", "t", 2, 0)
	net.MaximizeFlow(net.Node("s"), net.Node("t"))
	return Problem{Network: net}
}

// hill maximises 5 + 3x + 3y - x² - y² - xy with x + y ≤ 1. The top is at x = y = ½.
func hill(t *testing.T) Problem {
	b := model.Builder{Maximize: true, Constant: 5}
	b.Variable("x", 0, 10, 3)
	b.Variable("y", 0, 10, 3)
	b.Quadratic("x", "x", -1)
	b.Quadratic("y", "y", -1)
	b.Quadratic("x", "y", -1)
	b.AtMost("", model.Terms{"x": 1, "y": 1}, 1)
	p, err := b.Program()
	if err != nil {
		t.Fatal(err)
	}
	return Problem{Program: p}
}

func TestClosedForms(t *testing.T) {
	lowerBound := linear(12)
	lowerBound.Network.SetBounds(1, 5, network.Unlimited)
	custom := network.Custom(1, &network.Function{Eval: func(float64) (_, _, _ float64) { return }})
	cases := []struct {
		name, takenBy string
		problem       Problem
		want          float64
	}{
		{"linear", "ipopt lemon clp", linear(12), 10 + 2*2},
		{"lower bound", "ipopt lemon clp", lowerBound, 7 + 2*5},
		{"maximum flow", "ipopt lemon clp", maximumFlow(), 6},
		{"fractional", "ipopt clp", linear(10.5), 11},
		{"program", "ipopt clp", hill(t), 7.25},
		// Each pair of flows makes the two slopes equal.
		{"quadratic", "ipopt clp", pair(5, network.Quadratic(1), network.Quadratic(1)), 3 + 4.5 + 4 + 2},
		{"power", "ipopt", pair(3, network.Power(0.5, 3), network.Power(1, 1.5)), 2 + 8.0/6 + 2 + 1/1.5},
		{"entropy", "ipopt", pair(1+math.E, network.Entropy(1), network.Entropy(1)), 2*math.E + 2},
		{"delay", "ipopt", pair(10, network.Delay(5), network.Delay(2.5)), 5 + 5 + 10 + 2.5},
		{"mixed", "ipopt", pair(4, network.Quadratic(1), network.Power(2, 3)), 3 + 4.5 + 2 + 2.0/3},
		{"custom", "", pair(1, custom, custom), 0},
		{"neither", "", Problem{}, 0},
	}
	for _, name := range Names() {
		t.Run(name, func(t *testing.T) {
			p := installed(t, name)
			for _, c := range cases {
				r, err := p.Solve(t.Context(), c.problem, nil)
				if !strings.Contains(c.takenBy, name) {
					if !errors.Is(err, ErrUnsupported) {
						t.Errorf("%s: got %+v and the error %v, want a refusal", c.name, r, err)
					}
				} else if err != nil || r.Status != tr.Optimal || math.Abs(r.Objective-c.want) > 1e-6*c.want ||
					r.Time <= 0 {
					t.Errorf("%s: got %+v and the error %v, want %v", c.name, r, err, c.want)
				}
			}
		})
	}
}

func TestLemonVerdicts(t *testing.T) {
	p := installed(t, "lemon")
	unbalanced, cycle, bounded := linear(1), linear(1), linear(1)
	unbalanced.Network.SetSupply(1, -2)
	bounded.Network.Connect("b", "a", network.Unlimited, -5)
	cycle.Network.Connect("b", "a", network.Unlimited, -5)
	cycle.Network.SetBounds(0, 0, network.Unlimited)
	for i, c := range []struct {
		problem   Problem
		status    tr.Status
		objective float64
	}{
		{linear(21), tr.Infeasible, 0}, {unbalanced, tr.Infeasible, 0},
		{cycle, tr.Unbounded, 0}, {bounded, tr.Optimal, 10 + 20 - 5*19},
	} {
		r, err := p.Solve(t.Context(), c.problem, nil)
		if err != nil || r.Status != c.status || r.Objective != c.objective {
			t.Errorf("case %d: got %+v and the error %v, want %v %v", i, r, err, c.status, c.objective)
		}
	}
}

func TestLimits(t *testing.T) {
	net, err := bench.Instance{Family: bench.Grid2, Arcs: 3000}.Network()
	if err != nil {
		t.Fatal(err)
	}
	roads := &traffic.Network{
		Links: []traffic.Link{{From: 1, To: 2, FreeFlowTime: 1}}, Trips: []traffic.Trip{{Origin: 1, Destination: 2, Volume: 1}},
	}
	for _, name := range Names() {
		t.Run(name, func(t *testing.T) {
			p, problem := installed(t, name), Problem{Network: net}
			if name == "tap-b" {
				problem = Problem{Traffic: roads}
			}
			r, err := p.Solve(t.Context(), problem, &tr.Settings{TimeLimit: time.Microsecond})
			if err != nil || *r != (Result{Status: tr.TimeLimit, Time: time.Microsecond}) {
				t.Errorf("got %+v and the error %v, want the time limit", r, err)
			}
			ctx, cancel := context.WithCancel(t.Context())
			cancel()
			if _, err := p.Solve(ctx, problem, nil); !errors.Is(err, context.Canceled) {
				t.Errorf("got the error %v after cancelling", err)
			}
		})
	}
}

func TestMissingPeersSayWhatToInstall(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	t.Setenv("CXX", "")
	for _, name := range []string{"HOME", "XDG_CACHE_HOME", "LocalAppData"} {
		t.Setenv(name, t.TempDir())
	}
	packages := map[string]string{"ipopt": "coinor-libipopt-dev", "lemon": "liblemon-dev", "clp": "coinor-clp"}
	for name, want := range packages {
		_, err := Find(t.Context(), name)
		if !errors.Is(err, ErrMissing) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got the error %v", name, err)
		}
	}
	cache, _ := os.UserCacheDir()
	if left, err := os.ReadDir(filepath.Join(cache, "dikin", "peers")); err != nil || len(left) > 0 {
		t.Errorf("failed builds left %v, and the error %v", left, err)
	}
	if _, err := Find(t.Context(), "abacus"); err == nil || errors.Is(err, ErrMissing) {
		t.Errorf("an unknown name gave the error %v", err)
	}
}

func TestAPeerMustBeFound(t *testing.T) {
	if _, err := (&Peer{Name: "clp"}).Solve(t.Context(), linear(1), nil); err == nil {
		t.Error("got no error")
	}
}

func TestRedundantNodes(t *testing.T) {
	net := linear(3).Network
	net.Connect("c", "d", 1, 1)
	net.SetSupply(net.Node("c"), 1) // unbalanced, so its rows must stay
	net.Node("alone")
	if got, want := redundantNodes(net), map[int]bool{1: true, 4: true}; !maps.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestReadClpLog(t *testing.T) {
	const head = "Model was imported from a b.mps in 0.25 seconds\n" +
		"0 Primal 9 Dual 1 Complementarity 8\n1 Primal 5 Dual 4 Complementarity 1\n" +
		"2 Primal 5 Dual 5 Complementarity 0\n"
	for summary, want := range map[string]Result{
		"Optimal objective -1.5e+03":    {Status: tr.Optimal, Objective: -1500},
		"PrimalInfeasible objective 12": {Status: tr.Infeasible},
		"DualInfeasible objective 12":   {Status: tr.Unbounded},
		"Stopped objective 12":          {Detail: "Stopped objective 12"},
		"Optimal objective nan":         {Detail: "Optimal objective nan"},
	} {
		want.Iterations, want.Time = 2, 750*time.Millisecond
		if got, err := readClpLog(head+summary+" - 4 iterations time 0.752", time.Second); err != nil || *got != want {
			t.Errorf("%s: got %+v and the error %v, want %+v", summary, got, err, want)
		}
	}
	if _, err := readClpLog("** Current model not valid", time.Second); err == nil {
		t.Error("a log without a result gave no error")
	}
}
