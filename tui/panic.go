package tui

import (
	"fmt"
	"runtime/debug"
	"strings"

	tea "charm.land/bubbletea/v2"
)

// guarded turns a panic into an error, so that a bug in one lesson ends its run and not the lecture.
func guarded(do func() error) (err error) {
	defer func() {
		if p := recover(); p != nil {
			cause, _, _ := strings.Cut(fmt.Sprint(p), "\n")
			err = fmt.Errorf("mclab has a bug with these settings (%s); change them to go on", cause)
		}
	}()
	return do()
}

// relay raises any other panic of a command again in Update. Bubble Tea prints
// one from there before Run returns; from a command's goroutine, the program may
// end before the cause is printed.
type relay struct{ *app }

type panicMsg string

func (r relay) Init() tea.Cmd { return relayed(r.app.Init()) }

func (r relay) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	if cause, ok := msg.(panicMsg); ok {
		panic(string(cause))
	}
	_, cmd := r.app.Update(msg)
	return r, relayed(cmd)
}

func relayed(cmd tea.Cmd) tea.Cmd {
	if cmd == nil {
		return nil
	}
	return func() (msg tea.Msg) {
		defer func() {
			if p := recover(); p != nil {
				msg = panicMsg(fmt.Sprintf("%v\n\n%s", p, debug.Stack()))
			}
		}()
		msg = cmd()
		batch, _ := msg.(tea.BatchMsg)
		for i, inner := range batch {
			batch[i] = relayed(inner)
		}
		return msg
	}
}
