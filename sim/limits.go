package sim

import (
	"math"

	"mclab/sim/internal/vec"
	"mclab/sim/rng"
)

// Limits draws a sample, takes its mean, and asks whether that is within Epsilon
// of Centre. As the size grows it nearly always is, if Centre is the source's mean.
type Limits struct {
	SampleOf
	Centre, Epsilon float64
}

// The columns of Limits.
const (
	LimitsSeed Column = iota
	LimitsMean
	LimitsInside
)

// Fields implements Method.
func (Limits) Fields() []Field { return Fields("seed", "mean", "inside") }

// Draw implements Method.
func (m Limits) Draw(b *Block, r *rng.Stream) {
	seed, mean, inside := b.Col(LimitsSeed), b.Col(LimitsMean), b.Col(LimitsInside)
	sample := vec.Borrow(m.Size)
	defer sample.Return()
	for i := range seed {
		seed[i] = sampleSeed(r)
		m.Sample(sample.X, seed[i])
		mean[i] = sampleMean(sample.X)
		inside[i] = vec.Indicator(m.Inside(mean[i]))
	}
}

// Inside reports whether a mean is in the band. The mean of a discrete source
// can fall on its very edge, where rounding must not decide.
func (m Limits) Inside(mean float64) bool { return math.Abs(mean-m.Centre) <= m.Epsilon*(1+1e-9) }
