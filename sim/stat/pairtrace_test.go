package stat

import (
	"math"
	"math/rand/v2"
	"testing"
)

// Two independent AR(1) series with coefficient a have n·Var(r) = (1 + a²)/(1 − a²),
// by Bartlett's formula. Mixing them to correlation ρ multiplies the error by 1 − ρ².
func TestPairTraceAllowsForAutocorrelation(t *testing.T) {
	const n, a, rho = 50_001, 0.9, 0.6
	random := rand.New(rand.NewPCG(1, 1))
	var chains [2]PairTrace
	var all Pair
	for c := range chains {
		x, y := make([]float64, n), make([]float64, n)
		for i, u, v := 0, 0.0, 0.0; i < n; i++ {
			u, v = a*u+random.NormFloat64(), a*v+random.NormFloat64()
			x[i], y[i] = 1e6+3*u, rho*u+0.8*v
		}
		chains[c].Add(x[:777], y[:777])
		chains[c].Add(x[777:], y[777:])
		all.Add(x, y)
	}
	chains[0].Merge(&chains[1])
	r, se := chains[0].Correlation(), (1-rho*rho)*math.Sqrt((1+a*a)/(1-a*a)/(2*n))
	// From 3,124 batches the error is good to about 3%.
	if math.Abs(r.Value-all.Correlation().Value) > 1e-9 || math.Abs(r.SE/se-1) > 0.12 {
		t.Errorf("got %+v, want %g ± %g", r, all.Correlation().Value, se)
	}
}
