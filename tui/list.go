package tui

import (
	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"mclab/lessons/scene"
	"mclab/tui/chart"
)

// A cursor chooses among rows, by key, wheel or click.
type cursor struct {
	chosen int
	rows   map[int]chart.Box // where each item was last drawn
}

// redraw forgets where the items were; row records each again.
func (c *cursor) redraw() { c.rows = map[int]chart.Box{} }

// update moves among count items, and reports whether the chosen one was picked:
// by enter, or by a click when it was already chosen.
func (c *cursor) update(msg tea.Msg, count int) (picked bool) {
	if count == 0 {
		return false
	}
	switch msg := msg.(type) {
	case tea.KeyPressMsg:
		switch {
		case key.Matches(msg, keys.up):
			c.chosen = (c.chosen + count - 1) % count
		case key.Matches(msg, keys.down):
			c.chosen = (c.chosen + 1) % count
		case key.Matches(msg, keys.pageUp):
			c.chosen -= 6
		case key.Matches(msg, keys.pageDown):
			c.chosen += 6
		}
		picked = key.Matches(msg, keys.enter)
	case tea.MouseWheelMsg:
		c.chosen += map[tea.MouseButton]int{tea.MouseWheelUp: -1, tea.MouseWheelDown: 1}[msg.Button]
	case tea.MouseClickMsg:
		for i, b := range c.rows {
			if b.Contains(msg.X, msg.Y) && msg.Button == tea.MouseLeft && i < count {
				c.chosen, picked = i, i == c.chosen
			}
		}
	}
	c.chosen = min(max(c.chosen, 0), count-1)
	return picked
}

// row draws the mark of item i in b, and returns the style of its text.
func (c *cursor) row(i int, b chart.Box) chart.Style {
	if c.rows[i] = b; i != c.chosen {
		return chart.In(scene.Ink)
	}
	b.Text(0, 0, chart.Bold(scene.Latest), "›")
	return chart.Bold(scene.Latest)
}
