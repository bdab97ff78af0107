package sim

import (
	"mclab/sim/dist"
	"mclab/sim/rng"
)

// SampleOf is for methods whose trial is a whole sample. A row cannot hold the
// sample, so it holds a seed from which the sample can be drawn again.
type SampleOf struct {
	Source *dist.Law
	Size   int
}

// sampleSeed returns a seed that a float64 holds exactly.
func sampleSeed(r *rng.Stream) float64 { return float64(r.Uint64() >> 11) }

// Sample fills x, of length Size, with the independent draws that a seed stands for.
func (s SampleOf) Sample(x []float64, seed float64) {
	var r rng.Stream
	r.Reset(uint64(seed), 0)
	s.Source.Sample(x, &r)
}

// sampleMean sums distances from the first value, which keeps the digits of a large mean.
func sampleMean(x []float64) float64 {
	sum := 0.0
	for _, v := range x {
		sum += v - x[0]
	}
	return x[0] + sum/float64(len(x))
}

// sampleVariance divides by n − 1.
func sampleVariance(x []float64, mean float64) float64 {
	sum := 0.0
	for _, v := range x {
		sum += (v - mean) * (v - mean)
	}
	return sum / float64(len(x)-1)
}
