package stat

import (
	"cmp"
	"math"
	"slices"
)

// Quantile returns the p-quantile of sorted values, by R's default rule.
func Quantile(sorted []float64, p float64) float64 {
	position := p * float64(len(sorted)-1)
	i := int(position)
	if i+1 == len(sorted) || sorted[i] == sorted[i+1] {
		return sorted[i]
	}
	t := position - float64(i)
	return (1-t)*sorted[i] + t*sorted[i+1]
}

// Sorted returns the values of x in ascending order.
func Sorted(x []float64) []float64 {
	if len(x) < 500 {
		return slices.Sorted(slices.Values(x))
	}
	sorted := make([]float64, len(x))
	for i, j := range order(x) {
		sorted[i] = x[j]
	}
	return sorted
}

// order returns the indices that put x in ascending order. Ranking is most of
// what a frame of a chain costs, so it sorts by radix on the leading bits of
// each value's place in the range, and by comparison only where those tie.
func order(x []float64) []int32 {
	lo, hi := slices.Min(x), slices.Max(x)
	scale := (1<<22 - 1) / (hi - lo)
	keys, spare := make([]uint64, len(x)), make([]uint64, len(x))
	for i, v := range x {
		keys[i] = uint64(i)
		if place := (v - lo) * scale; place >= 0 && place < 1<<22 && scale < math.Inf(1) {
			keys[i] |= uint64(place) << 32
		}
	}
	for _, shift := range []int{32, 43} {
		var next [2049]int
		for _, key := range keys {
			next[key>>shift&2047+1]++
		}
		for i := range 2048 {
			next[i+1] += next[i]
		}
		for _, key := range keys {
			spare[next[key>>shift&2047]] = key
			next[key>>shift&2047]++
		}
		keys, spare = spare, keys
	}
	indices := make([]int32, len(x))
	start := 0
	for i, key := range keys {
		indices[i] = int32(key)
		if i+1 == len(keys) || keys[i+1]>>32 != key>>32 {
			if i > start {
				slices.SortFunc(indices[start:i+1], func(a, b int32) int { return cmp.Compare(x[a], x[b]) })
			}
			start = i + 1
		}
	}
	return indices
}
