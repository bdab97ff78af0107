package sim

import (
	"math"
	"strconv"

	"mclab/sim/dist"
	"mclab/sim/internal/vec"
	"mclab/sim/rng"
)

// Gibbs samples Dim standard normals, any two of which have correlation Rho. A
// trial is a sweep: each coordinate in turn is drawn from its law given all the
// others. Nothing is rejected, but the moves shrink as the correlation grows.
type Gibbs struct {
	Rho float64
	Dim int
	// VarianceAsSD plants a mistake: the conditional variance scales the normal,
	// where its root should.
	VarianceAsSD bool
	// Stale plants another: a draw is given the values from before the sweep.
	Stale bool
	Start [][]float64 // of each chain
}

// The columns of Gibbs. Each but the last is followed by its like for the second
// coordinate, and GibbsX by all the other coordinates.
const (
	GibbsFrom   Column = 2 * iota
	GibbsMean          // of the conditional law
	GibbsZ             // the standard normal that was used
	GibbsDirect        // an independent draw from the target, for comparison
	GibbsX
)

// Fields implements Method.
func (g Gibbs) Fields() []Field {
	names := []string{"from1", "from2", "mean1", "mean2", "z1", "z2", "direct1", "direct2"}
	for k := range g.Dim {
		names = append(names, "x"+strconv.Itoa(k+1))
	}
	return Fields(names...)
}

// Starts implements Chain.
func (g Gibbs) Starts() [][]float64 { return g.Start }

// Conditional gives the law of one coordinate given the others: normal, with
// mean slope·(their sum). In two dimensions it is N(ρy, 1 − ρ²).
func (g Gibbs) Conditional() (slope, variance float64) {
	others := float64(g.Dim - 1)
	shared := 1 + (others-1)*g.Rho
	return g.Rho / shared, (1 - g.Rho) * (1 + others*g.Rho) / shared
}

// SD returns what each standard normal is multiplied by.
func (g Gibbs) SD() float64 {
	_, variance := g.Conditional()
	if g.VarianceAsSD {
		return variance
	}
	return math.Sqrt(variance)
}

// Draw implements Method.
func (g Gibbs) Draw(b *Block, r *rng.Stream) {
	normals := vec.Borrow(g.Dim * b.Len)
	defer normals.Return()
	dist.Normal().Sample(normals.X, r)
	slope, _ := g.Conditional()
	x, sd, across := b.State, g.SD(), math.Sqrt((1-g.Rho)*(1+g.Rho))

	for i := range b.Len {
		z, sum := normals.X[i*g.Dim:], 0.0
		for _, value := range x {
			sum += value
		}
		for k, old := range x {
			mean := slope * (sum - old)
			x[k] = mean + sd*z[k]
			if !g.Stale {
				sum += x[k] - old
			}
			c := Column(k)
			if b.Col(GibbsX + c)[i] = x[k]; k < 2 {
				b.Col(GibbsFrom + c)[i], b.Col(GibbsMean + c)[i], b.Col(GibbsZ + c)[i] = old, mean, z[k]
			}
		}
		// The same two normals make a direct draw: x from its marginal, then y given x.
		b.Col(GibbsDirect)[i], b.Col(GibbsDirect + 1)[i] = z[0], g.Rho*z[0]+across*z[1]
	}
}
