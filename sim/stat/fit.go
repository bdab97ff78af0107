package stat

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// A Test is the outcome of a hypothesis test. P is NaN if the data are too few.
type Test struct{ Statistic, P float64 }

// KS is the Kolmogorov–Smirnov test of x against a continuous cdf. As in R, P is
// exact for fewer than 100 values without ties, and otherwise from the limiting law.
func KS(x []float64, cdf func(float64) float64) Test { return KSSorted(Sorted(x), cdf) }

// KSSorted is KS for values in ascending order. It allocates nothing.
func KSSorted(x []float64, cdf func(float64) float64) Test {
	d, ties := KSDistance(x, cdf)
	return Test{d, KSProbability(d, len(x), len(x) < 100 && !ties)}
}

// KSDistance returns the largest gap between cdf and the empirical CDF of
// ascending values, and whether any of them are equal.
func KSDistance(x []float64, cdf func(float64) float64) (d float64, ties bool) {
	n := float64(len(x))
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
	return d, ties
}

// KSProbability returns P(D ≥ d) for n values, exactly or from the limiting law.
func KSProbability(d float64, n int, exact bool) float64 {
	switch {
	case n == 0:
		return nan
	case d <= 0:
		return 1
	case exact && (d >= 0.5 || d*d*float64(n) > 4):
		// Crossing on both sides is then impossible, or 1e10 times rarer than on one.
		return min(2*smirnovTail(d, n), 1)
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

// smirnovTail returns P(D⁺ ≥ d) for the gap on one side, by Birnbaum and Tingey's sum.
func smirnovTail(d float64, size int) (sum float64) {
	n, logChoose := float64(size), 0.0
	for j := 0.0; d+j/n < 1; j++ {
		sum += math.Exp(logChoose + (n-j)*math.Log(1-(d+j/n)) + (j-1)*math.Log(d+j/n))
		logChoose += math.Log((n - j) / (j + 1))
	}
	return d * sum
}

// kolmogorovCDF returns P(D < d) as the middle entry of n!·(H/n)ⁿ, where H is
// Durbin's matrix as set out by Marsaglia, Tsang and Wang (2003). It applies H to
// a vector n times, which for n < 100 needs no memory but the stack.
func kolmogorovCDF(d float64, n int) float64 {
	const band = 20 // entries further below the diagonal are under 1/20!
	k := int(float64(n)*d) + 1
	m, h := 2*k-1, float64(k)-float64(n)*d
	// Entry (i, j) is inner[i−j+1], but edge[i−j+1] in the first column and the last row.
	var inner, edge [band + 1]float64
	inner[0] = 1
	for i, power := 1, h; i <= band; i, power = i+1, power*h {
		inner[i] = inner[i-1] / float64(i)
		edge[i] = (1 - power) * inner[i]
	}
	corner := 0.0
	if m <= band {
		corner = (1 - 2*math.Pow(h, float64(m)) + math.Pow(max(2*h-1, 0), float64(m))) * inner[m]
	}
	var small [96]float64
	space := small[:]
	if 2*m > len(space) {
		space = make([]float64, 2*m)
	}
	v, next, exponent := space[:m], space[m:2*m], 0
	v[k-1] = 1
	for step := 1; step <= n; step++ {
		// Powers of two are set aside, so that the vector stays in range.
		_, shift := math.Frexp(v[k-1])
		scale := math.Ldexp(float64(step)/float64(n), -shift)
		exponent += shift
		for i := range m {
			row, sum := &inner, 0.0
			if i == m-1 {
				row, sum = &edge, corner*v[0]
			} else if i < band {
				sum = edge[i+1] * v[0]
			}
			for j := max(1, i+1-band); j < min(i+2, m); j++ {
				sum += row[i-j+1] * v[j]
			}
			next[i] = sum * scale
		}
		v, next = next, v
	}
	return math.Ldexp(v[k-1], exponent)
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
