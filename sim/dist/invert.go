package dist

import (
	"math"
	"sync"

	"mclab/sim/internal/vec"
)

const (
	tableCells     = 4096
	tableTolerance = 1e-9 // in u
)

// invertNumerically gives l the quantiles that its cdf and density imply.
func invertNumerically(l *Law) {
	l.quantile = func(u float64) float64 { return solve(l, u, l.Lo, l.Hi, math.NaN()) }
	tabulate(l, func(u, lo, hi, guess float64) float64 { return solve(l, u, lo, hi, guess) })
}

// ordinal numbers the floats in order, so that halving reaches any in 64 steps.
func ordinal(x float64) int64 {
	if math.Signbit(x) {
		return -int64(math.Float64bits(-x))
	}
	return int64(math.Float64bits(x))
}

func between(lo, hi float64) float64 {
	a, b := ordinal(lo), ordinal(hi)
	mid := a>>1 + b>>1 + a&b&1
	if mid < 0 {
		return -math.Float64frombits(uint64(-mid))
	}
	return math.Float64frombits(uint64(mid))
}

// solve finds inf{x: F(x) ≥ u} in [lo, hi] by Newton's method from x, and
// bisects whenever a step would leave the bracket or is slow to shrink.
func solve(l *Law, u, lo, hi, x float64) float64 {
	last := math.Inf(1)
	for range 200 {
		if !(x > lo && x < hi) {
			if x, last = between(lo, hi), math.Inf(1); x <= lo || x >= hi {
				return hi
			}
		}
		miss := l.CDF(x) - u
		if miss < 0 {
			lo = x
		} else {
			hi = x
		}
		step := miss / l.PDF(x)
		if math.Abs(miss) <= max(1e-11*min(u, 1-u), 2e-16*u) && math.Abs(step) < (hi-lo) {
			return min(max(x-step, lo), hi)
		}
		if x -= step; !(math.Abs(step) < last/2) {
			x = math.NaN()
		}
		last = math.Abs(step)
	}
	return hi
}

// tabulate speeds up l's quantiles by Hermite interpolation, in a table built
// on first use. exact finds one quantile, given a bracket and a guess.
// Where a cubic is not close enough, as in the tails, its second coefficient is NaN.
func tabulate(l *Law, exact func(u, lo, hi, guess float64) float64) {
	build := sync.OnceValue(func() *[tableCells + 1]vec.Cubic {
		table := new([tableCells + 1]vec.Cubic)
		table[0][0], table[tableCells][0] = l.Lo, l.Hi
		for step := tableCells / 2; step > 0; step /= 2 {
			for i := step; i < tableCells; i += 2 * step {
				lo, hi := table[i-step][0], table[i+step][0]
				table[i][0] = exact(float64(i)/tableCells, lo, hi, lo/2+hi/2)
			}
		}
		for i := range tableCells {
			table[i] = fit(l, i, table[i][0], table[i+1][0])
		}
		return table
	})
	l.quantiles = func(dst, u []float64) {
		table := build()
		vec.Cubics(dst, u, table[:tableCells], func(u float64, cell int, t float64) float64 {
			lo, hi := table[cell][0], table[cell+1][0]
			return exact(u, lo, hi, lo+t*(hi-lo))
		})
	}
}

func fit(l *Law, cell int, lo, hi float64) vec.Cubic {
	rise, first, last := hi-lo, 1/(tableCells*l.PDF(lo)), 1/(tableCells*l.PDF(hi))
	c := vec.Cubic{lo, first, 3*rise - 2*first - last, first + last - 2*rise}
	for _, t := range []float64{0.3, 0.7} {
		x := c.At(t)
		rounding := 4e-16 * math.Abs(x) / rise / tableCells
		if !(x > lo && x < hi && math.Abs(l.CDF(x)-(float64(cell)+t)/tableCells) < tableTolerance/2+rounding) {
			return vec.Cubic{lo, math.NaN()}
		}
	}
	return c
}
