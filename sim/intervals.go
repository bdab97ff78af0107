package sim

import (
	"math"

	"mclab/sim/internal/vec"
	"mclab/sim/rng"
)

// Intervals draws a sample, makes from it a confidence interval for the source's
// mean, and sees whether the interval holds that mean.
type Intervals struct {
	SampleOf
	Rule IntervalRule
	Q    float64 // how many standard errors the interval reaches to each side
}

// An IntervalRule is a way to find the standard error.
type IntervalRule int

// The rules. The last two are for draws of 0 and 1, whose mean is p̂.
const (
	IntervalSampleSD IntervalRule = iota // s/√n
	IntervalKnownSD                      // σ/√n
	IntervalWald                         // √(p̂(1 − p̂)/n)
	IntervalWilson                       // √(p(1 − p)/n), at each p that is put to the test
)

// The columns of Intervals.
const (
	IntervalsMean Column = iota
	IntervalsS2
	IntervalsLow
	IntervalsHigh
	IntervalsWidth
	IntervalsTooLow // the whole interval is below the mean
	IntervalsTooHigh
	IntervalsError // x̄ − μ, in the interval's standard errors
)

// Fields implements Method.
func (Intervals) Fields() []Field {
	return Fields("mean", "s2", "low", "high", "width", "too_low", "too_high", "error")
}

// Draw implements Method.
func (m Intervals) Draw(b *Block, r *rng.Stream) {
	mean, s2, low, high := b.Col(IntervalsMean), b.Col(IntervalsS2), b.Col(IntervalsLow), b.Col(IntervalsHigh)
	width, tooLow, tooHigh, errors := b.Col(IntervalsWidth), b.Col(IntervalsTooLow), b.Col(IntervalsTooHigh), b.Col(IntervalsError)
	sample, mu := vec.Borrow(m.Size), m.Source.Mean
	defer sample.Return()
	for i := range mean {
		m.Source.Sample(sample.X, r)
		mean[i] = sampleMean(sample.X)
		s2[i] = sampleVariance(sample.X, mean[i])
		centre, half := m.Interval(mean[i], s2[i])
		low[i], high[i], width[i] = centre-half, centre+half, 2*half
		tooLow[i], tooHigh[i] = vec.Indicator(high[i] < mu), vec.Indicator(low[i] > mu)
		errors[i] = m.Q * (centre - mu) / max(half, math.SmallestNonzeroFloat64)
	}
}

// Interval returns the interval centre ± half for a sample's mean and variance.
func (m Intervals) Interval(mean, s2 float64) (centre, half float64) {
	n := float64(m.Size)
	switch m.Rule {
	case IntervalKnownSD:
		return mean, m.Q * math.Sqrt(m.Source.Variance/n)
	case IntervalWald:
		return mean, m.Q * math.Sqrt(mean*(1-mean)/n)
	case IntervalWilson: // the roots p of (p̂ − p)² = Q²·p(1 − p)/n
		k := m.Q * m.Q / n
		return (mean + k/2) / (1 + k), math.Sqrt(k*mean*(1-mean)+k*k/4) / (1 + k)
	}
	return mean, m.Q * math.Sqrt(s2/n)
}
