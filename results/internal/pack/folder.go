package pack

import (
	"errors"
	"os"
	"sync"
	"time"
)

// fullSize is the size at which a file is sealed. It bounds the cost of scanning
// a killed run's file, and the room that a merge needs.
const fullSize = 32 << 20

// Folder is a folder of packs. It is safe for any number of goroutines and processes.
type Folder struct {
	dir   string
	known *catalogue

	mu  sync.Mutex
	own *writer // nil until there is something to write
}

// NewFolder returns the packs in a folder, which the first Put creates.
func NewFolder(dir string) *Folder { return &Folder{dir: dir, known: newCatalogue(dir)} }

// Refresh makes sure that later calls find what other processes have put so far.
func (f *Folder) Refresh() { f.known.refresh(true) }

// Get returns a sound copy of the content under a key, if there is one.
func (f *Folder) Get(key Key) (Item, bool) {
	it, err := f.read(key)
	if err != nil && f.known.refresh(false) {
		it, err = f.read(key)
	}
	// A file that has gone was sealed or merged, so the content is in another.
	for tries := 0; isGone(err) && tries < maxTries; tries++ {
		f.known.refresh(true)
		it, err = f.read(key)
	}
	return it, err == nil
}

var errAbsent = errors.New("no file has the key")

// read tries each known copy.
func (f *Folder) read(key Key) (Item, error) {
	places, used := f.known.find(key)
	failure := errAbsent
	for _, p := range places {
		it, err := p.read(key)
		if err == nil {
			it.Used = used
			return it, nil
		}
		failure = errors.Join(failure, err)
	}
	return Item{}, failure
}

func (p place) read(key Key) (Item, error) {
	file, err := os.Open(p.file.path)
	if err != nil {
		return Item{}, err
	}
	defer file.Close() //nolint:errcheck // it is only read
	return readItem(file, key, p.extent)
}

// Put adds a content.
func (f *Folder) Put(it Item) error {
	if len(it.Data) > maxDeltaContent {
		it.compress() // before it waits for other writers
	}
	places, _ := f.known.find(it.Key)
	return f.append(func(w *writer) (row, error) {
		if len(places) > 0 { // it may have been lost with its base
			delete(w.bases, shapeOf(it.Data))
		}
		return w.add(it)
	})
}

// MarkUsed records that a key has been read.
func (f *Folder) MarkUsed(key Key, at time.Time) error {
	return f.append(func(w *writer) (row, error) { return w.append(record{kind: use, key: key, time: at.UnixNano()}) })
}

// append has add write one record to this process's file. If a collection has
// taken that file, it starts another.
func (f *Folder) append(add func(*writer) (row, error)) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	for range maxTries {
		if f.own == nil {
			w, err := newWriter(f.dir, open)
			if err != nil {
				return err
			}
			f.own = w
		}
		added, err := add(f.own)
		if err == nil {
			_, err = os.Stat(f.own.path)
		}
		switch {
		case isGone(err):
			f.own.discard()
			f.own = nil
			continue
		case err != nil:
			return err
		}
		f.known.added(f.own.path, added, f.own.size)
		if f.own.size >= fullSize {
			return f.seal()
		}
		break
	}
	return nil // even if it was collected each time, as any entry may be
}

// Close seals this process's file. A later Put starts another.
func (f *Folder) Close() error {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.seal()
}

func (f *Folder) seal() error {
	w := f.own
	f.own = nil
	switch {
	case w == nil:
		return nil
	case len(w.rows) == 0:
		w.discard()
		return nil
	}
	if err := w.close(); err != nil {
		return UnlessGone(err)
	}
	_ = w.seal() // Windows will not rename a file that is being read, and it serves as it is
	return nil
}
