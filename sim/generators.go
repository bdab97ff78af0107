package sim

import (
	"math"
	"math/bits"

	"mclab/sim/internal/vec"
	"mclab/sim/rng"
)

// Congruential makes uniforms by arithmetic alone: x ← (a·x + c) mod m, and
// u = x/m. It is a chain whose every step is certain.
type Congruential struct {
	rng.LCG
	X0 uint64
	// Anywhere starts a random number of steps on from X0, so that the seed matters.
	Anywhere bool
	// Permuted makes u from a scramble of x's 64 bits, as O'Neill's PCG32 does.
	Permuted bool
}

// The columns of Congruential and of Coins.
const (
	GeneratorU Column = iota
	GeneratorX        // rounded, if above 2⁵³
	// A float64 cannot hold 64 bits, so the x before the step is kept in halves.
	generatorHigh
	generatorLow
)

// Fields implements Method.
func (Congruential) Fields() []Field { return Fields("u", "x", "before_high", "before_low") }

// Starts implements Chain.
func (g Congruential) Starts() [][]float64 {
	return [][]float64{{float64(g.X0 >> 32), float64(uint32(g.X0))}}
}

// Draw implements Method.
func (g Congruential) Draw(b *Block, r *rng.Stream) {
	u, values, high, low := b.Col(GeneratorU), b.Col(GeneratorX), b.Col(generatorHigh), b.Col(generatorLow)
	x, m := uint64(b.State[0])<<32|uint64(b.State[1]), float64(g.M-1)+1
	if g.Anywhere && b.First == 0 {
		x = g.Skip(x, r.Uint64())
	}
	for i := range u {
		high[i], low[i] = float64(x>>32), float64(uint32(x))
		x = g.Next(x)
		values[i] = float64(x)
		if g.Permuted {
			u[i] = float64(g.Scramble(x)) / (1 << 32)
		} else {
			u[i] = min(values[i]/m, 1-0x1p-53) // a large m − 1 would round up to m
		}
	}
	b.State[0], b.State[1] = float64(x>>32), float64(uint32(x))
}

// Scramble folds the high bits of x into 32, and rotates them by its top five.
func (Congruential) Scramble(x uint64) uint32 {
	return bits.RotateLeft32(uint32((x^x>>18)>>27), -int(x>>59))
}

// Before returns, exactly, the x that a trial started from.
func (Congruential) Before(t Trial) uint64 {
	return uint64(t[generatorHigh])<<32 | uint64(t[generatorLow])
}

// Coins makes a uniform from tosses, read as its binary digits: heads is 1.
type Coins struct {
	Bits  int     // at most 53
	Heads float64 // the chance of heads
}

// Fields implements Method.
func (Coins) Fields() []Field { return Fields("u", "x") }

// Draw implements Method.
func (c Coins) Draw(b *Block, r *rng.Stream) {
	x, toss := b.Col(GeneratorX), b.Scratch(0)
	clear(x)
	for range c.Bits {
		r.Fill(toss)
		for i := range x {
			x[i] = 2*x[i] + vec.Indicator(toss[i] < c.Heads)
		}
	}
	vec.Linear(b.Col(GeneratorU), x, math.Ldexp(1, -c.Bits), 0)
}
