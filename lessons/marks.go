package lessons

import (
	"slices"

	"mclab/lessons/scene"
	"mclab/sim"
)

// latestMark picks out the trial being shown.
func latestMark(x, y float64) scene.Points {
	return scene.Mark(scene.Pen{Role: scene.Latest}, scene.Bullseye, x, y)
}

// heldWithin holds a mark at the edge of a picture, when its place is beyond.
func heldWithin(a scene.Axis, x float64) float64 { return min(max(x, a.Lo), a.Hi) }

// verdictClouds returns empty layers for the recent trials that passed and failed.
func verdictClouds(pass, fail string) (passed, failed scene.Points) {
	return scene.Points{Pen: scene.Pen{Role: scene.Accepted, Label: pass}, Recent: true},
		scene.Points{Pen: scene.Pen{Role: scene.Rejected, Label: fail}, Marker: scene.Cross, Recent: true}
}

// stage returns how far the telling of the latest trial has got through the part
// of it between from and to: 0 before, 1 after.
func stage(s *sim.Snapshot, from, to float64) float64 { return min(max((s.Told-from)/(to-from), 0), 1) }

// short writes a number of the working to three digits.
func short(x float64) string { return scene.Digits(x, 3) }

// onAxis writes x finely enough to place it on an axis.
func onAxis(a scene.Axis, x float64) string { return scene.Near(x, (a.Hi-a.Lo)/4) }

func dashed(c scene.Curve) scene.Curve {
	c.Dashed = true
	return c
}

// withoutZeros lifts the pen where a curve runs along the axis, no higher than least.
func withoutZeros(c scene.Curve, least float64) scene.Curve {
	heights := c.Y
	c.Y = slices.Clone(heights)
	for i := range heights {
		if !slices.ContainsFunc(heights[max(i-1, 0):min(i+2, len(heights))], func(y float64) bool { return y > least }) {
			c.Y[i] = nan
		}
	}
	return c
}
