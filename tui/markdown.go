package tui

import (
	"fmt"
	"regexp"
	"strings"

	"charm.land/glamour/v2"
	styles "charm.land/glamour/v2/ansi"
	"github.com/charmbracelet/x/ansi"

	"mclab/lessons/scene"
	"mclab/tui/chart"
)

// renderMarkdown returns the styled lines of text, wrapped to width.
func renderMarkdown(text string, width int, look chart.Look) []string {
	// Stand-ins carry through Markdown what it would misread: the * that a plain
	// glyph set has for ·, and the & that could spell an escape as &#27;.
	const star, ampersand = "\ue000", "\ue001"
	lines := strings.Split(strings.ReplaceAll(text, "\r\n", "\n"), "\n")
	for i, line := range lines {
		parts := strings.Split(line, "·")
		for j := range parts {
			parts[j] = strings.ReplaceAll(look.Glyphs.Spell(parts[j]), "&", ampersand)
		}
		lines[i] = strings.Join(parts, star)
	}
	text = strings.Join(lines, "\n")
	if renderer, err := glamour.NewTermRenderer(glamour.WithStyles(markdownStyle(look)), glamour.WithWordWrap(max(width, 10))); err == nil {
		if styled, err := renderer.Render(text); err == nil {
			text = styled
		}
	}
	pairs := []string{star, look.Glyphs.Spell("·"), ampersand, "&"}
	for _, r := range "│─┼•" { // glamour's own
		pairs = append(pairs, string(r), look.Glyphs.Spell(string(r)))
	}
	lines = strings.Split(hyperlink.ReplaceAllString(strings.NewReplacer(pairs...).Replace(text), ""), "\n")
	blank := func(line string) bool { return strings.TrimSpace(ansi.Strip(line)) == "" }
	for len(lines) > 0 && blank(lines[0]) {
		lines = lines[1:]
	}
	for len(lines) > 0 && blank(lines[len(lines)-1]) {
		lines = lines[:len(lines)-1]
	}
	return lines
}

// hyperlink matches the sequences that would make a link's address live.
var hyperlink = regexp.MustCompile("\x1b\\]8;[^\a\x1b]*(\a|\x1b\\\\)")

func markdownStyle(look chart.Look) styles.StyleConfig {
	pen := func(role scene.Role, bold bool) (p styles.StylePrimitive) {
		if p.Bold = &bold; look.Theme != nil {
			c := look.Theme.Colour(role)
			p.Color = new(fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B))
		}
		return p
	}
	heading := pen(scene.Target, true)
	heading.BlockSuffix = "\n"
	return styles.StyleConfig{
		Heading:     styles.StyleBlock{StylePrimitive: heading},
		Strong:      styles.StylePrimitive{Bold: new(true)},
		Emph:        styles.StylePrimitive{Italic: new(true)},
		Code:        styles.StyleBlock{StylePrimitive: pen(scene.Proposal, false)},
		CodeBlock:   styles.StyleCodeBlock{StyleBlock: styles.StyleBlock{StylePrimitive: pen(scene.Sample, false), Margin: new(uint(2))}},
		BlockQuote:  styles.StyleBlock{Indent: new(uint(1)), IndentToken: new("│ ")},
		List:        styles.StyleList{LevelIndent: 2},
		Item:        styles.StylePrimitive{BlockPrefix: "• "},
		Enumeration: styles.StylePrimitive{BlockPrefix: ". "},
	}
}
