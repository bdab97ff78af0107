package dist

import (
	"math"
	"testing"

	"mclab/sim/formula"
)

// Each image is a named law, which other code computes.
func TestImageIsTheKnownLaw(t *testing.T) {
	for _, c := range []struct{ source, g, want string }{
		{"uniform(0,1)", "x^2", "beta(0.5,1)"},
		{"uniform(0,1)", "-log(x)/2", "exponential(2)"},
		{"normal(0,1)", "3-2x", "normal(3,2)"},
		{"normal(0,1)", "x^2", "chisq(1)"},
		{"normal(0,1e100)", "abs(x/1e100)^2", "chisq(1)"},
		{"normal(0,1)", "exp(x)", "lognormal(0,1)"},
		{"normal(0,1)", "pnorm(x)", "uniform(0,1)"},
		{"cauchy(0,1)", "1/x", "cauchy(0,1)"},
		{"uniform(0,pi)", "tan(x)", "cauchy(0,1)"},
		{"uniform(0,10pi)", "sin(x)^2", "beta(0.5,0.5)"},
		{"uniform(0,1)", "5x-floor(5x)", "uniform(0,1)"},
		{"uniform(0,1)", "x+(x>0.5)", "mix(1,uniform(0,0.5),1,uniform(1.5,2))"},
		{"exponential(1.5)", "exp(x)", "pareto(1,1.5)"},
		{"exponential(log(2))", "floor(x)", "geometric(0.5)"},
		{"normal(0,1)", "x>4", "bernoulli(pnorm(-4))"},
		{"binomial(4,0.5)", "abs(x-2)", "table(6,8,2)"},
	} {
		source, err1 := Parse(c.source)
		g, err2 := formula.Parse(c.g, "x")
		want, err3 := Parse(c.want)
		if err1 != nil || err2 != nil || err3 != nil {
			t.Fatal(err1, err2, err3)
		}
		got, err := Image(source, g)
		if err != nil {
			t.Errorf("%v: %v", c, err)
			continue
		}
		same := func(what string, got, want, tolerance float64) {
			if !(math.Abs(got-want) <= tolerance*math.Abs(want)+1e-12) && !(math.IsNaN(got) && math.IsNaN(want)) {
				t.Errorf("%v: %s is %.12g, want %.12g", c, what, got, want)
			}
		}
		same("the count of moments", float64(got.Moments), float64(want.Moments), 0)
		same("the mean", got.Mean, want.Mean, 1e-8)
		same("the variance", got.Variance, want.Variance, 1e-8)
		for _, u := range []float64{0.01, 0.2, 0.45, 0.8, 0.999} {
			y := want.Quantile(u)
			same("the CDF", got.CDF(y), want.CDF(y), 1e-7)
			same("the density", got.PDF(y), want.PDF(y), 1e-3)
			same("the quantile", got.Quantile(u), y, 1e-6)
		}
	}
}
