// Package folder writes an experiment's outputs. It leaves a file alone if its
// content is the same, replaces and removes only files that mcexp wrote, and
// changes nothing unless it could write everything.
package folder

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"mcexp/internal/shutdown"
	"mcexp/results"
)

// File is an output.
type File struct {
	Name string
	Data []byte
}

// ForeignError says that a file which mcexp did not write is in the way.
type ForeignError struct{ Path string }

func (e *ForeignError) Error() string {
	return e.Path + " is in the way, and mcexp has no record of writing it; move it, or choose another folder with --out"
}

// Publish writes files to dir. With a manifest they are the whole experiment,
// and the outputs of blocks that have gone are removed.
func Publish(dir string, files []File, manifest []byte) error {
	defer shutdown.Hold()()
	return publish(dir, files, manifest, (*change).do)
}

func publish(dir string, files []File, manifest []byte, do func(*change) error) error {
	l, err := readLedger(dir, manifest)
	if err != nil {
		return err
	}
	var changes []*change
	if manifest != nil {
		changes = l.stale(files)
	}
	// The record comes before the files, so that after a kill it covers them all.
	record := l.record(files, manifest)
	for i, f := range slices.Concat(record, files) {
		c, err := newChange(filepath.Join(dir, f.Name), f.Data)
		switch {
		case err != nil:
			return err
		case c.existed && bytes.Equal(c.old, f.Data):
			continue
		case c.existed && i >= len(record) && !l.owns(f.Name) && !Matches(c.old, results.Sum(f.Data)) && !recognised(dir, f.Name, files):
			return &ForeignError{c.path}
		}
		changes = append(changes, c)
	}
	removeDrafts(dir)
	if err := apply(changes, do); err != nil {
		return err
	}
	if manifest != nil && l.extras != nil {
		_ = os.Remove(filepath.Join(dir, extrasName)) // the manifest has taken over
	}
	return nil
}

// Probe fails if nothing could be written in dir. It leaves no trace, so if dir
// is yet to be made, it tries the nearest folder above.
func Probe(dir string) error {
	existing := dir
	for existing != filepath.Dir(existing) {
		if _, err := os.Stat(existing); !errors.Is(err, fs.ErrNotExist) {
			break
		}
		existing = filepath.Dir(existing)
	}
	d, err := results.NewDraft(filepath.Join(existing, "probe"), nil)
	d.Discard()
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		failure.Path = dir
	}
	return err
}

// removeDrafts clears up after killed runs. It may take a live run's draft too,
// which commit allows for.
func removeDrafts(dir string) {
	entries, _ := os.ReadDir(dir) // a folder that cannot be listed has none to remove
	for _, e := range entries {
		if results.IsDraft(e.Name()) {
			_ = os.Remove(filepath.Join(dir, e.Name()))
		}
	}
}

func commit(d results.Draft, path string, data []byte) error {
	const tries = 8
	err := d.Commit()
	for i := 0; i < tries && errors.Is(err, fs.ErrNotExist); i++ {
		err = results.WriteFile(path, data)
	}
	return err
}

// Write writes one file, unless it already holds that data. A file that is
// there must contain the mark, which shows that mcexp wrote it.
func Write(path string, data []byte, mark string) error {
	if info, err := os.Lstat(path); err == nil && !info.Mode().IsRegular() {
		return os.WriteFile(path, data, 0o666) // through a link, or to a pipe or device
	}
	switch old, err := os.ReadFile(path); {
	case err == nil && bytes.Equal(old, data):
		return nil
	case len(old) > 0 && !bytes.Contains(old, []byte(mark)):
		return &ForeignError{path}
	}
	d, err := results.NewDraft(path, data)
	if err != nil {
		return err
	}
	if err := commit(d, path, data); err != nil {
		return err
	}
	removeDrafts(filepath.Dir(path))
	return nil
}
