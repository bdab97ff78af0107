package tui

import (
	"slices"

	"mclab/lessons/scene"
	"mclab/tui/chart"
)

// drawTable draws the heads, and the rows around the chosen one. To fit, it
// gives up a digit of the errors, and then the errors column by column.
func drawTable(b chart.Box, t *scene.Table) {
	var text [][]string
	var widths []int
	total := b.W + 1
	for withErrors := len(t.Heads); total > b.W && withErrors >= 0; withErrors-- {
		text, widths, total = t.Text(withErrors, 1+withErrors/len(t.Heads)), make([]int, len(t.Heads)), 0
		for i := range widths {
			for _, row := range text {
				widths[i] = min(max(widths[i], b.Width(row[i])), max(b.W/3, 18))
			}
			total += widths[i] + 2
		}
	}
	chosen := slices.IndexFunc(t.Rows, func(r scene.Row) bool { return r.Chosen })
	first := firstShown(chosen, len(t.Rows), b.H-1)
	gap := 2 + min(max(b.W-total, 0)/len(widths), 3)
	for y, row := range slices.Concat(text[:1], text[1+first:]) {
		name, cell, x := chart.In(scene.Ink), chart.In(scene.Sample), 2
		if y == 0 {
			name, cell = chart.Bold(scene.Ink), chart.Bold(scene.Ink)
		} else if first+y-1 == chosen {
			name, cell.Bold = chart.Bold(scene.Latest), true
			b.Text(0, y, name, "›")
		}
		for i, width := range widths {
			style := cell
			if i == 0 {
				style = name
			}
			b.Sub(x, y, width, 1).Text(0, 0, style, row[i])
			x += width + gap
		}
	}
	if hidden := len(t.Rows) - (b.H - 1); hidden > 0 && first < hidden && chosen != first+b.H-2 {
		b.Text(0, b.H-1, chart.In(scene.Guide), "↓")
	}
}
