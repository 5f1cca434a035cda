package results

import (
	"cmp"
	"context"
	"os"
	"slices"
	"time"

	"mcexp/results/internal/pack"
)

// Entry is a content that a store holds.
type Entry struct {
	Key  Digest
	Size int64 // on the disk
	Used time.Time
	// Partial marks what a killed command left half written, or a live one is writing.
	Partial bool

	path  string       // of the file that it has to itself, if any
	packs *pack.Folder // that holds it, if any
}

// Survey is what a store holds. It leaves out any file whose name or place
// shows that the store did not write it.
type Survey struct {
	Entries []Entry // least recently used first
	Files   int
	// DamagedPacks has the paths of packs that may have lost entries, which Entries
	// then lacks. Any other damage is to an entry, for which Has is false.
	DamagedPacks []string
}

// Survey lists the store.
func (s *Store) Survey() (*Survey, error) {
	loose, err := s.loose.list()
	if err != nil {
		return nil, err
	}
	packed, err := s.packs.Survey()
	if err != nil {
		return nil, err
	}
	out := &Survey{Files: len(loose) + len(packed.Files), Entries: loose}
	looseAt := map[Digest]int{}
	for i, e := range loose {
		if !e.Partial {
			looseAt[e.Key] = i
		}
	}
	for _, e := range packed.Entries {
		i, isLoose := looseAt[e.Key]
		if !isLoose {
			i, out.Entries = len(out.Entries), append(out.Entries, Entry{Key: e.Key})
		}
		entry := &out.Entries[i]
		entry.packs, entry.Size = s.packs, entry.Size+e.Size
		if e.Used.After(entry.Used) {
			entry.Used = e.Used
		}
	}
	for _, f := range packed.Files {
		if f.IsDraft() {
			out.Entries = append(out.Entries, Entry{Size: f.Size, Used: f.Modified, Partial: true, path: f.Path})
		} else if f.Damaged {
			out.DamagedPacks = append(out.DamagedPacks, f.Path)
		}
	}
	slices.SortStableFunc(out.Entries, func(a, b Entry) int { return a.Used.Compare(b.Used) })
	return out, nil
}

// Entries returns those of a Survey.
func (s *Store) Entries() ([]Entry, error) {
	survey, err := s.Survey()
	if err != nil {
		return nil, err
	}
	return survey.Entries, nil
}

// Repack deletes some entries, and leaves the rest in few, sound packs. A run
// that still wants a deleted entry computes it again.
func (s *Store) Repack(ctx context.Context, remove []Entry) error {
	keys := map[pack.Key]bool{}
	for _, e := range remove {
		if err := cmp.Or(ctx.Err(), e.removeFile()); err != nil {
			return err
		}
		if e.packs != nil {
			keys[e.Key] = true
		}
	}
	if err := s.loose.moveTo(ctx, s.packs); err != nil {
		return cannotWrite(err)
	}
	return cannotWrite(s.packs.Repack(ctx, keys))
}

// Remove deletes an entry. That rewrites its pack, so use Store.Repack for many.
func (e Entry) Remove() error {
	if err := e.removeFile(); err != nil || e.packs == nil {
		return err
	}
	return e.packs.Remove(e.Key)
}

func (e Entry) removeFile() error {
	if e.path == "" {
		return nil
	}
	return pack.UnlessGone(os.Remove(e.path))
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
