package sim

import (
	"mclab/sim/formula"
	"mclab/sim/rng"
)

// Darts throws points uniformly into a finite box, and marks those that fall in
// a region. The share of hits, times the box's volume, estimates the region's.
type Darts struct {
	Domain
	Region *formula.Formula // a condition
}

// The columns of Darts.
const (
	DartsHit Column = iota
	DartsR          // the distance from the origin
	DartsX          // the first coordinate; the others follow
)

// Fields implements Method.
func (m Darts) Fields() []Field { return m.fields("hit") }

// Draw implements Method.
func (m Darts) Draw(b *Block, r *rng.Stream) {
	points := b.columns[DartsR:]
	m.throw(points, b.Scratch(0), r)
	m.Region.Eval(b.Col(DartsHit), points...)
}
