package rng

import (
	"math"
	"testing"
)

func TestPeriodAndHullDobellAgreeWithCounting(t *testing.T) {
	for m := uint64(2); m <= 27; m++ {
		for i := range m * m {
			g := LCG{A: i / m, C: i % m, M: m}
			seen, x, step := make([]uint64, m), i%5%m, uint64(1)
			for ; seen[x] == 0; x, step = g.Next(x), step+1 {
				seen[x] = step
			}
			want, h := step-seen[x], g.HullDobell()
			if got := g.Period(i % 5 % m); got != want || (h.Common == 1 && h.Missed == nil && h.Four) != (want == m) {
				t.Fatalf("%+v: period %d, want %d; conditions %+v", g, got, want, h)
			}
		}
	}
}

func TestLongPeriods(t *testing.T) {
	const p, q = 4294967291, 4294967279 // the largest primes below 2³²
	for g, want := range map[LCG]uint64{
		{A: 65539, M: 1 << 31}:         1 << 29,
		{A: 16807, M: 1<<31 - 1}:       1<<31 - 2,
		{A: 6364136223846793005, C: 1}: 0,
		{A: 5}:                         1 << 62,
		{A: 2, C: 1}:                   1,
		{A: 2, M: 1<<64 - 1}:           64,
		{A: 1, C: p, M: p * q}:         q,
		{A: p + 1, M: p * p}:           p,
		{A: 1<<64 - 60, M: 1<<64 - 59}: 2,
	} {
		if got := g.Period(1); got != want {
			t.Errorf("%+v: period %d, want %d", g, got, want)
		}
	}
}

func TestPlanesHoldEveryTriple(t *testing.T) {
	if h, count := (LCG{A: 65539, M: 1 << 31}).Planes(60); h != [3]int{9, -6, 1} || count != 15 {
		t.Errorf("RANDU has %d planes across %v", count, h)
	}
	if h, count := (LCG{A: 16807, M: 1<<31 - 1}).Planes(60); count != 0 {
		t.Errorf("minstd has %d planes across %v", count, h)
	}
	for _, g := range []LCG{{A: 65539, M: 1 << 31}, {A: 65539, C: 123456789, M: 1 << 31}, {A: 1<<32 + 1, C: 7 << 58}, {A: 7, M: 1<<31 - 1}} {
		h, count := g.Planes(60)
		m, x, seen := float64(g.M-1)+1, uint64(0x12345677), map[float64]bool{}
		for range 20_000 {
			y := g.Next(x)
			seen[math.Round(1e4*(float64(h[0])*float64(x)+float64(h[1])*float64(y)+float64(h[2])*float64(g.Next(y)))/m)] = true
			x = y
		}
		if len(seen) > count || len(seen) < count-1 { // an outermost plane may cut off almost nothing
			t.Errorf("%+v: triples lie on %d planes, not %d", g, len(seen), count)
		}
	}
}

func TestLatticeStepsAreTheShortest(t *testing.T) {
	const m = 1009
	for a := range uint64(m) {
		least := math.Inf(1)
		for x := uint64(1); x < m; x++ {
			least = min(least, math.Hypot(float64(x), float64(min(a*x%m, m-a*x%m))))
		}
		s := LCG{A: a, M: m}.Lattice()
		if area := math.Abs(s[0][0]*s[1][1] - s[0][1]*s[1][0]); math.Abs(m*math.Hypot(s[0][0], s[0][1])-least) > 1e-9 || math.Abs(m*area-1) > 1e-9 {
			t.Fatalf("a = %d: steps %v, want the first of length %g/m", a, s, least)
		}
	}
}
