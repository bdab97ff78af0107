package lessons

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"mclab/lessons/scene"
	"mclab/sim"
	"mclab/sim/dist"
	"mclab/sim/stat"
)

// lawAxis is an x axis that shows a law well.
func lawAxis(l *dist.Law) scene.Axis {
	lo, hi := l.Range()
	if l.Atoms == nil {
		return scene.Axis{Lo: lo, Hi: hi}
	}
	half := atomGap(l.Atoms) * 0.6
	return scene.Axis{Lo: lo - half, Hi: hi + half, Whole: half >= 0.6}
}

// stretched extends a towards holding b too, by at most a share of its width at each end.
func stretched(a, b scene.Axis, share float64) scene.Axis {
	most := share * (a.Hi - a.Lo)
	a.Lo, a.Hi = max(min(a.Lo, b.Lo), a.Lo-most), min(max(a.Hi, b.Hi), a.Hi+most)
	return a
}

// atomGap is the least distance between values of a discrete law.
func atomGap(a *dist.Atoms) float64 {
	gap := inf
	for i := 1; i < len(a.Values); i++ {
		gap = min(gap, a.Values[i]-a.Values[i-1])
	}
	if gap == inf {
		return 1
	}
	return gap
}

// lawCurve draws height(x), a function that lives where l does: a curve, or for a
// discrete law a cap over each value.
func lawCurve(pen scene.Pen, l *dist.Law, x scene.Axis, height func(float64) float64) scene.Curve {
	if l.Atoms == nil {
		return scene.Graph(pen, x, height)
	}
	first, _ := l.Atoms.Index(x.Lo)
	last, _ := l.Atoms.Index(x.Hi)
	c, half := scene.Curve{Pen: pen}, 0.4*atomGap(l.Atoms)
	for i := first; i < last; i += 1 + (last-first)/300 {
		at := l.Atoms.Values[i]
		c.Segment(at-half, height(at), at+half, height(at))
	}
	return c
}

func normalCurve(pen scene.Pen, x scene.Axis, mean, sd float64) scene.Curve {
	return scene.Graph(pen, x, func(x float64) float64 { return dist.Normal().PDF((x-mean)/sd) / sd })
}

// peak returns the height that a picture of a curve needs. A pole is cut off.
func peak(c scene.Curve) float64 {
	heights := slices.DeleteFunc(slices.Clone(c.Y), func(y float64) bool { return !(y > 0 && y < inf) })
	if len(heights) == 0 {
		return 1
	}
	slices.Sort(heights)
	top, body := heights[len(heights)-1], heights[(len(heights)-1)*97/100]
	if atEnd := c.Y[0] >= top || c.Y[len(c.Y)-1] >= top; atEnd && top > 3*body {
		return 1.5 * body
	}
	return top
}

// A lawHistogram sets draws against the law that they should follow.
type lawHistogram struct {
	law   *dist.Law
	x     scene.Axis
	curve scene.Curve
	top   float64
	bins  []sim.Handle[*stat.Histogram] // for a continuous law
	cells []sim.Handle[*cellCounts]     // for a discrete one
}

// watchHistogram pools the values of the given columns.
func watchHistogram(e *sim.Experiment, l *dist.Law, columns ...sim.Column) *lawHistogram {
	h := &lawHistogram{law: l, x: lawAxis(l)}
	h.curve = lawCurve(scene.Pen{Role: scene.Target, Label: "exact"}, l, h.x, l.PDF)
	h.top = peak(h.curve)
	for _, c := range columns {
		if l.Atoms == nil {
			h.bins = append(h.bins, sim.Watch(e, c, func() *stat.Histogram { return stat.NewHistogram(h.x.Lo, h.x.Hi, stat.FineBins) }))
		} else {
			h.cells = append(h.cells, sim.Watch(e, c, newCells(l).Clone))
		}
	}
	return h
}

// pooled merges the summaries of several columns.
func pooled[S sim.Summary[S]](s *sim.Snapshot, handles []sim.Handle[S]) S {
	all := handles[0].Of(s).Clone()
	for _, h := range handles[1:] {
		all.Merge(h.Of(s))
	}
	return all
}

func (h *lawHistogram) figure(s *sim.Snapshot, title string) scene.Figure {
	var bars scene.Layer
	var n, outside int64
	var tallest float64
	if pen := (scene.Pen{Role: scene.Sample}); h.law.Atoms == nil {
		counts := pooled(s, h.bins)
		below, above := counts.Outside()
		layer := histogramLayer(pen, counts, counts.N())
		bars, n, outside, tallest = layer, layer.N, below+above, layer.Tallest(12)
	} else {
		cells := pooled(s, h.cells)
		layer := cells.bars(pen)
		bars, n, outside, tallest = layer, cells.n(), cells.impossible, slices.Max(layer.Top)
	}
	top := 1.2 * h.top
	for n >= 300 && tallest > 1.1*top && top < 1e300 { // early spikes are noise, and are cut off
		top *= 1.5
	}
	if share := float64(outside) / float64(n); share >= 0.005 {
		title += " (" + scene.Digits(100*share, 2) + "% outside)"
	}
	return scene.Figure{Title: title, Place: scene.Below, X: h.x, Y: scene.Axis{Hi: top}, Layers: []scene.Layer{bars, h.curve}}
}

// histogramLayer returns the counts as a density among n draws.
func histogramLayer(pen scene.Pen, h *stat.Histogram, n int64) scene.Histogram {
	layer := scene.Histogram{Pen: pen, Lo: h.Lo, Hi: h.Hi, N: n, Density: make([]float64, len(h.Counts()))}
	width := (h.Hi - h.Lo) / float64(len(layer.Density))
	for i, count := range h.Counts() {
		layer.Density[i] = float64(count) / float64(max(n, 1)) / width
	}
	return layer
}

// cellCounts counts the draws of a discrete law in cells of stride values each.
// The first cell and the last take in the tails.
type cellCounts struct {
	atoms         *dist.Atoms
	first, stride int
	counts        []float64
	impossible    int64 // draws that are no value of the law
}

func newCells(l *dist.Law) *cellCounts {
	first, _ := l.Atoms.Index(l.Quantile(1e-9))
	last, _ := l.Atoms.Index(l.Quantile(1 - 1e-9))
	stride := 1 + (last-first)/stat.FineBins
	return &cellCounts{atoms: l.Atoms, first: first, stride: stride, counts: make([]float64, (last-first)/stride+1)}
}

func (c *cellCounts) Add(x []float64) {
	for _, v := range x {
		if i, ok := c.atoms.Index(v); ok {
			c.counts[min(max(i-c.first, 0)/c.stride, len(c.counts)-1)]++
		} else {
			c.impossible++
		}
	}
}

func (c *cellCounts) Merge(o *cellCounts) {
	floats.Add(c.counts, o.counts)
	c.impossible += o.impossible
}

func (c *cellCounts) Clone() *cellCounts {
	d := *c
	d.counts = slices.Clone(c.counts)
	return &d
}

func (c *cellCounts) n() int64 { return int64(floats.Sum(c.counts)) + c.impossible }

// span returns the indices of the first and last values that cell i is named for.
func (c *cellCounts) span(i int) (first, last int) {
	return c.first + i*c.stride, min(c.first+(i+1)*c.stride, len(c.atoms.Values)) - 1
}

func (c *cellCounts) bars(pen scene.Pen) scene.Bars {
	b, half, n := scene.Bars{Pen: pen}, 0.4*atomGap(c.atoms), math.Max(float64(c.n()), 1)
	for i, count := range c.counts {
		first, last := c.span(i)
		b.Add(c.atoms.Values[first]-half, c.atoms.Values[last]+half, count/n/float64(last-first+1))
	}
	return b
}

// test is the chi-square test, with thin cells pooled.
func (c *cellCounts) test() stat.Test {
	probs, below := make([]float64, len(c.counts)+1), 0.0
	for i := range c.counts {
		_, last := c.span(i)
		upTo := c.atoms.Cumulative[last]
		if i == len(c.counts)-1 {
			upTo = 1
		}
		probs[i], below = upTo-below, upTo
	}
	counts, probs := stat.Pool(append(slices.Clone(c.counts), float64(c.impossible)), probs)
	return stat.ChiSquare(counts, probs, 0)
}
