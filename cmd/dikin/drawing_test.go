package main

import (
	"encoding/xml"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// figure is the drawing in a report, as a reader of XML finds it.
type figure struct {
	page, source string
	Arcs         []struct {
		Title string `xml:"title"`
		Line  struct {
			Class string  `xml:"class,attr"`
			Width float64 `xml:"stroke-width,attr"`
		} `xml:"path"`
	} `xml:"g"`
	Nodes []struct {
		Name  string  `xml:"title"`
		Class string  `xml:"class,attr"`
		X     float64 `xml:"cx,attr"`
		Y     float64 `xml:"cy,attr"`
	} `xml:"circle"`
}

func drawn(t *testing.T, status int, args ...string) (f figure) {
	t.Helper()
	path := scratch(t, "run.html")
	dikin(t, append([]string{"solve", "--report", path}, args...)...).exits(status)
	f.page = contents(t, path)
	_, rest, _ := strings.Cut(f.page, `<svg class="network"`)
	f.source, _, _ = strings.Cut(rest, "</svg>")
	if err := xml.Unmarshal([]byte("<svg"+f.source+"</svg>"), &f); err != nil {
		t.Fatal(err)
	}
	if strings.Contains(f.source, "NaN") || strings.Contains(f.source, "Inf") || len(f.page) >= 5e6 {
		t.Errorf("%q: the page has %d bytes, or a number that is not finite", args, len(f.page))
	}
	return f
}

// looks lists each arc's description and class, and each node's name and class.
func (f figure) looks() (list string) {
	for _, a := range f.Arcs {
		list += a.Title + ": " + a.Line.Class + "; "
	}
	for _, n := range f.Nodes {
		list += n.Name + ": " + n.Class + "; "
	}
	return list
}

func TestDrawingShowsFlows(t *testing.T) {
	arcs := save(t, "arcs.csv", "from,to,capacity,cost,directed\n"+
		"a,<b>,6,1,yes\n<b>,a,40,2,no\na,<b>,,9,yes\n<b>,c,,1,yes\nc,c,1,1,yes\n")
	f := drawn(t, exitOK, arcs, "--nodes", save(t, "nodes.csv", "node,supply,x,y\na,10,0,0\n<b>,0,4,0\nc,-10,4,3\n"))
	wantTexts(t, f.looks(), "arc 1, a → <b>, flow 6, capacity 6: full", "arc 2, a → <b>, flow 4, capacity 40: low",
		"arc 3, a → <b>, flow 0: idle", "flow 10: free", "a: dot sends", "c: dot receives")
	wantTexts(t, f.page, "Largest flows", ">10%<", "at their coordinates")
	var widths [6]float64
	for _, a := range f.Arcs {
		widths[a.Title[len("arc ")]-'0'] = a.Line.Width
	}
	if share := (widths[1] - widths[3]) / (widths[4] - widths[3]); !(math.Abs(share-0.6) < 0.02) {
		t.Errorf("the flows 6, 0 and 10 have the widths %g, %g and %g", widths[1], widths[3], widths[4])
	}
	a, b, c := f.Nodes[0], f.Nodes[1], f.Nodes[2]
	if east, north := b.X-a.X, b.Y-c.Y; a.Y != b.Y || b.X != c.X || north <= 0 || math.Abs(east/north-4.0/3) > 1e-3 {
		t.Errorf("the map has lost its shape: %v", f.Nodes)
	}
}

func TestDrawingShowsProofs(t *testing.T) {
	cut := drawn(t, exitNotShown, samples+"shortage.min")
	wantTexts(t, cut.looks(), "2 → 4, capacity 20: proof", "3 → 5, capacity 15: proof", "4: dot proof", "5: dot proof")
	if strings.Count(cut.looks(), "proof") != 4 || strings.Contains(cut.page, "Largest flows") {
		t.Errorf("more than the cut stands out: %s", cut.looks())
	}
	if cycle := drawn(t, exitNotShown, "testdata/cycle.min").looks(); strings.Count(cycle, "proof") != 3 {
		t.Errorf("want three arcs to stand out: %s", cycle)
	}
	arcs := save(t, "arcs.csv", "from,to,capacity,cost\na,b,5,1\nb,c,50,1\n")
	over := drawn(t, exitNotShown, arcs, "--demands", save(t, "demands.csv", "origin,destination,demand\na,c,8\n"))
	wantTexts(t, over.looks(), "a → b, capacity 5: proof")
}

func TestLayoutPartsNodesAndRepeats(t *testing.T) {
	for _, arcs := range []string{
		"a,a\n", "a,b\n", "a,b\nb,c\nc,d\n", "a,b\nb,a\nc,d\nd,e\nf,f\n", "a,x\na,y\nb,x\nb,y\n",
		"s,a\ns,b\ns,c\ns,d\ns,e\na,t\nb,t\nc,t\nd,t\ne,t\n",
	} {
		path := save(t, "arcs.csv", "from,to\n"+arcs)
		f := drawn(t, exitOK, path)
		for k, u := range f.Nodes {
			for _, v := range f.Nodes[:k] {
				if math.Hypot(u.X-v.X, u.Y-v.Y) < 40 {
					t.Errorf("%q: %v is on top of %v", arcs, u, v)
				}
			}
		}
		if len(f.Arcs) != strings.Count(arcs, "\n") || f.source != drawn(t, exitOK, path).source {
			t.Errorf("%q: arcs are missing, or a second drawing differs", arcs)
		}
	}
}

func TestLargeDrawingKeepsWhatMatters(t *testing.T) {
	if testing.Short() {
		t.Skip("solves and lays out large networks")
	}
	const nodes = 70_000
	var chain, places strings.Builder
	fmt.Fprintf(&chain, "p min %d %d\nn %d 7\nn %[1]d -7\n", nodes, nodes-1, nodes-1)
	places.WriteString("node,x,y\n")
	for i := 1; i <= nodes; i++ {
		fmt.Fprintf(&places, "%d,%d,%d\n", i, i%300, i/300)
		if i < nodes {
			fmt.Fprintf(&chain, "a %d %d 0 7 1\n", i, i+1)
		}
	}
	path := save(t, "chain.min", chain.String())
	for _, args := range [][]string{{path}, {path, "--coordinates", save(t, "places.csv", places.String())}} {
		f := drawn(t, exitOK, args...)
		if top := f.Arcs[len(f.Arcs)-1].Title; top != "arc 69999, 69999 → 70000, flow 7, capacity 7" {
			t.Errorf("%q: on top is %s", args, top)
		}
		wantTexts(t, f.page, "Of 69,999 arcs, the")
	}
	narrow := strings.Replace(chain.String(), "a 69999 70000 0 7", "a 69999 70000 0 6", 1)
	cut := drawn(t, exitNotShown, save(t, "narrow.min", narrow))
	wantTexts(t, cut.looks(), "69999 → 70000, capacity 6: proof")
}

func TestNodeFileBesideTraffic(t *testing.T) {
	net := save(t, "river_net.tntp", contents(t, river))
	beside, trips := filepath.Join(filepath.Dir(net), "River_Nodes.tntp"), "--trips="+samples+"river_trips.tntp"
	for file, want := range map[string]string{
		"node x y\n1 0 0\n2 1 0\n3 1 1\n4 0 1\n5 2 2\n6 3 3\n": "coordinates",
		"node x y\n1 0 0\n": "Too few nodes",
		"node x y\n1 0\n":   "are placed by their connections",
	} {
		if err := os.WriteFile(beside, []byte(file), 0o600); err != nil {
			t.Fatal(err)
		}
		f := drawn(t, exitOK, net, trips)
		wantTexts(t, f.page, want)
		if onMap := !strings.Contains(f.page, "connections"); onMap != (want == "coordinates") {
			t.Errorf("%q: drawn on a map: %v", file, onMap)
		}
	}
	bad, page := save(t, "bad.tntp", "1 0\n"), scratch(t, "run.html")
	dikin(t, "solve", river, "--coordinates", bad, "--report", page).exits(exitBadInput).logs("bad.tntp:1")
	dikin(t, "solve", river, "--coordinates", bad).exits(exitBadInput).logs("give --report")
	good := save(t, "good.tntp", "1 0 0\n")
	dikin(t, "solve", river, "--coordinates", good, "--report", good).exits(exitBadInput).logs("it is an input")
}
