package sim

import (
	"math"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"

	"mclab/sim/rng"
)

// Milk carries doubt about a vat through to the risk of drinking from it. A
// litre holds Poisson(λ) virus particles, so it tests positive with probability
// p = 1 − exp(−λ). Each trial draws p from its beta posterior, and finds λ and
// the risk that go with it.
type Milk struct {
	A, B         float64 // the posterior's shapes
	Litres, Dose float64
}

// The columns of Milk.
const (
	MilkP Column = iota
	MilkLambda
	MilkRisk
)

// Fields implements Method.
func (Milk) Fields() []Field { return Fields("p", "lambda", "risk") }

// Draw implements Method.
func (m Milk) Draw(b *Block, r *rng.Stream) {
	p, lambda, risk := b.Col(MilkP), b.Col(MilkLambda), b.Col(MilkRisk)
	first, second := distuv.Gamma{Alpha: m.A, Beta: 1, Src: r}, distuv.Gamma{Alpha: m.B, Beta: 1, Src: r}
	for i := range p {
		g1, g2 := first.Rand(), second.Rand()
		p[i] = g1 / (g1 + g2)
		lambda[i] = math.Log1p(g1 / g2) // −ln(1 − p), even where p rounds to 1
		risk[i] = m.Risk(lambda[i])
	}
}

// Risk returns P(Poisson(λ·Litres) ≥ Dose), which is 1 less the terms from 0 to
// Dose − 1. As an incomplete gamma function it keeps its digits when it is tiny.
func (m Milk) Risk(lambda float64) float64 { return mathext.GammaIncReg(m.Dose, lambda*m.Litres) }
