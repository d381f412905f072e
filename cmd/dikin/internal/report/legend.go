package report

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/dikin-go/dikin/cmd/dikin/internal/problem"
	"github.com/dikin-go/dikin/tr"
)

// look is a class of the style sheet, and what it means. One with no meaning is left out of the legend.
type look struct {
	order          int
	class, meaning string
}

func (d *drawing) shadeOf(a arc) look {
	const full = 1 - 1e-4 // an interior point stops just short of the bound
	switch load := a.Load(); {
	case a.marked:
		return look{0, "proof", d.ArcsLabel}
	case d.Flows == nil:
		return look{1, "rest", ""}
	case a.idle:
		return look{1, "idle", "no flow"}
	case math.IsNaN(load):
		return look{2, "free", "no limit"}
	case load < 0.5:
		return look{3, "low", "under half full"}
	case load < 0.8:
		return look{4, "half", "50 to 80%"}
	case load < full:
		return look{5, "high", "80 to 100%"}
	case d.Elastic:
		return look{6, "full", "at or over capacity"}
	}
	return look{6, "full", "full"}
}

func (d *drawing) kindOf(node int) look {
	switch {
	case d.marked[node]:
		return look{7, "dot proof", d.NodesLabel}
	case d.Supply != nil && d.Supply(node) > 0:
		return look{8, "dot sends", "sends"}
	case d.Supply != nil && d.Supply(node) < 0:
		return look{9, "dot receives", "receives"}
	}
	return look{10, "dot", ""}
}

// writeLegend explains only the looks that are in the drawing.
func (d *drawing) writeLegend(p page) {
	looks := map[int]look{}
	for _, a := range d.arcs {
		looks[d.shadeOf(a).order] = d.shadeOf(a)
	}
	for _, i := range d.nodes {
		if d.dotted || d.marked[i] {
			looks[d.kindOf(i).order] = d.kindOf(i)
		}
	}
	p.printf(`<p class="note legend">`)
	for _, order := range slices.Sorted(maps.Keys(looks)) {
		if l := looks[order]; l.meaning != "" {
			p.printf(`<span><i class="%s"></i>%s</span>`, l.class, l.meaning)
		}
	}
	p.printf(`</p>`)
}

// caption says what is shown, and what is not.
func (d *drawing) caption(status tr.Status) (text string) {
	if d.largest > 0 {
		text = "Width shows flow, up to " + problem.Figure(d.largest) + ". "
		if status != tr.Optimal {
			text += "These flows are only where the search ended. "
		}
	}
	if len(d.arcs) < d.Arcs {
		text += fmt.Sprintf("Of %s, the %s that matter most are drawn. ",
			problem.Count(d.Arcs, d.Noun), problem.Grouped(len(d.arcs)))
	}
	switch {
	case d.unfit:
		return text + "Too few nodes have coordinates of their own, so all are placed by their connections."
	case !d.onMap:
		return text + "The nodes are placed by their connections."
	case d.unplaced > 0:
		return text + fmt.Sprintf("For want of coordinates, the map leaves out %s and the %ss there.",
			problem.Count(d.unplaced, "node"), d.Noun)
	}
	return text + "The nodes are at their coordinates."
}

func (r *Run) writeNetwork(p page, picture *problem.Picture) {
	s := newScene(picture, r.Places)
	if len(s.nodes) == 0 {
		return
	}
	d := newDrawing(s)
	p.printf(`<section id="network"><h2>Network</h2><p class="note">%s</p>`, d.caption(r.Answer.Status))
	d.write(p)
	d.writeLegend(p)
	p.printf(`</section>`)
}
