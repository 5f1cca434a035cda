package results

import (
	"context"
	"fmt"
	"path/filepath"
	"time"

	"mcexp/results/internal/pack"
)

const (
	packLayout = "v2"
	// An entry's time is that of its last use, to within this much.
	useResolution = time.Hour
)

// Store keeps contents under the keys of the recipes that made them. It is
// safe for any number of goroutines and processes, without locks: each process
// writes to a pack of its own, and writers of one key write the same bytes. A run
// syncs nothing: whatever a crash or a disk damages fails its checksum and is a miss.
type Store struct {
	dir   string
	packs *pack.Folder
	loose *looseEntries
}

// NewStore returns the store in a folder, which the first Put creates.
func NewStore(dir string) *Store {
	return &Store{dir, pack.NewFolder(filepath.Join(dir, packLayout)), newLooseEntries(dir)}
}

// Dir returns the store's folder.
func (s *Store) Dir() string { return s.dir }

// Content is bytes with their digest.
type Content struct {
	Data   []byte
	Digest Digest
}

// NewContent hashes data.
func NewContent(data []byte) Content { return Content{data, Sum(data)} }

// Get returns the content under a key and marks it as used. An entry that is
// absent, unreadable or damaged is a miss.
func (s *Store) Get(key Digest) (Content, bool) {
	it, ok := s.packs.Get(key)
	mark := s.packs.MarkUsed
	if !ok {
		it, ok = s.loose.get(key)
		mark = s.loose.markUsed
	}
	if ok && time.Since(it.Used) > useResolution {
		_ = mark(key, time.Now()) // a read-only store still serves
	}
	return Content{it.Data, it.Digest}, ok
}

// Peek returns what Get would, and changes nothing.
func (s *Store) Peek(key Digest) ([]byte, bool) {
	it, ok := s.packs.Get(key)
	if !ok {
		it, ok = s.loose.get(key)
	}
	return it.Data, ok
}

// Has reports whether Get would succeed, and changes nothing.
func (s *Store) Has(key Digest) bool {
	_, ok := s.Peek(key)
	return ok
}

// Put stores content under a key. It then outlives a kill of the process.
func (s *Store) Put(key Digest, content Content) error {
	return cannotWrite(s.packs.Put(pack.Item{Key: key, Data: content.Data, Digest: content.Digest, Used: time.Now()}))
}

// Refresh makes sure that later calls find what other processes have put so far.
// Without it, a store that has had many misses finds that a moment later.
func (s *Store) Refresh() { s.packs.Refresh() }

// Close seals the pack that Put has been adding to, which makes it quicker to
// open, and sends it to the server of a network file system. The store may still
// be used.
func (s *Store) Close() error { return cannotWrite(s.packs.Close()) }

// Tidy merges the small packs, if there are many.
func (s *Store) Tidy(ctx context.Context) error { return cannotWrite(s.packs.Tidy(ctx)) }

func cannotWrite(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot write to the cache: %w", err)
}
