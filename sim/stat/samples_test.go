package stat

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mathext"

	"mclab/sim/rng"
)

// The samples are skewed, correlated and tied, of the sizes at which Royston's formulas change.
func TestShapiroWilkAndRunsAgreeWithR(t *testing.T) {
	table, err := os.ReadFile("testdata/samples.tsv")
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		var n, skew, phi, digits float64
		var shapiro, runs Test
		if _, err := fmt.Sscan(line, &n, &skew, &phi, &digits, &shapiro.Statistic, &shapiro.P, &runs.Statistic, &runs.P); err != nil {
			t.Fatal(err)
		}
		level, scale := 1/skew/(1-phi), math.Pow(10, digits)
		x := minstd(n, func(u float64) float64 {
			level = phi*level + math.Exp(skew*mathext.NormalQuantile(u))/skew
			return math.Round(level*scale) / scale
		})
		for _, c := range [][2]Test{{ShapiroWilk(x), shapiro}, {runsTest(x), runs}} {
			if got, want := c[0], c[1]; !math.IsNaN(want.P) || !math.IsNaN(got.P) {
				expect(t, line+": statistic", got.Statistic, want.Statistic, 1e-8)
				expect(t, line+": p", got.P, want.P, 1e-6)
			}
		}
	}
}

func TestShapiroWilkAtAnyScale(t *testing.T) {
	for _, c := range [][2]float64{{1, 0}, {1e300, 0}, {1e-300, 0}, {-1, 1e9}} {
		x := []float64{.56, .35, .89, .81, .36, .19, .65, .42, .12, .05}
		for i := range x {
			x[i] = c[0]*x[i] + c[1]
		}
		got := ShapiroWilk(x)
		expect(t, "W", got.Statistic, 0.95697, 1e-5)
		expect(t, "p", got.P, 0.7509, 1e-4)
	}
}

func TestRunsOfACongruentialGenerator(t *testing.T) {
	g, state, x := rng.LCG{A: 3125, M: 1<<35 - 31}, uint64(1), make([]float64, 1000)
	for i := range x {
		state = g.Next(state)
		x[i] = float64(state) / float64(g.M)
	}
	expect(t, "p", runsTest(x).P, 0.3113298, 2e-7)
}

func TestSamplesThatCannotBeTested(t *testing.T) {
	for _, x := range [][]float64{nil, {1}, {1, 2}, {2, 2, 2, 2}, {1, 2, nan, 4}, {1, 2, math.Inf(1)}, minstd(5001, identity)} {
		if got := ShapiroWilk(x); !math.IsNaN(got.P) {
			t.Errorf("ShapiroWilk of %d values = %v", len(x), got)
		}
	}
	for _, x := range [][]float64{nil, {1}, {1, 2}, {1, 2, 3}, {2, 2, 2, 2}, {0, 1, 0, 1, 0, 0}} {
		if got := runsTest(x); !math.IsNaN(got.P) {
			t.Errorf("the runs test of %v = %v", x, got)
		}
	}
}

// runsTest is the runs test about the median, as R makes it.
func runsTest(x []float64) Test {
	if len(x) == 0 {
		return CountRuns(x, 0).Test()
	}
	return CountRuns(x, Quantile(Sorted(x), 0.5)).Test()
}
