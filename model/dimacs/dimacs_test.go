package dimacs_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"fmt"
	"math"
	"runtime"
	"strings"
	"testing"

	"github.com/dikin-go/dikin/model/dimacs"
	"github.com/dikin-go/dikin/model/network"
)

const (
	minFile = "c title\np min 3 3\nn 1 2.5\nn 3 -2.5\na 1 2 1 4 -3\na 2 3 0 -1 1e1 0.5\na 1 3 -inf 2 7\n"
	maxFile = "p max 3 3\nn 3 s\nn 1 t\na 3 2 4\na 2 1 -1\na 3 1 2\n"
	asnFile = "p asn 4 3\nn 1\nn 3\na 1 2 5\na 1 4 1\na 3 4 2\n"
)

func read(content string) (net *network.Network, warnings []string, err error) {
	opts := &dimacs.Options{Name: "f", Warn: func(m string) { warnings = append(warnings, m) }}
	net, err = dimacs.Read(context.Background(), strings.NewReader(content), opts)
	return net, warnings, err
}

func describe(net *network.Network) string {
	var s strings.Builder
	nodes, arcs := net.Dims()
	for i := range nodes {
		fmt.Fprintf(&s, "%g ", net.Supply(i)+0)
	}
	for j := range arcs {
		a := net.Arc(j)
		fmt.Fprint(&s, "|", a.From, a.To, a.Lower+0, a.Capacity+0, a.Cost+0, a.Curve.Weight)
	}
	if source, sink, ok := net.Terminals(); ok {
		fmt.Fprint(&s, "|max ", source, sink)
	}
	return s.String()
}

func TestRead(t *testing.T) {
	for content, want := range map[string]string{
		minFile: "2.5 0 -2.5 |0 1 1 4 -3 0|1 2 0 +Inf 10 0.5|0 2 -Inf 2 7 0",
		maxFile: "0 0 0 |2 1 0 4 0 0|1 0 0 +Inf 0 0|2 0 0 2 0 0|max 2 0",
		asnFile: "1 -1 1 -1 |0 1 0 1 5 0|0 3 0 1 1 0|2 3 0 1 2 0",
	} {
		var zipped bytes.Buffer
		w := gzip.NewWriter(&zipped)
		fmt.Fprint(w, content)
		w.Close()
		for _, saved := range []string{
			content, zipped.String(), "\ufeff" + strings.ToUpper(content), strings.TrimSpace(content),
			strings.NewReplacer("\n", " \r\n\r\n  ", " ", "\t").Replace(content), strings.ReplaceAll(content, "\n", "\r"),
		} {
			net, _, err := read(saved)
			if err != nil {
				t.Fatalf("%q: %v", saved, err)
			}
			if got := describe(net); got != want {
				t.Errorf("%q:\ngot  %s\nwant %s", saved, got, want)
			}
		}
	}
}

func TestErrors(t *testing.T) {
	for content, want := range map[string]string{
		"":                                 "f:1: the file has no problem line",
		"a 1 2 0 1 1":                      "f:1: the problem line",
		"p sp 2 1":                         `f:1: the problem type "sp"`,
		"p min 2":                          "f:1: the line has 3 fields",
		"p min 2 -1":                       "f:1: the number of arcs is -1",
		"p min 1000000000000 1":            "f:1: 1000000000000 nodes are more than the limit",
		"p min 2 2000000000":               "f:1: 2000000000 arcs are more than the limit",
		"p min 2 0\np min 2 0":             "f:2: a second problem line",
		"p min 2 1\nx 1 2":                 `f:2: a DIMACS line starts with c, p, n or a, not "x"`,
		"p min 2 2\na 1 2 0 1 1":           "f:2: the file ends after 1 of the 2 arcs that line 1 declares",
		"p min 2 0\na 1 2 0 1 1":           "f:2: more arcs than the 0",
		"p min 2 1\na 1 2 0 1":             "f:2: the line has 5 fields",
		"p min 2 1\na 1 3 0 1 1":           "f:2: node 3 is outside the range 1 to 2",
		"p min 2 1\na 0 1 0 1 1":           "f:2: node 0 is outside",
		"p min 2 1\na 1 2 0 NaN 1":         `f:2: the capacity: "NaN" is not a number`,
		"p min 2 1\na 1 2 0 1 1,5":         `f:2: the cost: "1,5" is not a number`,
		"p min 2 1\na 1 2 0 1 -inf":        "f:2: the cost is -Inf",
		"p min 2 0\nn 1 inf":               "f:2: the supply is +Inf",
		"p min 2 0\nn 1 1\nn 2 1\nn 1 2":   "f:4: node 1 is already listed on line 2",
		"p min 2 0\nn 1 1\nn 1 1\nn 2 2":   "f:4: more n lines than the 2 nodes",
		"p min 3 0\nn 1 1\nn 2 1\nn 1 2":   "f:4: node 1 is already listed on line 2",
		"p max 2 0\nn 1 s":                 "f:1: a max problem needs a source",
		"p max 2 0\nn 1 s\nn 2 s":          "f:3: a second source",
		"p max 2 0\nn 1 s\nn 1 t":          "f:3: node 1 is both",
		"p asn 2 1\nn 1\na 2 1 3":          "f:3: an assignment's arc must lead",
		"p asn 3 1\nn 1\na 1 2 3\nn 2":     "f:4: an assignment's n lines",
		"p asn 900000000 1\nn 1\na 1 2 3 ": "f:1: 900000000 nodes are far too many",
	} {
		if _, _, err := read(content); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", content, err, want)
		}
	}
}

func TestWarningsAreSummarised(t *testing.T) {
	_, warnings, err := read("p min 2 50\n" + strings.Repeat("a 1 2 3 2 1\n", 50))
	if err != nil || len(warnings) != 1 || !strings.HasPrefix(warnings[0], "f:2:") ||
		!strings.Contains(warnings[0], "50") {
		t.Errorf("got %q and %v", warnings, err)
	}
}

func allocated(do func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	do()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestMemoryFollowsTheFile(t *testing.T) {
	const arcs, slack = 300_000, 4 << 20
	for content, limit := range map[string]uint64{
		"p min 1000000000 1000000000\nn 1000000000 1\na 1 2 0 1 1":                   slack,
		"p min 1000000000 1\nn 1000000000 1\na 1 2 0 1 1":                            slack,
		fmt.Sprintf("p min 9 %d\n", arcs) + strings.Repeat("a 1 2 0 50 7.5\n", arcs): 45 * arcs,
	} {
		if got := allocated(func() { _, _, _ = read(content) }); got > limit {
			t.Errorf("%.40q took %d bytes, want at most %d", content, got, limit)
		}
	}
}

func TestSparseNodeNumbers(t *testing.T) {
	net, warnings, err := read("p max 900000000 2\nn 900000000 s\nn 5 t\na 900000000 70 4\na 70 5 3")
	if err != nil {
		t.Fatal(err)
	}
	if got := describe(net); got != "0 0 0 |2 1 0 4 0 0|1 0 0 3 0 0|max 2 0" || net.NodeName(1) != "70" ||
		len(warnings) != 1 {
		t.Errorf("got %s and %q", got, warnings)
	}
}

func TestWriteRefusesWhatTheFormatCannotHold(t *testing.T) {
	entropy, costly := network.New(), network.New()
	entropy.SetCurve(entropy.Connect("a", "b", 1, 0), network.Entropy(1))
	costly.Connect("a", "b", math.Inf(1), 2)
	costly.MaximizeFlow(0, 1)
	for _, net := range []*network.Network{entropy, costly} {
		var out bytes.Buffer
		if err := dimacs.Write(&out, net); err == nil || out.Len() > 0 {
			t.Errorf("wrote %q, with the error %v", out.String(), err)
		}
	}
}

// Whatever is read is a valid network, and survives being written and read again.
func FuzzRead(f *testing.F) {
	for _, content := range []string{minFile, maxFile, asnFile} {
		f.Add(content)
	}
	f.Fuzz(func(t *testing.T, content string) {
		net, _, err := read(content)
		if err != nil {
			if !strings.HasPrefix(err.Error(), "f:") {
				t.Fatalf("the error has no place: %v", err)
			}
			return
		}
		var out strings.Builder
		if err := dimacs.Write(&out, net); err != nil {
			t.Fatal(err)
		}
		again, _, err := read(out.String())
		if err != nil || describe(again) != describe(net) {
			t.Fatalf("%s was written as %q (%v)", describe(net), out.String(), err)
		}
	})
}
