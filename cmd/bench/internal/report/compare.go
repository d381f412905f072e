package report

import (
	"math"
	"slices"
	"time"

	"github.com/dikin-go/dikin/bench/suite"
	"github.com/dikin-go/dikin/tr"
)

// comparison sets one of Dikin's settings beside one peer.
type comparison struct {
	Solver, Peer, Version string
	Ratios                []ratio
	// Speedup is the geometric mean of the ratios' speed-ups, or 0 if there are none.
	Speedup float64
	// LeftOut names the cases that the peer takes but that have no ratio: an answer was wrong or in dispute, a solver
	// gave up before the time limit, or both reached it.
	LeftOut []string
}

// ratio compares the times for one case. A solver that reached the time limit is charged the time that it ran.
type ratio struct {
	Case           string
	Time, PeerTime time.Duration
	// Speedup is PeerTime over Time, so it is above 1 where Dikin is the faster.
	Speedup float64
	// Limited and PeerLimited tell who reached the time limit. Speedup is then only a bound.
	Limited, PeerLimited bool
}

// compare returns a comparison for each of Dikin's settings with each peer that took any of the cases.
func compare(records []suite.Record) []comparison {
	peers := map[string][]suite.Record{}
	for _, r := range records {
		if r.Settings == nil && r.Verdict != suite.Skipped {
			peers[r.Case] = append(peers[r.Case], r)
		}
	}
	var all []comparison
	for _, ours := range records {
		if ours.Settings == nil {
			continue
		}
		for _, theirs := range peers[ours.Case] {
			i := slices.IndexFunc(all, func(c comparison) bool {
				return c.Solver == ours.Solver && c.Peer == theirs.Solver
			})
			if i < 0 {
				i = len(all)
				all = append(all, comparison{Solver: ours.Solver, Peer: theirs.Solver, Version: theirs.Version})
			}
			all[i].add(ours, theirs)
		}
	}
	for i := range all {
		all[i].Speedup = geometricMean(all[i].Ratios)
	}
	return all
}

func (c *comparison) add(ours, theirs suite.Record) {
	r := ratio{
		Case: ours.Case, Time: ours.Time, PeerTime: theirs.Time,
		Limited: ours.Status == tr.TimeLimit, PeerLimited: theirs.Status == tr.TimeLimit,
	}
	solved, peerSolved := ours.Verdict.Solved(), theirs.Verdict.Solved()
	if solved && (peerSolved || r.PeerLimited) || peerSolved && r.Limited {
		r.Speedup = float64(r.PeerTime) / float64(r.Time)
		c.Ratios = append(c.Ratios, r)
	} else {
		c.LeftOut = append(c.LeftOut, ours.Case)
	}
}

func geometricMean(ratios []ratio) float64 {
	if len(ratios) == 0 {
		return 0
	}
	var sum float64
	for _, r := range ratios {
		sum += math.Log(r.Speedup)
	}
	return math.Exp(sum / float64(len(ratios)))
}
