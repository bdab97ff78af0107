package stat

import (
	"math"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/mathext"
)

// A Test is the outcome of a hypothesis test. P is NaN if the data are too few.
type Test struct{ Statistic, P float64 }

// KS is the Kolmogorov–Smirnov test of x against a continuous cdf. As in R, P is
// exact for fewer than 100 values without ties, and otherwise from the limiting law.
func KS(x []float64, cdf func(float64) float64) Test {
	x = Sorted(x)
	n, d, ties := float64(len(x)), 0.0, false
	for i := 0; i < len(x); {
		j := i + 1
		for j < len(x) && x[j] == x[i] {
			j++
		}
		below := cdf(x[i])
		above := below
		if j > i+1 { // beside a pole, one float stands for a stretch of real mass
			ties, below, above = true, cdf(math.Nextafter(x[i], math.Inf(-1))), cdf(math.Nextafter(x[i], math.Inf(1)))
		}
		d, i = max(d, below-float64(i)/n, float64(j)/n-above), j
	}
	return Test{d, KSProbability(d, len(x), len(x) < 100 && !ties)}
}

// KSProbability returns P(D ≥ d) for n values, exactly or from the limiting law.
func KSProbability(d float64, n int, exact bool) float64 {
	switch {
	case n == 0:
		return nan
	case d <= 0:
		return 1
	case exact:
		return min(max(1-kolmogorovCDF(d, n), 0), 1)
	}
	t, sum := d*d*float64(n), 0.0
	for k := 1.0; k <= 6; k++ {
		if t < 1 {
			sum += math.Exp(-(2*k - 1) * (2*k - 1) * math.Pi * math.Pi / (8 * t))
		} else {
			sum += 2 * math.Pow(-1, k+1) * math.Exp(-2*k*k*t)
		}
	}
	if t < 1 {
		return 1 - math.Sqrt(2*math.Pi/t)*sum
	}
	return sum
}

// kolmogorovCDF returns P(D < d) by Durbin's matrix, as set out by Marsaglia,
// Tsang and Wang (2003). For n < 100 its powers stay in range unscaled.
func kolmogorovCDF(d float64, n int) float64 {
	if d >= 1 {
		return 1
	}
	k := int(float64(n)*d) + 1
	m, h := 2*k-1, float64(k)-float64(n)*d
	matrix := mat.NewDense(m, m, nil)
	for i := range m {
		for j := range min(i+2, m) {
			order, v := float64(i-j+1), 1.0
			if j == 0 {
				v -= math.Pow(h, order)
			}
			if i == m-1 {
				v -= math.Pow(h, order)
			}
			if j == 0 && i == m-1 {
				v += math.Pow(max(2*h-1, 0), order)
			}
			matrix.Set(i, j, v/math.Gamma(order+1))
		}
	}
	matrix.Pow(matrix, n)
	return matrix.At(k-1, k-1) * math.Gamma(float64(n+1)) / math.Pow(float64(n), float64(n))
}

// ChiSquare is Pearson's test of counts against probabilities that sum to 1,
// of which fitted parameters were estimated from the same counts.
func ChiSquare(counts, probs []float64, fitted int) Test {
	n, x2, df := 0.0, 0.0, -1-fitted
	for _, c := range counts {
		n += c
	}
	for i, c := range counts {
		if want := n * probs[i]; want > 0 {
			x2, df = x2+(c-want)*(c-want)/want, df+1
		} else if c > 0 {
			return Test{math.Inf(1), 0}
		}
	}
	if df < 1 {
		return Test{x2, nan}
	}
	return Test{x2, mathext.GammaIncRegComp(float64(df)/2, x2/2)}
}

// Pool joins neighbouring cells until each expects at least five counts, which
// the chi-square approximation needs. Counts in a cell of probability 0 stay apart.
func Pool(counts, probs []float64) (pooledCounts, pooledProbs []float64) {
	var n, count, prob, impossible float64
	for _, c := range counts {
		n += c
	}
	for i, c := range counts {
		if probs[i] == 0 {
			impossible += c
		} else if count, prob = count+c, prob+probs[i]; n*prob >= 5 {
			pooledCounts, pooledProbs = append(pooledCounts, count), append(pooledProbs, prob)
			count, prob = 0, 0
		}
	}
	if len(pooledCounts) == 0 {
		pooledCounts, pooledProbs = []float64{0}, []float64{0}
	}
	pooledCounts[len(pooledCounts)-1] += count
	pooledProbs[len(pooledProbs)-1] += prob
	return append(pooledCounts, impossible), append(pooledProbs, 0)
}
