// Package progress saves what a student has done.
//
// It is a journal, to which each event is appended as one line with a checksum,
// and which is kept twice. Nothing is ever rewritten, so a kill or a second
// mclab cannot lose an earlier line, and each copy mends damage to the other.
package progress

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"

	"mclab/lessons/course"
)

// A Store is the progress in one folder. It is safe for concurrent use.
type Store struct {
	dir string

	mu     sync.Mutex
	events []event // in order of time
	frozen error   // why nothing may be written
	notice string
}

// A Record is the state of one exercise.
type Record struct {
	Passed, Skipped bool
	Attempts, Hints int
	Answer          string // the one that passed, or else the latest
}

// Settled reports whether the exercise needs no more work.
func (r Record) Settled() bool { return r.Passed || r.Skipped }

// Dir returns the folder of saved state, or "" if the user has none.
func Dir() string {
	if dir := os.Getenv("MCLAB_HOME"); dir != "" {
		return dir
	}
	base, err := os.UserConfigDir()
	if runtime.GOOS != "windows" && runtime.GOOS != "darwin" {
		if base, err = os.Getenv("XDG_STATE_HOME"), nil; !filepath.IsAbs(base) {
			base, err = os.UserHomeDir()
			base = filepath.Join(base, ".local", "state")
		}
	}
	if err != nil {
		return ""
	}
	return filepath.Join(base, "mclab")
}

// Open reads the progress in a folder. Whatever goes wrong, the store works in
// memory, and Notice says what happened.
func Open(dir string) *Store {
	s := &Store{dir: dir}
	if dir == "" {
		s.frozen = errors.New("there is no home folder; set MCLAB_HOME")
	} else {
		s.load()
	}
	if s.frozen != nil {
		s.notice = "Progress will not be saved: " + s.frozen.Error() + "."
	}
	return s
}

func (s *Store) paths() []string {
	return []string{filepath.Join(s.dir, "progress.jsonl"), filepath.Join(s.dir, "progress-copy.jsonl")}
}

// load takes in both journals, and gives each what only the other has.
func (s *Store) load() {
	var journals []journal
	all := map[string]event{}
	for _, path := range s.paths() {
		j, err := readJournal(path)
		if journals = append(journals, j); errors.Is(err, errNewer) {
			s.frozen = fmt.Errorf("%s %w", path, err)
		}
		maps.Copy(all, j.events)
	}
	s.events = slices.SortedFunc(maps.Values(all), func(a, b event) int { return cmp.Or(a.Time.Compare(b.Time), cmp.Compare(a.Sum, b.Sum)) })
	for i, j := range journals {
		lacking := slices.DeleteFunc(slices.Clone(s.events), func(e event) bool { return j.events[e.Sum].Sum != "" })
		if s.frozen == nil && len(lacking) > 0 && appendEvents(s.paths()[i], lacking...) == nil && j.damaged {
			s.notice = "A damaged progress file was mended from its copy."
		}
	}
	if len(all) == 0 && (journals[0].damaged || journals[1].damaged) {
		s.notice = "The progress in " + s.dir + " is damaged and none could be read. It stays there, and new progress is saved after it."
	}
}

// Notice returns what the user should know about saving, or "".
func (s *Store) Notice() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.notice
}

// Of returns the state of an exercise.
func (s *Store) Of(exercise string) (r Record) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, e := range s.events {
		switch {
		case e.Exercise != exercise:
		case e.Did == "answer":
			if r.Attempts++; e.Passed || !r.Passed {
				r.Answer, r.Passed = e.Answer, e.Passed
			}
		case e.Did == "hint":
			r.Hints = max(r.Hints, e.Hint)
		case e.Did == "skip":
			r.Skipped = true
		}
	}
	return r
}

// Exercises returns the id of each exercise that the student has touched, the latest last.
func (s *Store) Exercises() (ids []string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, e := range s.events {
		ids = append(slices.DeleteFunc(ids, func(id string) bool { return id == e.Exercise }), e.Exercise)
	}
	return ids
}

// Resume returns where the student left off among some exercises: the one last
// touched if it needs more work, or else the next that does.
func (s *Store) Resume(among []*course.Exercise) *course.Exercise {
	last := 0
	for _, id := range s.Exercises() {
		if i := slices.IndexFunc(among, func(e *course.Exercise) bool { return e.ID == id }); i >= 0 {
			last = i
		}
	}
	for i := range among {
		if e := among[(last+i)%len(among)]; !s.Of(e.ID).Settled() {
			return e
		}
	}
	return among[last]
}

// Opened records where the student is.
func (s *Store) Opened(exercise string) { s.add(event{Exercise: exercise, Did: "open"}) }

// Answered records an attempt.
func (s *Store) Answered(exercise, answer string, passed bool) {
	s.add(event{Exercise: exercise, Did: "answer", Answer: strings.ToValidUTF8(answer, "?"), Passed: passed})
}

// Hinted records that the student has seen the hints up to the given number.
func (s *Store) Hinted(exercise string, hint int) {
	s.add(event{Exercise: exercise, Did: "hint", Hint: hint})
}

// Skipped records that the student gave up, and saw the solution.
func (s *Store) Skipped(exercise string) { s.add(event{Exercise: exercise, Did: "skip"}) }

func (s *Store) add(e event) {
	s.mu.Lock()
	defer s.mu.Unlock()
	e.Version, e.Time = version, time.Now().UTC()
	if last := len(s.events) - 1; last >= 0 && !e.Time.After(s.events[last].Time) { // a clock can stand still, or go back
		e.Time = s.events[last].Time.Add(1)
	}
	e.Sum = e.checksum()
	if s.events = append(s.events, e); s.frozen != nil {
		return
	}
	err := os.MkdirAll(s.dir, 0o700)
	for _, path := range s.paths() {
		err = cmp.Or(err, appendEvents(path, e))
	}
	if err != nil {
		s.notice = fmt.Sprintf("Progress could not be saved in %s (%v). MCLAB_HOME names another folder.", s.dir, cmp.Or(errors.Unwrap(err), err))
	}
}

// Reset forgets everything.
func (s *Store) Reset() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.frozen != nil {
		return s.frozen
	}
	for _, path := range s.paths() {
		if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	s.events = nil
	return nil
}
