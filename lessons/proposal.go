package lessons

import (
	"fmt"
	"math"
	"slices"

	"mclab/lessons/scene"
	"mclab/sim/dist"
	"mclab/sim/quad"
)

// negligible is a probability too small for any run to notice.
const negligible = 1e-12

// proposal reads the setting of that name. If it was left to its default and
// stale says that the default may no longer fit, it takes the first of the
// default and some wide laws that suits the target.
func (v *values) proposal(target *dist.Law, stale bool, suits func(*dist.Law) bool) *dist.Law {
	if stale && !v.given("proposal") {
		for _, text := range append([]string{v.text("proposal")}, wideLaws(target, v.text("target"))...) {
			if g, err := dist.Parse(text); err == nil && sameKind(target, g) {
				if v.derive("proposal", text); suits(g) {
					break
				}
			}
		}
	}
	g := v.law("proposal")
	if !v.failed() && !sameKind(target, g) {
		v.refuse("proposal", "it must be discrete if the target is, and continuous if the target is")
	}
	return g
}

func sameKind(f, g *dist.Law) bool { return (f.Atoms == nil) == (g.Atoms == nil) }

// wideLaws lists proposals that may cover a target, from the simplest to the safest.
func wideLaws(f *dist.Law, text string) (laws []string) {
	if f.Atoms != nil {
		return []string{"geometric(" + short(1/(2+math.Abs(f.Mean))) + ")", text}
	}
	switch width := f.Hi - f.Lo; {
	case width < inf:
		laws = []string{fmt.Sprintf("uniform(%g,%g)", f.Lo, f.Hi), fmt.Sprintf("%g+%g*beta(0.5,0.5)", f.Lo, width)}
	case f.Lo == 0 && f.Mean > 0:
		laws = []string{"exponential(" + short(0.5/f.Mean) + ")"}
	}
	scale := (f.Quantile(0.85) - f.Quantile(0.15)) / 2
	median := math.Round(f.Quantile(0.5)/scale*1e3) * scale / 1e3
	laws = append(laws, fmt.Sprintf("cauchy(%s,%s)", scene.Near(median, scale), scene.Digits(scale, 2)))
	if !f.Typed {
		laws = append(laws, text)
	}
	return laws
}

func misses(g *dist.Law, x float64) bool { return math.IsInf(g.LogPDF(x), -1) }

// uncovered returns the probability, under f, of the places that g never proposes.
func uncovered(f, g *dist.Law) float64 {
	return f.Probability(func(x float64) bool { return misses(g, x) }, g.Hints())
}

func notCovered(share float64) []scene.Warning {
	return warn("support-not-covered", "The proposal never reaches %s of the target, so no draw can land there, however long the run. Choose one that is positive wherever the target is.", scene.Percent(share))
}

// logRatioBound returns sup ln(f/g) between lo and hi where g > 0, and where it
// is reached. It is +Inf if the ratio has no bound.
func logRatioBound(f, g *dist.Law, lo, hi float64) (x, bound float64) {
	logRatio := func(x float64) float64 {
		logF, logG := f.LogPDF(x), g.LogPDF(x)
		switch {
		case math.IsInf(logF, -1) || math.IsInf(logG, -1):
			return -inf
		case max(logF, logG) < -1e6: // the difference would be rounding error
			return nan
		}
		return logF - logG
	}
	if f.Atoms == nil {
		if lo, hi = max(lo, f.Lo, g.Lo), min(hi, f.Hi, g.Hi); lo >= hi {
			return nan, -inf
		}
		return quad.Sup(quad.Func{Log: logRatio, Lo: lo, Hi: hi, Hints: slices.Concat(f.Hints(), g.Hints())})
	}
	x, bound = nan, -inf
	for _, at := range f.Atoms.Values {
		if r := logRatio(at); at >= lo && at <= hi && r > bound+1e-9 {
			x, bound = at, r
		}
	}
	if bound > 0 && min(f.LogPDF(x), g.LogPDF(x)) < -600 { // still rising where a table ends
		return x, inf
	}
	return x, bound
}
