package stat

import (
	"slices"

	"mclab/sim/internal/vec"
)

// FineBins is the usual number of bins: enough to be regrouped for any screen.
const FineBins = 1024

// A Histogram counts values in equal bins from Lo to Hi, and those outside too.
type Histogram struct {
	Lo, Hi float64
	counts []int64 // below, the bins, above
}

// NewHistogram returns an empty histogram, for lo < hi.
func NewHistogram(lo, hi float64, bins int) *Histogram {
	return &Histogram{lo, hi, make([]int64, bins+2)}
}

// Add takes in the values of x.
func (h *Histogram) Add(x []float64) { vec.Count(h.counts, x, h.Lo, h.Hi) }

// Merge takes in the values that o, which has the same bins, has seen.
func (h *Histogram) Merge(o *Histogram) {
	for i, c := range o.counts {
		h.counts[i] += c
	}
}

// Clone returns an independent copy.
func (h *Histogram) Clone() *Histogram { return &Histogram{h.Lo, h.Hi, slices.Clone(h.counts)} }

// Counts returns the count of each bin.
func (h *Histogram) Counts() []int64 { return h.counts[1 : len(h.counts)-1] }

// Outside returns how many values fell below Lo, and how many at or above Hi.
func (h *Histogram) Outside() (below, above int64) { return h.counts[0], h.counts[len(h.counts)-1] }

// N returns the number of values, those outside included.
func (h *Histogram) N() (n int64) {
	for _, c := range h.counts {
		n += c
	}
	return n
}

// windowSize is how many draws the tests and rank diagnostics look at.
const windowSize = 10_000

// A Window keeps the first windowSize values. The zero value is empty.
type Window struct{ Values []float64 }

// Add takes in the values of x.
func (w *Window) Add(x []float64) {
	w.Values = append(w.Values, x[:min(len(x), windowSize-len(w.Values))]...)
}

// Full reports whether no more values can change w.
func (w *Window) Full() bool { return len(w.Values) == windowSize }

// Merge takes in the values that o has seen.
func (w *Window) Merge(o *Window) { w.Add(o.Values) }

// Clone returns a copy. Values are only ever appended, so the two can share them.
func (w *Window) Clone() *Window { return &Window{slices.Clip(w.Values)} }
