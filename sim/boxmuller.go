package sim

import (
	"math"

	"mclab/sim/internal/vec"
	"mclab/sim/rng"
)

// BoxMuller turns two uniforms into two independent normals, as the point at
// radius √(−2 ln u₁) and angle 2πu₂. The polar form gets the angle without
// trigonometry, from a point in the unit disc, and rejects points outside it.
// Both need u₁ and u₂ to be independent.
type BoxMuller struct {
	Mu, Sigma float64
	Polar     bool
	Generator *rng.LCG // if not nil, it supplies the uniforms
}

// The columns of BoxMuller.
const (
	BoxMullerU1 Column = iota
	BoxMullerU2
	BoxMullerX
	BoxMullerY
)

// Fields implements Method.
func (m BoxMuller) Fields() []Field {
	return append(Fields("u1", "u2"), Field{"x", m.Polar}, Field{"y", m.Polar})
}

// Draw implements Method.
func (m BoxMuller) Draw(b *Block, r *rng.Stream) {
	u1, u2 := b.Col(BoxMullerU1), b.Col(BoxMullerU2)
	if m.Generator == nil {
		r.Fill(u1)
		r.Fill(u2)
	} else {
		congruentialPairs(*m.Generator, u1, u2, r)
	}
	m.Transform(b.Col(BoxMullerX), b.Col(BoxMullerY), u1, u2)
}

// Transform sets (x, y) to the normal pair that (u1, u2) gives, or NaN if it is rejected.
func (m BoxMuller) Transform(x, y, u1, u2 []float64) {
	scratch := vec.Borrow(len(u1))
	defer scratch.Return()
	logs := scratch.X
	if m.Polar {
		m.polar(x, y, u1, u2, logs)
		return
	}
	radius := logs
	vec.Log(radius, u1)
	vec.Linear(radius, radius, -2, 0)
	vec.Sqrt(radius, radius)
	vec.Linear(x, u2, 2*math.Pi, 0)
	vec.SinCos(y, x, x)
	for _, z := range [][]float64{x, y} {
		vec.Multiply(z, z, radius)
		vec.Linear(z, z, m.Sigma, m.Mu)
	}
}

func (m BoxMuller) polar(x, y, u1, u2, logs []float64) {
	for i := range logs {
		x[i], y[i] = 2*u1[i]-1, 2*u2[i]-1
		logs[i] = x[i]*x[i] + y[i]*y[i]
	}
	vec.Log(logs, logs)
	for i, log := range logs {
		// Outside the disc ln s > 0, and the root is NaN: the rejection.
		factor := m.Sigma * math.Sqrt(-2*log/(x[i]*x[i]+y[i]*y[i]))
		x[i], y[i] = m.Mu+factor*x[i], m.Mu+factor*y[i]
	}
}

// congruentialPairs takes consecutive values of g, from a random start.
func congruentialPairs(g rng.LCG, u1, u2 []float64, r *rng.Stream) {
	x := 1 + r.Uint64()%(g.M-1)
	for i := range u1 {
		first := g.Next(x)
		x = g.Next(first)
		u1[i], u2[i] = float64(first)/float64(g.M), float64(x)/float64(g.M)
	}
}
