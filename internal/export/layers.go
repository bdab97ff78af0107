package export

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"mclab/lessons/scene"
)

// layers is a figure as a plot.Plotter.
type layers scene.Figure

// Plot implements plot.Plotter.
func (f layers) Plot(c draw.Canvas, _ *plot.Plot) {
	for _, layer := range f.Layers {
		area{c, f.X, f.Y}.layer(layer)
	}
}

// An area is a canvas with a figure's axes across it.
type area struct {
	draw.Canvas
	x, y scene.Axis
}

// at returns a point's place. One that is infinitely far keeps its direction.
func (a area) at(x, y float64) (p vg.Point, ok bool) {
	near := func(fraction float64) float64 { return min(max(fraction, -1e4), 1e4) }
	fx, fy := near(a.x.Fraction(x)), near(a.y.Fraction(y))
	return vg.Point{X: a.X(fx), Y: a.Y(fy)}, !math.IsNaN(fx + fy)
}

func (a area) line(role scene.Role, dashed bool, width vg.Length, x, y []float64) {
	pen := draw.LineStyle{Color: ink(role, 1), Width: width}
	if dashed {
		pen.Dashes = []vg.Length{3, 2.5}
	}
	stretches := [][]vg.Point{nil}
	for i := range x {
		if p, ok := a.at(x[i], y[i]); ok {
			stretches[len(stretches)-1] = append(stretches[len(stretches)-1], p)
		} else {
			stretches = append(stretches, nil)
		}
	}
	a.StrokeLines(pen, a.ClipLinesXY(stretches...)...)
}

// fill colours the polygon through x₀, y₀, x₁, y₁, …, unless a corner is undefined.
func (a area) fill(c color.Color, xy ...float64) {
	var corners []vg.Point
	for i := 0; i < len(xy); i += 2 {
		p, ok := a.at(xy[i], xy[i+1])
		if !ok {
			return
		}
		corners = append(corners, p)
	}
	a.FillPolygon(c, a.ClipPolygonXY(corners))
}

func (a area) bar(role scene.Role, lo, hi, top float64) {
	base := 0.0
	if a.y.Log {
		base = a.y.Lo
	}
	a.fill(ink(role, 0.45), lo, base, lo, top, hi, top, hi, base)
	a.cutOff(role, lo/2+hi/2, top)
}

// cutOff puts an arrowhead on a bar that goes on above the plot.
func (a area) cutOff(role scene.Role, x, top float64) {
	if p, ok := a.at(x, a.y.Hi); ok && a.y.Fraction(top) > 1.02 {
		a.DrawGlyph(draw.GlyphStyle{Color: ink(role, 1), Radius: 3, Shape: draw.PyramidGlyph{}}, p.Sub(vg.Point{Y: 3}))
	}
}

var markers = map[scene.Marker]draw.GlyphStyle{
	scene.Dot: {Radius: 1.1, Shape: draw.CircleGlyph{}}, scene.Cross: {Radius: 2.2, Shape: draw.CrossGlyph{}}, scene.Ring: {Radius: 3, Shape: draw.RingGlyph{}},
	scene.Disc: {Radius: 2.6, Shape: draw.CircleGlyph{}}, scene.Bullseye: {Radius: 4, Shape: draw.CircleGlyph{}},
}

func (a area) layer(layer scene.Layer) {
	switch l := layer.(type) {
	case scene.Points:
		marker := markers[l.Marker]
		marker.Color = ink(l.Role, 1)
		for i := range l.X {
			if p, ok := a.at(l.X[i], l.Y[i]); ok {
				a.DrawGlyph(marker, p)
			}
		}
	case scene.Curve:
		width := vg.Length(1.5)
		if l.Recent {
			width = 0.9
		}
		a.line(l.Role, l.Dashed, width, l.X, l.Y)
	case scene.Trace:
		a.line(l.Role, false, 1.2, l.X, l.Y)
	case scene.Band:
		a.band(l)
	case scene.Bars:
		for i, top := range l.Top {
			a.bar(l.Role, l.Lo[i], l.Hi[i], top)
		}
	case scene.Histogram:
		bins, span := min(l.Bins(), 128), scene.Axis{Lo: l.Lo, Hi: l.Hi}
		outline := []float64{l.Hi, 0, l.Lo, 0}
		for i := range bins {
			from, to := float64(i)/float64(bins), float64(i+1)/float64(bins)
			outline = append(outline, span.Value(from), l.Height(from, to), span.Value(to), l.Height(from, to))
		}
		a.fill(ink(l.Role, 0.45), outline...)
		for corners := range slices.Chunk(outline[4:], 4) {
			a.cutOff(l.Role, corners[0]/2+corners[2]/2, corners[1])
		}
	case scene.Shade:
		a.shade(l)
	case scene.Text:
		if p, ok := a.at(l.X, l.Y); ok && a.Contains(p) {
			pen, text := style(l.Role, textSize, -draw.XAlignment(l.Align)/2), printable(l.Text)
			behind := pen.Rectangle(text).Add(p) // so that no line runs through the words
			a.SetColor(color.White)
			a.Fill(behind.Path())
			a.FillText(pen, p, text)
		}
	}
}

// band fills each unbroken stretch as one polygon, so that no seams show.
func (a area) band(b scene.Band) {
	for from := 0; from < len(b.X); from++ {
		var outline []float64
		to := from
		for ; to < len(b.X) && !math.IsNaN(a.y.Fraction(b.Low[to])+a.y.Fraction(b.High[to])); to++ {
			outline = append(outline, b.X[to], b.High[to])
		}
		for i := to - 1; i >= from; i-- {
			outline = append(outline, b.X[i], b.Low[i])
		}
		a.fill(ink(b.Role, 0.2), outline...)
		from = to
	}
}

// shade fills the cells above each of some levels, the palest first. It is no
// image, because vgpdf turns those upside down and vgsvg will not stretch them.
func (a area) shade(s scene.Shade) {
	const levels = 16
	for level := 0.0; level < levels; level++ {
		var cells vg.Path
		for y, row := range s.Rows {
			corner := func(x, y int) vg.Point {
				return vg.Point{X: a.X(float64(x) / float64(len(row))), Y: a.Y(float64(y) / float64(len(s.Rows)))}
			}
			for x := 0; x < len(row); x++ {
				from := x
				for x < len(row) && row[x] > level/levels {
					x++
				}
				if x > from {
					cells = append(cells, vg.Rectangle{Min: corner(from, y), Max: corner(x, y+1)}.Path()...)
				}
			}
		}
		if cells != nil {
			a.SetColor(ink(s.Role, 0.5*(level+1)/levels))
			a.Fill(cells)
		}
	}
}

// legend draws the labelled layers in rows across the top of c, where they hide
// no data, and returns the rest of c.
func legend(c draw.Canvas, all []scene.Layer) draw.Canvas {
	const swatch, gap = 16, 5
	x, rows := c.Min.X, 0
	for _, layer := range all {
		pen := layer.Style()
		if pen.Label == "" {
			continue
		}
		text := style(scene.Ink, textSize-1, draw.XLeft)
		width := swatch + gap + text.Width(printable(pen.Label))
		if rows == 0 || x+width > c.Max.X {
			x, rows = c.Min.X, rows+1
		}
		y, box := c.Max.Y-(vg.Length(rows)-0.6)*lineHeight, c
		box.Rectangle = vg.Rectangle{Min: vg.Point{X: x, Y: y - 4}, Max: vg.Point{X: x + swatch, Y: y + 4}}
		area{box, scene.Axis{Hi: 1}, scene.Axis{Hi: 1}}.layer(scene.Swatch(layer))
		c.FillText(text, vg.Point{X: x + swatch + gap, Y: y}, printable(pen.Label))
		x += width + 3*gap
	}
	return draw.Crop(c, 0, 0, 0, -vg.Length(max(rows, 1))*lineHeight-4)
}
