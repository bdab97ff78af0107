package sim

import (
	"math"
	"slices"

	"mclab/sim/formula"
	"mclab/sim/internal/vec"
	"mclab/sim/rng"
)

// Optimise is pure random search: draw points uniformly in a finite box, and
// keep the one at which F is largest. If a share p of the box is good enough,
// n draws all miss it with probability (1 − p)ⁿ.
type Optimise struct {
	Domain
	F    *formula.Formula
	Good float64 // the least value that is good enough
}

// The columns of Optimise.
const (
	OptimiseValue Column = iota
	OptimiseGood         // 1 if the value is good enough
	OptimiseR            // the distance from the origin
	OptimiseX            // the first coordinate; the others follow
)

// Fields implements Method.
func (m Optimise) Fields() []Field { return m.fields("f", "good") }

// Draw implements Method.
func (m Optimise) Draw(b *Block, r *rng.Stream) {
	points, value, good := b.columns[OptimiseR:], b.Col(OptimiseValue), b.Col(OptimiseGood)
	m.throw(points, b.Scratch(0), r)
	m.F.Eval(value, points...)
	for i, f := range value {
		good[i] = vec.Indicator(f >= m.Good)
	}
}

// An OptimiseRecord is a trial that beat every one before it.
type OptimiseRecord struct {
	Number int64 // counted from 1
	Trial  Trial
}

// OptimiseRecords holds a run's records, oldest first. Among n trials there are
// about ln n, so a few dozen at most.
type OptimiseRecords struct{ List []OptimiseRecord }

// WatchRecords has an experiment keep its records.
func (Optimise) WatchRecords(e *Experiment) Handle[*OptimiseRecords] {
	return watch(e, Zero[OptimiseRecords], func(s *OptimiseRecords, b *Block, from, to int) {
		best := s.best()
		for i, f := range b.Col(OptimiseValue)[from:to] {
			if f > best {
				best, s.List = f, append(s.List, OptimiseRecord{b.First + int64(from+i) + 1, b.Row(from + i)})
			}
		}
	})
}

func (s *OptimiseRecords) best() float64 {
	if len(s.List) == 0 {
		return math.Inf(-1)
	}
	return s.List[len(s.List)-1].Trial[OptimiseValue]
}

// Merge takes in those of the later records o that are records still.
func (s *OptimiseRecords) Merge(o *OptimiseRecords) {
	for _, record := range o.List {
		if record.Trial[OptimiseValue] > s.best() {
			s.List = append(s.List, record)
		}
	}
}

// Clone returns an independent copy.
func (s *OptimiseRecords) Clone() *OptimiseRecords { return &OptimiseRecords{slices.Clone(s.List)} }
