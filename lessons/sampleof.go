package lessons

import (
	"math"

	"mclab/lessons/scene"
	"mclab/sim"
)

// sampleOf reads the settings source and size, for a lesson whose trial is a whole sample.
func (v *values) sampleOf(least, most int) sim.SampleOf {
	s := sim.SampleOf{Source: v.law("source"), Size: v.whole("size", least, most)}
	if v.failed() {
		return s
	}
	switch l := s.Source; {
	case l.Lo == l.Hi:
		v.refuse("source", "it has only one value, so every sample would be the same")
	case l.Moments >= 1 && math.IsNaN(l.Mean) || l.Moments >= 2 && math.IsNaN(l.Variance):
		v.refuse("source", "its mean and variance could not be found to six digits")
	case !(spread(l) > 1e-50 && spread(l) < 1e50 && math.Abs(l.Quantile(0x1p-53)) < 1e150 && math.Abs(l.Quantile(1-0x1p-53)) < 1e150):
		v.refuse("source", "its spread must be from 1e-50 to 1e50, and its draws below 1e150, so that they can be squared")
	case spread(l) < 1e-10*math.Abs(l.Quantile(0.5)):
		v.refuse("source", "it is so narrow that rounding would hide how samples differ; widen it, or move it nearer to 0")
	}
	return s
}

// sampleVarianceWarning catches a variance whose own standard error has missed the source's tails.
func sampleVarianceWarning(s *sim.Snapshot, r scene.Result) []scene.Warning {
	if s.N >= 1000 && math.Abs(r.Value-r.Exact) > 6*r.SE {
		return warn("far-from-exact", "%s is far from its exact value, much of which lies in draws too rare to have come up yet.", r.Name)
	}
	return nil
}
