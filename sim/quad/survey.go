package quad

import (
	"cmp"
	"math"
	"slices"
)

const (
	gridPoints = 1024 // even steps across the part of the line where a function is likely to live
	maxAnchors = 64
	maxPeaks   = 24
)

// A probe is the function's logarithm y at x.
type probe struct{ x, y float64 }

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// A survey samples a function at every scale. Ladders of probes close in on
// each anchor (an end, zero, a hint or a sharp peak) and run out towards
// infinity, so that a narrow peak, a pole and a heavy tail are all seen.
type survey struct {
	Func
	anchors []float64
	probes  []probe // ascending, and not at the anchors, where the function may be infinite
	scale   float64 // the largest finite anchor, or 1
}

func newSurvey(f Func) *survey {
	s := &survey{Func: f, scale: 1}
	least := 1.0
	for _, a := range slices.Concat([]float64{f.Lo, f.Hi, 0}, f.Hints) {
		if finite(a) && s.addAnchor(a) && a != 0 {
			s.scale, least = max(s.scale, math.Abs(a)), min(least, math.Abs(a))
		}
	}
	var x []float64
	for d, limit := max(least*1e-100, 1e-305), min(s.scale*1e100, 1e305); d < limit; {
		x = append(x, -d, d)
		if d *= 2; d < 1e-7 || d > 1e7 {
			d *= 8
		}
	}
	lo, hi := f.Lo, f.Hi
	if !finite(lo) {
		lo = min(hi-20, -20)
	}
	if !finite(hi) {
		hi = max(f.Lo+20, 20)
	}
	for i := range gridPoints {
		t := (float64(i) + 0.382) / gridPoints
		x = append(x, lo*(1-t)+hi*t)
	}
	for _, a := range s.anchors {
		x = append(x, ladder(a)...)
	}
	s.visit(x)
	s.anchorPeaks()
	return s
}

// gap is the nearest that a probe may come to an anchor, with rounding in mind.
func gap(a float64) float64 { return math.Abs(a) * 0x1p-46 }

func ladder(a float64) (x []float64) {
	for d := 2 * gap(a); d > 0 && d < 4*math.Abs(a); d *= 4 {
		x = append(x, a-d, a+d)
	}
	return x
}

func (s *survey) nearAnchor(x, gaps float64) bool {
	return slices.ContainsFunc(s.anchors, func(a float64) bool { return math.Abs(x-a) <= gaps*gap(a) })
}

func (s *survey) addAnchor(a float64) bool {
	if a < s.Lo || a > s.Hi || len(s.anchors) >= maxAnchors || s.nearAnchor(a, 64) {
		return false
	}
	s.anchors = append(s.anchors, a)
	return true
}

func (s *survey) visit(points []float64) {
	for _, x := range points {
		if x > s.Lo && x < s.Hi && finite(x) {
			s.probes = append(s.probes, probe{x, s.Log(x)})
		}
	}
	s.probes = slices.DeleteFunc(s.probes, func(p probe) bool { return s.nearAnchor(p.x, 1) })
	slices.SortFunc(s.probes, func(p, q probe) int { return cmp.Compare(p.x, q.x) })
	s.probes = slices.CompactFunc(s.probes, func(p, q probe) bool { return p.x == q.x })
}

// summits returns the indices of the highest probes that top both neighbours,
// and top one of them by more than drop.
func (s *survey) summits(drop float64) (found []int) {
	for i := 1; i+1 < len(s.probes); i++ {
		before, y, after := s.probes[i-1].y, s.probes[i].y, s.probes[i+1].y
		if finite(y) && !(before >= y) && !(after > y) && !(y-min(before, after) <= drop) {
			found = append(found, i)
		}
	}
	slices.SortStableFunc(found, func(i, j int) int { return cmp.Compare(s.probes[j].y, s.probes[i].y) })
	return found[:min(len(found), maxPeaks)]
}

func (s *survey) anchorPeaks() {
	var x []float64
	for _, i := range s.summits(0.1) {
		// A pole at an anchor has its ladder already, and climbing would go on past the last rung.
		if slices.ContainsFunc(s.anchors, func(a float64) bool { return s.probes[i-1].x < a && a < s.probes[i+1].x }) {
			continue
		}
		if top := s.climb(i); s.addAnchor(top.x) {
			x = append(x, ladder(top.x)...)
		}
	}
	s.visit(x)
}

// climb finds the maximum between the neighbours of probe i, by golden section.
func (s *survey) climb(i int) probe {
	lo, best, hi := s.probes[i-1].x, s.probes[i], s.probes[i+1].x
	for range 120 {
		x := best.x + 0.382*(hi-best.x)
		if best.x-lo > hi-best.x {
			x = best.x - 0.382*(best.x-lo)
		}
		tried := probe{x, s.Log(x)}
		if tried.y > best.y {
			best, tried = tried, best
		}
		if tried.x < best.x {
			lo = tried.x
		} else if tried.x > best.x {
			hi = tried.x
		}
	}
	return best
}

// slope returns p where the function behaves like |x − a|ᵖ at probe i, judged
// from the first probe in direction step whose distance from a differs by factor.
func (s *survey) slope(a float64, i, step int, factor float64) float64 {
	from := s.probes[i]
	for j := i + step; j >= 0 && j < len(s.probes) && finite(s.probes[j].y); j += step {
		if span := math.Log((s.probes[j].x - a) / (from.x - a)); math.Abs(span) >= math.Log(factor) {
			return (s.probes[j].y - from.y) / span
		}
	}
	return 0
}

// An approach is where the probes stop short of an anchor or of infinity.
type approach struct {
	to    float64 // an anchor, or ±Inf
	index int     // of the nearest probe
	power float64 // the function behaves like |x − to|^power there, or like |x|^power
}

func (s *survey) approaches() (found []approach) {
	for _, a := range s.anchors {
		above, _ := slices.BinarySearchFunc(s.probes, a, func(p probe, x float64) int { return cmp.Compare(p.x, x) })
		if above > 0 {
			found = append(found, approach{a, above - 1, s.slope(a, above-1, -1, 100)})
		}
		if above < len(s.probes) {
			found = append(found, approach{a, above, s.slope(a, above, 1, 100)})
		}
	}
	for _, end := range []struct {
		to          float64
		index, step int
	}{{s.Lo, 0, 1}, {s.Hi, len(s.probes) - 1, -1}} {
		i := end.index
		for i >= 0 && i < len(s.probes) && !finite(s.probes[i].y) { // the formula may overflow far out
			i += end.step
		}
		if !finite(end.to) && i >= 0 && i < len(s.probes) && s.probes[i].x*math.Copysign(1, end.to) > min(1e15*s.scale, 1e303) {
			found = append(found, approach{end.to, i, s.slope(0, i, end.step, 1e10)})
		}
	}
	return found
}

// Sup returns the least upper bound of ln|f| and where it is reached. If f has
// no bound, logSup is +Inf and x is where it escapes. Where f.Log is NaN, f is
// taken to be unknown, and a rise towards such a stretch counts as an escape.
func Sup(f Func) (x, logSup float64) {
	s := newSurvey(f)
	best := probe{math.NaN(), math.Inf(-1)}
	candidates := slices.Clone(s.probes)
	for _, i := range s.summits(-1) {
		candidates = append(candidates, s.climb(i))
	}
	for _, p := range candidates {
		if p.y > best.y {
			best = p
		}
	}
	for _, a := range s.approaches() {
		// Away from 0 the probes stop too far off to tell a faint pole from a slope.
		if finite(a.to) && a.power < -min(1e-3+math.Abs(a.to), 0.05) && s.probes[a.index].y > best.y-200 || !finite(a.to) && a.power > 1e-4 {
			return a.to, math.Inf(1)
		}
	}
	for i := 1; i+1 < len(s.probes); i++ {
		for _, step := range []int{-1, 1} {
			if math.IsNaN(s.probes[i+step].y) && finite(s.probes[i].y) && s.rises(i, -step) {
				return s.probes[i].x, math.Inf(1)
			}
		}
	}
	return best.x, best.y
}

// rises reports whether probe i is above the first that lies well away from it in direction step.
func (s *survey) rises(i, step int) bool {
	here := s.probes[i]
	for j := i + step; j >= 0 && j < len(s.probes); j += step {
		if math.Abs(s.probes[j].x-here.x) > 1e-7*math.Abs(here.x) && math.Abs(s.probes[j].y-here.y) > 1e-4 {
			return here.y > s.probes[j].y && math.Abs(s.probes[j].x-here.x) < math.Abs(here.x)
		}
	}
	return false
}
