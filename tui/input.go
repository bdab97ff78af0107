package tui

import (
	"charm.land/bubbles/v2/key"
	"charm.land/bubbles/v2/textinput"
	tea "charm.land/bubbletea/v2"

	"mclab/lessons/scene"
	"mclab/tui/chart"
)

// An input is a line of text being typed. It may start with its text selected,
// so that typing replaces it and an arrow key keeps it.
type input struct {
	textinput.Model
	selected bool
}

func newInput(text string, selected bool) *input {
	in := &input{textinput.New(), selected && text != ""}
	in.CharLimit = 4000
	in.SetVirtualCursor(false) // a blinking one would wake the program
	in.KeyMap.Paste = key.Binding{}
	in.SetValue(text)
	in.Focus()
	return in
}

func (in *input) update(msg tea.Msg) {
	_, replaces := msg.(tea.PasteMsg)
	if press, ok := msg.(tea.KeyPressMsg); ok {
		replaces = press.Text != "" || press.Code == tea.KeyDelete
	} else if !replaces {
		return
	}
	if replaces && in.selected {
		in.SetValue("")
	}
	in.selected = false
	in.Model, _ = in.Update(msg)
}

// draw shows the prompt and the text around the cursor, in the first row of b.
func (in *input) draw(b chart.Box, prompt string) {
	x := b.Text(0, 0, chart.Bold(scene.Latest), prompt)
	text, cursor := []rune(in.Value()+" "), in.Position()
	first := max(cursor-b.W, 0)
	for first < cursor && x+b.Width(string(text[first:cursor+1])) >= b.W {
		first++
	}
	x = b.Text(x, 0, chart.Style{Reverse: in.selected}, string(text[first:cursor]))
	x = b.Text(x, 0, chart.Style{Role: scene.Latest, Reverse: true}, string(text[cursor]))
	b.Text(x, 0, chart.Style{}, string(text[cursor+1:min(cursor+1+b.W, len(text))]))
}
