package stat

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"
)

// ShapiroWilk tests whether x comes from some normal law. Its statistic W is the
// squared correlation of the sorted values with weights close to the normal
// quantiles, and P is Royston's (1992) approximation, as in R. Both are NaN
// unless there are 3 to 5,000 finite values, not all equal.
func ShapiroWilk(x []float64) Test { return NewShapiro(len(x)).Test(Sorted(x)) }

// A Shapiro holds the weights of the Shapiro–Wilk test for samples of one size.
type Shapiro []float64

// NewShapiro returns the weights for n values, and nil unless n is from 3 to 5,000.
func NewShapiro(n int) Shapiro {
	if n < 3 || n > 5000 {
		return nil
	}
	if n == 3 {
		return Shapiro{-math.Sqrt2 / 2, 0, math.Sqrt2 / 2}
	}
	a := make(Shapiro, n)
	for i := range a {
		a[i] = mathext.NormalQuantile((float64(i) + 0.625) / (float64(n) + 0.25))
	}
	floats.Scale(1/floats.Norm(a, 2), a)
	// The outer weights are corrected, and the inner ones scaled to keep Σa² = 1.
	u := 1 / math.Sqrt(float64(n))
	corrections := []float64{
		polynomial(u, 0, 0.221157, -0.147981, -2.071190, 4.434685, -2.706056),
		polynomial(u, 0, 0.042981, -0.293762, -1.752461, 5.682633, -3.582633),
	}
	if n <= 5 {
		corrections = corrections[:1]
	}
	left := 1.0
	for i, c := range corrections {
		a[i], a[n-1-i] = a[i]-c, a[n-1-i]+c
		left -= 2 * a[i] * a[i]
	}
	inner := a[len(corrections) : n-len(corrections)]
	floats.Scale(math.Sqrt(left)/floats.Norm(inner, 2), inner)
	return a
}

// Test is ShapiroWilk for as many sorted values as there are weights. It allocates nothing.
func (a Shapiro) Test(sorted []float64) Test {
	if a == nil {
		return Test{nan, nan}
	}
	// W is free of place and scale, so work on (0,1), where no square overflows.
	lo, width := sorted[0]/2, sorted[len(a)-1]/2-sorted[0]/2
	var mean, product, squares float64
	for _, x := range sorted {
		mean += (x/2 - lo) / width
	}
	mean /= float64(len(a))
	for i, x := range sorted {
		d := (x/2-lo)/width - mean
		product, squares = product+a[i]*d, squares+d*d
	}
	w := min(product*product/squares, 1)
	return Test{w, shapiroProbability(w, float64(len(a)))}
}

// shapiroProbability returns P(W ≤ w): exact for three values, and otherwise
// through a transform of W that is nearly normal.
func shapiroProbability(w, n float64) float64 {
	if n == 3 {
		return min(max(6/math.Pi*math.Asin(math.Sqrt(w))-2, 0), 1)
	}
	y := math.Log(1 - w)
	mean, logSD := polynomial(math.Log(n), -1.5861, -0.31082, -0.083751, 0.0038915), polynomial(math.Log(n), -0.4803, -0.082676, 0.0030302)
	if n <= 11 {
		y = -math.Log(0.459*n - 2.273 - y)
		mean, logSD = polynomial(n, 0.544, -0.39978, 0.025054, -0.0006714), polynomial(n, 1.3822, -0.77857, 0.062767, -0.0020322)
	}
	return math.Erfc((y-mean)/math.Exp(logSD)/math.Sqrt2) / 2
}

// polynomial returns c₀ + c₁x + c₂x² + ….
func polynomial(x float64, c ...float64) (sum float64) {
	for i := len(c) - 1; i >= 0; i-- {
		sum = sum*x + c[i]
	}
	return sum
}
