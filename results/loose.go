package results

import (
	"bytes"
	"context"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"mcexp/results/internal/pack"
)

// A loose entry is one file: the magic line, its key, its content's digest, and
// its content. Version 0.1.0 writes them; they are read until Repack packs them.
const (
	looseLayout = "v1"
	looseMagic  = "mcexp entry 1\n"
	looseHeader = len(looseMagic) + 2*len(Digest{})
)

type looseEntries struct {
	dir string
	// exist saves a miss the search of a folder that most stores do not have.
	exist func() bool
}

func newLooseEntries(store string) *looseEntries {
	dir := filepath.Join(store, looseLayout)
	return &looseEntries{dir, sync.OnceValue(func() bool {
		_, err := os.Stat(dir)
		return !os.IsNotExist(err)
	})}
}

func (l *looseEntries) path(key Digest) string {
	name := key.String()
	return filepath.Join(l.dir, name[:2], name)
}

func (l *looseEntries) get(key Digest) (pack.Item, bool) {
	if !l.exist() {
		return pack.Item{}, false
	}
	f, err := os.Open(l.path(key))
	if err != nil {
		return pack.Item{}, false
	}
	defer f.Close() //nolint:errcheck // it is only read
	info, err := f.Stat()
	if err != nil || info.Size() < int64(looseHeader) {
		return pack.Item{}, false
	}
	data := make([]byte, info.Size())
	if _, err := io.ReadFull(f, data); err != nil {
		return pack.Item{}, false
	}
	content := NewContent(data[looseHeader:])
	if !bytes.Equal(data[:looseHeader], slices.Concat([]byte(looseMagic), key[:], content.Digest[:])) {
		return pack.Item{}, false
	}
	return pack.Item{Key: key, Data: content.Data, Digest: content.Digest, Used: info.ModTime()}, true
}

func (l *looseEntries) markUsed(key pack.Key, at time.Time) error {
	return os.Chtimes(l.path(key), time.Time{}, at)
}

// list leaves out any file whose name or place shows that no store wrote it.
func (l *looseEntries) list() ([]Entry, error) {
	var entries []Entry
	// The separator makes the walk follow a link to the layout's folder.
	err := filepath.WalkDir(l.dir+string(filepath.Separator), func(path string, d fs.DirEntry, err error) error {
		if err != nil || !d.Type().IsRegular() {
			return pack.UnlessGone(err)
		}
		e := Entry{Partial: IsDraft(d.Name()), path: path}
		name := draftName.ReplaceAllString(d.Name(), "$1")
		if e.Key.UnmarshalText([]byte(name)) != nil || l.path(e.Key) != filepath.Join(filepath.Dir(path), name) {
			return nil //nolint:nilerr // somebody else's file
		}
		info, err := d.Info()
		if err == nil {
			e.Size, e.Used = info.Size(), info.ModTime()
			entries = append(entries, e)
		}
		return pack.UnlessGone(err)
	})
	return entries, err
}

// moveTo packs the sound entries, a part at a time so as to need little room.
func (l *looseEntries) moveTo(ctx context.Context, packs *pack.Folder) error {
	const partSize = 32 << 20
	entries, err := l.list()
	if err != nil {
		return err
	}
	for len(entries) > 0 {
		var part []pack.Item
		for size := 0; len(entries) > 0 && size < partSize; entries = entries[1:] {
			if err := ctx.Err(); err != nil {
				return err
			}
			if it, ok := l.get(entries[0].Key); ok && !entries[0].Partial {
				part, size = append(part, it), size+len(it.Data)
			}
		}
		if err := packs.Import(part); err != nil {
			return err
		}
		for _, it := range part {
			if err := pack.UnlessGone(os.Remove(l.path(it.Key))); err != nil {
				return err
			}
		}
	}
	l.removeEmptyFolders()
	return nil
}

func (l *looseEntries) removeEmptyFolders() {
	var folders []string
	for first := range 256 {
		folders = append(folders, filepath.Dir(l.path(Digest{byte(first)})))
	}
	for _, dir := range append(folders, l.dir) {
		if info, err := os.Lstat(dir); err == nil && info.IsDir() {
			_ = os.Remove(dir) // it stays unless it is empty
		}
	}
}
