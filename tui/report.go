package tui

import (
	"slices"
	"strings"

	"mclab/lessons/scene"
	"mclab/tui/chart"
)

// printed returns as text the rows that draw says it has used, of a box with the given room.
func (d Display) printed(width, rows int, draw func(chart.Box) int) string {
	b := chart.New(min(max(width, minWidth), 120), rows, d.look)
	if b, _ = b.SplitRows(draw(b)); d.look.Theme == nil {
		return b.Plain()
	}
	return b.String()
}

// Verdict returns a judgement as a paragraph to print.
func (d Display) Verdict(passed bool, text string, width int) string {
	return d.printed(width, 2+len(text)/10, func(b chart.Box) int { return b.Paragraph(0, verdictStyle(passed), text) }) + "\n"
}

func verdictStyle(passed bool) chart.Style {
	if passed {
		return chart.Bold(scene.Accepted)
	}
	return chart.Bold(scene.Rejected)
}

// Markdown returns text as it is printed.
func (d Display) Markdown(text string, width int) string {
	lines := renderMarkdown(text, min(max(width, minWidth), 100), d.look)
	return d.printed(width, len(lines), func(b chart.Box) int { b.Styled(lines); return b.H }) + "\n"
}

// Report returns a scene as text to print: a heading, its results, warnings and
// figures. It has escape sequences only if the display has colour.
func (d Display) Report(heading string, sc *scene.Scene, width int) string {
	var blocks []string
	block := func(rows int, draw func(chart.Box) int) {
		if text := d.printed(width, rows, draw); text != "" {
			blocks = append(blocks, text)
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
		for row := range slices.Chunk(figures, min(max(width/extraWidth, 1), 3)) {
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
