package scene

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"mclab/sim/suggest"
)

// Has reports whether f has a layer of type L.
func Has[L Layer](f Figure) bool {
	return slices.ContainsFunc(f.Layers, func(l Layer) bool { _, ok := l.(L); return ok })
}

// panelKinds name figures by what they draw, since their titles change with the run.
var panelKinds = []struct {
	name string
	is   func(Figure) bool
}{
	{"mechanism", func(f Figure) bool { return f.Place == Main }},
	{"histogram", func(f Figure) bool { return f.Place != Main && (Has[Histogram](f) || Has[Bars](f)) }},
	{"convergence", func(f Figure) bool { return Has[Trace](f) && f.X.Log }},
	{"trace", func(f Figure) bool { return Has[Trace](f) && !f.X.Log }},
	{"error", func(f Figure) bool { return f.X.Log && f.Y.Log }},
}

// Panel returns the index of the figure with the given kind or number, counted
// from 1. "results" comes after the last figure.
func (s *Scene) Panel(name string) (int, error) {
	var names []string
	for _, kind := range panelKinds {
		if i := slices.IndexFunc(s.Figures, kind.is); i >= 0 && kind.name == name {
			return i, nil
		} else if i >= 0 {
			names = append(names, kind.name)
		}
	}
	if names = append(names, "results"); name == "results" {
		return len(s.Figures), nil
	}
	if i, err := strconv.Atoi(name); err == nil && i >= 1 && i <= len(s.Figures) {
		return i - 1, nil
	}
	return 0, fmt.Errorf("unknown panel %.40q%s; this lesson has %s, or a number from 1 to %d", name, suggest.Hint(name, names), strings.Join(names, ", "), len(s.Figures))
}
