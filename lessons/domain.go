package lessons

// This file holds what darts, integration and optimise share: reading a box and
// formulas over it, exact integrals, and pictures of its first two coordinates.

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"mclab/lessons/scene"
	"mclab/sim"
	"mclab/sim/formula"
	"mclab/sim/quad"
)

const domainMostDim = 50

var (
	domainDimStops = stops("1 2 3 4 5 6 8 10 12 15 20 30 50")
	domainOne, _   = formula.Parse("1")
)

// domainDim reads dim. If it is not given, it grows to hold every coordinate that the named formulas use.
func (v *values) domainDim(formulas ...string) int {
	dim := v.whole("dim", 1, domainMostDim)
	for _, name := range formulas {
		f, err := formula.Parse(v.text(name), sim.Domain{Dim: domainMostDim}.Variables()...)
		for i := dim + 1; err == nil && !v.failed() && i <= domainMostDim; i++ {
			if !f.Uses(i) {
				continue
			}
			if v.given("dim") {
				v.refuse("dim", "%s uses coordinate %d, so dim must be at least that", name, i)
			}
			dim = i
		}
	}
	v.derive("dim", strconv.Itoa(dim))
	return dim
}

// domainEnds reads from and to. If only one is given and it passes the other, that moves to 1 beyond it.
func (v *values) domainEnds(dim int) sim.Domain {
	from, to := v.number("from", -inf, inf), v.number("to", -inf, inf)
	switch {
	case from < to || v.failed():
	case !v.given("to") && from < inf:
		to = from + 1
		v.derive("to", fmt.Sprint(to))
	case !v.given("from") && to > -inf:
		from = to - 1
		v.derive("from", fmt.Sprint(from))
	case v.given("from"):
		v.refuse("from", "it must be less than to")
	default:
		v.refuse("to", "it must be more than from")
	}
	return v.domain("from", "to", sim.Domain{From: from, To: to, Dim: dim})
}

// domain refuses a box that floating point cannot resolve or measure.
func (v *values) domain(from, to string, d sim.Domain) sim.Domain {
	far := func(end float64) bool { return math.Abs(end) > 1e9 && !math.IsInf(end, 0) }
	if !v.given(to) || far(d.From) {
		to = from
	}
	switch {
	case far(d.From) || far(d.To):
		v.refuse(to, "a finite end must be from -1e9 to 1e9")
	case !d.Finite():
	case d.To-d.From < 1e-9*max(-d.From, d.To):
		v.refuse(to, "the ends must differ within their first nine digits")
	case !(d.Volume() >= 1e-100 && d.Volume() <= 1e100):
		v.refuse(to, "the box's volume, its width to the power dim, must be from 1e-100 to 1e100")
	}
	return d
}

func (v *values) domainRegion(d sim.Domain) *formula.Formula {
	region := v.formula("region", d.Variables()...)
	if !v.failed() && !region.IsCondition() {
		v.refuse("region", "it must be a condition on the point, such as r<1 or x>0 & x<1/2")
	}
	return region
}

// domainRadial reports whether the formulas, of which any may be nil, depend on r alone.
func domainRadial(d sim.Domain, formulas ...*formula.Formula) bool {
	for i := 1; i <= d.Dim; i++ {
		if slices.ContainsFunc(formulas, func(f *formula.Formula) bool { return f != nil && f.Uses(i) }) {
			return false
		}
	}
	return true
}

// domainSurvey returns the formulas' landmarks, and the work of a point in simple steps.
func domainSurvey(d sim.Domain, formulas ...*formula.Formula) (hints []float64, steps int) {
	hints, steps = []float64{0}, 3*d.Dim
	for _, f := range formulas {
		if f != nil {
			hints, steps = append(hints, f.Landmarks()...), steps+f.Cost()
		}
	}
	return hints, steps
}

// domainCost is the Experiment.Cost of a point.
func domainCost(d sim.Domain, formulas ...*formula.Formula) int {
	_, steps := domainSurvey(d, formulas...)
	return max(steps/4, 1)
}

// domainCube carries a function of the formulas back to the unit cube. The result is not safe for concurrent use.
func domainCube(d sim.Domain, eval func(dst []float64, points [][]float64, stretch []float64), formulas ...*formula.Formula) quad.Cube {
	hints, steps := domainSurvey(d, formulas...)
	points, stretch := make([][]float64, d.Dim+1), []float64(nil)
	c := quad.Cube{Dim: d.Dim, Budget: min(120_000_000/steps, 4_000_000), Eval: func(dst []float64, t [][]float64) {
		points[0], stretch = append(points[0][:0], dst...), append(stretch[:0], dst...)
		for j, column := range t {
			points[j+1] = append(points[j+1][:0], column...)
		}
		d.Place(points, stretch)
		eval(dst, points, stretch)
	}}
	for _, x := range hints {
		if t, _ := d.T(x); x >= d.From && x <= d.To && !slices.Contains(c.Hints, t) {
			c.Hints = append(c.Hints, t)
		}
	}
	return c
}

// domainValues is f on the unit cube.
func domainValues(d sim.Domain, f *formula.Formula) quad.Cube {
	return domainCube(d, func(dst []float64, points [][]float64, _ []float64) { f.Eval(dst, points...) }, f)
}

// domainHeights is then(g) on the unit cube, where g is the height that m averages.
func domainHeights(m sim.Integration, then func(g float64) float64) quad.Cube {
	var inside []float64
	return domainCube(m.Domain, func(g []float64, points [][]float64, stretch []float64) {
		inside = append(inside[:0], g...)
		m.Heights(g, inside, points, stretch)
		for i := 0; then != nil && i < len(g); i++ {
			g[i] = then(g[i])
		}
	}, m.F, m.Region)
}

// domainDefined refuses f if it is undefined, or huge, somewhere in the region, which may be nil.
func (v *values) domainDefined(d sim.Domain, f, region *formula.Formula) {
	domainCube(d, func(y []float64, points [][]float64, _ []float64) {
		inside := slices.Repeat([]float64{1}, len(y))
		if f.Eval(y, points...); region != nil {
			region.Eval(inside, points...)
		}
		for i := 0; i < len(y) && !v.failed(); i++ {
			switch where := func() string { return domainPoint(d, func(j int) float64 { return points[j+1][i] }) }; {
			case inside[i] == 0:
			case math.IsNaN(y[i]) && (d.Finite() || points[0][i] < 300): // further out, tails overflow into ∞/∞
				v.refuse("f", "it is undefined at %s; change from and to, or multiply it by a condition such as (x>0)", where())
			case math.Abs(y[i]) > 1e100:
				v.refuse("f", "it passes 1e100 in size at %s; scale it down, or change from and to", where())
			}
		}
	}, f, region).Scatter()
}

// domainPoint writes a point, or its first coordinates.
func domainPoint(d sim.Domain, coordinate func(j int) float64) string {
	var parts []string
	for j := range min(d.Dim, 3) {
		parts = append(parts, scene.Near(coordinate(j), (d.To-d.From)/4))
	}
	switch {
	case d.Dim == 1:
		return "x = " + parts[0]
	case d.Dim > 3:
		parts[2] = "…"
	}
	return "(" + strings.Join(parts, ", ") + ")"
}

// A domainMoment is a function of the height g whose mean is wanted.
type domainMoment int

const (
	domainMean   domainMoment = iota // of g: the integral
	domainSize                       // of |g|
	domainSquare                     // of g²
)

// domainExact returns a moment by quadrature. It is +Inf if it is known to
// diverge, and NaN if it could not be found: in more than two dimensions that
// takes a problem in r alone, or a smooth one in at most four.
func domainExact(m sim.Integration, moment domainMoment, hints ...float64) float64 {
	cube := domainHeights(m, []func(float64) float64{nil, math.Abs, func(g float64) float64 { return g * g }}[moment])
	for _, x := range hints {
		t, _ := m.T(x)
		cube.Hints = append(cube.Hints, t)
	}
	if m.Dim == 1 && m.Region != nil { // its even grid is the finer, and sees a region of many pieces
		if value := cube.Integral(); !math.IsNaN(value) {
			return value
		}
	}
	line := newDomainLine(m, moment)
	line.Hints = append(line.Hints, hints...)
	if m.Dim == 1 {
		return line.integral()
	}
	if domainRadial(m.Domain, m.F, m.Region) && (m.Finite() || moment != domainSquare) {
		if value := domainShells(m.Domain, line); !math.IsNaN(value) {
			return value
		}
	}
	if m.Dim > 2 && m.Region != nil {
		return nan
	}
	return cube.Integral()
}

// A domainLine is a moment's integrand in x, for one dimension or as a function of r.
type domainLine struct {
	quad.Func
	budget int // evaluations, which bounds the wait for a long formula that oscillates
}

func newDomainLine(m sim.Integration, moment domainMoment) domainLine {
	hints, steps := domainSurvey(m.Domain, m.F, m.Region)
	logF, sign := m.F.LogAbs(), m.F.Sign()
	line := quad.Func{Lo: m.From, Hi: m.To, Hints: hints, Log: func(x float64) float64 {
		if m.Region != nil && m.Region.At2(math.Abs(x), x) == 0 {
			return -inf
		}
		y := logF.At2(math.Abs(x), x)
		if moment == domainSquare { // ∫g² dt = ∫f²·|dx/dt| dx
			_, stretch := m.T(x)
			y = 2*y + float64(m.Dim)*math.Log(stretch)
		}
		return y
	}}
	if moment == domainMean {
		line.Sign = func(x float64) float64 { return sign.At2(math.Abs(x), x) }
	}
	return domainLine{line, 40_000_000 / steps}
}

func (l domainLine) integral() float64 {
	log := l.Log
	l.Log = func(x float64) float64 {
		if l.budget--; l.budget < 0 {
			return -inf
		}
		return log(x)
	}
	n, err := quad.Integrate(l.Func)
	switch {
	case l.budget < 0:
		return nan
	case err != nil:
		return inf
	}
	return n.Value()
}

// domainLogBall is the logarithm of the unit ball's volume.
func domainLogBall(dim float64) float64 {
	logGamma, _ := math.Lgamma(dim/2 + 1)
	return dim/2*math.Log(math.Pi) - logGamma
}

// domainReach returns the radius of the largest ball about the origin that the
// box holds, and the share of it held: all, or one orthant if the origin is a corner.
func domainReach(d sim.Domain) (radius, share float64) {
	if d.From == 0 || d.To == 0 {
		return d.To - d.From, math.Pow(2, -float64(d.Dim))
	}
	return max(min(-d.From, d.To), 0), 1
}

// domainShell integrates a function of r over all the spheres from one radius to another.
func domainShell(dim int, f domainLine, from, to float64) float64 {
	if from >= to {
		return 0
	}
	d, log := float64(dim), f.Log
	logArea := math.Log(d) + domainLogBall(d)
	f.Lo, f.Hi, f.Log = from, to, func(r float64) float64 { return log(r) + logArea + (d-1)*math.Log(r) }
	return f.integral()
}

// domainShells integrates a function of r over the box. It is NaN unless the function vanishes in the box's corners.
func domainShells(d sim.Domain, f domainLine) float64 {
	reach, share := domainReach(d)
	within := domainShell(d.Dim, f, 0, reach)
	if beyond := domainShell(d.Dim, f, reach, math.Sqrt(float64(d.Dim))*max(-d.From, d.To)); !(math.Abs(beyond) <= 1e-9*math.Abs(within)) {
		return nan
	}
	return share * within
}

// domainGrid evaluates a function of one or two coordinates over a picture of the unit square.
func domainGrid(c quad.Cube, axis scene.Axis) scene.Grid {
	const size = 96
	g := scene.Grid{X: axis, Y: axis}
	across := make([]float64, size)
	for i := range across {
		across[i] = (float64(i) + 0.5) / size
	}
	for _, up := range across {
		row := make([]float64, size)
		c.Eval(row, [][]float64{across, slices.Repeat([]float64{up}, size)}[:c.Dim])
		g.Rows = append(g.Rows, row)
	}
	return g
}

// domainShade shades a grid from its least value to its greatest.
func domainShade(g scene.Grid, label string) scene.Shade {
	values := slices.Concat(g.Rows...)
	shade := scene.Shade{Pen: scene.Pen{Role: scene.Target, Label: label}}
	lo, hi := domainRange(values)
	for _, row := range g.Rows {
		row = slices.Clone(row)
		for i, y := range row {
			row[i] = (y - lo) / (hi - lo)
		}
		shade.Rows = append(shade.Rows, row)
	}
	return shade
}

// domainRange returns the span of the finite values, with a pole or a spike cut off.
func domainRange(values []float64) (lo, hi float64) {
	values = slices.DeleteFunc(slices.Clone(values), func(y float64) bool { return !(math.Abs(y) < inf) })
	if len(values) == 0 {
		return 0, 1
	}
	slices.Sort(values)
	last := len(values) - 1
	lo, hi = values[0], values[last]
	if low, high := values[last/50], values[last-last/50]; high > low {
		lo, hi = max(lo, low-(high-low)), min(hi, high+(high-low))
	}
	return lo, hi
}

// domainSquareFigure is an empty picture of two coordinates, in a frame.
func domainSquareFigure(title string, axis scene.Axis) scene.Figure {
	axis.Fixed = []scene.Tick{{At: axis.Lo, Label: onAxis(axis, axis.Lo)}, {At: axis.Hi, Label: onAxis(axis, axis.Hi)}}
	return scene.Figure{Title: title, Equal: true, X: axis, Y: axis}
}

// domainOutline draws the edge of a region. In more than two dimensions it can do
// so only for a region in r alone, and draws its slice through the origin.
func domainOutline(d sim.Domain, region *formula.Formula, axis scene.Axis) (layers []scene.Layer) {
	pen := scene.Pen{Role: scene.Target}
	if d.Dim > 1 && d.Finite() && domainRadial(d, region) {
		const steps = 2000
		step := math.Sqrt2 * max(-d.From, d.To) / steps
		for i := 1.0; i < steps && len(layers) < 20; i++ {
			if region.At(i*step) != region.At((i+1)*step) {
				layers = append(layers, scene.Arc(pen, 0, 0, i*step, 0, 2*math.Pi))
			}
		}
	} else if d.Dim <= 2 {
		layers = append(layers, domainGrid(domainValues(d, region), axis).Contours(pen, 0.5))
	}
	return layers
}

// domainCrosshair aims at the latest point in slow motion, one coordinate and then the other.
func domainCrosshair(s *sim.Snapshot, axis scene.Axis, x, y float64) []scene.Layer {
	x, y = axis.Lo+stage(s, 0, 0.3)*(x-axis.Lo), axis.Lo+stage(s, 0.3, 0.6)*(y-axis.Lo)
	if s.Told == 1 {
		return []scene.Layer{latestMark(x, y)}
	}
	return []scene.Layer{dashed(scene.Path(scene.Pen{Role: scene.Latest}, x, axis.Lo, x, y, axis.Lo, y)), latestMark(x, y)}
}

// domainColumns lists the columns of a point's coordinates, then some others.
func domainColumns(d sim.Domain, first sim.Column, others ...sim.Column) (columns []sim.Column) {
	for j := range d.Dim {
		columns = append(columns, first+sim.Column(j))
	}
	return append(columns, others...)
}

// domainCurve draws a function of one coordinate across an axis. It passes through the hints, so that a spike shows.
func domainCurve(c quad.Cube, pen scene.Pen, x scene.Axis) scene.Curve {
	const points = 480
	t := slices.Clone(c.Hints)
	for i := range points + 1 {
		t = append(t, float64(i)/points)
	}
	slices.Sort(t)
	curve := scene.Curve{Pen: pen, Y: make([]float64, len(t))}
	for i := range t {
		t[i] = min(max(t[i], 1e-9), 1-1e-9)
		curve.X = append(curve.X, x.Value(t[i]))
	}
	c.Eval(curve.Y, [][]float64{t})
	return curve
}

// domainStem picks out the latest point, on a line that rises to it.
func domainStem(x, from, to float64) []scene.Layer {
	return []scene.Layer{scene.Path(scene.Pen{Role: scene.Latest}, x, from, x, to), latestMark(x, to)}
}
