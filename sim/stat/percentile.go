package stat

import "math"

// Percentile estimates the p-quantile of a continuous law from sorted,
// independent values. The number of values below the true quantile is binomial,
// so the interval is a pair of them, whatever the law. The error is from its width.
func Percentile(sorted []float64, p float64) Estimate {
	if len(sorted) == 0 {
		return Undefined(whyEmpty)
	}
	n, value := float64(len(sorted)), Quantile(sorted, p)
	half := z95 * math.Sqrt(n*p*(1-p))
	first, last := int(math.Floor(n*p-half)), int(math.Floor(n*p+half))
	switch {
	case first < 1 || last > len(sorted)-2:
		return Plain(value).WithoutError(whySmall)
	case sorted[first] == sorted[last]:
		return Plain(value).WithoutError("the draws around it are equal, so they give no error")
	}
	// The k-th smallest value stands for a count of k − 1/2.
	low, high := Quantile(sorted, (n*p-half-0.5)/(n-1)), Quantile(sorted, (n*p+half-0.5)/(n-1))
	return Estimate{value, (high - low) / (2 * z95), low, high, ""}
}
