package dimacs_test

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/dikin-go/dikin/model/dimacs"
	"github.com/dikin-go/dikin/model/network"
)

// A reader that ignores the comment must find the same optimum, and one that follows it the same network.
func TestAmpleCapacityKeepsTheOptimum(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	standIns := 0
	for trial := range 300 {
		net, isMax := network.NewNumbered(4), trial%3 == 0
		for range 8 {
			a := network.Arc{From: random.IntN(4), To: random.IntN(4), Capacity: network.Unlimited, Cost: float64(random.IntN(3))}
			if random.IntN(2) == 0 {
				a.Lower, a.Capacity, a.Cost = float64(random.IntN(4)-2), float64(1+random.IntN(9)), float64(random.IntN(9)-6)
			}
			if isMax {
				a.Lower, a.Cost = 0, 0
			}
			net.AddArc(a)
		}
		if isMax {
			net.MaximizeFlow(0, 3)
		} else {
			net.SetSupply(0, 5)
			net.SetSupply(3, -5)
		}
		var file strings.Builder
		if err := dimacs.Write(&file, net); err != nil {
			t.Fatal(err)
		}
		same, _, err := read(file.String())
		if err != nil {
			t.Fatal(err)
		}
		for j := range 8 {
			if got, want := same.Arc(j).Capacity, net.Arc(j).Capacity; got != want {
				t.Fatalf("arc %d has the capacity %v, want %v, in\n%s", j, got, want, &file)
			}
		}
		standIns += strings.Count(file.String(), "no limit")
		plain, _, _ := read(strings.Replace(file.String(), "no limit", "", 1))
		got, _ := plain.Solve(t.Context(), nil)
		want, _ := net.Solve(t.Context(), nil)
		if got.Status != want.Status || want.Status.String() == "optimal" && math.Abs(got.Objective-want.Objective) > 1e-6 {
			t.Fatalf("got %v %v, want %v %v, in\n%s", got.Status, got.Objective, want.Status, want.Objective, &file)
		}
	}
	if standIns < 200 {
		t.Errorf("only %d files had a finite capacity for no limit", standIns)
	}
}

func TestCaveats(t *testing.T) {
	for arc, want := range map[string]string{
		"0 inf 2":        "",
		"0 inf -2":       "GLPK will refuse the negative capacity",
		"-inf 5 2":       "lower bound of -Inf, as on the arc from 1 to 2",
		"-1 5 2":         "GLPK will refuse a negative lower bound",
		"0 5 2 1":        "quadratic",
		"0 5 2.5":        "-double",
		"0 5000000000 2": "-long",
	} {
		net, _, err := read("p min 2 2\n" + strings.Repeat("a 1 2 "+arc+"\n", 2))
		if err != nil {
			t.Fatal(err)
		}
		if got := dimacs.Caveats(net); len(got) != min(len(want), 1) || !strings.Contains(strings.Join(got, ""), want) {
			t.Errorf("%s: got %q, want %q", arc, got, want)
		}
	}
}
