package stat

import "math"

// A RunCount is how many values lie on each side of a level, and in how many runs.
type RunCount struct{ Above, Below, Runs int }

// CountRuns counts the runs of x about a level, dropping values equal to it.
func CountRuns(x []float64, level float64) (c RunCount) {
	wasAbove := false
	for _, v := range x {
		above := v > level
		switch {
		case above:
			c.Above++
		case v < level:
			c.Below++
		default:
			continue
		}
		if c.Runs == 0 || above != wasAbove {
			c.Runs++
		}
		wasAbove = above
	}
	return c
}

// Expected returns the mean and standard deviation of the number of runs, over all orders.
func (c RunCount) Expected() (mean, sd float64) {
	n, pairs := float64(c.Above+c.Below), 2*float64(c.Above)*float64(c.Below)
	return 1 + pairs/n, math.Sqrt(pairs * (pairs - n) / (n * n * (n - 1)))
}

// Test is Wald and Wolfowitz's test of whether the order is random. The statistic
// is z, negative for too few runs, and P is two-sided, from the normal
// approximation with no continuity correction. Both are NaN if the count could
// not have been otherwise, as when one side has no values.
func (c RunCount) Test() Test {
	mean, sd := c.Expected()
	if !(sd > 0) {
		return Test{nan, nan}
	}
	z := (float64(c.Runs) - mean) / sd
	return Test{z, math.Erfc(math.Abs(z) / math.Sqrt2)}
}
