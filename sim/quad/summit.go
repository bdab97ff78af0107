package quad

import (
	"cmp"
	"math"
	"slices"
)

// A Summit is the highest point that a search of a cube found.
type Summit struct {
	At    []float64
	Value float64 // +Inf at a pole
	// Sure is set in one dimension, where the search is dense, and otherwise if
	// climbs from different starts reached the same height. It is never set
	// for a function that wiggles faster than the search can follow.
	Sure bool
	// Tied is set if they reached it at different first coordinates.
	Tied bool
}

// Scatter returns points spread evenly through the cube, as many as the budget
// allows, and the values there. Coordinate j steps round by the j-th power of
// the cube's own golden ratio, so no two coordinates fall into step.
func (c Cube) Scatter() (t [][]float64, y []float64) {
	ratio := 2.0
	for range 60 {
		ratio = math.Pow(1+ratio, 1/float64(c.Dim+1))
	}
	y = make([]float64, min(max(c.Budget/8, 1000), 16_000))
	for j := range c.Dim {
		column, step := make([]float64, len(y)), math.Pow(ratio, -float64(j+1))
		for i := range column {
			at := 0.5 + step*float64(i+1)
			column[i] = at - math.Floor(at)
		}
		t = append(t, column)
	}
	c.Eval(y, t)
	return t, y
}

// Summit climbs from the best of the scattered points, and the best of the
// hinted ones. Where the function is NaN it counts as lower than anywhere else.
func (c Cube) Summit() Summit {
	const climbs = 12
	t, y := c.Scatter()
	starts := highest(t, y, climbs)
	if hinted := c.hinted(); len(hinted[0]) > 0 {
		values := make([]float64, len(hinted[0]))
		c.Eval(values, hinted)
		starts = append(starts, highest(hinted, values, 2)...)
	}
	for i := range starts {
		c.climb(&starts[i], c.Budget/len(starts))
	}
	slices.SortStableFunc(starts, func(a, b Summit) int { return cmp.Compare(b.Value, a.Value) })
	best := starts[0]
	rough := c.roughness(t, y)
	slices.Sort(y)
	typical := y[len(y)/2]
	best.Sure = c.Dim == 1
	for _, other := range starts[1:] {
		if best.Value-other.Value <= 1e-10*(best.Value-typical) {
			best.Sure, best.Tied = true, best.Tied || math.Abs(other.At[0]-best.At[0]) > 1e-4
		}
	}
	if rough > 0.1*(y[len(y)-1]-typical) {
		best.Sure = false
	}
	if c.pole(best.At, typical, y[len(y)-1]) {
		best.Value = math.Inf(1)
	}
	return best
}

// roughness is the median change in the function over the spacing of the scattered points, were they on one line.
func (c Cube) roughness(t [][]float64, y []float64) float64 {
	moved, change := slices.Clone(t), make([]float64, 1000)
	for j := range moved {
		moved[j] = slices.Clone(t[j][:len(change)])
	}
	for i, at := range moved[0] {
		moved[0][i] = min(at+float64(2*i)/float64(len(change)*len(y)), 1) // one distance could match a period
	}
	c.Eval(change, moved)
	for i := range change {
		change[i] = math.Abs(change[i] - y[i])
	}
	slices.Sort(change)
	return change[len(change)/2]
}

// hinted returns the points whose first coordinate is one hint, and all the rest another.
func (c Cube) hinted() [][]float64 {
	t := make([][]float64, c.Dim)
	for _, first := range c.Hints {
		for _, rest := range c.Hints[:min(len(c.Hints), 32)] {
			t[0] = append(t[0], first)
			for j := 1; j < c.Dim; j++ {
				t[j] = append(t[j], rest)
			}
			if c.Dim == 1 {
				break
			}
		}
	}
	return t
}

// highest returns the count highest of some points. It sorts nothing but those.
func highest(t [][]float64, y []float64, count int) (best []Summit) {
	for i, value := range y {
		if len(best) == count && cmp.Compare(value, best[count-1].Value) <= 0 {
			continue
		}
		s := Summit{Value: value}
		for _, column := range t {
			s.At = append(s.At, column[i])
		}
		place, _ := slices.BinarySearchFunc(best, value, func(b Summit, v float64) int { return cmp.Compare(v, b.Value) })
		best = slices.Insert(best, place, s)[:min(len(best)+1, count)]
	}
	return best
}

// A compass holds the points a step either way along each axis from a centre.
type compass struct {
	t [][]float64
	y []float64
}

func (c Cube) compass() compass {
	k := compass{make([][]float64, c.Dim), make([]float64, 2*c.Dim)}
	for j := range k.t {
		k.t[j] = make([]float64, len(k.y))
	}
	return k
}

func (k compass) look(c Cube, centre []float64, step float64) {
	for j, at := range centre {
		for i := range k.t[j] {
			k.t[j][i] = at
		}
		k.t[j][2*j], k.t[j][2*j+1] = max(at-step, 0), min(at+step, 1)
	}
	c.Eval(k.y, k.t)
}

// climb is a compass search: move to the best neighbour, or failing that halve the step.
func (c Cube) climb(s *Summit, budget int) {
	k := c.compass()
	for step, rounds := 1.0/16, min(budget/len(k.y), 4000); step > 1e-17 && rounds > 0; rounds-- {
		k.look(c, s.At, step)
		best := -1
		for i, y := range k.y {
			if cmp.Compare(y, s.Value) > 0 {
				best, s.Value = i, y
			}
		}
		if best < 0 {
			step /= 2
		} else {
			s.At[best/2] = k.t[best/2][best]
		}
	}
}

// pole reports whether the function is still rising steeply within 1e-9 of a
// point, and is there far above the highest of the scattered values.
func (c Cube) pole(at []float64, typical, highest float64) bool {
	near, far := c.compass(), c.compass()
	near.look(c, at, 1e-12)
	far.look(c, at, 1e-9)
	for i, y := range near.y {
		if y-highest > 0.2*(highest-typical) && y-far.y[i] > 0.05*(y-typical)+1e-12*math.Abs(y) {
			return true
		}
	}
	return false
}
