package tui

import (
	"slices"
	"strings"

	"mclab/lessons/scene"
	"mclab/tui/chart"
)

// Report returns a scene as text to print: a heading, its results, warnings and
// figures. It has escape sequences only if the display has colour.
func (d Display) Report(heading string, sc *scene.Scene, width int) string {
	width = min(max(width, minWidth), 120)
	var blocks []string
	block := func(rows int, draw func(chart.Box) int) {
		b := chart.New(width, rows, d.look)
		if b, _ = b.SplitRows(draw(b)); b.H > 0 && d.look.Theme != nil {
			blocks = append(blocks, b.String())
		} else if b.H > 0 {
			blocks = append(blocks, b.Plain())
		}
	}
	blocks = append(blocks, d.Spell(heading))
	block(8*len(sc.Results), func(b chart.Box) int { return drawResultsInFull(b, sc.Results, false) })
	if sc.Table != nil {
		block(1+len(sc.Table.Rows), func(b chart.Box) int { drawTable(b, sc.Table); return b.H })
	}
	block(8*len(sc.Warnings), func(b chart.Box) int { drawWarnings(b, sc.Warnings); return warningRows(b, sc.Warnings) })
	for place := range scene.Extra {
		figures := slices.DeleteFunc(slices.Clone(sc.Figures), func(f scene.Figure) bool { return f.Place != place })
		for row := range slices.Chunk(figures, max(width/extraWidth, 1)) {
			block(14, func(b chart.Box) int {
				for i, column := range b.Columns(len(row), 2) {
					column.Figure(row[i], false)
				}
				return b.H
			})
		}
	}
	return strings.Join(blocks, "\n\n") + "\n"
}
