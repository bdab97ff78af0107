package lessons

import (
	"os"
	"strconv"
	"strings"
	"testing"

	"mclab/lessons/scene"
)

func TestMilkAgreesWithR(t *testing.T) {
	table, err := os.ReadFile("testdata/milk.tsv")
	if err != nil {
		t.Fatal(err)
	}
	scenes := map[string]*scene.Scene{}
	for line := range strings.Lines(string(table)) {
		row := strings.Split(strings.TrimSpace(line), "\t")
		want, err := strconv.ParseFloat(row[2], 64)
		if err != nil {
			t.Fatal(err)
		}
		if scenes[row[0]] == nil {
			scenes[row[0]] = sceneAt(t, open(t, row[0]), 1, 20_000)
		}
		exactly(t, row[0], scenes[row[0]], row[1], want)
	}
}

func TestMilkGivesNoErrorForAnUnseenTail(t *testing.T) {
	for _, arguments := range []string{"milk litres=1 dose=30", "milk litres=1000"} {
		if r := sceneAt(t, open(t, arguments), 1, 5000).Results[0]; r.HasError() {
			t.Errorf("%s: %+v", arguments, r)
		}
	}
}

func TestMilkRefusals(t *testing.T) {
	refuses(t, "milk tests=5 positives=7", "more positives than tests")
	refuses(t, "milk positives=51", "more positives than tests")
	refuses(t, "milk positives=-1", "positives=")
	refuses(t, "milk tests=0", "tests=")
	refuses(t, "milk litres=0", "above 0")
	refuses(t, "milk dose=2.5", "whole number")
	refuses(t, "milk dose=1000", "below 1e-100")
	open(t, "milk tests=5") // the default of 7 positives gives way
}
