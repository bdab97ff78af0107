package sim

import (
	"math"
	"slices"
	"sort"

	"mclab/sim/dist"
	"mclab/sim/internal/vec"
	"mclab/sim/rng"
	"mclab/sim/stat"
)

// Testing draws a sample, tests it, and rejects the null hypothesis if p ≤ Alpha.
// The share rejected is the test's level if the null is true, and its power if not.
type Testing struct {
	SampleOf
	// Rho makes the draws depend on each other while each keeps the source's law:
	// it is the correlation of successive normal scores.
	Rho   float64
	Fit   TestingFit
	Test  SampleTest
	Alpha float64
}

// A SampleTest tests one sample, which it may reorder. P is NaN if it cannot.
type SampleTest interface{ Test(x []float64) stat.Test }

// The columns of Testing.
const (
	TestingSeed Column = iota
	TestingStatistic
	TestingP
	TestingRejected
)

// Fields implements Method.
func (Testing) Fields() []Field {
	return append(Fields("seed", "statistic"), Field{"p", true}, Field{"rejected", true})
}

// Draw implements Method.
func (m Testing) Draw(b *Block, r *rng.Stream) {
	seed, statistic, p, rejected := b.Col(TestingSeed), b.Col(TestingStatistic), b.Col(TestingP), b.Col(TestingRejected)
	sample := vec.Borrow(m.Size)
	defer sample.Return()
	for i := range seed {
		seed[i] = sampleSeed(r)
		m.Sample(sample.X, seed[i])
		statistic[i], p[i], rejected[i] = math.NaN(), math.NaN(), math.NaN()
		if _, scale := m.Fit.Standardise(sample.X); scale > 0 {
			if t := m.Test.Test(sample.X); !math.IsNaN(t.P) {
				statistic[i], p[i], rejected[i] = t.Statistic, t.P, vec.Indicator(t.P <= m.Alpha)
			}
		}
	}
}

// Sample fills x with the draws that a seed stands for.
func (m Testing) Sample(x []float64, seed float64) {
	if m.Rho == 0 {
		m.SampleOf.Sample(x, seed)
		return
	}
	normal := dist.Normal()
	SampleOf{normal, m.Size}.Sample(x, seed)
	z, fresh := x[0], math.Sqrt(1-m.Rho*m.Rho)
	for i, noise := range x {
		if i > 0 {
			z = m.Rho*z + fresh*noise
		}
		x[i] = min(max(normal.CDF(z), 0x1p-53), 1-0x1p-53)
	}
	m.Source.Quantiles(x, x)
}

// A TestingFit is a family whose parameters are estimated from each sample. Its
// value is how many there are.
type TestingFit int

// The families.
const (
	TestingFitNothing     TestingFit = iota
	TestingFitExponential            // the mean
	TestingFitNormal                 // the mean and the sd
)

// Standardise estimates the parameters and takes them out of x, which can then be
// tested against the family's standard member. It leaves x alone if no scale above 0 fits.
func (f TestingFit) Standardise(x []float64) (location, scale float64) {
	if f == TestingFitNothing {
		return 0, 1
	}
	if scale = sampleMean(x); f == TestingFitNormal {
		location, scale = scale, math.Sqrt(sampleVariance(x, scale))
	}
	if scale > 0 {
		for i := range x {
			x[i] = (x[i] - location) / scale
		}
	}
	return location, scale
}

// TestingKS is the Kolmogorov–Smirnov test.
type TestingKS struct {
	Null *dist.Law
	// Simulated, if not nil, holds ascending values of D under the null, from
	// which p is read in place of Kolmogorov's law.
	Simulated []float64
}

// Test implements SampleTest.
func (t TestingKS) Test(x []float64) stat.Test {
	if slices.Sort(x); t.Simulated == nil {
		return stat.KSSorted(x, t.Null.CDF)
	}
	d, _ := stat.KSDistance(x, t.Null.CDF)
	return stat.Test{Statistic: d, P: t.P(d, len(x))}
}

// P returns the p-value of a distance d among n values without ties.
func (t TestingKS) P(d float64, n int) float64 {
	if t.Simulated == nil {
		return stat.KSProbability(d, n, n < 100)
	}
	larger := len(t.Simulated) - sort.SearchFloat64s(t.Simulated, d)
	return float64(larger+1) / float64(len(t.Simulated)+1)
}

// Simulate finds the law of D after fitting, as Lilliefors did. That law does not
// depend on the true parameters, so one table, from a stream of its own, serves every run.
func (t *TestingKS) Simulate(fit TestingFit, size, samples int) {
	r, x := rng.New(0, 0), make([]float64, size)
	t.Simulated = make([]float64, samples)
	for i := range t.Simulated {
		t.Null.Sample(x, r)
		fit.Standardise(x)
		slices.Sort(x)
		t.Simulated[i], _ = stat.KSDistance(x, t.Null.CDF)
	}
	slices.Sort(t.Simulated)
}

// TestingChiSquare is Pearson's test. Cell i reaches up to and includes Edges[i],
// and the last has no end.
type TestingChiSquare struct {
	Null         *dist.Law
	Edges, Probs []float64
	Fitted       int // degrees of freedom given up
}

// Count fills counts, one for each cell, and returns how many values the null rules out.
func (t TestingChiSquare) Count(counts, x []float64) (impossible int) {
	clear(counts)
	for _, v := range x {
		possible := v >= t.Null.Lo && v <= t.Null.Hi
		if atoms := t.Null.Atoms; atoms != nil {
			var i int
			if i, possible = atoms.Index(v); possible {
				v = atoms.Values[i]
			}
		}
		if possible {
			counts[sort.SearchFloat64s(t.Edges, v)]++
		} else {
			impossible++
		}
	}
	return impossible
}

// Test implements SampleTest.
func (t TestingChiSquare) Test(x []float64) stat.Test {
	counts := vec.Borrow(len(t.Probs))
	defer counts.Return()
	if t.Count(counts.X, x) > 0 {
		return stat.Test{Statistic: math.Inf(1), P: 0}
	}
	return stat.ChiSquare(counts.X, t.Probs, t.Fitted)
}

// TestingRuns is the test of runs about the median.
type TestingRuns struct{}

// Test implements SampleTest.
func (TestingRuns) Test(x []float64) stat.Test {
	sorted := vec.Borrow(len(x))
	defer sorted.Return()
	copy(sorted.X, x)
	slices.Sort(sorted.X)
	return stat.CountRuns(x, stat.Quantile(sorted.X, 0.5)).Test()
}

// TestingShapiro is the Shapiro–Wilk test.
type TestingShapiro struct{ Weights stat.Shapiro }

// Test implements SampleTest.
func (t TestingShapiro) Test(x []float64) stat.Test {
	slices.Sort(x)
	return t.Weights.Test(x)
}
