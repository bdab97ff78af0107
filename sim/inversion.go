package sim

import "mclab/sim/rng"

// Inversion draws X = F⁻¹(U). Then P(X ≤ x) = P(U ≤ F(x)) = F(x), so X follows F.
type Inversion struct {
	// Quantiles sets x[i] = F⁻¹(u[i]).
	Quantiles func(x, u []float64)
}

// The columns of Inversion.
const (
	InversionU Column = iota
	InversionX
)

// Fields implements Method.
func (Inversion) Fields() []Field { return Fields("u", "x") }

// Draw implements Method.
func (m Inversion) Draw(b *Block, r *rng.Stream) {
	u := b.Col(InversionU)
	r.Fill(u)
	m.Quantiles(b.Col(InversionX), u)
}
