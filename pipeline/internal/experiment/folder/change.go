package folder

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"mcexp/results"
)

// change replaces, adds or removes one file, and knows how to put it back.
type change struct {
	path   string
	data   []byte
	remove bool
	draft  results.Draft

	existed  bool
	old      []byte
	modified time.Time
}

// newChange notes what is at a path now. A file that cannot be read is an
// error, since it could not be put back.
func newChange(path string, data []byte) (*change, error) {
	c := &change{path: path, data: data}
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return c, nil
	} else if err != nil {
		return nil, err
	} else if !info.Mode().IsRegular() {
		return nil, &ForeignError{path}
	}
	c.existed, c.modified = true, info.ModTime()
	c.old, err = os.ReadFile(path)
	if err != nil {
		return nil, &HeldError{err}
	}
	return c, nil
}

// HeldError says that a file could not be replaced, as when a viewer on
// Windows has it open.
type HeldError struct{ error }

func (e *HeldError) Error() string {
	return e.error.Error() + "; close any program that has the file open, or allow writing to it, and run again"
}

func (c *change) do() error {
	if !c.remove {
		return commit(c.draft, c.path, c.data)
	}
	_ = os.Remove(c.path) // a file that stays does no other harm
	return nil
}

// undo restores the file's time too, so that make and latexmk see no change.
func (c *change) undo() error {
	if !c.existed {
		return os.Remove(c.path)
	}
	if err := results.WriteFile(c.path, c.old); err != nil {
		return err
	}
	return os.Chtimes(c.path, time.Time{}, c.modified)
}

// apply makes all the changes or none. It writes every draft before it calls
// do on the first, and undoes what is done if one fails.
func apply(changes []*change, do func(*change) error) error {
	discard := func() {
		for _, c := range changes {
			c.draft.Discard()
		}
	}
	defer discard()
	for _, c := range changes {
		if c.remove {
			continue
		}
		var err error
		c.draft, err = results.NewDraft(c.path, c.data)
		if err != nil {
			return err
		}
	}
	for i, c := range changes {
		if err := do(c); err != nil {
			discard() // to make room for the old contents
			return &HeldError{rollBack(changes[:i], err)}
		}
	}
	return nil
}

// rollBack undoes changes, the last first, and adds the outcome to their cause.
func rollBack(done []*change, cause error) error {
	for _, c := range slices.Backward(done) {
		if err := c.undo(); err != nil {
			return fmt.Errorf("%w, and then %w, so %s has old and new outputs mixed", cause, err, filepath.Dir(c.path))
		}
	}
	return fmt.Errorf("%w, so the earlier outputs stay as they were", cause)
}
