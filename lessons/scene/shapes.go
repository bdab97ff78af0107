package scene

import "math"

// Graph returns the curve y = f(x) across an axis.
func Graph(pen Pen, x Axis, f func(float64) float64) Curve {
	const points = 320
	c := Curve{Pen: pen, X: make([]float64, 0, points+1), Y: make([]float64, 0, points+1)}
	for i := range points + 1 {
		// Just inside the ends, where a density may be infinite.
		at := x.Value(min(max(float64(i)/points, 1e-6), 1-1e-6))
		c.Add(at, f(at))
	}
	return c
}

// Level returns a dashed line across an axis at height y.
func Level(pen Pen, x Axis, y float64) Curve {
	return Curve{Pen: pen, X: []float64{x.Lo, x.Hi}, Y: []float64{y, y}, Dashed: true}
}

// Mark returns a single point.
func Mark(pen Pen, marker Marker, x, y float64) Points {
	return Points{Pen: pen, X: []float64{x}, Y: []float64{y}, Marker: marker}
}

// Path returns the curve through the points x₀, y₀, x₁, y₁, ….
func Path(pen Pen, xy ...float64) Curve {
	c := Curve{Pen: pen}
	for i := 0; i+1 < len(xy); i += 2 {
		c.Add(xy[i], xy[i+1])
	}
	return c
}

// Arc returns part of a circle about (x, y), between two angles in radians.
func Arc(pen Pen, x, y, radius, from, to float64) Curve {
	const points = 96
	c := Curve{Pen: pen}
	for i := range points + 1 {
		sin, cos := math.Sincos(from + (to-from)*float64(i)/points)
		c.Add(x+radius*cos, y+radius*sin)
	}
	return c
}

// A Grid is a function's values at the centres of equal cells that fill two
// axes, in rows from the bottom up.
type Grid struct {
	X, Y Axis
	Rows [][]float64
}

// NewGrid evaluates f finely enough for any screen. Make it once for a run, not for each scene.
func NewGrid(x, y Axis, f func(x, y float64) float64) Grid {
	const size = 96
	g := Grid{x, y, make([][]float64, size)}
	for j := range g.Rows {
		g.Rows[j] = make([]float64, size)
		for i := range size {
			g.Rows[j][i] = f(x.Value((float64(i)+0.5)/size), y.Value((float64(j)+0.5)/size))
		}
	}
	return g
}

// Contours returns the curves on which the grid takes each level, by marching squares.
func (g Grid) Contours(pen Pen, levels ...float64) Curve {
	c, size := Curve{Pen: pen}, len(g.Rows)
	corners := [5][2]int{{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}}
	for _, level := range levels {
		for j := range size - 1 {
			for i := range size - 1 {
				crossings := 0
				for k := range 4 {
					p, q := corners[k], corners[k+1]
					a, b := g.Rows[j+p[1]][i+p[0]], g.Rows[j+q[1]][i+q[0]]
					if (a > level) == (b > level) {
						continue
					}
					t := (level - a) / (b - a)
					if math.IsNaN(t) {
						t = 0.5
					}
					c.Add(g.X.Value((float64(i+p[0])+t*float64(q[0]-p[0])+0.5)/float64(size)),
						g.Y.Value((float64(j+p[1])+t*float64(q[1]-p[1])+0.5)/float64(size)))
					if crossings++; crossings%2 == 0 {
						c.Lift()
					}
				}
			}
		}
	}
	return c
}
