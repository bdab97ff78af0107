package rng

import "math/bits"

// LCG is the linear congruential generator x ← (A·x + C) mod M, computed
// exactly. M = 0 stands for 2⁶⁴. Lessons use it to show what poor uniforms do.
type LCG struct{ A, C, M uint64 }

// Next returns the value after x.
func (g LCG) Next(x uint64) uint64 { return g.mulAdd(g.A, x, g.C) }

// Skip returns the value n steps after x, in O(log n): a step is an affine
// map, and so is a step done twice.
func (g LCG) Skip(x, n uint64) uint64 {
	for a, c := g.A, g.C; n > 0; n >>= 1 {
		if n&1 == 1 {
			x = g.mulAdd(a, x, c)
		}
		a, c = g.mulAdd(a, a, 0), g.mulAdd(a, c, c)
	}
	return x
}

func (g LCG) mulAdd(a, x, c uint64) uint64 {
	if g.M&(g.M-1) == 0 {
		return (a*x + c) & (g.M - 1)
	}
	hi, lo := bits.Mul64(a, x)
	lo, carry := bits.Add64(lo, c, 0)
	return bits.Rem64(hi+carry, lo, g.M)
}
