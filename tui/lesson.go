package tui

import (
	"fmt"
	"slices"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"mclab/lessons"
	"mclab/lessons/scene"
	"mclab/tui/chart"
)

// revisited is the most trials that a paused lesson runs again, after a change
// of settings or seed, to show the new run at the same n.
const revisited = 20_000_000

// lessonScreen is a lesson, live.
type lessonScreen struct {
	app    *app
	player *player
	editor editor
	seed   uint64

	focus  int // a figure, or after the last of them the results
	zoomed bool
	notice string // stands in for the working until the next key
	tip    bool   // the chosen setting's help stands in for the footer

	layout       layout // as last drawn, for the mouse
	firstSetting int
}

func newLesson(a *app, o Opening) *lessonScreen {
	s := &lessonScreen{app: a, player: newPlayer(a.after), editor: editor{setup: o.Setup}, seed: o.Seed}
	s.player.running = !o.Paused
	s.load(o.N) // a hidden player starts nothing
	return s
}

func (s *lessonScreen) load(n int64) tea.Cmd { return s.player.load(s.seed, n, s.editor.setup) }

// reload starts the run again after a change.
func (s *lessonScreen) reload() tea.Cmd {
	if n := s.player.at + s.player.steps; !s.player.running && n <= revisited {
		return s.load(n)
	}
	return s.load(0)
}

func (s *lessonScreen) show(visible bool) tea.Cmd { return s.player.show(visible) }

func (s *lessonScreen) update(msg tea.Msg) tea.Cmd {
	switch msg := msg.(type) {
	case changedMsg:
		if msg.editor != &s.editor {
			return nil
		}
		next, changed := s.editor.receive(msg)
		if changed {
			return tea.Batch(next, s.reload())
		}
		return next
	case tea.PasteMsg:
		if s.editor.typing != nil {
			return s.editor.update(msg)
		}
	case tea.KeyPressMsg:
		if s.editor.typing != nil {
			return s.editor.update(msg)
		}
		return s.press(msg)
	case tea.MouseClickMsg, tea.MouseWheelMsg:
		if mouse, ok := msg.(tea.MouseMsg); ok && s.editor.typing == nil {
			return s.point(mouse.Mouse())
		}
	}
	return s.player.update(msg)
}

// An action is a key of the lesson screen and what it does.
type action struct {
	key key.Binding
	do  func() tea.Cmd
}

func quietly(do func()) func() tea.Cmd { return func() tea.Cmd { do(); return nil } }

// actions lists the keys in the order of the help screen.
func (s *lessonScreen) actions() []action {
	p, e := s.player, &s.editor
	return []action{
		{keys.run, func() tea.Cmd { return p.setRunning(!p.running) }},
		{keys.step, func() tea.Cmd { return p.step(1) }},
		{keys.stepBack, func() tea.Cmd { return p.step(-1) }},
		{keys.faster, func() tea.Cmd { return p.changeSpeed(1) }},
		{keys.slower, func() tea.Cmd { return p.changeSpeed(-1) }},
		{keys.restart, s.restart},
		{keys.seed, func() tea.Cmd { s.seed++; return s.reload() }},
		{keys.up, quietly(func() { e.move(-1); s.tip = true })},
		{keys.down, quietly(func() { e.move(1); s.tip = true })},
		{keys.left, func() tea.Cmd { s.tip = true; return e.nudge(-1) }},
		{keys.right, func() tea.Cmd { s.tip = true; return e.nudge(1) }},
		{keys.enter, quietly(e.begin)},
		{keys.presets, func() tea.Cmd { return s.app.push(newPresets(s.app, e.setup.Lesson, s.usePreset)) }},
		{keys.panel, quietly(func() { s.moveFocus(1) })},
		{keys.panelBack, quietly(func() { s.moveFocus(-1) })},
		{keys.zoom, quietly(func() { s.zoomed = !s.zoomed })},
		{keys.theory, func() tea.Cmd {
			return s.app.push(newReader(s.app, e.setup.Lesson.Title+" › Theory", e.setup.Lesson.Notes()))
		}},
		{keys.command, s.copyCommand},
		{keys.help, func() tea.Cmd { return s.app.push(newHelp(s.app, s.actions())) }},
		{keys.back, s.back},
		{keys.quit, func() tea.Cmd { return tea.Quit }},
	}
}

func (s *lessonScreen) press(msg tea.KeyPressMsg) tea.Cmd {
	dismissed := key.Matches(msg, keys.back) && (s.notice != "" || s.editor.err != nil)
	s.notice, s.tip, s.editor.err = "", false, nil
	for _, a := range s.actions() {
		if key.Matches(msg, a.key) && !dismissed {
			return a.do()
		}
	}
	return nil
}

func (s *lessonScreen) back() tea.Cmd {
	if s.zoomed {
		s.zoomed = false
		return nil
	}
	return s.app.pop()
}

func (s *lessonScreen) restart() tea.Cmd {
	if s.player.auto {
		s.player.speed = 0
	}
	return s.load(0)
}

func (s *lessonScreen) usePreset(p lessons.Preset) tea.Cmd {
	return s.editor.ask(change{apply: func(from *lessons.Setup) (*lessons.Setup, error) { return from.Lesson.Setup(p.Name) }})
}

func (s *lessonScreen) copyCommand() tea.Cmd {
	s.notice = s.editor.setup.Command("", s.seed, s.player.n())
	return tea.SetClipboard(s.notice)
}

func (s *lessonScreen) moveFocus(by int) {
	if s.player.scenes != nil {
		panels := len(s.player.scenes[0].Figures) + 1
		s.focus = (s.focus + by + panels) % panels
	}
}

func (s *lessonScreen) point(m tea.Mouse) tea.Cmd {
	s.notice, s.editor.err = "", nil
	wheel := map[tea.MouseButton]int{tea.MouseWheelUp: 1, tea.MouseWheelDown: -1}[m.Button]
	if row := m.Y - s.layout.settings.Y - 1 + s.firstSetting; s.layout.settings.Contains(m.X, m.Y) {
		again := s.tip && row == s.editor.chosen
		if m.Y == s.layout.settings.Y || row >= len(s.editor.setup.Values) {
			s.editor.move(-wheel)
			return nil
		}
		s.editor.chosen, s.tip = row, true
		if wheel != 0 {
			return s.editor.nudge(wheel)
		} else if again {
			s.editor.begin()
		}
		return nil
	}
	panels := append(slices.Clone(s.layout.figures), s.layout.results)
	if i := slices.IndexFunc(panels, func(b chart.Box) bool { return b.Contains(m.X, m.Y) }); i >= 0 && m.Button == tea.MouseLeft {
		s.zoomed, s.focus = !s.zoomed && i == s.focus, i
	}
	return nil
}

func (s *lessonScreen) draw(b chart.Box) {
	s.drawBody(s.drawFooter(s.drawHeader(b, s.editor.setup.Lesson.Title)))
}

func (s *lessonScreen) drawHeader(b chart.Box, place string) chart.Box {
	status := fmt.Sprintf("n = %s   seed %d   %s", scene.Count(s.player.n()), s.seed, s.player.status())
	if b.Width(status) > b.W-12 {
		status = fmt.Sprintf("n = %s  %s", scene.Count(s.player.n()), s.player.status())
	}
	return header(b, place, status)
}

func (s *lessonScreen) drawFooter(b chart.Box) chart.Box {
	switch value := s.editor.setup.Values[s.editor.chosen]; {
	case s.editor.typing != nil:
		return footer(b, hint{"enter", "apply (empty for the default)"}, hint{"esc", "cancel"})
	case s.tip && s.layout.settings.H == 0:
		return footer(b, hint{value.Name, value.Text})
	case s.tip:
		return footer(b, hint{value.Name, s.editor.setting().Help})
	}
	run := map[bool]string{true: "pause", false: "run"}[s.player.running]
	return footer(b, hint{"space", run}, hint{".", "step"}, hint{"+-", "speed"}, hint{"↑↓ enter", "set"}, hint{"p", "presets"}, hint{"t", "theory"},
		hint{"tab z", "zoom"}, hint{",", "back"}, hint{"r", "restart"}, hint{"s", "seed"}, hint{"y", "command"}, hint{"esc", "menu"}, hint{"?", "help"}, hint{"q", "quit"})
}

func (s *lessonScreen) drawBody(b chart.Box) {
	if s.player.scenes == nil {
		return
	}
	sc := s.player.scenes[0]
	if b.H >= 32 {
		_, b = b.SplitRows(1)
	}
	b = s.drawStrip(b, sc)
	b, warnings := b.SplitRows(b.H - min(warningRows(b, sc.Warnings), b.H/5))
	drawWarnings(warnings, sc.Warnings)

	s.focus = min(s.focus, len(sc.Figures))
	if s.zoomed {
		s.drawZoomed(b, sc)
		return
	}
	s.layout = arrange(b, sc, len(s.editor.setup.Values), s.focus)
	for i, f := range sc.Figures {
		s.layout.figures[i].Figure(f, i == s.focus)
	}
	drawResults(s.layout.results, sc.Results, s.focus == len(sc.Figures))
	s.firstSetting = drawSettings(s.layout.settings, s.editor.setup.Values, s.editor.chosen)
}

func (s *lessonScreen) drawZoomed(b chart.Box, sc *scene.Scene) {
	s.layout = layout{figures: make([]chart.Box, len(sc.Figures))}
	if s.focus < len(sc.Figures) {
		s.layout.figures[s.focus] = b
		b.Figure(sc.Figures[s.focus], true)
		return
	}
	s.layout.results = b
	b.Title("Results", true)
	_, b = b.SplitRows(1)
	drawResultsInFull(b, sc.Results, true)
}

// drawStrip fills the last rows of b with the working, or with what stands in
// for it, and returns the rest of b.
func (s *lessonScreen) drawStrip(b chart.Box, sc *scene.Scene) chart.Box {
	style, text, prompt := chart.Bold(scene.Ink), s.notice, 0
	if s.editor.typing != nil {
		prompt = 1
	}
	if s.editor.typing != nil || s.editor.err != nil {
		style, text = s.editor.message()
	}
	rest, strip := b.SplitRows(b.H - max(min(prompt+len(b.Wrap(text)), b.H/2), 2))
	switch {
	case s.editor.typing != nil:
		s.editor.typing.draw(strip, s.editor.setting().Name+" = ")
		fallthrough
	case text != "":
		strip.Paragraph(prompt, style, text)
	default:
		drawWorking(strip, sc.Working, s.player.shown[0].Setup.Lesson.Trial)
	}
	if rest.H >= 30 {
		rest, _ = rest.SplitRows(rest.H - 1)
	}
	return rest
}
