package rng

import (
	"math"
	"math/big"
)

// Modulus returns M, which may be 2⁶⁴.
func (g LCG) Modulus() *big.Int {
	m := new(big.Int).SetUint64(g.M - 1)
	return m.Add(m, big.NewInt(1))
}

// Lattice returns the two shortest independent steps between the pairs
// (x, Next(x))/M, the shorter first. It reduces the steps (1, A) and (0, M) by
// Gauss's method, which is Euclid's algorithm for vectors.
func (g LCG) Lattice() (steps [2][2]float64) {
	type vector [2]*big.Int
	dot := func(v, w vector) *big.Int {
		sum := new(big.Int).Mul(v[0], w[0])
		return sum.Add(sum, new(big.Int).Mul(v[1], w[1]))
	}
	v, w := vector{big.NewInt(1), new(big.Int).SetUint64(g.A)}, vector{new(big.Int), g.Modulus()}
	for {
		square, times := dot(v, v), dot(v, w)
		times.Add(times, new(big.Int).Rsh(square, 1)).Div(times, square) // rounded to the nearest
		for i := range w {
			w[i].Sub(w[i], new(big.Int).Mul(times, v[i]))
		}
		if dot(w, w).Cmp(square) >= 0 {
			break
		}
		v, w = w, v
	}
	for i, step := range []vector{v, w} {
		for j, part := range step {
			steps[i][j], _ = new(big.Rat).SetFrac(part, g.Modulus()).Float64()
		}
	}
	return steps
}

// Planes looks for a few parallel planes that hold every triple of successive
// values. If h₀ + h₁·A + h₂·A² ≡ 0 (mod M), then h·(u₁, u₂, u₃) is a constant
// plus a whole number. It returns the h for which the fewest such planes cut the
// unit cube, and their count, which is 0 if more than most are needed.
func (g LCG) Planes(most int) (h [3]int, count int) {
	residue := func(k int) uint64 {
		if k < 0 {
			return g.mulAdd(g.M-1, uint64(-k), 0)
		}
		return g.mulAdd(1, uint64(k), 0)
	}
	for h2 := range most + 1 {
		for h1 := -most; h1 <= most; h1++ {
			rest := g.mulAdd(g.mulAdd(residue(h2), g.A, residue(h1)), g.A, 0)
			size := min(rest, g.M-rest)
			if size > uint64(most) || h2 == 0 && h1 <= 0 {
				continue
			}
			h0, planes := int(size), int(size)+int(math.Abs(float64(h1)))+h2
			if size == rest {
				h0 = -h0
			}
			// With a constant of 0, one of the planes only touches a corner.
			if g.mulAdd(residue(h2), g.Next(g.C), g.mulAdd(residue(h1), g.C, 0)) == 0 {
				planes = max(planes-1, 1)
			}
			if planes <= most && (count == 0 || planes < count) {
				h, count = [3]int{h0, h1, h2}, planes
			}
		}
	}
	return h, count
}
