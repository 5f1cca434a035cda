package pack

import (
	"hash/maphash"
	"os"
	"sync"
	"time"
)

// A miss may mean that another process has added the key since the folder was
// last listed. Misses list it again for at most 1/refreshShare of the time, after
// a first allowance: so a few misses are exact, and a million are cheap.
const (
	refreshShare     = 50
	refreshAllowance = 50 * time.Millisecond
)

// catalogue is a process's view of where the contents in a folder are. It may
// be out of date, or confuse two keys, because each read checks its record.
type catalogue struct {
	dir  string
	seed maphash.Seed

	mu      sync.RWMutex
	files   map[string]*file
	entries map[uint64]entry // by the hash of the key
	nextDue time.Time        // when a miss may next refresh it
}

type file struct {
	path string
	gone bool
	// Of an open file: the end of its last known record, and its size when it was scanned.
	end, seen int64
}

type entry struct {
	used   int64
	places *place // newest first
}

type place struct {
	file *file
	extent
	next *place
}

func newCatalogue(dir string) *catalogue {
	return &catalogue{dir: dir, seed: maphash.MakeSeed(), files: map[string]*file{}, entries: map[uint64]entry{}}
}

// find returns the places of a key, and the time of its last use.
func (c *catalogue) find(key Key) (places []place, used time.Time) {
	c.mu.RLock()
	defer c.mu.RUnlock()
	e := c.entries[maphash.Comparable(c.seed, key)]
	for p := e.places; p != nil; p = p.next {
		if !p.file.gone {
			places = append(places, *p)
		}
	}
	return places, time.Unix(0, e.used)
}

// insert notes a row of a file. The caller holds the lock.
func (c *catalogue) insert(f *file, r row) {
	hash := maphash.Comparable(c.seed, r.key)
	e := c.entries[hash]
	e.used = max(e.used, r.time)
	if !r.isUse() {
		for e.places != nil && e.places.file.gone {
			e.places = e.places.next
		}
		e.places = &place{f, r.extent, e.places}
	}
	c.entries[hash] = e
}

// added notes a row that this process has just written, up to end, in a file.
func (c *catalogue) added(path string, r row, end int64) {
	c.mu.Lock()
	defer c.mu.Unlock()
	f := c.files[path]
	if f == nil {
		f = &file{path: path}
		c.files[path] = f
	}
	f.end, f.seen = end, end
	c.insert(f, r)
}

// refresh reads what has changed in the folder. Unless forced, it does so only
// if that is due. It reports whether it did.
func (c *catalogue) refresh(force bool) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	began := time.Now()
	if !force && began.Before(c.nextDue) {
		return false
	}
	// A listing may miss, under both its names, a file that is renamed meanwhile.
	for range maxTries {
		if c.update() {
			break
		}
	}
	if earliest := began.Add(-refreshShare * refreshAllowance); c.nextDue.Before(earliest) {
		c.nextDue = earliest
	}
	c.nextDue = c.nextDue.Add(refreshShare * time.Since(began))
	return true
}

// update reads new files and the new parts of open ones. It reports whether no
// file has gone. One that cannot be read is left for the next time.
func (c *catalogue) update() (steady bool) {
	paths, err := filesIn(c.dir)
	if err != nil {
		return true
	}
	steady = true
	present := make(map[string]bool, len(paths))
	for _, path := range paths {
		present[path] = !isGone(c.load(path))
		steady = steady && present[path]
	}
	for path, f := range c.files {
		if !present[path] {
			f.gone, steady = true, false
			delete(c.files, path)
		}
	}
	return steady
}

func (c *catalogue) load(path string) error {
	f, known := c.files[path]
	if stateOf(path) == draft || known && stateOf(path) == sealed {
		return nil
	}
	if !known {
		f = &file{path: path}
	}
	size, err := currentSize(path)
	if err != nil || size == f.seen {
		return err
	}
	l, err := list(path, f.end)
	if err != nil {
		return err
	}
	c.files[path], f.end, f.seen = f, l.end, size
	for _, r := range l.rows {
		c.insert(f, r)
	}
	return nil
}

// currentSize opens the file, since that makes a network file system ask its server.
func currentSize(path string) (int64, error) {
	f, err := os.Open(path)
	if err != nil {
		return 0, err
	}
	defer f.Close() //nolint:errcheck // it is only read
	info, err := f.Stat()
	if err != nil {
		return 0, err
	}
	return info.Size(), nil
}
