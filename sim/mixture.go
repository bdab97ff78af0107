package sim

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"mclab/sim/dist"
	"mclab/sim/internal/vec"
	"mclab/sim/rng"
)

// The columns of the mixtures.
const (
	MixtureX Column = iota
	// MixtureChoice is the component, counted from 1, or the variance of a
	// MixtureOfVariances.
	MixtureChoice
	MixtureU // the uniform that made the choice
	// From MixtureGroups on there is a column for each component, or group of
	// them. It holds x in the trials that chose it.
	MixtureGroups
)

func mixtureFields(choice string, groups int) []Field {
	return append(Fields("x", choice, "u"), slices.Repeat([]Field{{"x_of_group", true}}, groups)...)
}

// Mixture draws by composition: it chooses part j with probability wⱼ, and then
// draws from that part alone. By total probability x has the density Σ wⱼ·fⱼ.
type Mixture struct{ Parts []dist.Part }

// Fields implements Method.
func (m Mixture) Fields() []Field { return mixtureFields("component", len(m.Parts)) }

// Draw implements Method.
func (m Mixture) Draw(b *Block, r *rng.Stream) {
	x, choice, u := b.Col(MixtureX), b.Col(MixtureChoice), b.Col(MixtureU)
	r.Fill(u)
	vec.Fill(choice, 1)
	below := 0.0
	for _, part := range m.Parts[:len(m.Parts)-1] { // count the running totals that u passes
		below += part.Weight
		for i := range u {
			choice[i] += vec.Indicator(u[i] > below)
		}
	}
	for j, part := range m.Parts {
		number, own := float64(j+1), b.Col(MixtureGroups+Column(j))
		count := 0
		for _, c := range choice {
			count += vec.Bit(c == number)
		}
		draws := b.Scratch(0)
		part.Law.Sample(draws[:count], r)
		next := 0
		for i, c := range choice { // deal them to the trials that chose this part
			x[i], own[i] = vec.Choose(c == number, draws[next], x[i]), vec.Choose(c == number, draws[next], math.NaN())
			next += vec.Bit(c == number)
		}
	}
}

// MixtureAverage is a mistake: it draws from every part, and returns Σ wⱼ·xⱼ.
// That has the mixture's mean, but not its law.
type MixtureAverage struct{ Parts []dist.Part }

// Fields implements Method. Nothing is chosen, and every part has a draw in every trial.
func (m MixtureAverage) Fields() []Field { return mixtureFields("component", len(m.Parts)) }

// Draw implements Method.
func (m MixtureAverage) Draw(b *Block, r *rng.Stream) {
	x := b.Col(MixtureX)
	clear(x)
	for j, part := range m.Parts {
		own := b.Col(MixtureGroups + Column(j))
		part.Law.Sample(own, r)
		floats.AddScaled(x, part.Weight, own)
	}
}

// MixtureOfVariances has a component for every variance. It draws V = DF/W,
// where W follows chisq(DF), and then x from normal(0, √V). Then x follows t(DF).
type MixtureOfVariances struct {
	DF        float64
	ChiSquare *dist.Law
	Groups    int // the variances are sorted into this many, of equal probability
}

// Fields implements Method.
func (m MixtureOfVariances) Fields() []Field { return mixtureFields("variance", m.Groups) }

// Draw implements Method.
func (m MixtureOfVariances) Draw(b *Block, r *rng.Stream) {
	x, v, u := b.Col(MixtureX), b.Col(MixtureChoice), b.Col(MixtureU)
	r.Fill(u)
	vec.Linear(v, u, -1, 1) // so that V rises with u
	m.ChiSquare.Quantiles(v, v)
	dist.Normal().Sample(x, r)
	for i := range x {
		v[i] = m.DF / v[i]
		x[i] *= math.Sqrt(v[i])
	}
	for j := range m.Groups {
		own := b.Col(MixtureGroups + Column(j))
		for i := range own {
			own[i] = vec.Choose(int(u[i]*float64(m.Groups)) == j, x[i], math.NaN())
		}
	}
}
