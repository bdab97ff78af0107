package dist

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"

	"mclab/sim/formula"
	"mclab/sim/internal/vec"
	"mclab/sim/quad"
)

var (
	errNoMass       = errors.New("there is no mass anywhere in the support; check the support, and that the density is positive in it")
	errInfiniteMass = errors.New("the density has no finite mass; bound it, as in support=0,1, or make it fall off faster")
)

// integrated returns the law with density proportional to exp(logF) on (lo, hi),
// without its moments.
func integrated(logF func(float64) float64, lo, hi float64, hints []float64) (*Law, error) {
	n, err := quad.Integrate(quad.Func{Log: logF, Lo: lo, Hi: hi, Hints: hints})
	switch {
	case err != nil:
		return nil, errInfiniteMass
	case n.Sum == 0:
		return nil, errNoMass
	case n.Doubt > 1e-3:
		return nil, errors.New("the density is too rough or too narrow to integrate; smooth it, or bound it with support")
	}
	below := make([]float64, len(n.Cells)+1)
	for i, c := range n.Cells {
		below[i+1] = below[i] + c.Mass
	}
	logMass := n.LogAbs()
	l := &Law{Lo: lo, Hi: hi, LogMass: logMass, hints: hints}
	l.logPDF = func(x float64) float64 { return logF(x) - logMass }
	l.cdf = func(x float64) float64 {
		i := max(sort.Search(len(n.Cells), func(i int) bool { return n.Cells[i].Lo > x })-1, 0)
		return (below[i] + n.Partial(n.Cells[i], x)) / n.Sum
	}
	invertNumerically(l)
	l.quantile = func(u float64) float64 {
		i, _ := slices.BinarySearch(below[1:len(below)-1], u*n.Sum)
		c := n.Cells[i]
		return solve(l, u, c.Lo, c.Hi, c.Lo/2+c.Hi/2)
	}
	return l, nil
}

// typed returns the law whose density is proportional to f on (lo, hi). Where
// f is undefined, as sqrt(1-x^2) is beyond ±1, the density is 0.
func typed(f *formula.Formula, lo, hi float64) (*Law, error) {
	logF, hints := f.LogAbs(), f.Landmarks()
	if x, found := quad.Negative(quad.Func{Log: logF.At, Sign: f.Sign().At, Lo: lo, Hi: hi, Hints: hints}); found {
		return nil, fmt.Errorf("the density is negative at x = %.3g; a density must be at least 0, so mend it or bound it, as in support=0,1", x)
	}
	l, err := integrated(logF.At, lo, hi, hints)
	if err != nil {
		return nil, err
	}
	l.Typed = true
	l.logPDFs = func(dst, x []float64) {
		logF.Eval(dst, x)
		vec.Linear(dst, dst, 1, -l.LogMass)
	}
	l.findMoments()
	return l, nil
}

// truncated returns l given that it lies in [lo, hi].
func truncated(l *Law, lo, hi float64) (*Law, error) {
	if lo <= l.Lo && hi >= l.Hi {
		return l, nil
	}
	if l.Atoms != nil {
		first, _ := l.Atoms.Index(lo)
		last := sort.Search(len(l.Atoms.Values), func(i int) bool { return l.Atoms.Values[i] > hi+1e-12*math.Abs(hi) })
		if math.IsInf(lo, -1) {
			first = 0
		}
		if first >= last {
			return nil, errNoMass
		}
		return discrete(l.Atoms.Values[first:last], l.Atoms.Probs[first:last]), nil
	}
	if lo, hi = max(lo, l.Lo), min(hi, l.Hi); lo >= hi {
		return nil, errNoMass
	}
	cut, err := integrated(l.LogPDF, lo, hi, l.Hints())
	if errors.Is(err, errInfiniteMass) { // a named law has finite mass, so rounding is the cause
		return nil, errors.New("the support is too far out in the law's tail to compute with; bring it nearer")
	} else if err != nil {
		return nil, err
	}
	logMass := cut.LogMass
	cut.LogMass, cut.Family, cut.Params = 0, l.Family, l.Params
	cut.logPDFs = func(dst, x []float64) {
		l.LogPDFs(dst, x)
		vec.Linear(dst, dst, 1, -logMass)
	}
	cut.findMoments()
	return cut, nil
}

func (l *Law) findMoments() {
	l.Mean, l.Variance = nan, nan
	centre := l.Quantile(0.5) // moments about it keep their digits when the mean is large
	for _, order := range []int{1, 2, 4} {
		power := Function{Log: func(x float64) float64 { return float64(order) * math.Log(math.Abs(x-centre)) }}
		if order == 1 {
			power.Sign = func(x float64) float64 { return x - centre }
		}
		moment, exists := l.Expect(power)
		if !exists {
			return
		}
		switch l.Moments = order; order {
		case 1:
			// The median's rounding error must not show as a mean of 1e-17.
			if l.Mean = centre + moment; math.Abs(l.Mean) < 1e-11*(l.Quantile(0.75)-l.Quantile(0.25)) {
				l.Mean = 0
			}
			if !math.IsNaN(l.Mean) {
				centre = l.Mean
			}
		case 2:
			l.Variance = moment + 0*l.Mean
		}
	}
}

// A Function is h(x) given by ln|h| and its sign, so that far tails do not underflow.
type Function struct {
	Log   func(float64) float64
	Sign  func(float64) float64 // nil if h is never negative
	Hints []float64
}

// FunctionOf returns a formula in one variable as a Function.
func FunctionOf(h *formula.Formula) Function {
	return Function{h.LogAbs().At, h.Sign().At, h.Landmarks()}
}

// Expect returns E[h(X)], by quadrature or summation, and whether it exists.
// The value is NaN if it does not, or if it could not be found to six digits.
func (l *Law) Expect(h Function) (value float64, exists bool) {
	logAbs, sign, exists := l.LogExpect(h)
	return sign * math.Exp(logAbs), exists
}

// LogExpect is Expect for a value sign·exp(logAbs) that may be too large or small for a float.
func (l *Law) LogExpect(h Function) (logAbs, sign float64, exists bool) {
	if l.Atoms != nil {
		return l.Atoms.logExpect(h)
	}
	n, err := quad.Integrate(quad.Func{
		Log: func(x float64) float64 { return l.LogPDF(x) + h.Log(x) }, Sign: h.Sign,
		Lo: l.Lo, Hi: l.Hi, Hints: slices.Concat(h.Hints, l.Hints()),
	})
	switch {
	case err != nil:
		return nan, 1, false
	case math.IsNaN(n.Value()):
		return nan, 1, true
	case n.Cancels():
		return -inf, 1, true
	}
	return n.LogAbs(), math.Copysign(1, n.Sum), true
}

func (a *Atoms) logExpect(h Function) (logAbs, sign float64, exists bool) {
	terms, top, sum := make([]float64, len(a.Values)), -inf, 0.0
	for i, x := range a.Values {
		if terms[i] = math.Log(a.Probs[i]) + h.Log(x); terms[i] > top {
			top = terms[i]
		}
	}
	// If the table's cut-off tail still matters, the series diverges.
	if last := len(terms) - 1; math.IsInf(top, 1) || a.Probs[last] < 1e-290 && terms[last] > top-10 {
		return nan, 1, false
	}
	for i, x := range a.Values {
		if term := math.Exp(terms[i] - top); term > 0 && h.Sign != nil && h.Sign(x) < 0 {
			sum -= term
		} else if term > 0 {
			sum += term
		}
	}
	return top + math.Log(math.Abs(sum)), math.Copysign(1, sum), true
}

// Probability returns P(condition(X)), by quadrature or summation.
func (l *Law) Probability(condition func(x float64) bool, hints []float64) float64 {
	p, _ := l.Expect(Function{Log: func(x float64) float64 { return vec.Choose(condition(x), 0, -inf) }, Hints: hints})
	return p
}
