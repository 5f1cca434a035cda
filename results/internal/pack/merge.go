package pack

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"os"
	"slices"
)

// Tidy acts once there are more than maxSmallFiles below smallSize.
const (
	smallSize     = fullSize / 4
	maxSmallFiles = 32
)

// Tidy merges the small files if there are many, so that their number stays
// bounded however many runs and cluster tasks there have been.
func (f *Folder) Tidy(ctx context.Context) error {
	paths, err := filesIn(f.dir)
	if err != nil || len(paths) <= maxSmallFiles {
		return err
	}
	small := 0
	for _, path := range paths {
		info, err := os.Stat(path)
		if err == nil && (File{Path: path, Size: info.Size(), Modified: info.ModTime()}).mergeable() {
			small++
		}
	}
	if small <= maxSmallFiles {
		return nil
	}
	return f.merge(ctx, nil, func(_ *Survey, file File) bool { return file.mergeable() })
}

// mergeable reports whether a file is small, or will never get its index.
func (f File) mergeable() bool {
	return f.settled() && (f.Size < smallSize || stateOf(f.Path) == open)
}

// Repack removes some keys. It also merges the small files, and rewrites those
// that are damaged or hold a second copy of a content.
func (f *Folder) Repack(ctx context.Context, remove map[Key]bool) error {
	return f.merge(ctx, remove, func(s *Survey, file File) bool {
		repeated := func(r row) bool { return !r.isUse() && s.entry(r.key).copies > 1 }
		return file.mergeable() || file.Damaged || file.settled() && slices.ContainsFunc(file.rows, repeated)
	})
}

// Remove rewrites the files that hold a key, without it.
func (f *Folder) Remove(key Key) error {
	return f.merge(context.Background(), map[Key]bool{key: true}, func(*Survey, File) bool { return false })
}

// Import writes items as one sealed file, which is on the disk when it returns.
func (f *Folder) Import(items []Item) error {
	m := &merger{dir: f.dir}
	defer m.abandon()
	for _, it := range items {
		if err := m.write(func(w *writer) (row, error) { return w.add(it) }); err != nil {
			return err
		}
	}
	return m.commit()
}

// merge rewrites the files that hold a key to remove, and those that it picks.
// The files with least to keep go first, since the disk may be full.
func (f *Folder) merge(ctx context.Context, remove map[Key]bool, pick func(*Survey, File) bool) error {
	if err := f.Close(); err != nil {
		return err
	}
	survey, err := f.Survey()
	if err != nil {
		return err
	}
	var sources []File
	keptBytes := map[string]int64{}
	for _, file := range survey.Files {
		if pick(survey, file) || slices.ContainsFunc(file.rows, func(r row) bool { return remove[r.key] && !r.isUse() }) {
			file.rows = slices.DeleteFunc(file.rows, func(r row) bool { return remove[r.key] || survey.entry(r.key) == nil })
			for _, r := range file.rows {
				keptBytes[file.Path] += int64(r.size)
			}
			sources = append(sources, file)
		}
	}
	slices.SortStableFunc(sources, func(a, b File) int { return cmp.Compare(keptBytes[a.Path], keptBytes[b.Path]) })
	defer f.Refresh()
	m := &merger{dir: f.dir, survey: survey, copied: map[Key]bool{}}
	defer m.abandon()
	return m.run(ctx, sources)
}

// merger copies files into drafts. It removes a file only once it has itself
// sealed a copy of each sound content there. It never relies on a copy elsewhere,
// which another merger might drop in turn. So mergers that race leave second
// copies, and lose nothing.
type merger struct {
	dir    string
	survey *Survey
	copied map[Key]bool

	draft        *writer  // nil until there is something to write
	replaced     []string // the files that it is to replace
	replacedSize int64
}

func (m *merger) run(ctx context.Context, sources []File) error {
	for _, file := range sources {
		if err := cmp.Or(ctx.Err(), m.copyContents(file)); err != nil {
			return err
		}
		if m.draft == nil || m.replacedSize >= fullSize {
			if err := m.commit(); err != nil {
				return err
			}
		}
	}
	// A copy has the time of its last use. Other contents still need their uses.
	for _, file := range sources {
		for _, r := range file.rows {
			if !r.isUse() || m.copied[r.key] {
				continue
			}
			m.copied[r.key] = true
			last := record{kind: use, key: r.key, time: m.survey.entry(r.key).Used.UnixNano()}
			if err := m.write(func(w *writer) (row, error) { return w.append(last) }); err != nil {
				return err
			}
		}
	}
	return m.commit()
}

// copyContents adds a file's sound contents to the draft.
func (m *merger) copyContents(file File) error {
	data, err := os.ReadFile(file.Path)
	if err != nil {
		return UnlessGone(err) // its writer has sealed it, or another merger has it
	}
	for _, r := range file.rows {
		if r.isUse() || m.copied[r.key] {
			continue
		}
		it, err := readItem(bytes.NewReader(data), r.key, r.extent)
		if errors.Is(err, errDamaged) {
			continue
		}
		it.Used, m.copied[r.key] = m.survey.entry(r.key).Used, true
		if err := cmp.Or(err, m.write(func(w *writer) (row, error) { return w.add(it) })); err != nil {
			return err
		}
	}
	m.replaced, m.replacedSize = append(m.replaced, file.Path), m.replacedSize+file.Size
	return nil
}

func (m *merger) write(add func(*writer) (row, error)) (err error) {
	if m.draft == nil {
		m.draft, err = newWriter(m.dir, draft)
	}
	if err == nil {
		_, err = add(m.draft)
	}
	return err
}

// commit seals the draft, and removes the files that it replaces.
func (m *merger) commit() error {
	if m.draft != nil {
		if err := m.draft.close(); err != nil {
			return err
		}
		if err := m.draft.seal(); err != nil {
			return err
		}
	}
	for _, path := range m.replaced {
		if err := UnlessGone(os.Remove(path)); err != nil {
			return err
		}
	}
	m.draft, m.replaced, m.replacedSize = nil, nil, 0
	return nil
}

// abandon removes the draft of a merge that has failed.
func (m *merger) abandon() {
	if m.draft != nil {
		m.draft.discard()
	}
}
