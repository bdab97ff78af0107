package stat

import (
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat"

	"mclab/sim/internal/vec"
)

// These are the diagnostics of Vehtari, Gelman, Simpson, Carpenter and Bürkner
// (2021). Each takes chains of equal length, and returns NaN if they are
// shorter than minDraws or constant.
const minDraws = 12

// RHat returns the split, rank-normalised R-hat: the worse of that for the
// draws and that for their distances from the median.
func RHat(chains [][]float64) float64 {
	if len(chains[0]) < minDraws {
		return nan
	}
	median := Quantile(Sorted(slices.Concat(chains...)), 0.5)
	folded := mapChains(chains, func(x float64) float64 { return math.Abs(x - median) })
	bulk, tail := rhat(normalScores(split(chains))), rhat(normalScores(split(folded)))
	if math.IsNaN(tail) { // a chain on two values has one distance from its median
		return bulk
	}
	return max(bulk, tail)
}

// BulkESS returns the effective sample size of the rank-normalised draws.
func BulkESS(chains [][]float64) float64 {
	if len(chains[0]) < minDraws {
		return nan
	}
	size, _ := ess(normalScores(split(chains)))
	return size
}

// TailESS returns the lesser effective sample size of the 5% and 95% quantiles.
func TailESS(chains [][]float64) float64 {
	if len(chains[0]) < minDraws {
		return nan
	}
	sorted, least := Sorted(slices.Concat(chains...)), math.Inf(1)
	for _, p := range []float64{0.05, 0.95} {
		q := Quantile(sorted, p)
		size, _ := ess(split(mapChains(chains, func(x float64) float64 { return vec.Indicator(x <= q) })))
		least = min(least, size)
	}
	return least
}

func mapChains(chains [][]float64, f func(float64) float64) [][]float64 {
	mapped := make([][]float64, len(chains))
	for i, chain := range chains {
		mapped[i] = make([]float64, len(chain))
		vec.Map(mapped[i], chain, f)
	}
	return mapped
}

// split halves each chain, so that a drift shows as a disagreement.
func split(chains [][]float64) (halves [][]float64) {
	for _, chain := range chains {
		half := len(chain) / 2
		halves = append(halves, chain[:half], chain[len(chain)-half:])
	}
	return halves
}

// normalScores replaces each draw by the normal quantile of its average rank.
func normalScores(chains [][]float64) [][]float64 {
	x := slices.Concat(chains...)
	indices, scores := order(x), make([]float64, len(x))
	for i := 0; i < len(x); {
		j := i + 1
		for j < len(x) && x[indices[j]] == x[indices[i]] {
			j++
		}
		score := mathext.NormalQuantile((float64(i+j+1)/2 - 0.375) / (float64(len(x)) + 0.25))
		for ; i < j; i++ {
			scores[indices[i]] = score
		}
	}
	return slices.Collect(slices.Chunk(scores, len(chains[0])))
}

// variances returns the mean variance within chains, and the estimate of the
// target's variance that adds the variance between them.
func variances(chains [][]float64) (within, pooled float64) {
	means, n := make([]float64, len(chains)), float64(len(chains[0]))
	for i, chain := range chains {
		var v float64
		if means[i], v = stat.MeanVariance(chain, nil); slices.ContainsFunc(chain, func(x float64) bool { return x != chain[0] }) {
			within += v / float64(len(chains))
		}
	}
	return within, within*(n-1)/n + stat.Variance(means, nil)
}

func rhat(chains [][]float64) float64 {
	within, pooled := variances(chains)
	if !(within > 0) {
		return nan
	}
	return math.Sqrt(pooled / within)
}

// ess sums autocorrelations by Geyer's initial monotone sequence. It also
// returns the degrees of freedom of that sum, which are few when many lags count.
func ess(chains [][]float64) (size, df float64) {
	within, pooled := variances(chains)
	if !(pooled > 0 && pooled < math.Inf(1)) {
		return nan, nan
	}
	n, total := len(chains[0]), float64(len(chains)*len(chains[0]))
	covariance := newAutocovariance(chains)
	rho := func(lag int) float64 { return 1 - (within-covariance.at(lag))/pooled }
	tau, even, odd, bound, lag := -1.0, 1.0, rho(1), math.Inf(1), 0
	for lag < n-5 && even+odd > 0 {
		bound = min(bound, even+odd)
		tau += 2 * bound
		lag += 2
		even, odd = rho(lag), rho(lag+1)
	}
	if even > 0 || even+odd >= 0 {
		tau += even
	}
	return total / max(tau, 1/math.Log10(total)), total / float64(2*lag+1)
}

// autocovariance is the mean over chains of each chain's autocovariance. Most
// chains need few lags, which are summed directly; the rest go through the FFT.
type autocovariance struct {
	centred [][]float64
	all     []float64
}

func newAutocovariance(chains [][]float64) *autocovariance {
	a := &autocovariance{}
	for _, chain := range chains {
		centred := slices.Clone(chain)
		floats.AddConst(-stat.Mean(chain, nil), centred)
		a.centred = append(a.centred, centred)
	}
	return a
}

func (a *autocovariance) at(lag int) (sum float64) {
	n := len(a.centred[0])
	total := float64(n * len(a.centred))
	if lag < 400 {
		for _, x := range a.centred {
			sum += vec.Dot(x[lag:], x[:n-lag])
		}
		return sum / total
	}
	if a.all == nil {
		size := 1 << bits.Len(uint(2*n))
		fft, padded, power := fourier.NewFFT(size), make([]float64, size), make([]complex128, size/2+1)
		for _, x := range a.centred {
			copy(padded, x)
			for i, c := range fft.Coefficients(nil, padded) {
				power[i] += complex((real(c)*real(c)+imag(c)*imag(c))/float64(size), 0)
			}
		}
		a.all = fft.Sequence(nil, power)
	}
	return a.all[lag] / total
}

// Autocorrelation returns the autocorrelation at lags 0 to maxLag, averaged over
// chains. It is shorter if they are, and nil if they are constant.
func Autocorrelation(chains [][]float64, maxLag int) (rho []float64) {
	if len(chains[0]) < 2 {
		return nil
	}
	if within, _ := variances(chains); !(within > 0 && within < math.Inf(1)) {
		return nil
	}
	a := newAutocovariance(chains)
	variance := a.at(0)
	for lag := range min(maxLag+1, len(chains[0])) {
		rho = append(rho, a.at(lag)/variance)
	}
	return rho
}
