package files

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestText(t *testing.T) {
	for name, data := range map[string]string{
		"UTF-8": "é1\n2", "with a mark": "\xef\xbb\xbfé1\r\n2", "old Mac": "é1\r2", "Windows-1252": "\xe91\r\n2\x1a",
		"PowerShell": "\xff\xfe\xe9\x001\x00\r\x00\n\x002\x00", "UTF-16 without a mark": "\xe9\x001\x00\n\x002\x00", "big-endian": "\xfe\xff\x00\xe9\x001\x00\n\x002",
		"UTF-32": "\xff\xfe\x00\x00\xe9\x00\x00\x001\x00\x00\x00\n\x00\x00\x002\x00\x00\x00",
	} {
		if got, err := Text([]byte(data)); got != "é1\n2" {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
	if got, _ := Text([]byte("éé\xe9")); got != "éé?" {
		t.Errorf("with a stray byte: got %q", got)
	}
	for _, data := range []string{"PK\x03\x04", "abc\x00\x01"} {
		if _, err := Text([]byte(data)); err == nil {
			t.Errorf("%q was taken for text", data)
		}
	}
}

func writing(text string, err error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, writeErr := io.WriteString(w, text)
		return errors.Join(err, writeErr)
	}
}

func TestWritesAreWholeOrNotAtAll(t *testing.T) {
	stem := filepath.Join(t.TempDir(), "a")
	for _, text := range []string{"first", "second"} {
		if _, err := Create(stem, ".txt", writing(text, nil)); err != nil {
			t.Fatal(err)
		}
	}
	full := errors.New("the disk is full")
	_, created := Create(stem, ".txt", writing(strings.Repeat("half", 9999), full))
	if replaced := Replace(stem+".txt", writing("half", full)); !errors.Is(created, full) || !errors.Is(replaced, full) {
		t.Errorf("the errors are %v and %v", created, replaced)
	}
	first, _ := ReadText(stem+".txt", 5)
	second, _ := ReadText(stem+"-2.txt", 6)
	if entries, _ := os.ReadDir(filepath.Dir(stem)); len(entries) != 2 || first != "first" || second != "second" {
		t.Errorf("the folder has %v, with %q and %q", entries, first, second)
	}
	if _, err := ReadText(stem+".txt", 4); err == nil || !strings.Contains(err.Error(), "limit") {
		t.Errorf("past the limit: %v", err)
	}
}
