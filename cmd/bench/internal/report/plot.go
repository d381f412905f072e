package report

import (
	"cmp"
	"errors"
	"fmt"
	"image/color"
	"io"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/dikin-go/dikin/bench/suite"
)

// ScalingPlot draws time against size, with a panel for each series. The format is "svg" or "png".
func ScalingPlot(w io.Writer, records []suite.Record, format string) error {
	f := newFigure(records)
	for _, series := range groupBy(records, func(r suite.Record) string { return r.Series }) {
		curves := scaling(series)
		if len(curves) == 0 {
			continue
		}
		p := newPanel(cmp.Or(series[0].Series, "files"), "arcs or columns", "seconds")
		for _, c := range curves {
			line, marks := f.style(c)
			p.Add(marks)
			if fewEnoughToJoin(c.points) {
				p.Add(line)
			}
		}
		logAxis(&p.X, p.X.Min/1.5, p.X.Max*1.5)
		logAxis(&p.Y, p.Y.Min/1.5, p.Y.Max*1.5)
		f.panels = append(f.panels, p)
	}
	if len(f.panels) == 0 {
		return errors.New("no scaling plot, because nothing was solved")
	}
	return f.write(w, format)
}

// fewEnoughToJoin tells one family's sizes from a mixed set, through which a line is only noise.
func fewEnoughToJoin(points plotter.XYs) bool { return len(points) <= 10 }

// PerformancePlot draws each solver's performance profile. The format is "svg" or "png".
func PerformancePlot(w io.Writer, records []suite.Record, format string) error {
	f := newFigure(records)
	problems := len(groupBy(records, func(r suite.Record) string { return r.Case }))
	p := newPanel(fmt.Sprintf("Performance profile, %d problems", problems),
		"time, as a multiple of the fastest solver's", "problems solved within that time (%)")
	curves := performance(records)
	end := 2.0
	for _, c := range curves {
		end = max(end, 1.2*c.points[len(c.points)-1].X)
	}
	for _, c := range curves {
		if !slices.Contains(f.solvers, c.solver) {
			continue
		}
		line, marks := f.style(c)
		line.XYs = append(line.XYs, plotter.XY{X: end, Y: c.points[len(c.points)-1].Y})
		line.StepStyle = plotter.PostStep
		marks.XYs = marks.XYs[:1]
		p.Add(line, marks)
	}
	logAxis(&p.X, 1, end)
	p.Y.Min, p.Y.Max = 0, 102
	p.Y.Tick.Marker = plot.ConstantTicks{
		{Value: 0, Label: "0"}, {Value: 25, Label: "25"}, {Value: 50, Label: "50"},
		{Value: 75, Label: "75"}, {Value: 100, Label: "100"},
	}
	f.panels = append(f.panels, p)
	return f.write(w, format)
}

// figure is a grid of panels above one legend.
type figure struct {
	solvers []string
	panels  []*plot.Plot
}

func newFigure(records []suite.Record) *figure {
	var f figure
	for _, r := range records {
		if r.Verdict != suite.Skipped && !slices.Contains(f.solvers, label(r)) {
			f.solvers = append(f.solvers, label(r))
		}
	}
	return &f
}

// style gives a solver the same look in every panel. The colours are Okabe and Ito's, for colour-blind readers.
func (f *figure) style(c curve) (*plotter.Line, *plotter.Scatter) {
	palette := []color.RGBA{
		{0, 114, 178, 255}, {213, 94, 0, 255}, {0, 158, 115, 255}, {204, 121, 167, 255},
		{230, 159, 0, 255}, {86, 180, 233, 255}, {0, 0, 0, 255},
	}
	shapes := []draw.GlyphDrawer{
		draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}, draw.CrossGlyph{}, draw.RingGlyph{},
	}
	i := slices.Index(f.solvers, c.solver)
	ink := palette[i%len(palette)]
	line := draw.LineStyle{Color: ink, Width: 1.5, Dashes: plotutil.Dashes(i / len(palette))}
	mark := draw.GlyphStyle{Color: ink, Radius: 3, Shape: shapes[i%len(shapes)]}
	return &plotter.Line{XYs: c.points, LineStyle: line}, &plotter.Scatter{XYs: c.points, GlyphStyle: mark}
}

func (f *figure) write(w io.Writer, format string) error {
	const (
		panelWidth, panelHeight = 300, 230
		leastWidth, leastHeight = 480, 300
		margin                  = 10
	)
	legend := plot.NewLegend()
	legend.Top, legend.Left, legend.XOffs, legend.Padding = true, true, 5*margin, 2
	legend.TextStyle.Font.Variant, legend.TextStyle.Font.Size = "Sans", 10
	for _, solver := range f.solvers {
		line, marks := f.style(curve{solver: solver})
		legend.Add(solver, line, marks)
	}
	legendHeight := margin + vg.Length(len(f.solvers))*(legend.TextStyle.Height("g")+legend.Padding)

	columns := int(math.Ceil(math.Sqrt(float64(len(f.panels)))))
	if len(f.panels) == 3 {
		columns = 3
	}
	tiles := draw.Tiles{
		Cols: columns, Rows: (len(f.panels) + columns - 1) / columns, PadX: 2 * margin, PadY: 2 * margin,
		PadLeft: margin, PadRight: 2 * margin, PadTop: margin, PadBottom: legendHeight + margin,
	}
	width := vg.Length(max(leastWidth, panelWidth*tiles.Cols))
	height := vg.Length(max(leastHeight, panelHeight*tiles.Rows))
	sheet, err := draw.NewFormattedCanvas(width, height+legendHeight, format)
	if err != nil {
		return err
	}
	canvas := draw.New(sheet)
	canvas.SetColor(color.White) // an SVG is otherwise clear, and unreadable on a dark page
	canvas.Fill(canvas.Path())
	for i, p := range f.panels {
		p.Draw(tiles.At(canvas, i%columns, i/columns))
	}
	legend.Draw(draw.Crop(canvas, 0, 0, 0, -height))
	_, err = sheet.WriteTo(w)
	return err
}

func newPanel(title, x, y string) *plot.Plot {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = title, x, y
	p.Title.Padding = 6
	for _, style := range []*draw.TextStyle{
		&p.Title.TextStyle, &p.X.Label.TextStyle, &p.Y.Label.TextStyle, &p.X.Tick.Label, &p.Y.Tick.Label,
	} {
		style.Font.Variant, style.Font.Size = "Sans", 10
	}
	p.Title.TextStyle.Font.Size = 12
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: 225}, color.Gray{Y: 225}
	p.Add(grid)
	return p
}

func logAxis(axis *plot.Axis, lo, hi float64) {
	axis.Min, axis.Max, axis.Scale, axis.Tick.Marker = lo, hi, plot.LogScale{}, plot.TickerFunc(logTicks)
}

// logTicks labels the powers of ten, and more between them where the range is short.
func logTicks(lo, hi float64) []plot.Tick {
	var ticks []plot.Tick
	for exponent := int(math.Floor(math.Log10(lo))); math.Pow10(exponent) <= hi; exponent++ {
		for digit := 1; digit < 10; digit++ {
			t := plot.Tick{Value: float64(digit) * math.Pow10(exponent)}
			if digit == 1 || hi/lo < 300 && (digit == 2 || digit == 5) || hi/lo < 5 {
				t.Label = short(t.Value)
			}
			if lo <= t.Value && t.Value <= hi {
				ticks = append(ticks, t)
			}
		}
	}
	return ticks
}

func short(v float64) string {
	switch {
	case v >= 1e6:
		return fmt.Sprintf("%.3gM", v/1e6)
	case v >= 1e3:
		return fmt.Sprintf("%.3gk", v/1e3)
	}
	return fmt.Sprintf("%.3g", v)
}
