package course

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
)

const (
	handInFormat = "mclab-hand-in"
	// MaxHandInBytes is the limit of a hand-in's size.
	MaxHandInBytes = 32 << 20
)

// A HandIn is a student's answers. It holds no marks.
type HandIn struct {
	Format  string    `json:"format"`
	Version int       `json:"version"`
	Name    string    `json:"name"`
	Written time.Time `json:"written"`
	Answers []Answer  `json:"answers"`
}

// An Answer is the one that passed, or else the latest.
type Answer struct {
	ID       string `json:"id"`
	Answer   string `json:"answer"`
	Attempts int    `json:"attempts"`
	Hints    int    `json:"hints"`
	Skipped  bool   `json:"skipped"`
}

// NewHandIn returns a student's hand-in, without answers.
func NewHandIn(name string, written time.Time) (*HandIn, error) {
	h := &HandIn{handInFormat, formatVersion, strings.Join(strings.Fields(name), " "), written.UTC().Truncate(time.Second), []Answer{}}
	return h, checkName(h.Name)
}

func checkName(name string) error {
	if n := utf8.RuneCountInString(strings.TrimSpace(name)); n == 0 || n > 200 || !utf8.ValidString(name) || strings.ContainsFunc(name, unicode.IsControl) {
		return errors.New("a name must have 1 to 200 characters, and no control characters")
	}
	return nil
}

// Write writes the hand-in as JSON.
func (h *HandIn) Write(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(h)
}

// ParseHandIn reads what Write wrote.
func ParseHandIn(text string) (*HandIn, error) {
	var h HandIn
	var syntax *json.SyntaxError
	switch err := json.Unmarshal([]byte(text), &h); {
	case errors.As(err, &syntax):
		return nil, fmt.Errorf("it is damaged or no hand-in: line %d: %w", 1+strings.Count(text[:max(syntax.Offset-1, 0)], "\n"), err)
	case h.Version > formatVersion:
		return nil, fmt.Errorf("it is of version %d, and this mclab reads version %d; upgrade mclab", h.Version, formatVersion)
	case h.Format != handInFormat || h.Version < 1:
		return nil, errors.New(`it is not a hand-in that "mclab submit" wrote`)
	case err != nil:
		return nil, errors.New("it is damaged: a field has the wrong type")
	}
	seen := map[string]bool{}
	for _, a := range h.Answers {
		if seen[a.ID] {
			return nil, fmt.Errorf("it is damaged: it answers %.70q twice", a.ID)
		}
		seen[a.ID] = true
	}
	h.Name = strings.TrimSpace(h.Name)
	return &h, checkName(h.Name)
}
