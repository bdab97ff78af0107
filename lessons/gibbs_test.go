package lessons

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"

	"mclab/sim"
)

func TestGibbsConditionalIsThatOfThePrecisionMatrix(t *testing.T) {
	for _, g := range []sim.Gibbs{{Rho: 0.8, Dim: 2}, {Rho: -0.3, Dim: 4}, {Rho: 0.95, Dim: 30}} {
		covariance := mat.NewDense(g.Dim, g.Dim, nil)
		covariance.Apply(func(i, j int, _ float64) float64 { return map[bool]float64{true: 1, false: g.Rho}[i == j] }, covariance)
		var q mat.Dense
		if err := q.Inverse(covariance); err != nil {
			t.Fatal(err)
		}
		if slope, variance := g.Conditional(); math.Abs(slope+q.At(0, 1)/q.At(0, 0)) > 1e-10 || math.Abs(variance*q.At(0, 0)-1) > 1e-10 {
			t.Errorf("%+v: slope %g and variance %g", g, slope, variance)
		}
	}
}

// The error of the mean is the chain's own measure of its autocorrelation time.
// From 1,562 batches its square is good to about 7%.
func TestGibbsMomentsAndSweepsPerDraw(t *testing.T) {
	const n = 100_000
	for _, c := range []struct {
		arguments   string
		rho, sweeps float64
		dim         int
	}{{"gibbs", 0.8, 1.64 / 0.36, 2}, {"gibbs rho=-0.3 dim=4", -0.3, 1.27 / 0.325, 4}, {"gibbs dim=10", 0.8, 6.76 * 7.4 / 1.64, 10}} {
		sc := sceneAt(t, open(t, c.arguments), 1, n)
		exactly(t, c.arguments, sc, "variance1", 1)
		exactly(t, c.arguments, sc, "correlation", c.rho)
		mean, _ := sc.Result("mean1")
		if measured := n * mean.SE * mean.SE; math.Abs(measured/c.sweeps-1) > 0.3 || math.Abs(gibbsSweepsPerDraw(c.rho, c.dim)-c.sweeps) > 1e-9 {
			t.Errorf("%s: %g sweeps a draw by the run and %g by formula, want %g", c.arguments, measured, gibbsSweepsPerDraw(c.rho, c.dim), c.sweeps)
		}
	}
}

// Each mistake spoils one of the two results, and leaves the other right.
func TestGibbsMistakes(t *testing.T) {
	for _, c := range []struct {
		arguments, code       string
		variance, correlation float64
	}{{"gibbs scale=variance", "variance-as-sd", 0.36, 0.8}, {"gibbs given=old", "stale-values", 1, 0}, {"gibbs rho=0 scale=variance given=old", "", 1, 0}} {
		sc := sceneAt(t, open(t, c.arguments), 1, 50_000)
		within(t, c.arguments, sc, "variance1", c.variance)
		within(t, c.arguments, sc, "correlation", c.correlation)
		if c.code == "" && sc.Warnings != nil || c.code != "" && !sc.Warns(c.code) {
			t.Errorf("%s: warnings %v", c.arguments, sc.Warnings)
		}
	}
}

func TestGibbsFarStartWarnsUntilItIsLeftOut(t *testing.T) {
	if sc := sceneAt(t, open(t, "gibbs start=1000,1000"), 1, 2000); !sc.Warns("far-start") {
		t.Errorf("warnings %v", sc.Warnings)
	}
	if sc := sceneAt(t, open(t, "gibbs start=1000,1000 burnin=50"), 1, 2000); sc.Warnings != nil {
		t.Errorf("after a burnin, warnings %v", sc.Warnings)
	}
}

func TestGibbsRefusals(t *testing.T) {
	for arguments, words := range map[string]string{
		"rho=1": "strictly between", "rho=-1": "strictly between", "rho=1e300": "strictly between",
		"dim=3 rho=-0.5": "above -1/2", "dim=3 rho=-0.4 given=old": "above -1/3", "dim=1": "from 2 to 100",
		"start=1": "x,y", "start=0,inf": "within 1e12", "chains=9": "from 1 to 8", "scale=var": "sd, variance",
	} {
		refuses(t, "gibbs "+arguments, words)
	}
}
