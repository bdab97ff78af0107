package progress

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"time"
)

const (
	version  = 1
	maxBytes = 256 << 20
)

// An event is one line of a journal.
type event struct {
	Version  int       `json:"version"`
	Time     time.Time `json:"time"`
	Exercise string    `json:"exercise"`
	Did      string    `json:"did"` // open, answer, hint or skip
	Answer   string    `json:"answer,omitempty"`
	Passed   bool      `json:"passed,omitempty"`
	Hint     int       `json:"hint,omitempty"`
	Sum      string    `json:"sum"` // shows damage, and tells events apart
}

func (e event) checksum() string {
	sum := sha256.Sum256(fmt.Appendf(nil, "%d\n%s\n%s\n%t\n%d\n%s", e.Time.UnixNano(), e.Exercise, e.Did, e.Passed, e.Hint, e.Answer))
	return fmt.Sprintf("%x", sum[:8])
}

type journal struct {
	events  map[string]event // by checksum
	damaged bool
}

var (
	errNewer     = errors.New("is from a newer mclab, and is left as it is")
	newerVersion = regexp.MustCompile(`"version"\s*:\s*([2-9]|[1-9]\d)`)
)

func readJournal(path string) (journal, error) {
	f, err := os.Open(path)
	if err != nil {
		return journal{}, err
	}
	defer f.Close() //nolint:errcheck // it was only read
	data, err := io.ReadAll(io.LimitReader(f, maxBytes))
	j, parseErr := parseJournal(data)
	return j, cmp.Or(parseErr, err)
}

func parseJournal(data []byte) (j journal, err error) {
	j.events = map[string]event{}
	for line := range bytes.Lines(data) {
		var e event
		switch line = bytes.Trim(line, "\ufeff \r\n"); {
		case len(line) == 0:
		case json.Unmarshal(line, &e) == nil && e.Version == version && e.Sum == e.checksum():
			j.events[e.Sum] = e
		case newerVersion.Match(line):
			err = errNewer
		default:
			j.damaged = true
		}
	}
	return j, err
}

// appendEvents writes once, so that another mclab's lines cannot fall among
// these. It starts a new line, in case the last writer was killed in mid-line.
func appendEvents(path string, events ...event) error {
	lines := bytes.NewBufferString("\n")
	for _, e := range events {
		if err := json.NewEncoder(lines).Encode(e); err != nil {
			return err
		}
	}
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	if err != nil {
		return err
	}
	_, err = f.Write(bytes.TrimSuffix(lines.Bytes(), []byte("\n")))
	return cmp.Or(err, f.Sync(), f.Close())
}
