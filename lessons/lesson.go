// Package lessons is the course: one file for each lesson, and what they share.
// A lesson turns settings into an experiment, and a snapshot of it into a scene.
// It knows nothing of terminals.
package lessons

import (
	"fmt"
	"slices"
	"strings"

	"mclab/assets"
	"mclab/lessons/scene"
	"mclab/sim"
	"mclab/sim/suggest"
)

// A Lesson is one method, with the settings to explore it.
type Lesson struct {
	Name, Title string
	Blurb       string // one line for the menu
	Trial       string // what -n counts, in the singular
	Settings    []Setting
	Presets     []Preset

	// build reads the settings and sets up the experiment. If it has refused a
	// setting through v, what it returns is not used.
	build func(v *values, e *sim.Experiment) model
}

// A model reads snapshots of a lesson's experiment. Runs share it, so it must
// not change after build.
type model interface {
	// results may use only a snapshot's N and summaries.
	results(s *sim.Snapshot) []scene.Result
	warnings(s *sim.Snapshot, results []scene.Result) []scene.Warning
	// figures returns the same number of figures at every n, 0 included.
	figures(s *sim.Snapshot) []scene.Figure
	// working tells the trial t in full.
	working(s *sim.Snapshot, t sim.Trial) scene.Working
}

// A Setting is something that the user can change.
type Setting struct {
	Name, Default string
	Help          string
	// Stops are the values that nudging moves through: ascending if they are
	// numbers. For a setting read as a choice, they are all that is allowed.
	Stops []string
	// Follows names the setting whose change makes this one's value stale.
	Follows string
}

// A Preset is a set of settings worth seeing.
type Preset struct {
	Name, About string
	Settings    []string // as name=value
	Warns       string   // if it shows the method failing, the warning that says why
}

// stops splits a list of values parted by spaces.
func stops(list string) []string { return strings.Fields(list) }

// Notes returns the lesson's theory, as Markdown.
func (l *Lesson) Notes() string {
	text, _ := assets.Files.ReadFile("notes/" + l.Name + ".md") // a test holds that each lesson has them
	return string(text)
}

// unknown is the error for a name that is not among those allowed.
func unknown(kind, name, where string, allowed []string) error {
	return fmt.Errorf("unknown %s %.40q%s; %s: %s", kind, name, suggest.Hint(name, allowed), where, strings.Join(allowed, ", "))
}

// lookUp returns the index of the item with the given name, whatever its case.
func lookUp[T any](items []T, nameOf func(T) string, kind, name, where string) (int, error) {
	names := make([]string, len(items))
	for i, item := range items {
		names[i] = nameOf(item)
	}
	if i := slices.Index(names, strings.ToLower(strings.TrimSpace(name))); i >= 0 {
		return i, nil
	}
	return 0, unknown(kind, name, where, names)
}

func (l *Lesson) setting(name string) (int, error) {
	return lookUp(l.Settings, func(s Setting) string { return s.Name }, "setting", name, l.Name+" has")
}

func (l *Lesson) preset(name string) (int, error) {
	return lookUp(l.Presets, func(p Preset) string { return p.Name }, "preset", name, l.Name+" has")
}

// HasSetting returns an error, with the nearest name, unless the lesson has the setting.
func (l *Lesson) HasSetting(name string) error {
	_, err := l.setting(name)
	return err
}

// HasPreset is HasSetting for a preset. The empty name stands for the defaults.
func (l *Lesson) HasPreset(name string) (err error) {
	if name != "" {
		_, err = l.preset(name)
	}
	return err
}
