// Package vec does arithmetic on whole slices, and keeps the tricks that make
// it fast out of the methods. A destination may be the same slice as a source.
package vec

import (
	"math"
	"sync"
)

// Bit returns 1 for true and 0 for false. It compiles without a branch, which
// matters when the condition is a coin toss that no processor can predict.
func Bit(b bool) int {
	if b {
		return 1
	}
	return 0
}

// Indicator is Bit as a float64.
func Indicator(b bool) float64 { return math.Float64frombits(-uint64(Bit(b)) & 0x3ff0000000000000) }

// Choose returns a if first, and otherwise b, without a branch.
func Choose(first bool, a, b float64) float64 {
	x, y := math.Float64bits(a), math.Float64bits(b)
	if first {
		y = x
	}
	return math.Float64frombits(y)
}

// Fill sets every element of dst to c.
func Fill(dst []float64, c float64) {
	if len(dst) == 0 {
		return
	}
	dst[0] = c
	for n := 1; n < len(dst); n *= 2 {
		copy(dst[n:], dst[:n])
	}
}

// Map sets dst[i] = f(x[i]).
func Map(dst, x []float64, f func(float64) float64) {
	dst = dst[:len(x)]
	for i, v := range x {
		dst[i] = f(v)
	}
}

// A Buffer is working space on loan, so that a block of trials allocates nothing.
type Buffer struct{ X []float64 }

var buffers = sync.Pool{New: func() any { return new(Buffer) }}

// Borrow returns a buffer of n arbitrary values.
func Borrow(n int) *Buffer {
	b, _ := buffers.Get().(*Buffer)
	if cap(b.X) < n {
		b.X = make([]float64, n)
	}
	b.X = b.X[:n]
	return b
}

// Return ends the loan.
func (b *Buffer) Return() { buffers.Put(b) }
