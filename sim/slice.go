package sim

import (
	"math"
	"slices"

	"mclab/sim/dist"
	"mclab/sim/internal/vec"
	"mclab/sim/rng"
)

// SliceMaxWidths is the most widths that stepping out makes an interval.
const SliceMaxWidths = 100

// sliceMaxTries ends the shrinking; the chain then stays where it is.
const sliceMaxTries = 200

// Slice walks uniformly over the region under the density f. From x it draws a
// height below f(x), and then a point from the slice: the places where f is
// above that height. It seldom crosses a gap in f that is wider than Width.
type Slice struct {
	Target *dist.Law
	// Formula takes the slice from its closed form. The target must then be a
	// normal law, truncated or not. Otherwise the slice is found by stepping out.
	Formula bool
	Width   float64
	// Lopsided plants a mistake: the first interval ends at x + Width, wherever it begins.
	Lopsided bool
	Start    []float64 // of each chain
}

// The columns of Slice.
const (
	SliceFrom Column = iota
	SliceSeed        // of the step's own stream, so that Retell can take it again
	SliceLogHeight
	SliceEvaluations
	SliceX
)

// A SliceStory is how a step found its point.
type SliceStory struct {
	// Widenings are the first interval, and what it became with each step out.
	Widenings []SliceInterval
	// Tries are the points that were drawn. All but the last missed the slice.
	Tries []SliceTry
}

// A SliceInterval runs from L to R.
type SliceInterval struct{ L, R float64 }

// A SliceTry is a point, and the interval that it was drawn from.
type SliceTry struct {
	SliceInterval
	X float64
}

// Fields implements Method.
func (Slice) Fields() []Field { return Fields("from", "seed", "log_height", "evaluations", "x") }

// Starts implements Chain.
func (m Slice) Starts() [][]float64 { return slices.Collect(slices.Chunk(m.Start, 1)) }

// Draw implements Method.
func (m Slice) Draw(b *Block, r *rng.Stream) {
	from, seeds, logHeight, evaluations, chain := b.Col(SliceFrom), b.Col(SliceSeed), b.Col(SliceLogHeight), b.Col(SliceEvaluations), b.Col(SliceX)
	r.Fill(seeds)
	w := sliceWalker{Slice: m, x: b.State[0], logF: m.Target.LogPDF(b.State[0])}
	for i, seed := range seeds {
		from[i] = w.x
		w.step(seed)
		logHeight[i], evaluations[i], chain[i] = w.logHeight, w.evaluations, w.x
	}
	b.State[0] = w.x
}

// Retell takes the step t again, and returns its story.
func (m Slice) Retell(t Trial) SliceStory {
	w := sliceWalker{Slice: m, x: t[SliceFrom], logF: m.Target.LogPDF(t[SliceFrom]), story: new(SliceStory)}
	w.step(t[SliceSeed])
	return *w.story
}

type sliceWalker struct {
	Slice
	x, logF                float64
	logHeight, evaluations float64 // of the latest step
	stream                 rng.Stream
	story                  *SliceStory // nil unless retelling
}

func (w *sliceWalker) step(seed float64) {
	w.stream.Reset(math.Float64bits(seed), 0)
	logU := vec.Ln(w.stream.Uniform())
	w.logHeight, w.evaluations = w.logF+logU, 0
	if w.Formula {
		w.shrink(w.normalSlice(logU))
	} else {
		w.shrink(w.stepOut())
	}
}

// normalSlice solves exp(−z²/2) > u·exp(−z₀²/2), within the support.
func (w *sliceWalker) normalSlice(logU float64) (l, r float64) {
	mu, sd := w.Target.Params[0], w.Target.Params[1]
	z := (w.x - mu) / sd
	reach := sd * math.Sqrt(z*z-2*logU)
	return w.widened(max(mu-reach, w.Target.Lo), min(mu+reach, w.Target.Hi))
}

// stepOut lays an interval at random around x, and widens it until both ends are
// outside the slice. Sharing the allowed steps between the sides at random keeps
// the move reversible when they run out.
func (w *sliceWalker) stepOut() (l, r float64) {
	l = w.x - w.Width*w.stream.Uniform()
	r = l + w.Width
	if w.Lopsided {
		r = w.x + w.Width
	}
	w.widened(l, r)
	left := int(SliceMaxWidths * w.stream.Uniform())
	right := SliceMaxWidths - 1 - left
	for ; left > 0 && w.evaluate(l) >= w.logHeight; left-- {
		l, r = w.widened(l-w.Width, r)
	}
	for ; right > 0 && w.evaluate(r) >= w.logHeight; right-- {
		l, r = w.widened(l, r+w.Width)
	}
	return l, r
}

// shrink draws from (l, r) until a point is in the slice. Each miss becomes the
// end of the interval on its side of x.
func (w *sliceWalker) shrink(l, r float64) {
	for range sliceMaxTries {
		y := l + (r-l)*w.stream.Uniform()
		if w.story != nil {
			w.story.Tries = append(w.story.Tries, SliceTry{SliceInterval{l, r}, y})
		}
		// A point that rounds onto a pole would hold the chain for ever.
		switch logF := w.evaluate(y); {
		case logF >= w.logHeight && logF < math.Inf(1):
			w.x, w.logF = y, logF
			return
		case y < w.x:
			l = y
		default:
			r = y
		}
	}
}

func (w *sliceWalker) evaluate(x float64) float64 {
	w.evaluations++
	return w.Target.LogPDF(x)
}

// widened notes an interval in the story, and returns it.
func (w *sliceWalker) widened(l, r float64) (_, _ float64) {
	if w.story != nil {
		w.story.Widenings = append(w.story.Widenings, SliceInterval{l, r})
	}
	return l, r
}
