package sim

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"mclab/sim/dist"
	"mclab/sim/formula"
	"mclab/sim/internal/vec"
	"mclab/sim/rng"
)

// Importance estimates E[h(X)] under the target f from draws of the proposal g,
// each weighted by w = f/g, because ∫h·f = ∫(h·w)·g. It fails where g is 0 and
// h·f is not, and has no variance if g's tails are too light. For comparison,
// each trial also takes h at a draw from f itself.
type Importance struct {
	Target, Proposal *dist.Law
	H                *formula.Formula
}

// The columns of Importance.
const (
	ImportanceX         Column = iota
	ImportanceLogWeight        // with f as it was typed, normalised or not
	ImportanceH
	ImportanceTerm  // h·w, with f normalised
	ImportancePlain // h at the draw from f
)

// Fields implements Method.
func (Importance) Fields() []Field { return Fields("x", "log_weight", "h", "term", "plain") }

// Draw implements Method.
func (m Importance) Draw(b *Block, r *rng.Stream) {
	x, logW, h, term := b.Col(ImportanceX), b.Col(ImportanceLogWeight), b.Col(ImportanceH), b.Col(ImportanceTerm)
	spare := b.Scratch(0)
	m.Proposal.Sample(x, r)
	m.Target.LogPDFs(logW, x)
	m.Proposal.LogPDFs(spare, x)
	floats.Sub(logW, spare)
	m.H.Eval(h, x)
	vec.Exp(term, logW)
	for i, w := range term {
		switch {
		case math.IsNaN(w): // a draw rounded onto a pole of both densities
			logW[i], h[i], term[i] = math.Inf(-1), 0, 0
		case w == 0 && math.IsNaN(0*h[i]): // h need not be defined where f is 0
			h[i] = 0
		default:
			term[i] = w * h[i]
		}
	}
	if m.Target.Typed {
		floats.AddConst(m.Target.LogMass, logW)
	}

	m.Target.Sample(spare, r)
	m.H.Eval(b.Col(ImportancePlain), spare)
}
