package stat

import (
	"math"
	"slices"
)

// A PairTrace summarises two coordinates of a Markov chain, or after Merge of
// several of equal length. The zero value is one empty chain.
type PairTrace struct {
	// As in a Trace, each batch holds 2^level pairs, and neighbours join when there are maxBatches.
	batches []Pair
	open    Pair
	level   int
	others  []*PairTrace
}

// Add takes in the next pairs (x[i], y[i]) of the chain.
func (t *PairTrace) Add(x, y []float64) {
	for len(x) > 0 {
		n := min(int64(len(x)), 1<<t.level-int64(t.open.n))
		t.open.Add(x[:n], y[:n])
		if x, y = x[n:], y[n:]; int64(t.open.n) == 1<<t.level {
			t.batches, t.open = append(t.batches, t.open), Pair{}
		}
		if len(t.batches) == maxBatches {
			for i := range maxBatches / 2 {
				t.batches[i] = t.batches[2*i]
				t.batches[i].Merge(&t.batches[2*i+1])
			}
			t.batches, t.level = t.batches[:maxBatches/2], t.level+1
		}
	}
}

// Merge sets o's chains beside t's. It shares them, so o must not change afterwards.
func (t *PairTrace) Merge(o *PairTrace) { t.others = append(t.others, o.chains()...) }

// Clone returns an independent copy.
func (t *PairTrace) Clone() *PairTrace {
	return &PairTrace{slices.Clone(t.batches), t.open, t.level, slices.Clone(t.others)}
}

func (t *PairTrace) chains() []*PairTrace { return append([]*PairTrace{t}, t.others...) }

// Correlation estimates the correlation of the two coordinates, with an error
// that allows for autocorrelation. By the delta method r varies as the mean of
// xy − r(x² + y²)/2, with x and y standardised. The interval is on Fisher's scale.
func (t *PairTrace) Correlation() Estimate {
	var all Pair
	for _, c := range t.chains() {
		for i := range c.batches {
			all.Merge(&c.batches[i])
		}
		all.Merge(&c.open)
	}
	plain := all.Correlation()
	r, sdX, sdY := plain.Value, math.Sqrt(all.xx/all.n), math.Sqrt(all.yy/all.n)
	switch {
	case len(t.batches) < minDraws:
		return plain.WithoutError(whyShort)
	case !(1-math.Abs(r) > 1e-12):
		return plain.WithoutError("the correlation is within rounding of ±1")
	}
	var series [][]float64
	var terms Moments
	for _, c := range t.chains() {
		values := make([]float64, len(c.batches))
		for i, b := range c.batches {
			dx, dy := b.meanX-all.meanX, b.meanY-all.meanY
			xx, xy, yy := (b.xx/b.n+dx*dx)/(sdX*sdX), (b.xy/b.n+dx*dy)/(sdX*sdY), (b.yy/b.n+dy*dy)/(sdY*sdY)
			values[i] = xy - r*(xx+yy)/2
		}
		series = append(series, values)
		terms.Add(values)
	}
	size, df := ess(split(series))
	if !(size >= minESS) {
		return plain.WithoutError("the chain is worth too few independent draws to give an error")
	}
	batched := terms.n * t.batches[0].n / all.n
	se := terms.SD() * math.Sqrt(batched/size)
	z, half := math.Atanh(r), t95(df)*se/(1-r*r)
	return Estimate{r, se, min(math.Tanh(z-half), r), max(math.Tanh(z+half), r), ""}
}
