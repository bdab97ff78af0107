package sim

import (
	"math"
	"slices"

	"mclab/sim/dist"
	"mclab/sim/internal/vec"
	"mclab/sim/rng"
)

// Metropolis walks a chain whose long-run law is the target f. From x it
// proposes y, and moves there with probability min(1, f(y)q(x|y) / f(x)q(y|x)).
// Otherwise it stays, and x counts again.
type Metropolis struct {
	Target *dist.Law
	Move   Move
	Step   *dist.Law // the law of the step, or for Independent of y itself
	// Hastings is the power of q(x|y)/q(y|x) in the ratio. Only 1 is right: 0
	// leaves the term out, and -1 turns it upside down.
	Hastings float64
	// DropRejected plants another mistake: a step goes on proposing until one is
	// accepted, so the chain is left with its moves alone.
	DropRejected bool
	Start        []float64 // of each chain
}

// A Move is a way to make a proposal from a step.
type Move int

// The moves.
const (
	Additive       Move = iota // y = x + step, for a step symmetric about 0
	Multiplicative             // y = x·exp(step), for the same
	Independent                // y = step, wherever x is
)

// The columns of Metropolis.
const (
	MetropolisFrom Column = iota
	MetropolisProposal
	MetropolisLogRatio
	MetropolisU
	MetropolisAccepted
	MetropolisX
)

// Fields implements Method.
func (Metropolis) Fields() []Field {
	return Fields("from", "proposal", "log_ratio", "u", "accepted", "x")
}

// Starts implements Chain.
func (m Metropolis) Starts() [][]float64 { return slices.Collect(slices.Chunk(m.Start, 1)) }

// Draw implements Method.
func (m Metropolis) Draw(b *Block, r *rng.Stream) {
	from, proposal, logRatio := b.Col(MetropolisFrom), b.Col(MetropolisProposal), b.Col(MetropolisLogRatio)
	u, accepted, chain := b.Col(MetropolisU), b.Col(MetropolisAccepted), b.Col(MetropolisX)
	steps, logU := b.Scratch(0), b.Scratch(1)
	m.Step.Sample(steps, r)
	r.Fill(u)
	vec.Log(logU, u)

	x := b.State[0]
	heightX := m.height(x)
	for i, step := range steps {
		y := m.propose(x, step)
		heightY := m.height(y)
		from[i], proposal[i], logRatio[i], accepted[i] = x, y, heightY-heightX, 0
		// A proposal that rounds onto a pole would hold the chain for ever.
		if logU[i] <= heightY-heightX && heightY < math.Inf(1) {
			x, heightX, accepted[i] = y, heightY, 1
		}
		if accepted[i] == 0 && m.DropRejected {
			x, heightX, proposal[i], logRatio[i], u[i] = m.insist(x, heightX, r)
		}
		chain[i] = x
	}
	b.State[0] = x
}

// insist proposes until one is accepted, or for 50 tries, and returns the new
// state with the last try's proposal, log ratio and uniform.
func (m *Metropolis) insist(x, heightX float64, r *rng.Stream) (next, heightNext, y, logRatio, u float64) {
	for range 50 {
		y, u = m.propose(x, m.Step.Quantile(r.Uniform())), r.Uniform()
		heightY := m.height(y)
		if logRatio = heightY - heightX; vec.Ln(u) <= logRatio && heightY < math.Inf(1) {
			return y, heightY, y, logRatio, u
		}
	}
	return x, heightX, y, logRatio, u
}

func (m *Metropolis) propose(x, step float64) float64 {
	switch m.Move {
	case Multiplicative:
		return x * math.Exp(step)
	case Independent:
		return step
	}
	return x + step
}

// height is ln f(x) plus x's half of the Hastings term, so that the logarithm
// of the ratio is height(y) − height(x).
func (m *Metropolis) height(x float64) float64 {
	logF := m.Target.LogPDF(x)
	switch {
	case m.Move == Additive || m.Hastings == 0: // q(x|y) = q(y|x)
		return logF
	case m.Move == Multiplicative: // q(x|y)/q(y|x) = y/x
		return logF + m.Hastings*vec.Ln(x)
	}
	return logF - m.Hastings*m.Step.LogPDF(x) // q(x|y)/q(y|x) = g(x)/g(y)
}
