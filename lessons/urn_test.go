package lessons

import (
	"math"
	"testing"
)

func TestUrnAgainstFractions(t *testing.T) {
	for arguments, want := range map[string][4]float64{
		"urn":                             {0.7, 16.0 / 21, 2.0 / 3, 0.8},
		"urn add_white=-1 add_red=-1":     {2.0 / 3, 0.5, 2.0 / 3, 0.5},
		"urn white=5 red=1 add_white=4":   {7.0 / 48, 3.0 / 7, 1.0 / 6, 3.0 / 8},
		"urn white=0 red=3 add_white=-1 ": {1, 1, 1, 1},
	} {
		sc := sceneAt(t, open(t, arguments), 1, 200_000)
		for i, name := range []string{"red2", "red1_given_red2", "red1", "red2_given_red1"} {
			exactly(t, arguments, sc, name, want[i])
		}
	}
}

func TestUrnErrorUsesTheCountOfTheCondition(t *testing.T) {
	s := open(t, "urn white=20 add_red=20")
	sc := sceneAt(t, s, 1, 10_000)
	q, kept := sc.Results[1].Value, 10_000*sc.Results[0].Value
	if se := math.Sqrt(q * (1 - q) / kept); math.Abs(sc.Results[1].SE/se-1) > 1e-9 {
		t.Errorf("the error is %g, want %g", sc.Results[1].SE, se)
	}
	covers(t, s, 2000, 400)
}

func TestUrnWithoutRed(t *testing.T) {
	sc := sceneAt(t, open(t, "urn red=0"), 1, 100)
	if sound(t, sc); !sc.Warns("impossible-condition") || sc.Results[1].Defined() {
		t.Errorf("got %v and %v", sc.Results, sc.Warnings)
	}
	refuses(t, "urn red=0 white=0", "empty")
	refuses(t, "urn red=1 white=0 add_red=-1", "add_red")
	refuses(t, "urn white=1.5", "whole number")
}
