package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/dikin-go/dikin/cmd/dikin/internal/problem"
	"github.com/dikin-go/dikin/model/sweep"
)

// mostBars is the number of scenarios that a chart names.
const mostBars = 15

// chart shows how one measure differs between the base and each optimum.
type chart struct {
	measure
	// base is NaN if there is none, and the bars then show the measure itself.
	base float64
	// neutral says that no bar is called better or worse.
	neutral bool
	// bars have the worst first, and lie between low and high, as does 0.
	bars      []bar
	low, high float64
}

type bar struct {
	name  string
	value float64
}

func newChart(m measure, base *sweep.Result, optima []sweep.Result) *chart {
	c := &chart{measure: m, base: m.of(base), neutral: math.IsNaN(m.of(base))}
	for k := range optima {
		value := m.of(&optima[k])
		if !math.IsNaN(c.base) {
			value = shownChange(value, c.base)
		}
		c.bars, c.low, c.high = append(c.bars, bar{optima[k].Scenario, value}), min(c.low, value), max(c.high, value)
	}
	slices.SortStableFunc(c.bars, func(a, b bar) int { return cmp.Compare(c.harm(b.value), c.harm(a.value)) })
	return c
}

func (c *chart) harm(value float64) float64 {
	if c.gain {
		return -value
	}
	return value
}

func (c *chart) class(value float64) string {
	switch {
	case c.neutral:
		return "primal"
	case c.harm(value) > 0:
		return "worse"
	}
	return "better"
}

// share is where a value lies, from 0 at low to 1 at high.
func (c *chart) share(value float64) float64 { return (value - c.low) / (c.high - c.low) }

// longest returns the longest bars, which come from the two ends of the ranking.
func (c *chart) longest() []bar {
	head, tail := 0, len(c.bars)
	for head+len(c.bars)-tail < mostBars && head < tail {
		if math.Abs(c.bars[head].value) >= math.Abs(c.bars[tail-1].value) {
			head++
		} else {
			tail--
		}
	}
	return slices.Concat(c.bars[:head], c.bars[tail:])
}

// write draws the chart, and says that so many scenarios are not in it.
func (c *chart) write(p page, missing int) {
	if c.low == c.high {
		return
	}
	if math.IsNaN(c.base) {
		p.printf(`<section><h2>The %s</h2><p class="note">The base case has none to compare with.</p>`, c.name)
	} else {
		p.printf(`<section><h2>Change in %s</h2><p class="note">From the base's %s`, c.name, problem.Figure(c.base))
		if !c.neutral {
			p.printf(`<span class="key worse">worse</span> <span class="key better">better</span>`)
		}
		p.printf(`</p>`)
	}
	p.printf(`<table class="bars">`)
	for _, b := range c.longest() {
		start, end := 100*c.share(min(b.value, 0)), 100*c.share(max(b.value, 0))
		p.printf(`<tr><th>%s</th><td><svg class="%s" role="img" aria-label="%s">`, b.name, c.class(b.value), c.label(b.value))
		p.printf(`<rect x="%.2f%%" y="5" width="%.2f%%" height="16" rx="2"/>`, start, end-start)
		p.printf(`<line class="axis" x1="%.2f%%" x2="%.2[1]f%%" y2="100%%"/></svg></td>`, 100*c.share(0))
		p.printf(`<td class="number">%s</td></tr>`, c.label(b.value))
	}
	p.printf(`</table>`)
	if len(c.bars) > mostBars {
		c.writeProfile(p)
	}
	if missing > 0 {
		p.printf(`<p class="note more">Not shown: %s without an optimum.</p>`, problem.Count(missing, "scenario"))
	}
	p.printf(`</section>`)
}

func (c *chart) label(value float64) string {
	if math.IsNaN(c.base) {
		return problem.Figure(value)
	}
	return signed(value, 5)
}

// writeProfile draws all the bars, upright and side by side, which shows whether the harm lies in a few scenarios.
func (c *chart) writeProfile(p page) {
	const width, height, left, top, bottom = 950, 190, 70, 10, 160
	x := func(rank int) float64 { return left + (width-left)*float64(rank)/float64(len(c.bars)) }
	y := func(value float64) float64 { return bottom - (bottom-top)*c.share(value) }
	p.printf(`<p class="note profile">Those are the %d largest. Here are all %s, in order.</p>`,
		mostBars, problem.Grouped(len(c.bars)))
	p.printf(`<svg viewBox="0 0 %d %d" role="img" aria-label="Every optimum, by rank">`, width, height)
	for _, level := range []float64{c.low, c.high, 0} {
		if level == 0 || math.Abs(y(level)-y(0)) > 14 { // room for a label
			p.printf(`<path class="grid" d="M%d %.1fH%d"/><text x="%d" y="%.1f" text-anchor="end">%s</text>`,
				left, y(level), width, left-8, y(level)+4, problem.Digits(level, 3))
		}
	}
	// Bars that end at the same height make one step, so the drawing stays small for any number of them.
	paths := map[string]string{}
	for first, last := 0, 0; first < len(c.bars); first = last {
		level := c.bars[first].value
		for last < len(c.bars) && math.Abs(y(c.bars[last].value)-y(level)) < 0.25 {
			last++
		}
		paths[c.class(level)] += fmt.Sprintf("M%.1f %.1fV%.1fH%.1fV%.1[2]fz", x(first), y(0), y(level), max(x(last), x(first)+1))
	}
	for class := range strings.FieldsSeq("worse better primal") {
		p.printf(`<path class="area %s" d="%s"/>`, class, paths[class])
	}
	p.printf(`<path class="axis" d="M%d %.1fH%d"/>`, left, y(0), width)
	for rank := tickStep(len(c.bars)); rank <= len(c.bars); rank += tickStep(len(c.bars)) {
		p.printf(`<text x="%.1f" y="%d" text-anchor="middle">%s</text>`, (x(rank-1)+x(rank))/2, height-10, problem.Grouped(rank))
	}
	p.printf(`</svg>`)
}
