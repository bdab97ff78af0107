package lessons

import (
	"math"
	"strings"
	"testing"

	"mclab/lessons/scene"
)

func TestMixtureFollowsItsLaw(t *testing.T) {
	transformFits(t, "mixture target=mix("+strings.Repeat("0.1,normal(0,1),", 9)+"0.1,normal(0,1))", 0, 1) // the weights sum to just under 1
	transformFits(t, "mixture target=t(9)", 0, 9.0/7)
	transformFits(t, "mixture target=mix(3,poisson(2),2,poisson(7))", 4, 10)
	transformFits(t, "mixture target=1+2*mix(0.9,normal(0,1),0,normal(50,1),0.1,normal(0,3))", 1, 7.2)
}

func TestMixtureAverageHasTheRightMeanAndTheWrongVariance(t *testing.T) {
	sc := sceneAt(t, open(t, "mixture target=mix(0.3,normal(-2,0.5),0.7,normal(2,1)) method=average"), 1, 30_000)
	within(t, "average", sc, "mean", 0.8)
	within(t, "average", sc, "variance", 0.5125)
}

// The lowest layer must be the first component times its weight, and the highest the whole.
func TestMixtureStacksByComponent(t *testing.T) {
	const n = 50_000
	layers := sceneAt(t, open(t, "mixture target=mix(0.3,uniform(0,1),0.7,uniform(0,2))"), 1, n).Figures[0].Layers
	for i, want := range [][2]float64{{0.65, 0.35}, {0.3, 0}} {
		h, _ := layers[i].(scene.Histogram)
		for half, mass := range want {
			if got := h.Height(float64(half)/2, float64(half+1)/2); !(math.Abs(got-mass) <= 5*math.Sqrt(mass*(1-mass)/n)) {
				t.Errorf("layer %d has the height %g in half %d, want %g", i, got, half, mass)
			}
		}
	}
}

func TestMixtureRefusals(t *testing.T) {
	refuses(t, "mixture target=normal(0,1)", "not a mixture")
	refuses(t, "mixture target=mix(-1,normal(0,1),2,normal(1,1))", "at least 0")
	refuses(t, "mixture target=mix("+strings.Repeat("1,normal(0,1),", 12)+"1,normal(0,1))", "the most is 12")
	refuses(t, "mixture target=t(5) method=blend", "method=")
}
