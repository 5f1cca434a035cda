package results

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"
)

// Entry is a file that a store wrote.
type Entry struct {
	Key  Digest
	Size int64
	Used time.Time
	// Partial marks what a killed run left half written, or a live run is writing.
	Partial bool

	path string
}

// Entries lists the store, least recently used first. It leaves out any file
// whose name or place shows that the store did not write it.
func (s *Store) Entries() ([]Entry, error) {
	var entries []Entry
	// The separator makes the walk follow a link to the layout's folder.
	root := filepath.Join(s.dir, storeLayout) + string(filepath.Separator)
	err := filepath.WalkDir(root, func(path string, d fs.DirEntry, err error) error {
		if err != nil || !d.Type().IsRegular() {
			return unlessGone(err)
		}
		e := Entry{Partial: IsDraft(d.Name()), path: path}
		name := draftName.ReplaceAllString(d.Name(), "$1")
		if e.Key.UnmarshalText([]byte(name)) != nil || s.path(e.Key) != filepath.Join(filepath.Dir(path), name) {
			return nil //nolint:nilerr // somebody else's file
		}
		info, err := d.Info()
		if err == nil {
			e.Size, e.Used = info.Size(), info.ModTime()
			entries = append(entries, e)
		}
		return unlessGone(err)
	})
	slices.SortStableFunc(entries, func(a, b Entry) int { return a.Used.Compare(b.Used) })
	return entries, err
}

// Remove deletes an entry. A run that still wants it computes it again.
func (e Entry) Remove() error { return unlessGone(os.Remove(e.path)) }

// unlessGone forgives a file that another process has just taken away.
func unlessGone(err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}

// Surplus returns the entries to remove, from a list that Entries gave, so
// that none was last used before the cut-off and the rest fit in size bytes.
// It includes the partial files that no live run can still be writing.
func Surplus(entries []Entry, cutoff time.Time, size int64) []Entry {
	var total int64
	for _, e := range entries {
		total += e.Size
	}
	var surplus []Entry
	for _, e := range entries {
		drop := total > size || e.Used.Before(cutoff)
		if e.Partial {
			drop = time.Since(e.Used) > useResolution
		}
		if drop {
			surplus, total = append(surplus, e), total-e.Size
		}
	}
	return surplus
}
