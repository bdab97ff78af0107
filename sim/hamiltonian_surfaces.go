package sim

import (
	"math"

	"mclab/sim/formula"
)

// A SmoothSurface is a Surface whose gradient has a closed form.
type SmoothSurface func(x, y float64) (logF, dx, dy float64)

// Log implements Surface.
func (s SmoothSurface) Log(x, y float64) float64 {
	logF, _, _ := s(x, y)
	return logF
}

// Slope implements Surface.
func (s SmoothSurface) Slope(x, y float64) (logF, dx, dy float64) { return s(x, y) }

// RidgeSurface is two standard normals with correlation 0.9.
func RidgeSurface(x, y float64) (logF, dx, dy float64) {
	const rho = 0.9
	const precision = 1 / (1 - rho*rho)
	dx, dy = precision*(rho*y-x), precision*(rho*x-y)
	return (x*dx + y*dy) / 2, dx, dy
}

// BananaSurface has x normal with sd 2, and y normal about x²/5 with sd 1/2.
func BananaSurface(x, y float64) (logF, dx, dy float64) {
	off := y - 0.2*x*x
	return -x*x/8 - 2*off*off, x * (1.6*off - 0.25), -4 * off
}

// DonutSurface is exp(−2(r − 3)²), at distance r from the origin.
func DonutSurface(x, y float64) (logF, dx, dy float64) {
	r := math.Sqrt(x*x + y*y)
	pull := -4 * (r - 3) / max(r, 1e-300)
	return -2 * (r - 3) * (r - 3), pull * x, pull * y
}

// FunnelSurface has x normal with sd 3, and y normal about 0 with variance exp(x).
func FunnelSurface(x, y float64) (logF, dx, dy float64) {
	dy = -y * math.Exp(-x)
	return -x*x/18 - x/2 + y*dy/2, -x/9 - 0.5 - y*dy/2, dy
}

// ModesSurface is an equal mixture of two standard normal hills, at (±6, 0).
func ModesSurface(x, y float64) (logF, dx, dy float64) {
	near := math.Abs(x) - 6
	far := math.Exp(-12 * math.Abs(x)) // the other hill's height, as a share of this one's
	return -(near*near+y*y)/2 + math.Log1p(far), math.Copysign(6*(1-far)/(1+far), x) - x, -y
}

// A TypedSurface is a Surface given by a formula for ln f. Its gradient is by
// central differences, HX and HY to each side. An error in them costs acceptance
// but not correctness: leapfrog is reversible and keeps volume under any force.
type TypedSurface struct {
	LogF   *formula.Formula
	HX, HY float64
}

// Log implements Surface. Where the formula is undefined, f is 0.
func (s TypedSurface) Log(x, y float64) float64 {
	if logF := s.LogF.At2(x, y); !math.IsNaN(logF) {
		return logF
	}
	return math.Inf(-1)
}

// Slope implements Surface. At an edge of the support there is no force.
func (s TypedSurface) Slope(x, y float64) (logF, dx, dy float64) {
	dx = (s.Log(x+s.HX, y) - s.Log(x-s.HX, y)) / (2 * s.HX)
	dy = (s.Log(x, y+s.HY) - s.Log(x, y-s.HY)) / (2 * s.HY)
	if !(math.Abs(dx)+math.Abs(dy) < math.Inf(1)) {
		dx, dy = 0, 0
	}
	return s.Log(x, y), dx, dy
}
