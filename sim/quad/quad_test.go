package quad

import (
	"errors"
	"math"
	"testing"

	"mclab/sim/formula"
)

var inf = math.Inf(1)

func typed(t *testing.T, text string, lo, hi float64) Func {
	t.Helper()
	f, err := formula.Parse(text, "x")
	if err != nil {
		t.Fatal(err)
	}
	return Func{Log: f.LogAbs().At, Sign: f.Sign().At, Lo: lo, Hi: hi, Hints: f.Landmarks()}
}

func TestClosedForms(t *testing.T) {
	rootPi := math.Sqrt(math.Pi)
	for _, c := range []struct {
		text         string
		lo, hi, want float64
	}{
		{"x^2", 0, 3, 9}, {"exp(-x^2)", -inf, inf, rootPi}, {"sin(x)", 0, 3 * math.Pi, 2}, {"x", -1, 1, 0}, {"0*x", 0, 1, 0},
		{"exp(-(x-1e6)^2)", -inf, inf, rootPi}, {"exp(-(1e6(x-0.37))^2)", -inf, inf, rootPi / 1e6}, {"x*exp(-(x*x-4e6)^2/16e6)", 0, inf, 2000 * rootPi},
		{"exp(-x^2)+exp(-(x-1000)^2)", -inf, inf, 2 * rootPi}, {"1000<x<1001", -inf, inf, 1}, {"sin(x)>0.5", 0, 3, 2 * math.Pi / 3},
		{"1/(1+x^2)", -inf, inf, math.Pi}, {"x^-1.05", 1, inf, 20}, {"x^-0.9", 0, 1, 10}, {"1/sqrt(x(1-x))", 0, 1, math.Pi},
		{"-log(x)", 0, 1, 1}, {"x^3/(exp(x)-1)", 0, inf, math.Pow(math.Pi, 4) / 15}, {"cosh(x)*exp(-x^2)", -inf, inf, rootPi * math.Exp(0.25)},
		{"sqrt(1-x^2)", -inf, inf, math.Pi / 2}, {"dnorm(x)", 30, inf, 4.906713927148187e-198}, {"exp(-x/1e200)", 0, inf, 1e200},
		{"exp(-x*1e200)", 0, inf, 1e-200}, {"1", 1e9, 1e9 + 1, 1}, {"x*abs(x^2-2)^-0.5", 0, 2, 2 * math.Sqrt2},
	} {
		n, err := Integrate(typed(t, c.text, c.lo, c.hi))
		if err != nil {
			t.Errorf("%s: %v", c.text, err)
		} else if got := n.Value(); !(math.Abs(got-c.want) <= 1e-7*c.want) {
			t.Errorf("%s = %.12g (doubt %g), want %.12g", c.text, got, n.Doubt, c.want)
		}
	}
}

func TestDivergenceIsSeen(t *testing.T) {
	for _, c := range []struct {
		text   string
		lo, hi float64
	}{
		{"1", -inf, inf}, {"x^2", 0, inf}, {"1/x", 0, 1}, {"1/x", 1, inf}, {"1/abs(x-0.3)", 0, 1}, {"1/(x^2-2)^2", 0, 2}, {"exp(x)", -inf, inf},
		{"exp(exp(x))", 0, inf}, {"x^3/(1+x^4)", 0, inf}, {"1/(exp(x)-1)", 0, inf}, {"x/(1+x^2)", -inf, inf}, {"2+sin(x)", 0, inf}, {"inf", 0, 1},
	} {
		if n, err := Integrate(typed(t, c.text, c.lo, c.hi)); !errors.Is(err, ErrDiverges) {
			t.Errorf("%s = %g, want divergence", c.text, n.Value())
		}
	}
}

func TestSup(t *testing.T) {
	for _, c := range []struct {
		text         string
		lo, hi, want float64
	}{
		{"12x(1-x)^2", 0, 1, 16.0 / 9}, {"x", 0, 3, 3}, {"1+9exp(-(1e5(x-0.7))^2)", 0, 1, 10}, {"x^2/(1+x^2)", -inf, inf, 1},
		{"x*(x<2)", 0, inf, 2}, {"x^-0.1", 0, 1, inf}, {"x^0.1", 1, inf, inf},
	} {
		_, logSup := Sup(typed(t, c.text, c.lo, c.hi))
		if got := math.Exp(logSup); got != c.want && !(math.Abs(got/c.want-1) < 1e-9) {
			t.Errorf("sup of %s = %.12g, want %g", c.text, got, c.want)
		}
	}
}
