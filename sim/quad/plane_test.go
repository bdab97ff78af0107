package quad

import (
	"errors"
	"math"
	"testing"
)

func TestIntegratePlane(t *testing.T) {
	nan := math.NaN()
	student := func(df float64) func(x, y float64) float64 {
		return func(x, y float64) float64 { return -(df + 2) / 2 * math.Log1p((x*x+y*y)/df) }
	}
	for name, c := range map[string]struct {
		logF           func(x, y float64) float64
		moments        int
		mean, variance float64
	}{
		"log-gamma": {func(x, y float64) float64 { return x - math.Exp(x) - y*y }, 4, -0.5772156649015329, math.Pi * math.Pi / 6},
		"t(4)":      {student(4), 3, 0, 2},
		"cauchy":    {student(1), 0, nan, nan},
		"kinked":    {func(x, y float64) float64 { return -math.Abs(x) - math.Abs(y) }, 4, nan, nan},
	} {
		same := func(got, want float64) bool { return math.Abs(got-want) < 1e-6 || math.IsNaN(got) && math.IsNaN(want) }
		p, err := IntegratePlane(c.logF, nil)
		if err != nil {
			t.Fatal(name, err)
		}
		if p.Moments != c.moments || !same(p.Mean, c.mean) || !same(p.Variance, c.variance) {
			t.Errorf("%s: %d moments, mean %g and variance %g", name, p.Moments, p.Mean, p.Variance)
		}
	}
	if _, err := IntegratePlane(func(x, y float64) float64 { return -math.Log1p(x*x + y*y) }, nil); !errors.Is(err, ErrDiverges) {
		t.Errorf("an infinite mass gives %v", err)
	}
	spike := func(x, y float64) float64 { return max(-x*x, -(x-1000)*(x-1000)) - y*y }
	if _, err := IntegratePlane(spike, []float64{1000}); !errors.Is(err, errRough) {
		t.Errorf("a far spike gives %v", err)
	}
}
