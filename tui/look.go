package tui

import (
	"cmp"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"github.com/charmbracelet/colorprofile"

	"mclab/sim/suggest"
	"mclab/tui/chart"
)

// The values of --theme and --glyphs.
var (
	Themes    = []string{"auto", "dark", "light", "contrast"}
	GlyphSets = []string{"auto", "braille", "blocks", "ascii"}
)

// A Display is how the user wants things drawn.
type Display struct {
	look      chart.Look
	autoTheme bool // follow the terminal's background, if it tells
}

// NewDisplay resolves the names of a theme and a glyph set, given the environment.
func NewDisplay(theme, glyphs string, getenv func(string) string) (Display, error) {
	for _, flag := range []struct {
		name, value string
		allowed     []string
	}{{"theme", theme, Themes}, {"glyphs", glyphs, GlyphSets}} {
		if !slices.Contains(flag.allowed, flag.value) {
			return Display{}, fmt.Errorf("--%s %.40q: it must be one of %s%s", flag.name, flag.value, strings.Join(flag.allowed, ", "), suggest.Hint(flag.value, flag.allowed))
		}
	}
	d := Display{autoTheme: theme == "auto"}
	if background := getenv("COLORFGBG"); d.autoTheme && (strings.HasSuffix(background, ";15") || strings.HasSuffix(background, ";7")) {
		theme = "light"
	}
	d.look.Theme = map[string]*chart.Theme{"auto": chart.Dark, "dark": chart.Dark, "light": chart.Light, "contrast": chart.Contrast}[theme]
	if getenv("NO_COLOR") != "" {
		d.look.Theme, d.autoTheme = nil, false
	}
	if glyphs == "auto" {
		glyphs = autoGlyphs(runtime.GOOS, getenv)
	}
	d.look.Glyphs = map[string]chart.Glyphs{"braille": chart.Braille, "blocks": chart.Blocks, "ascii": chart.ASCII}[glyphs]
	d.look.Tints = true
	return d, nil
}

func autoGlyphs(system string, getenv func(string) string) string {
	locale := strings.ToLower(cmp.Or(getenv("LC_ALL"), getenv("LC_CTYPE"), getenv("LANG")))
	switch {
	case system == "windows" && getenv("WT_SESSION") == "" && getenv("TERM_PROGRAM") == "":
		return "blocks"
	case system != "windows" && !strings.Contains(locale, "utf-8") && !strings.Contains(locale, "utf8"):
		return "ascii"
	case getenv("TERM") == "linux":
		return "blocks"
	}
	return "braille"
}

// For returns the display as far as a terminal with the given colours can show it.
func (d Display) For(profile colorprofile.Profile) Display {
	d.look.Tints = profile >= colorprofile.ANSI256
	if profile < colorprofile.ANSI {
		d.look.Theme, d.autoTheme = nil, false
	}
	return d
}

// Spell returns text as it can safely be printed; see chart.Glyphs.Spell. Line breaks stay.
func (d Display) Spell(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = d.look.Glyphs.Spell(line)
	}
	return strings.Join(lines, "\n")
}
