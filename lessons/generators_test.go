package lessons

import (
	"math"
	"strings"
	"testing"

	"mclab/lessons/scene"
	"mclab/sim"
	"mclab/sim/rng"
)

func TestGeneratorsYieldTheKnownValues(t *testing.T) {
	for arguments, values := range map[string]map[int64]string{
		"generators a=3125 c=0 m=2^35-31 x0=1": {1: "3125", 2: "9765625", 3: "30517578125", 4: "19157755450"},
		"generators generator=randu":           {1: "65539", 2: "393225", 3: "1769499"},
		"generators generator=minstd":          {10_000: "1043618065"}, // Park and Miller's check
		// (−1)·(−2) + (−3) = −1, none of which a float64 could hold.
		"generators m=2^64-59 a=18446744073709551556 x0=2^64-61 c=2^64-62": {1: "18446744073709551556"},
	} {
		for n, want := range values {
			if steps := sceneAt(t, open(t, arguments), 1, n).Working.Steps; !strings.HasSuffix(steps[1], "= "+want) {
				t.Errorf("%s: number %d is %q, want %s", arguments, n, steps, want)
			}
		}
	}
}

// The values are those that PCG32's own demonstration prints, for seed 42 and stream 54.
func TestGeneratorsScrambleAsPCG32(t *testing.T) {
	e := &sim.Experiment{Method: sim.Congruential{LCG: rng.LCG{A: 6364136223846793005, C: 109}, X0: 42 + 109, Permuted: true}}
	for blocks := range sim.Replay(e, 1, 3) {
		for i, want := range []float64{0xa15c02b7, 0x7b47f409, 0xba1d3330} {
			if got := blocks[0].Col(sim.GeneratorU)[i] * (1 << 32); got != want {
				t.Errorf("output %d is %x", i, uint32(got))
			}
		}
	}
}

func TestGeneratorsResultsAndWarnings(t *testing.T) {
	for _, c := range []struct {
		arguments, result string
		want              float64
		warning           string
	}{
		{"a=3125 c=0 m=2^35-31 x0=1", "ks_p", 0.9174393, ""},
		{"a=3125 c=0 m=2^35-31 x0=1", "runs_p", 0.3113298, ""},
		{"generator=randu", "planes", 15, "few-planes"},
		{"generator=randu x0=4", "period", 1 << 27, "few-planes"},
		{"generator=pcg", "period", 1 << 64, ""},
		{"a=135 c=187 m=256", "period", 64, "short-period"},
		{"m=16", "period", 16, "short-period"},
		{"a=21 c=1 m=1000", "chi2_p", 1, ""}, // one whole period fills every cell alike
		{"a=3125 c=0 m=2^64 x0=0", "period", 1, "short-period"},
	} {
		sc := sceneAt(t, open(t, "generators "+c.arguments), 1, 1000)
		// R cuts the limiting series of KS short at about the fifth digit.
		if r, _ := sc.Result(c.result); !(math.Abs(r.Value-c.want) < 2e-5) || c.warning != "" && !sc.Warns(c.warning) || c.warning == "" && sc.Warnings != nil {
			t.Errorf("%s: %s = %.8g, want %.8g; warnings %v", c.arguments, c.result, r.Value, c.want, sc.Warnings)
		}
	}
}

func TestGeneratorsCoinsAreBinaryDigits(t *testing.T) {
	sc := sceneAt(t, open(t, "generators generator=coin bits=3 heads=0.6"), 1, 50_000)
	if within(t, "three tosses", sc, "mean", 0.6*7/8); !sc.Warns("coarse") {
		t.Errorf("warnings %v", sc.Warnings)
	}
}

func TestGeneratorsCubeTurnsUntilThePlanesLineUp(t *testing.T) {
	for n, linedUp := range map[int64]bool{600: false, generatorsLinedUp: true} {
		places := map[float64]bool{}
		cloud, _ := sceneAt(t, open(t, "generators generator=randu"), 1, n).Figures[0].Layers[1].(scene.Points)
		for _, x := range cloud.X {
			places[math.Round(1e6*x)] = true
		}
		if linedUp != (len(places) > 12 && len(places) <= 15) {
			t.Errorf("at %d the triples are at %d places across the picture", n, len(places))
		}
	}
}

func TestGeneratorsRefusals(t *testing.T) {
	for arguments, words := range map[string]string{
		"m=1": "from 2 to 2^64", "m=2^64+1": "from 2 to 2^64", "m=1e300": "from 2 to 2^64", "a=-1": "from 0 to 2^64",
		"a=1.5": "whole number", "c=9^9^9": "whole number", "x0=1/0": "whole number", "c=pi": "whole number",
		"generator=randu a=5": "use generator=lcg", "generator=coin bits=33": "from 1 to 32", "turn=1e300": "turn=",
	} {
		refuses(t, "generators "+arguments, words)
	}
}
