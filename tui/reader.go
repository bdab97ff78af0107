package tui

import (
	"fmt"
	"strings"

	"charm.land/bubbles/v2/viewport"
	tea "charm.land/bubbletea/v2"

	"mclab/tui/chart"
)

// A page is Markdown that scrolls. It is rendered again only when its room or look changes.
type page struct {
	markdown string
	view     viewport.Model
	rendered renderKey
	prefix   *string // see reveal
}

type renderKey struct {
	markdown string
	width    int
	look     chart.Look
}

func newPage(markdown string) page { return page{markdown: markdown, view: viewport.New()} }

func (p *page) update(msg tea.Msg) {
	switch press, _ := msg.(tea.KeyPressMsg); press.String() {
	case "home", "g":
		p.view.GotoTop()
	case "end", "G":
		p.view.GotoBottom()
	case "left", "right", "h", "l": // nothing is wider than the page
	default:
		p.view, _ = p.view.Update(msg)
	}
}

// rows returns how many rows the page takes in a box as wide as b.
func (p *page) rows(b chart.Box) int {
	if key := (renderKey{p.markdown, b.W, b.Look}); key != p.rendered {
		p.rendered = key
		p.view.SetContentLines(renderMarkdown(p.markdown, b.W, b.Look))
	}
	return p.view.TotalLineCount()
}

// reveal has the page open at what follows a prefix of its text, as far as it can scroll.
func (p *page) reveal(prefix string) { p.prefix = &prefix }

// more returns an arrow for each way that the page can scroll.
func (p *page) more() (arrows string) {
	if !p.view.AtTop() {
		arrows += "↑"
	}
	if !p.view.AtBottom() {
		arrows += "↓"
	}
	return arrows
}

func (p *page) draw(b chart.Box) {
	p.rows(b)
	p.view.SetWidth(b.W)
	p.view.SetHeight(b.H)
	if p.view.SetYOffset(p.view.YOffset()); p.prefix != nil {
		p.view.SetYOffset(len(renderMarkdown(*p.prefix, b.W, b.Look)))
		p.prefix = nil
	}
	b.Styled(strings.Split(p.view.View(), "\n"))
}

// readerScreen shows a page: a lesson's notes, or the help.
type readerScreen struct {
	app   *app
	title string
	page
}

func newReader(a *app, title, markdown string) *readerScreen {
	return &readerScreen{a, title, newPage(markdown)}
}

func newHelp(a *app, actions []action) *readerScreen {
	var text strings.Builder
	text.WriteString("```\n")
	half := (len(actions) + 1) / 2
	for i := range half {
		row := ""
		for j := i; j < len(actions); j += half {
			help := actions[j].key.Help()
			row += fmt.Sprintf("%-6s %-28s ", a.Spell(help.Key), help.Desc)
		}
		text.WriteString(strings.TrimRight(row, " ") + "\n")
	}
	text.WriteString("```\n\nThe mouse chooses a panel or a setting, and a second click zooms or edits it; the wheel nudges. " +
		"Zoom the results for their 95% intervals and meanings.\n\n" +
		"A formula may use `+ - * / ^`, comparisons, `pi`, `exp`, `log`, `sqrt`, `sin` and the like. " +
		"A law is a name, as in `gamma(3,1)` or `2+exponential(1)`, or a density in `x`.\n")
	return newReader(a, "Help", text.String())
}

func (s *readerScreen) show(bool) tea.Cmd { return nil }

func (s *readerScreen) update(msg tea.Msg) tea.Cmd {
	s.page.update(msg)
	return s.app.leave(msg)
}

func (s *readerScreen) draw(b chart.Box) {
	_, body := footer(b, hint{"↑↓", "scroll"}, hint{"space", "page"}, hint{"esc", "back"}, hint{"q", "quit"}).SplitRows(2)
	width := min(body.W-2, 96)
	s.page.draw(body.Sub((body.W-width)/2, 0, width, body.H))
	header(b, s.title, fmt.Sprintf("%.0f%%", 100*s.view.ScrollPercent()))
}
