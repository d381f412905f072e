package bench

import (
	"fmt"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/tr"
)

const (
	// patience is the time that a forced kind is given, as a multiple of the best so far.
	patience = 2
	// A solve is repeated, and its least time taken, until the tries have taken steadyTime or number maxTries.
	steadyTime, maxTries = time.Second, 5
)

// BenchmarkChoice reports the time of the automatic projection over that of the best forced kind, as auto/best.
// If no forced kind ends within its limit, the limit stands for the best, and the ratio is an upper bound.
func BenchmarkChoice(b *testing.B) {
	sizes := []int{10_000, 100_000, 1_000_000}
	if testing.Short() {
		sizes = sizes[:2]
	}
	families := slices.DeleteFunc(AllFamilies(), func(f Family) bool { return f == Multicommodity })
	eachNetwork(b, families, sizes, func(b *testing.B, in Instance) {
		for _, in.Cost = range []network.Kind{network.KindQuadratic, network.KindLinear} {
			b.Run(fmt.Sprint("cost=", in.Cost), func(b *testing.B) { compareKinds(b, generate(b, in)) })
		}
	})
}

func compareKinds(b *testing.B, net *network.Network) {
	for b.Loop() {
		auto, chosen := timeKind(b, net, precond.Auto, 0)
		if chosen == "" {
			b.Fatal("the automatic choice found no optimum")
		}
		best, winner := patience*auto, "none"
		for kind := precond.IncompleteCholesky; kind > precond.Auto; kind-- {
			if took, ended := timeKind(b, net, kind, patience*min(auto, best)); ended != "" && took < best {
				best, winner = took, kind.String()
			}
		}
		b.ReportMetric(float64(auto.Nanoseconds()), "ns/op")
		b.ReportMetric(auto.Seconds()/best.Seconds(), "auto/best")
		b.Logf("auto ended with %s; the best forced kind is %s", chosen, winner)
	}
}

// timeKind returns a solve's time and the projection that it ended with, which is empty if it found no optimum.
func timeKind(b *testing.B, net *network.Network, kind precond.Kind, limit time.Duration) (time.Duration, string) {
	var times []time.Duration
	var spent time.Duration
	var projection string
	for len(times) < maxTries && spent < steadyTime {
		runtime.GC()
		start := time.Now()
		// An error means that the kind does not suit the matrix, or that its factor does not fit.
		r, err := net.Solve(b.Context(), &tr.Settings{Projection: kind, NoVertex: true, TimeLimit: limit})
		took := time.Since(start)
		if err != nil || r.Status != tr.Optimal {
			break
		}
		times, spent, projection = append(times, took), spent+took, r.Stats.Projection
	}
	if times == nil {
		return 0, ""
	}
	return slices.Min(times), projection
}
