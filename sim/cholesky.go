package sim

import (
	"math"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"mclab/sim/dist"
	"mclab/sim/internal/vec"
	"mclab/sim/rng"
)

// CholeskyFactor returns the lower triangular L with L·Lᵀ = cov, for a symmetric
// cov. L[i][i]² is the variance that coordinate i has left once those before it
// are known. If that is not above 0, cov is not positive definite: l then holds
// only the rows before i, and left is that variance.
func CholeskyFactor(cov [][]float64) (l [][]float64, left float64) {
	for i := range cov {
		row := make([]float64, len(cov))
		for j := range i {
			row[j] = (cov[i][j] - floats.Dot(row[:j], l[j][:j])) / l[j][j]
		}
		left = cov[i][i] - floats.Dot(row, row)
		if math.Abs(left) <= 1e-12*cov[i][i] { // only rounding
			left = 0
		}
		if !(left > 0) {
			break
		}
		row[i] = math.Sqrt(left)
		l = append(l, row)
	}
	return l, left
}

// Cholesky draws x = Mu + A·z from independent standard normals z. Then x has
// the covariance A·Aᵀ, which is the one wanted if A is its Cholesky factor.
type Cholesky struct {
	Mu []float64
	A  [][]float64
}

// X returns the column of the i-th coordinate of x, counted from 0.
func (Cholesky) X(i int) Column { return Column(2 * i) }

// Z returns the column of the i-th standard normal.
func (Cholesky) Z(i int) Column { return Column(2*i + 1) }

// Fields implements Method.
func (m Cholesky) Fields() (fields []Field) {
	for i := range m.Mu {
		fields = append(fields, Fields("x"+strconv.Itoa(i+1), "z"+strconv.Itoa(i+1))...)
	}
	return fields
}

// Draw implements Method.
func (m Cholesky) Draw(b *Block, r *rng.Stream) {
	for i := range m.Mu {
		dist.Normal().Sample(b.Col(m.Z(i)), r)
	}
	for i, row := range m.A {
		x := b.Col(m.X(i))
		vec.Fill(x, m.Mu[i])
		for j, a := range row {
			floats.AddScaled(x, a, b.Col(m.Z(j)))
		}
	}
}

// CholeskyInTurn draws each coordinate from its normal law given those before
// it. A must be lower triangular, and the draws are then those of Cholesky.
type CholeskyInTurn struct{ Cholesky }

// slopes returns the regression of coordinate i on those before it.
func (m CholeskyInTurn) slopes(i int) []float64 {
	slopes := make([]float64, i)
	for j := i - 1; j >= 0; j-- { // solve slopes·A = the start of row i
		slopes[j] = m.A[i][j]
		for k := j + 1; k < i; k++ {
			slopes[j] -= slopes[k] * m.A[k][j]
		}
		slopes[j] /= m.A[j][j]
	}
	return slopes
}

// Draw implements Method.
func (m CholeskyInTurn) Draw(b *Block, r *rng.Stream) {
	for i, mu := range m.Mu {
		x, z := b.Col(m.X(i)), b.Col(m.Z(i))
		vec.Fill(x, mu)
		for j, slope := range m.slopes(i) { // the conditional mean
			for t, known := range b.Col(m.X(j)) {
				x[t] += slope * (known - m.Mu[j])
			}
		}
		dist.Normal().Sample(z, r)
		floats.AddScaled(x, m.A[i][i], z) // and the conditional standard deviation
	}
}
