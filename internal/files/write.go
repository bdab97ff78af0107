// Package files reads and writes users' files. A write leaves the whole file or none.
package files

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
)

// Replace has write fill the file at path. If it fails, what was there stays.
func Replace(path string, write func(io.Writer) error) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	info, err := os.Stat(path)
	if err == nil && !info.Mode().IsRegular() { // such as /dev/stdout, which must not be renamed over
		f, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err == nil {
			err = cmp.Or(write(f), f.Close())
		}
		return explain("write", path, err)
	}
	return stage(path, write, func(temporary string) error {
		if err == nil {
			_ = os.Chmod(temporary, info.Mode()) // a file system without modes is no reason to fail
		}
		return os.Rename(temporary, path)
	})
}

// FreeStem returns the first of stem, stem-2 and so on that is taken with none
// of the extensions, so that files which belong together have one name.
func FreeStem(stem string, extensions []string) string {
	for i, free := 2, stem; ; i++ {
		if !slices.ContainsFunc(extensions, func(extension string) bool { _, err := os.Lstat(free + extension); return err == nil }) {
			return free
		}
		free = fmt.Sprintf("%s-%d", stem, i)
	}
}

// Create has write fill a new file, named stem+extension or, if that is taken,
// stem-2+extension and so on. It returns the name.
func Create(stem, extension string, write func(io.Writer) error) (path string, err error) {
	path = stem + extension
	err = stage(path, write, func(temporary string) error {
		for i := 2; ; i++ {
			claim, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
			if errors.Is(err, fs.ErrExist) {
				path = fmt.Sprintf("%s-%d%s", stem, i, extension)
				continue
			} else if err != nil {
				return err
			}
			if err = cmp.Or(claim.Close(), os.Rename(temporary, path)); err != nil {
				_ = os.Remove(path) // the first error is the one to report
			}
			return err
		}
	})
	return path, err
}

// stage writes a temporary file beside path, and has place put it there.
func stage(path string, write func(io.Writer) error, place func(temporary string) error) error {
	temporary := filepath.Join(filepath.Dir(path), fmt.Sprintf(".mclab-%x.tmp", rand.Uint64()))
	f, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return explain("write", path, err)
	}
	defer os.Remove(temporary) //nolint:errcheck // it is gone already if all went well
	buffered := bufio.NewWriter(f)
	if err := cmp.Or(write(buffered), buffered.Flush(), f.Sync(), f.Close()); err != nil {
		return explain("write", path, err)
	}
	return explain("write", path, place(temporary))
}

// explain names the user's file, and not a temporary one, in an error.
func explain(verb, path string, err error) error {
	var pathError *fs.PathError
	var linkError *os.LinkError
	switch {
	case err == nil:
		return nil
	case errors.As(err, &pathError):
		err = pathError.Err
	case errors.As(err, &linkError):
		err = linkError.Err
	}
	return fmt.Errorf("cannot %s %s: %w", verb, path, err)
}
