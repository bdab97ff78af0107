package rng

import (
	"math/big"
	"slices"
)

// HullDobell holds the three conditions that together give an LCG the period M from every start.
type HullDobell struct {
	Common uint64   // gcd(C, M), which must be 1; 0 stands for 2⁶⁴
	Primes []uint64 // of M, each of which must divide A − 1
	Missed []uint64 // those that do not
	Four   bool     // 4 divides A − 1, or else does not divide M
}

// HullDobell checks the conditions for a full period.
func (g LCG) HullDobell() HullDobell {
	h := HullDobell{Common: g.M, Primes: slices.Compact(factors(g.M)), Four: g.M%4 != 0 || g.A%4 == 1}
	if g.C > 0 {
		h.Common = gcd(g.C, g.M-g.C)
	}
	for _, p := range h.Primes {
		if g.A%p != 1 {
			h.Missed = append(h.Missed, p)
		}
	}
	return h
}

// Period returns the length of the cycle that the values from x fall into. 0 stands for 2⁶⁴.
func (g LCG) Period(x uint64) uint64 {
	// Modulo a prime power pᵉ of M, the period divides pᵉ if A ≡ 1 (mod p), and
	// otherwise pᵉ⁻¹(p − 1). That gives a multiple of it, as a list of primes.
	var multiple []uint64
	primes := factors(g.M)
	for i, p := range primes {
		if g.A%p == 1 || i > 0 && p == primes[i-1] {
			multiple = append(multiple, p)
		} else {
			multiple = append(multiple, factors(p-1)...)
		}
	}
	x = g.Skip(x, 64) // no lead-in to the cycle is longer than the largest e
	period := uint64(1)
	for i, p := range multiple {
		without := period
		for _, q := range multiple[i+1:] {
			without *= q
		}
		if g.Skip(x, without) != x {
			period *= p
		}
	}
	return period
}

// factors returns the primes whose product is n, ascending. 0 stands for 2⁶⁴.
func factors(n uint64) []uint64 {
	switch {
	case n == 0:
		return slices.Repeat([]uint64{2}, 64)
	case n == 1:
		return nil
	case new(big.Int).SetUint64(n).ProbablyPrime(0): // certain below 2⁶⁴
		return []uint64{n}
	}
	d := divisor(n)
	return slices.Sorted(slices.Values(append(factors(d), factors(n/d)...)))
}

// divisor splits a composite n: by trial, then by Pollard's rho, which takes about n^¼ steps.
func divisor(n uint64) uint64 {
	for d := uint64(2); d < 1000; d++ {
		if n%d == 0 {
			return d
		}
	}
	ring := LCG{M: n}
	for c := uint64(1); ; c++ {
		slow, fast, d := uint64(2), uint64(2), uint64(1)
		for d == 1 {
			slow, fast = ring.mulAdd(slow, slow, c), ring.mulAdd(fast, fast, c)
			fast = ring.mulAdd(fast, fast, c)
			d = gcd(max(slow, fast)-min(slow, fast), n)
		}
		if d < n {
			return d
		}
	}
}

func gcd(a, b uint64) uint64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
