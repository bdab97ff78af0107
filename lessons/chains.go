package lessons

import (
	"fmt"
	"math"
	"slices"

	"mclab/lessons/scene"
	"mclab/sim"
	"mclab/sim/dist"
	"mclab/sim/formula"
	"mclab/sim/stat"
)

const maxChains = 8

var (
	chainsSetting = Setting{Name: "chains", Default: "1", Help: "how many chains run side by side", Stops: stops("1 2 3 4 6 8")}
	burninSetting = Setting{Name: "burnin", Default: "0", Help: "how many steps at the start of each chain are not counted", Stops: stops("0 10 50 100 500 1000 10000")}
)

// starts reads the settings start and chains. Each start must have a positive,
// finite density, and be a place that the chain can reach.
func (v *values) starts(f *dist.Law, reachable func(float64) bool) []float64 {
	valid := func(x float64) bool { return math.Abs(f.LogPDF(x)) < inf && math.Abs(x) < 1e300 && reachable(x) }
	var scattered []float64
	for _, u := range []float64{0.5, 0.01, 0.99, 0.3, 0.7, 0.1, 0.9, 0.999, 0.001} {
		x := f.Quantile(u)
		if rounded, err := formula.Number(scene.Near(x, spread(f))); err == nil && valid(rounded) {
			x = rounded
		}
		if valid(x) {
			scattered = append(scattered, x)
		}
	}
	starts := v.numbers("start")
	if v.failed() {
		return nil
	}
	if u := f.CDF(starts[0]); !v.given("start") && (!valid(starts[0]) || min(u, 1-u) < 1e-4) && scattered != nil {
		starts = scattered[:1:1]
		v.derive("start", fmt.Sprint(starts[0]))
	}
	v.derive("chains", fmt.Sprint(min(len(starts), maxChains)))
	chains := v.whole("chains", 1, maxChains)
	for _, x := range starts {
		switch {
		case !(f.LogPDF(x) > -inf):
			v.refuse("start", "the target's density is 0 at %s; start where it is positive, such as %s", scene.Number(x), scene.Near(f.Quantile(0.5), spread(f)))
		case !valid(x):
			v.refuse("start", "the chain could never leave %s: the target is infinite there, or the proposal cannot return there", scene.Number(x))
		}
	}
	if len(starts) > maxChains {
		v.refuse("start", "give at most %d starts", maxChains)
	}
	if v.failed() {
		return nil
	}
	for scattered = append(scattered, starts[0]); len(starts) < chains; {
		starts = append(starts, scattered[len(starts)%len(scattered)])
	}
	return starts[:chains]
}

// planeStarts reads the settings start and chains for a chain in the plane.
// Chains without an x,y of their own take the scattered ones in turn.
func (v *values) planeStarts(scattered [][2]float64) [][2]float64 {
	const farthest = 1e12
	list := v.numbers("start")
	switch {
	case len(list)%2 == 1 || len(list) > 2*maxChains:
		v.refuse("start", "write x,y for each of up to %d chains, as in 1,2 or 1,2,-1,-2", maxChains)
	case slices.ContainsFunc(list, func(x float64) bool { return math.Abs(x) > farthest }):
		v.refuse("start", "each coordinate must be within %s of 0", scene.Number(farthest))
	}
	v.derive("chains", fmt.Sprint(len(list)/2))
	chains := v.whole("chains", 1, maxChains)
	if v.failed() {
		return nil
	}
	var starts [][2]float64
	for point := range slices.Chunk(list, 2) {
		starts = append(starts, [2]float64(point))
	}
	for i := 0; len(starts) < chains; i++ {
		starts = append(starts, scattered[i%len(scattered)])
	}
	return starts[:chains]
}

// otherChains numbers the chains after the first, each where it stands in the
// plane of two columns.
func otherChains(s *sim.Snapshot, starts [][]float64, x, y sim.Column) (layers []scene.Layer) {
	for i := 1; i < len(starts); i++ {
		mark := scene.Text{Pen: scene.Pen{Role: scene.Series(i)}, X: starts[i][0], Y: starts[i][1], Text: fmt.Sprint(i + 1)}
		if recent := s.Recent[i]; recent.Len > 0 {
			mark.X, mark.Y = recent.Col(x)[recent.Len-1], recent.Col(y)[recent.Len-1]
		}
		layers = append(layers, mark)
	}
	return layers
}

// chainDraws is what every Markov chain lesson reports of one coordinate.
type chainDraws struct {
	*lawHistogram
	column sim.Column
	trace  sim.Handle[*stat.Trace]
	track  sim.Track
}

// watchChain follows a column whose long-run law should be l.
func watchChain(e *sim.Experiment, l *dist.Law, c sim.Column) *chainDraws {
	d := &chainDraws{lawHistogram: watchHistogram(e, l, c), column: c, trace: sim.Watch(e, c, sim.Zero[stat.Trace])}
	d.track = e.Track(func(s *sim.Snapshot) stat.Estimate { return runningMean(l, d.mean(s)) })
	return d
}

// mean has no error while the chain is worth few draws and shows under half the
// target's variance. Kept to one corner, a slow chain can look settled to itself.
func (d *chainDraws) mean(s *sim.Snapshot) stat.Estimate {
	const few = 100
	t := d.trace.Of(s)
	mean, variance := t.Mean(), t.Variance().Value
	if d.law.Moments >= 4 && variance < d.law.Variance/2 && variance < few*mean.SE*mean.SE {
		return mean.WithoutError("the chain has seen too little of the target to give an error")
	}
	return mean
}

// meanESS is how many independent draws would give the mean's error, or NaN if it
// has none. Unlike the bulk ESS, it ranks no draws.
func meanESS(t *stat.Trace) float64 { return t.Variance().Value / math.Pow(t.Mean().SE, 2) }

// moments returns mean and variance.
func (d *chainDraws) moments(s *sim.Snapshot) []scene.Result {
	t := d.trace.Of(s)
	return momentResults(d.law, t.Mean(), t.Variance())
}

// settled drops every error while the chain is too slow to give one for its mean:
// until it has crossed the target, it can judge nothing else about it either.
func (d *chainDraws) settled(s *sim.Snapshot, results []scene.Result) []scene.Result {
	mean := d.mean(s)
	for i, r := range results {
		if r.HasError() && !mean.HasError() {
			results[i].Estimate = r.WithoutError(mean.Why)
		}
	}
	return results
}

// firstMoments returns mean1 and variance1, for a chain with several coordinates.
func (d *chainDraws) firstMoments(s *sim.Snapshot) []scene.Result {
	results := d.moments(s)
	for i, r := range results {
		results[i].Name, results[i].About = r.Name+"1", "the "+r.Name+" of the first coordinate"
	}
	return results
}

// mixing returns ess and rhat.
func (d *chainDraws) mixing(s *sim.Snapshot) []scene.Result {
	t := d.trace.Of(s)
	essNote, rhatNote := "all steps", "all steps"
	if _, every := t.Thinned(); every > 1 {
		rhatNote = "1 step in " + scene.Count(every)
		essNote = "scaled window"
	}
	const window = "; past 10,000 steps, from the last 10,000 scaled to the run, or from R-hat's draws if the chain is too slow for that"
	return []scene.Result{
		{Name: "ess", About: "how many independent draws the run is worth (bulk)" + window, Estimate: t.BulkESS(), Exact: nan, Note: essNote},
		{Name: "rhat", About: "split, rank-normalised R-hat of up to 10,000 evenly spaced steps a chain; above 1.01, the half-chains disagree",
			Estimate: t.RHat(), Exact: nan, Note: rhatNote},
	}
}

// diagnostics returns ess, ess_tail and rhat.
func (d *chainDraws) diagnostics(s *sim.Snapshot) []scene.Result {
	results := d.mixing(s)
	return slices.Insert(results, 1, scene.Result{
		Name: "ess_tail", About: "the same for the 5% and 95% quantiles", Estimate: d.trace.Of(s).TailESS(), Exact: nan, Note: results[0].Note,
	})
}

// warnings reports a chain that is stuck or has not converged.
func (d *chainDraws) warnings(s *sim.Snapshot, results []scene.Result) []scene.Warning {
	t := d.trace.Of(s)
	if t.Still() && t.Length() >= 50 && d.law.Lo < d.law.Hi {
		return warn("stuck", "A chain has not moved in %s steps. It tells nothing about the target, so there is no standard error, ESS or R-hat.", scene.Count(int64(t.Length())))
	}
	rhat := results[slices.IndexFunc(results, func(r scene.Result) bool { return r.Name == "rhat" })].Value
	if rhat > rhatLimit(t.Length()) {
		return append(d.farStart(s), warn("not-converged", "R-hat is %.3f, above 1.01: the chains, or the halves of one, disagree. Their means and errors cannot be trusted yet.", rhat)...)
	}
	return append(d.farStart(s), tailWarnings(d.law)...)
}

// farStart reports a walk in from afar that still inflates the variance. R-hat
// works on ranks, so it misses one that is quick.
func (d *chainDraws) farStart(s *sim.Snapshot) []scene.Warning {
	t := d.trace.Of(s)
	chains, _ := t.Thinned()
	far := func(chain []float64) bool { return len(chain) > 0 && math.Abs(chain[0]-d.law.Mean) > 10*spread(d.law) }
	if d.law.Moments >= 4 && slices.ContainsFunc(chains, far) && t.Variance().Value > 1.1*d.law.Variance {
		return warn("far-start", "The first steps counted lie over 10 sd from the mean, and still distort the results. Leave them out with a burnin.")
	}
	return nil
}

// figures returns the histogram, the trace, the convergence plot, and the extra
// pictures: the autocorrelation, the whole run and the error plot.
func (d *chainDraws) figures(s *sim.Snapshot, title string) []scene.Figure {
	t, means := d.trace.Of(s), meanPlots(s, d.law, d.track)
	return []scene.Figure{d.figure(s, title), d.recentTrace(s), means[0], autocorrelationPlot(t.Latest()), d.wholeTrace(t), means[1]}
}

func (d *chainDraws) recentTrace(s *sim.Snapshot) scene.Figure {
	const steps = 100
	var chains [][]float64
	for _, recent := range s.Recent {
		chains = append(chains, recent.Last(steps).Col(d.column))
	}
	f := tracePlot("Trace, last 100 steps", d.x, chains, float64(1-len(chains[0])), 1)
	f.Place, f.X = scene.Below, scene.Axis{Lo: -steps, Hi: 0}
	return f
}

func (d *chainDraws) wholeTrace(t *stat.Trace) scene.Figure {
	chains, every := t.Thinned()
	f := tracePlot("Trace of the whole run", d.x, chains, 1, float64(every))
	f.X = scene.Axis{Label: "step", Hi: 100}
	for f.X.Hi < t.Length() {
		f.X.Hi *= 2
	}
	return f
}

// tracePlot draws chains whose values lie at first, first+every, ….
func tracePlot(title string, y scene.Axis, chains [][]float64, first, every float64) scene.Figure {
	f := scene.Figure{Title: title, Place: scene.Extra, Y: y}
	for i, chain := range chains {
		t := scene.Trace{Pen: scene.Pen{Role: scene.Series(i)}}
		if len(chains) > 1 {
			t.Label = fmt.Sprint(i + 1)
		}
		for j := 0; j < len(chain); j += 1 + len(chain)/500 {
			t.X, t.Y = append(t.X, first+float64(j)*every), append(t.Y, chain[j])
			f.Y = widened(f.Y, chain[j])
		}
		f.Layers = append(f.Layers, t)
	}
	return f
}

// widened grows an axis in large steps, so that it seldom moves, until x is near enough to it.
func widened(a scene.Axis, x float64) scene.Axis {
	for slack := (a.Hi - a.Lo) / 10; a.Hi-a.Lo < 1e300 && a.Hi > a.Lo; {
		switch {
		case x > a.Hi+slack:
			a.Hi += a.Hi - a.Lo
		case x < a.Lo-slack:
			a.Lo -= a.Hi - a.Lo
		default:
			return a
		}
	}
	return a
}

func autocorrelationPlot(chains [][]float64) scene.Figure {
	const lags = 30
	bars := scene.Bars{Pen: scene.Pen{Role: scene.Sample}}
	for lag, rho := range stat.Autocorrelation(chains, lags) {
		bars.Add(float64(lag)-0.4, float64(lag)+0.4, rho)
	}
	least := -0.2
	if slices.ContainsFunc(bars.Top, func(rho float64) bool { return rho < least }) {
		least = -1
	}
	return scene.Figure{
		Title: "Autocorrelation, last " + scene.Count(int64(len(chains[0]))), Place: scene.Extra,
		X: scene.Axis{Label: "lag", Lo: -0.5, Hi: lags + 0.5}, Y: scene.Axis{Lo: least, Hi: 1}, Layers: []scene.Layer{bars},
	}
}

// barPair sets a method's figure beside a rival's, each labelled with its value.
func barPair(title, name string, value float64, rivalName string, rival float64) scene.Figure {
	f := scene.Figure{Title: title, Place: scene.Below, X: scene.Axis{Hi: 2}, Y: scene.Axis{Hi: 1, Hidden: true}}
	f.X.Fixed = []scene.Tick{{At: 0.5, Label: name}, {At: 1.5, Label: rivalName}}
	tallest := 0.0
	for _, height := range []float64{value, rival} {
		if height > tallest {
			tallest = height
		}
	}
	for i, height := range []float64{value, rival} {
		pen, at, top := scene.Pen{Role: scene.Series(i)}, float64(i)+0.5, 0.0
		if height > 0 {
			top = max(0.78*height/tallest, 0.02)
		}
		bar := scene.Bars{Pen: pen}
		bar.Add(at-0.3, at+0.3, top)
		f.Layers = append(f.Layers, bar, scene.Text{Pen: pen, X: at, Y: top + 0.17, Text: short(height), Align: scene.Centre})
	}
	return f
}

// rhatLimit is the R-hat above which chains of some length have not converged.
// R-hat − 1 of a healthy chain is about its autocorrelation time over its
// length, so in a short run 1.01 alone would raise false alarms.
func rhatLimit(length float64) float64 { return 1 + max(0.01, 200/length) }
