package bench

import (
	"cmp"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/dikin-go/dikin/model/loaded"
	"github.com/dikin-go/dikin/model/sweep"
	"github.com/dikin-go/dikin/model/tntp"
	"github.com/dikin-go/dikin/tr"
)

var (
	closures = flag.Int("closures", 200, "the number of arcs that the sweep's benchmarks close")
	cityPath = flag.String("city", "", "the path of a NAME_net.tntp, with NAME_trips.tntp[.gz] beside it")
	// These are the weights of Chicago-Sketch.
	tollWeight     = flag.Float64("toll-weight", 0.02, "the city's toll weight")
	distanceWeight = flag.Float64("distance-weight", 0.04, "the city's distance weight")
)

// BenchmarkSweepNetwork closes arcs of linear networks of 100,000 arcs.
func BenchmarkSweepNetwork(b *testing.B) {
	eachNetwork(b, Families(), []int{100_000}, func(b *testing.B, in Instance) {
		net := generate(b, in)
		measureClosures(b, loaded.Problem{Network: net}, solve(b, net, nil).Flows, func(j int, s *tr.Settings) *tr.Result {
			a := net.Arc(j)
			defer net.SetArc(j, a)
			net.SetBounds(j, 0, 0)
			r, err := net.Solve(b.Context(), s)
			check(b, err)
			return &r.Result
		})
	})
}

// BenchmarkSweepCity closes links of the city that -city names.
func BenchmarkSweepCity(b *testing.B) {
	if *cityPath == "" {
		b.Skip("give -city the path of a TNTP network")
	}
	stem, _, _ := strings.Cut(*cityPath, "_net.tntp")
	city, err := tntp.Read(b.Context(), openAny(b, *cityPath), nil)
	check(b, err)
	city.Trips, err = tntp.ReadTrips(b.Context(), openAny(b, stem+"_trips.tntp"), nil)
	check(b, err)
	city.TollWeight, city.DistanceWeight = *tollWeight, *distanceWeight
	base, err := city.Solve(b.Context(), nil)
	check(b, err)
	measureClosures(b, loaded.Problem{Traffic: city}, base.Flows, func(j int, s *tr.Settings) *tr.Result {
		defer func(time float64) { city.Links[j].FreeFlowTime = time }(city.Links[j].FreeFlowTime)
		city.Links[j].FreeFlowTime = math.Inf(1)
		r, err := city.Solve(b.Context(), s)
		check(b, err)
		return &r.Result
	})
}

// openAny opens a file, or else the same one compressed.
func openAny(b *testing.B, path string) *os.File {
	file, err := os.Open(path)
	if err != nil {
		zipped, errZipped := os.Open(path + ".gz")
		if file = zipped; errZipped != nil {
			b.Fatal(err)
		}
	}
	b.Cleanup(func() { file.Close() })
	return file
}

// measureClosures times a sweep, its base included, that closes a seeded choice of the arcs with flow. Then it times
// a cold solve of each closure, checks that the answers agree, and reports the ratio. Both have one thread.
func measureClosures(b *testing.B, p loaded.Problem, flows []float64, solveClosed func(arc int, s *tr.Settings) *tr.Result) {
	arcs := slices.DeleteFunc(rand.New(rand.NewPCG(1, 1)).Perm(len(flows)), func(j int) bool { return flows[j] == 0 })
	arcs = arcs[:min(len(arcs), *closures)]
	var scenarios []sweep.Scenario
	for _, j := range arcs {
		scenarios = append(scenarios, sweep.Scenario{Name: fmt.Sprint(j), Changes: []sweep.Change{{What: sweep.Close, Arc: j + 1}}})
	}
	settings := tr.Settings{Threads: 1}
	var swept []sweep.Result
	var sweepTime time.Duration
	b.Run("how=sweep", func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			o, err := sweep.Run(b.Context(), p, scenarios, &sweep.Settings{Solve: settings})
			check(b, err)
			swept = o.Results
		}
		sweepTime = b.Elapsed() / time.Duration(b.N)
		var work tr.Stats
		for _, r := range swept {
			work.Iterations, work.Pivots = work.Iterations+r.Iterations, work.Pivots+r.Pivots
		}
		reportWork(b, work)
	})
	b.Run("how=cold", func(b *testing.B) {
		b.ReportAllocs()
		var work tr.Stats
		for b.Loop() {
			work = tr.Stats{}
			for k, j := range arcs {
				r := solveClosed(j, &settings)
				work.Iterations, work.Pivots = work.Iterations+r.Stats.Iterations, work.Pivots+r.Stats.Pivots
				if swept != nil && (swept[k].Status != r.Status || math.Abs(swept[k].Objective/cmp.Or(r.Objective, 1)-1) > 1e-7) {
					b.Errorf("without arc %d: %v at %g from cold, and in the sweep %+v", j+1, r.Status, r.Objective, swept[k])
				}
			}
		}
		reportWork(b, work)
		if swept != nil {
			b.ReportMetric(float64(b.N)*sweepTime.Seconds()/b.Elapsed().Seconds(), "sweep/cold")
		}
	})
}

func reportWork(b *testing.B, work tr.Stats) {
	b.ReportMetric(float64(work.Iterations), "iterations/op")
	b.ReportMetric(float64(work.Pivots), "pivots/op")
}
