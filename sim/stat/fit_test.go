package stat

import (
	"fmt"
	"os"
	"strings"
	"testing"
)

// The distances lie on both sides of the change from Durbin's matrix to the one-sided sum.
func TestExactKolmogorovLawAgreesWithR(t *testing.T) {
	table, err := os.ReadFile("testdata/kolmogorov.tsv")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(table)) {
		var n int
		var d, p float64
		if _, err := fmt.Sscan(line, &n, &d, &p); err != nil {
			t.Fatal(err)
		}
		expect(t, line, KSProbability(d, n, true), p, 1e-9+1e-13/p) // R takes its p from 1
	}
}

func TestKSOfSortedValuesAllocatesNothing(t *testing.T) {
	for _, x := range [][]float64{minstd(99, identity), minstd(99, func(u float64) float64 { return u * 0.81 })} {
		x = Sorted(x)
		if allocations := testing.AllocsPerRun(3, func() { KSSorted(x, identity) }); allocations > 0 {
			t.Errorf("%g allocations", allocations)
		}
	}
}
