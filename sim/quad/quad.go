// Package quad integrates and maximises functions that users type, to give the
// exact values against which the samplers are judged. Such a function may be
// far from zero, narrow, tiny, singular or without an integral, which gonum's
// fixed rules cannot tell.
package quad

import (
	"cmp"
	"container/heap"
	"errors"
	"math"
	"slices"
)

// Func is a function on the interval (Lo, Hi), whose ends may be infinite.
type Func struct {
	Log    func(float64) float64 // ln|f|; where it is NaN, f counts as 0
	Sign   func(float64) float64 // negative where f is; nil if it never is
	Lo, Hi float64
	Hints  []float64 // places where f may have a narrow peak, a jump or a pole
}

// ErrDiverges says that ∫|f| is infinite.
var ErrDiverges = errors.New("the integral is infinite")

const (
	tolerance = 1e-10 // on the lower-order rule, so the result is much closer
	maxSplits = 20_000
)

// An Integral is ∫f cut into cells. Masses are in units of exp(Shift).
type Integral struct {
	Cells []Cell // ascending; what lies between cells is negligible
	Shift float64
	Sum   float64 // of the masses
	Doubt float64 // a cautious bound on the error, as a share of ∫|f|
	f     Func
}

// A Cell is an interval and the integral over it.
type Cell struct {
	Lo, Hi, Mass float64

	err   float64
	ends  [2]float64 // f at Lo and Hi
	pole  float64    // if power is not 0, the mass between pole and x grows as |x − pole|^power
	power float64
}

// Value returns the integral, and NaN if it could not be found to six digits.
func (n *Integral) Value() float64 {
	if n.Doubt > 1e-6 {
		return math.NaN()
	}
	if n.Cancels() {
		return 0
	}
	return math.Copysign(math.Exp(n.LogAbs()), n.Sum)
}

// Cancels reports whether the integral is 0 but for rounding.
func (n *Integral) Cancels() bool { return math.Abs(n.Sum) <= 1e-11*n.magnitude() }

// LogAbs returns the logarithm of the integral's size.
func (n *Integral) LogAbs() float64 { return math.Log(math.Abs(n.Sum)) + n.Shift }

func (n *Integral) magnitude() (sum float64) {
	for _, c := range n.Cells {
		sum += math.Abs(c.Mass)
	}
	return sum
}

// Partial returns the mass of c that lies below x.
func (n *Integral) Partial(c Cell, x float64) float64 {
	switch {
	case x <= c.Lo:
		return 0
	case x >= c.Hi:
		return c.Mass
	case c.power == 0:
		return n.cell(c.Lo, x, c.ends[0], n.at(x)).Mass
	case c.pole == c.Lo:
		return c.Mass * math.Pow((x-c.Lo)/(c.Hi-c.Lo), c.power)
	case c.pole == c.Hi:
		return c.Mass * (1 - math.Pow((c.Hi-x)/(c.Hi-c.Lo), c.power))
	case math.IsInf(c.Hi, 1):
		return c.Mass * (1 - math.Pow(x/c.Lo, c.power))
	}
	return c.Mass * math.Pow(x/c.Hi, c.power)
}

// Integrate returns ∫f, or ErrDiverges.
func Integrate(f Func) (*Integral, error) {
	s := newSurvey(f)
	n := &Integral{f: f, Shift: math.Inf(-1)}
	weights := s.logWeights()
	for _, w := range weights {
		if finite(w) {
			n.Shift = max(n.Shift, w)
		}
	}
	for i, p := range s.probes {
		// An overflow far out in a negligible tail is no divergence.
		if math.IsInf(p.y, 1) && (!finite(n.Shift) || weighty(weights, i-1, n.Shift) || weighty(weights, i+1, n.Shift)) {
			return nil, ErrDiverges
		}
	}
	if !finite(n.Shift) {
		return n, nil
	}
	closed, err := n.closeApproaches(s)
	if err != nil {
		return nil, err
	}
	var open cells
	for i := 1; i < len(s.probes); i++ {
		p, q := s.probes[i-1], s.probes[i]
		if (weights[i-1] > n.Shift-80 || weights[i] > n.Shift-80) &&
			!slices.ContainsFunc(s.anchors, func(a float64) bool { return p.x < a && a < q.x }) {
			open = append(open, n.cell(p.x, q.x, n.scaled(p), n.scaled(q)))
		}
	}
	n.Cells = slices.Concat(closed, open)
	n.Cells = slices.Concat(closed, n.refine(open, n.magnitude()))
	slices.SortFunc(n.Cells, func(c, d Cell) int { return cmp.Compare(c.Lo, d.Lo) })
	for _, c := range n.Cells {
		n.Sum += c.Mass
		n.Doubt += c.err
	}
	if !finite(n.Sum) {
		return nil, ErrDiverges
	}
	n.Doubt /= max(n.magnitude(), math.SmallestNonzeroFloat64)
	return n, nil
}

func weighty(weights []float64, i int, shift float64) bool {
	return i >= 0 && i < len(weights) && finite(weights[i]) && weights[i] > shift-20
}

// logWeights returns the logarithm of the mass that each probe stands for, roughly.
func (s *survey) logWeights() []float64 {
	w := make([]float64, len(s.probes))
	for i, p := range s.probes {
		w[i] = p.y + math.Log(s.probes[min(i+1, len(w)-1)].x/2-s.probes[max(i-1, 0)].x/2)
	}
	return w
}

// closeApproaches integrates, as powers of x, the ends that no probe can reach.
func (n *Integral) closeApproaches(s *survey) (closed []Cell, err error) {
	for _, a := range s.approaches() {
		p := s.probes[a.index]
		c := Cell{Lo: min(a.to, p.x), Hi: max(a.to, p.x), pole: a.to, power: a.power + 1}
		decay := c.power
		if !finite(a.to) {
			c.pole, decay = 0, -c.power
		}
		mass := n.scaled(probe{p.x, p.y + math.Log(math.Abs(p.x-c.pole))})
		switch {
		case decay > 0.002:
			c.Mass = mass / decay
			closed = append(closed, c)
		case math.Abs(mass) > 1e-12:
			return nil, ErrDiverges
		}
	}
	return closed, nil
}

func (n *Integral) scaled(p probe) float64 {
	if !finite(p.y) {
		return 0
	}
	y := math.Exp(p.y - n.Shift)
	if n.f.Sign != nil && n.f.Sign(p.x) < 0 {
		return -y
	}
	return y
}

func (n *Integral) at(x float64) float64 { return n.scaled(probe{x, n.f.Log(x)}) }

// cell applies the 4-point Lobatto rule and its 7-point Kronrod extension.
// They use the ends, so a jump anywhere in the cell makes them disagree.
func (n *Integral) cell(lo, hi, atLo, atHi float64) Cell {
	mid, h := lo/2+hi/2, hi/2-lo/2
	outer, inner := h*math.Sqrt(2.0/3), h/math.Sqrt(5)
	ends, outers, inners := h*atLo+h*atHi, h*n.at(mid-outer)+h*n.at(mid+outer), h*n.at(mid-inner)+h*n.at(mid+inner)
	kronrod := (77*ends + 432*outers + 625*inners + 672*(h*n.at(mid))) / 1470
	return Cell{Lo: lo, Hi: hi, Mass: kronrod, err: math.Abs(kronrod - (ends+5*inners)/6), ends: [2]float64{atLo, atHi}}
}

// refine halves the worst cell until the errors are small beside total.
func (n *Integral) refine(open cells, total float64) []Cell {
	heap.Init(&open)
	var done []Cell
	for i := 0; i < maxSplits && len(open) > 0 && open[0].err > tolerance*total/float64(len(open)); i++ {
		c := open[0]
		mid := c.Lo/2 + c.Hi/2
		if c.Hi-c.Lo < gap(mid) {
			done = append(done, c)
			heap.Pop(&open)
			continue
		}
		atMid := n.at(mid)
		left, right := n.cell(c.Lo, mid, c.ends[0], atMid), n.cell(mid, c.Hi, atMid, c.ends[1])
		total += math.Abs(left.Mass) + math.Abs(right.Mass) - math.Abs(c.Mass)
		open[0] = left
		heap.Fix(&open, 0)
		heap.Push(&open, right)
	}
	return append(done, open...)
}

// cells is a heap with the largest error on top.
type cells []Cell

func (h cells) Len() int           { return len(h) }
func (h cells) Less(i, j int) bool { return h[i].err > h[j].err }
func (h cells) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *cells) Push(c any)        { cell, _ := c.(Cell); *h = append(*h, cell) }
func (h *cells) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}

// Negative returns a place where f is negative, of a size near 1 if there is one.
func Negative(f Func) (x float64, found bool) {
	best := math.Inf(1)
	for _, p := range newSurvey(f).probes {
		// Rounding can give a wrong sign right beside a root, so the sign must last.
		step := 1e-9 * math.Abs(p.x)
		if p.y > math.Inf(-1) && f.Sign(p.x) < 0 && f.Sign(p.x-step) < 0 && f.Sign(p.x+step) < 0 {
			if awkward := math.Abs(math.Log(math.Abs(p.x))); awkward < best {
				x, best, found = p.x, awkward, true
			}
		}
	}
	return x, found
}
