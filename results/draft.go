package results

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
)

// Draft is a file's next content, written beside it under another name. A full
// disk or a kill spoils only the draft, never the file.
type Draft struct{ path, temp string }

var draftName = regexp.MustCompile(`^(.+)\.[0-9a-f]{16}\.mcexp-draft$`)

// NewDraft writes a draft of the file at path, making its folder if need be.
func NewDraft(path string, data []byte) (Draft, error) {
	d := Draft{path, fmt.Sprintf("%s.%016x.mcexp-draft", path, rand.Uint64())}
	err := os.WriteFile(d.temp, data, 0o666)
	if errors.Is(err, fs.ErrNotExist) {
		err = os.MkdirAll(filepath.Dir(path), 0o777)
		if err == nil {
			err = os.WriteFile(d.temp, data, 0o666)
		}
	}
	return d, d.explain(err)
}

// Commit puts the draft in the file's place, in one step.
func (d Draft) Commit() error { return d.explain(os.Rename(d.temp, d.path)) }

// Discard removes the draft, if it is still there.
func (d Draft) Discard() { _ = os.Remove(d.temp) }

// explain discards a failed draft, and words the error in terms of the file.
func (d Draft) explain(err error) error {
	if err == nil {
		return nil
	}
	d.Discard()
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return &fs.PathError{Op: "write", Path: d.path, Err: err}
}

// IsDraft reports whether a file's name is that of a draft.
func IsDraft(name string) bool { return draftName.MatchString(name) }

// WriteFile replaces the file at path in one step.
func WriteFile(path string, data []byte) error {
	d, err := NewDraft(path, data)
	if err != nil {
		return err
	}
	return d.Commit()
}
