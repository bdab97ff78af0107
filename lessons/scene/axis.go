package scene

import (
	"cmp"
	"math"
	"slices"
	"strconv"
)

// An Axis runs from Lo to Hi.
type Axis struct {
	Label  string
	Lo, Hi float64
	Log    bool   // then Lo must be above 0
	Hidden bool   // no line and no ticks
	Whole  bool   // ticks only at whole numbers
	Fixed  []Tick // if not nil, the ticks
}

// A Tick is a labelled place on an axis.
type Tick struct {
	At    float64
	Label string
}

// Fraction returns how far along the axis v lies: 0 at Lo, and 1 at Hi.
func (a Axis) Fraction(v float64) float64 {
	if a.Log {
		return (math.Log(v) - math.Log(a.Lo)) / (math.Log(a.Hi) - math.Log(a.Lo))
	}
	return (v/2 - a.Lo/2) / (a.Hi/2 - a.Lo/2)
}

// Value is the inverse of Fraction.
func (a Axis) Value(fraction float64) float64 {
	if a.Log {
		return math.Exp((1-fraction)*math.Log(a.Lo) + fraction*math.Log(a.Hi))
	}
	return (1-fraction)*a.Lo + fraction*a.Hi
}

// Usable returns the axis, widened or replaced if nothing could be drawn on it.
func (a Axis) Usable() Axis {
	size := max(math.Abs(a.Lo), math.Abs(a.Hi))
	switch {
	case !(size < 1e305) || a.Hi < a.Lo || a.Log && !(a.Lo > 0):
		a.Lo, a.Hi = 1, 10
	case size < 1e-300:
		a.Lo, a.Hi, a.Log = -1, 1, false
	case a.Hi-a.Lo < 1e-14*size:
		a.Lo, a.Hi = a.Lo-size/2, a.Hi+size/2
	}
	return a
}

// Ticks returns round ticks: as many as it can up to most, but at least two.
func (a Axis) Ticks(most int) []Tick {
	if a.Hidden || a.Fixed != nil {
		return a.Fixed
	}
	var ticks []Tick
	if a.Log && a.Hi/a.Lo >= 10 {
		if ticks = a.decades(max(most, 2)); len(ticks) == 1 { // a lone power of ten gives no scale
			for _, at := range []float64{ticks[0].At / 5, 3 * ticks[0].At} {
				if at >= a.Lo && at <= a.Hi {
					ticks = append(ticks, Tick{at, Number(at)})
				}
			}
			slices.SortFunc(ticks, func(p, q Tick) int { return cmp.Compare(p.At, q.At) })
		}
		return ticks
	}
	for power := math.Floor(math.Log10(a.Hi - a.Lo)); ; power-- {
		for _, digit := range []float64{5, 2, 1} {
			step := digit * math.Pow(10, power)
			first, last := math.Ceil(a.Lo/step-1e-9), math.Floor(a.Hi/step+1e-9)
			if len(ticks) >= 2 && last-first >= float64(most) || a.Whole && step < 1 || !(last-first < 100) {
				return ticks
			}
			ticks = nil
			for i := range int(last - first + 1) {
				at := (first + float64(i)) * step
				ticks = append(ticks, Tick{at, toPlace(at, int(power), true)})
			}
		}
	}
}

func (a Axis) decades(most int) (ticks []Tick) {
	first, last := int(math.Ceil(math.Log10(a.Lo)-1e-9)), int(math.Floor(math.Log10(a.Hi)+1e-9))
	for power := last; power >= first; power -= max((last-first+most-2)/(most-1), 1) {
		label := "1e" + strconv.Itoa(power)
		if power >= -2 && power <= 3 {
			label = Number(math.Pow10(power))
		}
		ticks = append([]Tick{{math.Pow10(power), label}}, ticks...)
	}
	return ticks
}
