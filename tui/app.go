// Package tui is the lab on a terminal: a Bubble Tea program with a stack of
// screens, and the same panels as printed text. It knows no lesson by name.
package tui

import (
	"errors"
	"time"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"mclab/lessons"
	"mclab/lessons/scene"
	"mclab/tui/chart"
)

// The least window that a screen is drawn in, and the most that is drawn on.
const (
	minWidth, minHeight = 40, 12
	maxWidth, maxHeight = 1000, 400
)

// A screen fills the window. The one on top of the stack gets the keys and the
// mouse; all get the results of commands, and pick out their own.
type screen interface {
	// show is called when the screen comes to the top, and when it leaves it.
	show(visible bool) tea.Cmd
	update(msg tea.Msg) tea.Cmd
	draw(b chart.Box)
}

// app is the root model.
type app struct {
	Display
	width, height int
	stack         []screen
	after         timer
}

// A timer returns the command that delivers msg after a wait. Tests bring their own.
type timer func(wait time.Duration, msg tea.Msg) tea.Cmd

func newApp(d Display) *app {
	return &app{Display: d, after: func(wait time.Duration, msg tea.Msg) tea.Cmd {
		return tea.Tick(wait, func(time.Time) tea.Msg { return msg })
	}}
}

// An Opening is where a lesson starts.
type Opening struct {
	Setup  *lessons.Setup
	Seed   uint64
	N      int64
	Paused bool
}

// Menu runs the lab from its menu, until the user quits.
func Menu(d Display) error {
	a := newApp(d)
	return a.run(newMenu(a))
}

// Lesson runs the lab from a lesson, with the menu behind it.
func Lesson(d Display, o Opening) error {
	a := newApp(d)
	menu := newMenu(a)
	menu.choose(o.Setup.Lesson)
	return a.run(menu, newLesson(a, o))
}

func (a *app) run(stack ...screen) error {
	a.stack = stack
	_, err := tea.NewProgram(a).Run()
	if errors.Is(err, tea.ErrInterrupted) {
		return nil
	}
	return err
}

func (a *app) top() screen { return a.stack[len(a.stack)-1] }

func (a *app) push(s screen) tea.Cmd {
	hide := a.top().show(false)
	a.stack = append(a.stack, s)
	return tea.Batch(hide, s.show(true))
}

// pop goes back a screen, or quits from the first.
func (a *app) pop() tea.Cmd {
	if len(a.stack) == 1 {
		return tea.Quit
	}
	hide := a.top().show(false)
	a.stack = a.stack[:len(a.stack)-1]
	return tea.Batch(hide, a.top().show(true))
}

// leave handles the keys that leave a screen.
func (a *app) leave(msg tea.KeyPressMsg) tea.Cmd {
	switch {
	case key.Matches(msg, keys.back):
		return a.pop()
	case key.Matches(msg, keys.quit):
		return tea.Quit
	}
	return nil
}

func (a *app) Init() tea.Cmd {
	if a.autoTheme {
		return tea.Batch(tea.RequestBackgroundColor, a.top().show(true))
	}
	return a.top().show(true)
}

func (a *app) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		a.width, a.height = min(msg.Width, maxWidth), min(msg.Height, maxHeight)
	case tea.ColorProfileMsg:
		a.Display = a.For(msg.Profile)
	case tea.BackgroundColorMsg:
		if a.autoTheme {
			a.look.Theme = map[bool]*chart.Theme{true: chart.Dark, false: chart.Light}[msg.IsDark()]
		}
	case tea.KeyPressMsg:
		switch msg.String() {
		case "ctrl+c":
			return a, tea.Quit
		case "ctrl+z":
			return a, tea.Suspend
		}
		return a, a.top().update(msg)
	case tea.MouseMsg, tea.PasteMsg:
		return a, a.top().update(msg)
	default:
		var commands []tea.Cmd
		for _, s := range a.stack {
			commands = append(commands, s.update(msg))
		}
		return a, tea.Batch(commands...)
	}
	return a, nil
}

func (a *app) canvas() chart.Box {
	b := chart.New(a.width, a.height, a.look)
	if a.width < minWidth || a.height < minHeight {
		b.Paragraph(0, chart.In(scene.Ink), "mclab needs more room: at least 40×12, and 80×24 for everything.")
	} else {
		a.top().draw(b)
	}
	return b
}

func (a *app) View() tea.View {
	v := tea.NewView(a.canvas().String())
	v.AltScreen, v.MouseMode = true, tea.MouseModeCellMotion
	return v
}
