package sim

import (
	"math"

	"mclab/sim/internal/vec"
	"mclab/sim/rng"
)

// Urn draws a ball, returns it with more of its colour, and draws again. To
// estimate a probability given that the second is red, it keeps only those trials.
type Urn struct {
	White, Red       float64
	AddWhite, AddRed float64 // −1 keeps the ball out
}

// The columns of Urn. A colour is 1 for red and 0 for white.
const (
	UrnU1 Column = iota
	UrnU2
	UrnRed1
	UrnRed2
	UrnRed1GivenRed2 // the first colour, if the second is red
)

// Fields implements Method.
func (Urn) Fields() []Field {
	return append(Fields("u1", "u2", "red1", "red2"), Field{"red1_given_red2", true})
}

// After returns what the urn holds once the first ball has been drawn and returned.
func (m Urn) After(red1 bool) (red, all float64) {
	if red1 {
		return m.Red + m.AddRed, m.White + m.Red + m.AddRed
	}
	return m.Red, m.White + m.Red + m.AddWhite
}

// Chances returns the probability of red at the first draw, and at the second after each colour.
func (m Urn) Chances() (first, afterRed, afterWhite float64) {
	after := func(red1 bool) float64 {
		red, all := m.After(red1)
		return min(max(red/max(all, 1), 0), 1) // the bounds matter only after a colour that cannot come
	}
	return m.Red / (m.White + m.Red), after(true), after(false)
}

// Draw implements Method.
func (m Urn) Draw(b *Block, r *rng.Stream) {
	u1, u2, red1, red2, given := b.Col(UrnU1), b.Col(UrnU2), b.Col(UrnRed1), b.Col(UrnRed2), b.Col(UrnRed1GivenRed2)
	first, afterRed, afterWhite := m.Chances()
	r.Fill(u1)
	r.Fill(u2)
	for i := range u1 {
		isRed1 := u1[i] < first
		isRed2 := u2[i] < vec.Choose(isRed1, afterRed, afterWhite)
		red1[i], red2[i] = vec.Indicator(isRed1), vec.Indicator(isRed2)
		given[i] = vec.Choose(isRed2, red1[i], math.NaN())
	}
}
