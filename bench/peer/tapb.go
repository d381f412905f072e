package peer

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/dikin-go/dikin/model/traffic"
	"github.com/dikin-go/dikin/tr"
)

var tapbIteration = regexp.MustCompile(`gap ([\d.eE+-]+).*obj ([\d.eE+-]+)`)

// tapb is the path of TAP-B, which solves traffic assignments by Dial's Algorithm B.
type tapb string

func findTAPB() (*Peer, error) {
	// Other programs are called tap too, so the path is not searched for that name.
	path, err := exec.LookPath(cmp.Or(os.Getenv("TAP_B"), "tap-b"))
	if err == nil {
		path, err = filepath.Abs(path)
	}
	if err != nil {
		return nil, fmt.Errorf("tap-b is %w (%w); build github.com/spartalab/tap-b, and set TAP_B to its executable",
			ErrMissing, err)
	}
	// It prints no version, so a digest tells one build from another.
	program, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return &Peer{"tap-b", fmt.Sprintf("crc-%08x", crc32.ChecksumIEEE(program)), tapb(path).solve}, nil
}

// solve times the whole process, since TAP-B's own clock adds up its threads.
func (t tapb) solve(ctx context.Context, problem Problem, s *tr.Settings) (*Result, error) {
	net := problem.Traffic
	if net == nil || net.SystemOptimum {
		return nil, unsupported("it is not a traffic equilibrium")
	}
	if err := net.Validate(); err != nil {
		return nil, err
	}
	folder, err := os.MkdirTemp("", "dikin-tap-b")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(folder)
	if err := writeTAPBFiles(folder, net, s.Tolerance); err != nil {
		return nil, err
	}
	limited := ctx
	if s.TimeLimit > 0 {
		var cancel func()
		limited, cancel = context.WithTimeout(ctx, s.TimeLimit)
		defer cancel()
	}
	start := time.Now()
	log, err := output(limited, folder, string(t), "run.txt")
	if err != nil && limited.Err() != nil && ctx.Err() == nil {
		return &Result{Status: tr.TimeLimit, Time: s.TimeLimit}, nil
	} else if err != nil {
		return nil, err
	}
	return readTAPBLog(log, time.Since(start), s.Tolerance)
}

func readTAPBLog(log string, elapsed time.Duration, tolerance float64) (*Result, error) {
	iterations := tapbIteration.FindAllStringSubmatch(log, -1)
	if iterations == nil {
		return nil, fmt.Errorf("no result; the log ends with %q", log[strings.LastIndexByte(log, '\n')+1:])
	}
	last := iterations[len(iterations)-1]
	gap, gapErr := strconv.ParseFloat(last[1], 64)
	objective, err := strconv.ParseFloat(last[2], 64)
	if err := cmp.Or(gapErr, err); err != nil {
		return nil, fmt.Errorf("cannot read the log: %w", err)
	}
	r := &Result{Status: tr.Optimal, Objective: objective, Iterations: len(iterations), Time: elapsed}
	if gap > tolerance {
		r.Status, r.Detail = tr.Stalled, "gap "+last[1]
	}
	return r, nil
}

// tapbNumbers numbers the nodes from 1, as TAP-B needs them: those that bar through traffic, then the other ends of
// trips, which complete the zones, and then the rest.
func tapbNumbers(net *traffic.Network) (numbers map[int]int, firstThru, zones int) {
	const barred, zone, plain = 0, 1, 2
	class := map[int]int{}
	for _, l := range net.Links {
		class[l.From], class[l.To] = plain, plain
	}
	for _, trip := range net.Trips {
		class[trip.Origin], class[trip.Destination] = zone, zone
	}
	nodes := slices.Sorted(maps.Keys(class))
	for _, node := range nodes {
		if net.FirstThruNode > 0 && node < net.FirstThruNode {
			class[node] = barred
			firstThru++
		}
		if class[node] != plain {
			zones++
		}
	}
	slices.SortStableFunc(nodes, func(a, b int) int { return class[a] - class[b] })
	numbers = map[int]int{}
	for k, node := range nodes {
		numbers[node] = k + 1
	}
	return numbers, firstThru + 1, zones
}

func writeTAPBFiles(folder string, net *traffic.Network, tolerance float64) error {
	numbers, firstThru, zones := tapbNumbers(net)
	links := slices.DeleteFunc(slices.Clone(net.Links), func(l traffic.Link) bool { return l.Closed() })
	trips, total := map[int]map[int]float64{}, 0.0
	for _, trip := range net.Trips {
		origin := numbers[trip.Origin]
		if trips[origin] == nil {
			trips[origin] = map[int]float64{}
		}
		trips[origin][numbers[trip.Destination]] += trip.Volume
		total += trip.Volume
	}
	return errors.Join(
		writeText(filepath.Join(folder, "run.txt"), func(w io.Writer) {
			fmt.Fprintf(w, "<NETWORK FILE> net.tntp\n<TRIPS FILE> trips.tntp\n<FILE PATH> ./\n<DATA PATH> ./\n"+
				"<CONVERGENCE GAP> %g\n", tolerance)
		}),
		writeText(filepath.Join(folder, "net.tntp"), func(w io.Writer) {
			fmt.Fprintf(w, "<NUMBER OF ZONES> %d\n<NUMBER OF NODES> %d\n<FIRST THRU NODE> %d\n<NUMBER OF LINKS> %d\n"+
				"<TOLL FACTOR> %g\n<DISTANCE FACTOR> %g\n<END OF METADATA>\n",
				zones, len(numbers), firstThru, len(links), net.TollWeight, net.DistanceWeight)
			for _, l := range links {
				fmt.Fprintf(w, "%d %d %g %g %g %g %g 0 %g 1 ;\n", numbers[l.From], numbers[l.To],
					cmp.Or(l.Capacity, 1), l.Length, l.FreeFlowTime, l.B, l.Power, l.Toll)
			}
		}),
		writeText(filepath.Join(folder, "trips.tntp"), func(w io.Writer) {
			fmt.Fprintf(w, "<NUMBER OF ZONES> %d\n<TOTAL OD FLOW> %g\n<END OF METADATA>\n", zones, total)
			for _, origin := range slices.Sorted(maps.Keys(trips)) {
				fmt.Fprintf(w, "Origin %d\n", origin)
				for _, destination := range slices.Sorted(maps.Keys(trips[origin])) {
					fmt.Fprintf(w, "%d : %g;\n", destination, trips[origin][destination])
				}
			}
		}))
}

func writeText(path string, fill func(io.Writer)) error {
	var text bytes.Buffer
	fill(&text)
	return os.WriteFile(path, text.Bytes(), 0o666)
}
