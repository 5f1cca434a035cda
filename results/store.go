package results

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"time"
)

// An entry is one file: the magic line, its key, its content's digest, and its
// content. It is renamed into place whole, and writers of one key write the
// same bytes, so processes share a store without locks. Nothing is synced:
// whatever a crash or a disk damages fails its digest and is a miss.
const (
	entryMagic  = "mcexp entry 1\n"
	entryHeader = len(entryMagic) + 2*len(Digest{})
	storeLayout = "v1"
	// An entry's time is that of its last use, to within this much.
	useResolution = time.Hour
)

// Store keeps contents under the keys of the recipes that made them. It is
// safe for any number of goroutines and processes.
type Store struct{ dir string }

// NewStore returns the store in a folder, which the first Put creates.
func NewStore(dir string) *Store { return &Store{dir} }

// Dir returns the store's folder.
func (s *Store) Dir() string { return s.dir }

func (s *Store) path(key Digest) string {
	name := key.String()
	return filepath.Join(s.dir, storeLayout, name[:2], name)
}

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
	content, used, ok := s.read(key)
	if ok && time.Since(used) > useResolution {
		_ = os.Chtimes(s.path(key), time.Time{}, time.Now()) // a read-only store still serves
	}
	return content, ok
}

// Has reports whether Get would succeed, and changes nothing.
func (s *Store) Has(key Digest) bool {
	_, _, ok := s.read(key)
	return ok
}

// Peek returns what Get would, and changes nothing.
func (s *Store) Peek(key Digest) ([]byte, bool) {
	content, _, ok := s.read(key)
	return content.Data, ok
}

func (s *Store) read(key Digest) (content Content, used time.Time, ok bool) {
	f, err := os.Open(s.path(key))
	if err != nil {
		return Content{}, used, false
	}
	defer f.Close() //nolint:errcheck // it is only read
	info, err := f.Stat()
	if err != nil || info.Size() < int64(entryHeader) {
		return Content{}, used, false
	}
	data := make([]byte, info.Size())
	if _, err := io.ReadFull(f, data); err != nil {
		return Content{}, used, false
	}
	content = NewContent(data[entryHeader:])
	if !bytes.Equal(data[:entryHeader], header(key, content)) {
		return Content{}, used, false
	}
	return content, info.ModTime(), true
}

func header(key Digest, content Content) []byte {
	return slices.Concat([]byte(entryMagic), key[:], content.Digest[:])
}

// Put stores content under a key.
func (s *Store) Put(key Digest, content Content) error {
	err := WriteFile(s.path(key), append(header(key, content), content.Data...))
	if err == nil {
		return nil
	}
	if old, _, ok := s.read(key); ok && old.Digest == content.Digest {
		return nil // Windows will not replace a file that another run is reading
	}
	return fmt.Errorf("cannot write to the cache: %w", err)
}
