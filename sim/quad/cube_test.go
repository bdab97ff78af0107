package quad

import (
	"math"
	"testing"
)

func plane(f func(x, y float64) float64) Cube {
	return Cube{Dim: 2, Budget: 4_000_000, Eval: func(dst []float64, t [][]float64) {
		for i := range dst {
			dst[i] = f(t[0][i], t[1][i])
		}
	}}
}

func TestCubeIntegral(t *testing.T) {
	for name, c := range map[string]struct {
		f    func(x, y float64) float64
		want float64
	}{
		"smooth":   {func(x, y float64) float64 { return math.Exp(x + y) }, (math.E - 1) * (math.E - 1)},
		"cancels":  {func(x, y float64) float64 { return x * (y - 0.5) }, 0},
		"step":     {func(x, y float64) float64 { return math.Floor(x + y + 0.3) }, 1 - 0.49/2 + 0.09/2},
		"diverges": {func(x, y float64) float64 { return y / x }, math.NaN()},
		"unseen":   {func(x, y float64) float64 { return math.Exp(-1e20 * math.Hypot(x-0.123, y-0.456)) }, math.NaN()},
	} {
		if got := plane(c.f).Integral(); math.IsNaN(got) != math.IsNaN(c.want) || math.Abs(got-c.want) > 1e-6*c.want {
			t.Errorf("%s: got %.10g, want %.10g", name, got, c.want)
		}
	}
}

func TestCubeSummit(t *testing.T) {
	hill := plane(func(x, y float64) float64 { return 2 - (x-0.3)*(x-0.3) - (x+y-0.9)*(x+y-0.9) }).Summit()
	if math.Abs(hill.Value-2) > 1e-12 || math.Hypot(hill.At[0]-0.3, hill.At[1]-0.6) > 1e-6 || !hill.Sure || hill.Tied {
		t.Errorf("a hill: %+v", hill)
	}
	if twins := plane(func(x, y float64) float64 { return math.Sin(4*math.Pi*x) - y }).Summit(); !twins.Tied {
		t.Errorf("two equal hills: %+v", twins)
	}
	if pole := plane(func(x, y float64) float64 { return -math.Log(math.Abs(x*x-0.5)) + y }).Summit(); !math.IsInf(pole.Value, 1) {
		t.Errorf("a pole: %+v", pole)
	}
}
