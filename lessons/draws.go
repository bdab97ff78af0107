package lessons

import (
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"mclab/lessons/scene"
	"mclab/sim"
	"mclab/sim/dist"
	"mclab/sim/stat"
)

// draws is what every sampler of independent values reports: their mean,
// variance and test of fit, and pictures of these.
type draws struct {
	*lawHistogram
	moments []sim.Handle[*stat.Moments]
	window  sim.Handle[*stat.Window]
	track   sim.Track
	tested  atomic.Pointer[testedWindow]
}

// testedWindow saves sorting and testing a full window again for every frame.
type testedWindow struct {
	values, sorted []float64
	test           stat.Test
}

// watchDraws pools the given columns, but tests only the first.
func watchDraws(e *sim.Experiment, l *dist.Law, columns ...sim.Column) *draws {
	d := &draws{lawHistogram: watchHistogram(e, l, columns...)}
	for _, c := range columns {
		d.moments = append(d.moments, sim.Watch(e, c, sim.Zero[stat.Moments]))
	}
	d.window = sim.Watch(e, columns[0], sim.Zero[stat.Window])
	d.track = e.Track(func(s *sim.Snapshot) stat.Estimate { return runningMean(l, pooled(s, d.moments).Mean()) })
	return d
}

// runningMean drops the error of a mean whose law has no variance.
func runningMean(l *dist.Law, mean stat.Estimate) stat.Estimate {
	if l.Moments < 2 {
		return mean.WithoutError("the law has no variance, so the mean has no standard error")
	}
	return mean
}

// momentResults reports a mean and a variance, as far as l has them.
func momentResults(l *dist.Law, mean, variance stat.Estimate) []scene.Result {
	if mean = runningMean(l, mean); l.Moments < 1 {
		mean = stat.Undefined("the law has no mean")
	}
	if l.Moments < 2 {
		variance = stat.Undefined("the law has no variance")
	} else if l.Moments < 4 {
		variance = variance.WithoutError("the law has no fourth moment, so the variance has no standard error")
	}
	exact := l.Variance
	if exact == inf || exact == 0 && l.Atoms == nil { // beyond floating point
		exact = nan
	}
	return []scene.Result{
		{Name: "mean", About: "the mean of the draws", Estimate: mean, Exact: l.Mean},
		{Name: "variance", About: "the variance of the draws", Estimate: variance, Exact: exact},
	}
}

// tailWarnings explains a law whose mean does not settle in the usual way.
func tailWarnings(l *dist.Law) []scene.Warning {
	switch l.Moments {
	case 0:
		return warn("no-mean", "The tails are so heavy that the mean does not exist. The draws are right, but their running mean never settles: one huge draw can move it at any n.")
	case 1:
		return warn("infinite-variance", "The variance is infinite. The running mean does converge, but more slowly than 1/√n, and no standard error describes it.")
	}
	return nil
}

// results returns mean, variance, and ks_p or chi2_p.
func (d *draws) results(s *sim.Snapshot) []scene.Result {
	m := pooled(s, d.moments)
	fit := scene.Result{Name: "ks_p", About: "the Kolmogorov–Smirnov p-value: small if the draws do not follow the law", Exact: nan}
	var test stat.Test
	if d.law.Atoms != nil {
		fit.Name, fit.About = "chi2_p", "the chi-square p-value: small if the draws do not follow the law"
		test, fit.Note = pooled(s, d.cells).test(), "all draws"
	} else {
		w := d.testWindow(s)
		test, fit.Note = w.test, "first "+scene.Count(int64(len(w.values)))
	}
	if fit.Estimate = stat.Plain(test.P); !fit.Defined() {
		fit.Estimate, fit.Note = stat.Undefined("too few draws, or values, to test"), ""
	}
	return append(momentResults(d.law, m.Mean(), m.Variance()), fit)
}

func (d *draws) testWindow(s *sim.Snapshot) *testedWindow {
	values := d.window.Of(s).Values
	w := d.tested.Load()
	if w == nil || !slices.Equal(w.values, values) {
		w = &testedWindow{values: values, sorted: stat.Sorted(values)}
		w.test = stat.KS(w.sorted, d.law.CDF)
		d.tested.Store(w)
	}
	return w
}

// spread is the scale of a law, even of one without a variance.
func spread(l *dist.Law) float64 {
	if sd := math.Sqrt(l.Variance); sd > 0 && sd < inf {
		return sd
	}
	return 2 * (l.Quantile(0.75) - l.Quantile(0.25))
}

// meanPlots returns the convergence of the mean, and its error on log-log axes.
func meanPlots(s *sim.Snapshot, l *dist.Law, track sim.Track) []scene.Figure {
	h, sd := history{scene.Pen{Role: scene.Sample}, track.Of(s)}, spread(l)
	if l.Moments < 1 { // the mean of n draws is as wide as one draw
		sd *= math.Sqrt(trialAxis(s.N, 3).Hi / 60)
	}
	mean := convergence("Running mean", s.N, l.Mean, sd, h)
	if !slices.ContainsFunc(h.points, func(p sim.Point) bool { return p.Value < l.Lo || p.Value > l.Hi }) { // a wrong sampler may stray
		mean = cropped(mean, l.Lo, l.Hi)
	}
	return []scene.Figure{mean, errorPlot(s.N, l.Mean, h)}
}

// figures returns the histogram, the convergence plot and the error plot.
func (d *draws) figures(s *sim.Snapshot, title string) []scene.Figure {
	return append([]scene.Figure{d.figure(s, title)}, meanPlots(s, d.law, d.track)...)
}

// qqPlot sets sorted values against a law's quantiles.
func qqPlot(l *dist.Law, x scene.Axis, sorted []float64) scene.Figure {
	points, n := scene.Points{Pen: scene.Pen{Role: scene.Sample}}, len(sorted)
	for i := 0; i < n; i += 1 + min(i, n-1-i)/25 { // every point in the tails, fewer in the middle
		points.Add(l.Quantile((float64(i)+0.5)/float64(n)), sorted[i])
	}
	line := dashed(scene.Path(scene.Pen{Role: scene.Exact}, x.Lo, x.Lo, x.Hi, x.Hi))
	y := x
	x.Label = "exact"
	return scene.Figure{Title: fmt.Sprintf("Q-Q plot of %s draws", scene.Count(int64(n))), Place: scene.Extra, X: x, Y: y, Layers: []scene.Layer{line, points}}
}
