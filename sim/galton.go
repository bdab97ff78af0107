package sim

import (
	"mclab/sim/internal/vec"
	"mclab/sim/rng"
)

// Galton drops a ball through Rows rows of pins. At each it goes right if a
// fresh uniform is below P, so the bin that it reaches is binomial(Rows, P).
type Galton struct {
	Rows int
	P    float64
}

// The columns of Galton.
const (
	GaltonBin  Column = iota // how many times the ball went right
	GaltonSeed               // from which Pins draws its whole path again
)

// Fields implements Method.
func (Galton) Fields() []Field { return Fields("bin", "seed") }

// Draw implements Method.
func (m Galton) Draw(b *Block, r *rng.Stream) {
	bin, seed, u := b.Col(GaltonBin), b.Col(GaltonSeed), vec.Borrow(m.Rows)
	defer u.Return()
	for i := range bin {
		seed[i] = float64(r.Uint64() >> 11)
		rights := 0
		for _, v := range m.Pins(u.X, seed[i]) {
			rights += vec.Bit(v < m.P)
		}
		bin[i] = float64(rights)
	}
}

// Pins fills u with the uniforms that a ball meets, from the top row down, and returns it.
func (Galton) Pins(u []float64, seed float64) []float64 {
	var r rng.Stream
	r.Reset(uint64(seed), 0)
	r.Fill(u)
	return u
}
