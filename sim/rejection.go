package sim

import (
	"mclab/sim/dist"
	"mclab/sim/internal/vec"
	"mclab/sim/rng"
)

// Rejection draws x from the proposal g, and accepts it if u ≤ f(x)/(m·g(x)).
// If f ≤ m·g everywhere, accepted draws follow f and a share 1/m is accepted.
// If not, they follow min(f, m·g).
type Rejection struct {
	Target, Proposal *dist.Law
	LogM             float64 // for the normalised f
	Dim              int     // f and g are products over this many coordinates
}

// The columns of Rejection.
const (
	RejectionProposal Column = iota // its first coordinate
	RejectionU
	RejectionRatio // f/(m·g)
	RejectionX     // the proposal, if accepted
)

// Fields implements Method.
func (Rejection) Fields() []Field { return append(Fields("proposal", "u", "ratio"), Field{"x", true}) }

// Draw implements Method.
func (m Rejection) Draw(b *Block, r *rng.Stream) {
	proposal, u, ratio, kept := b.Col(RejectionProposal), b.Col(RejectionU), b.Col(RejectionRatio), b.Col(RejectionX)
	logs := b.Scratch(0)
	vec.Fill(ratio, -m.LogM)
	for range m.Dim { // coordinates are alike, so the last drawn serves as the first
		m.Proposal.Sample(proposal, r)
		m.Target.LogPDFs(logs, proposal)
		vec.Add(ratio, ratio, logs)
		m.Proposal.LogPDFs(logs, proposal)
		vec.Subtract(ratio, ratio, logs)
	}
	vec.Exp(ratio, ratio)
	r.Fill(u)
	vec.KeepIfAtMost(kept, proposal, u, ratio)
}
