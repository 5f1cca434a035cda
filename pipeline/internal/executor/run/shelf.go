package run

import (
	"sync"

	"mcexp/results"
)

// The sizes, in bytes, of the smallest table worth keeping and of all together.
const (
	smallestShelved = 64 << 10
	shelfSize       = 256 << 20
)

// shelf keeps the latest large tables in memory, since each point of a sweep
// may ask for the same ones. A batch's statistics are too small to be kept.
type shelf struct {
	mu      sync.Mutex
	results map[results.Digest]Result
	order   queue[shelved]
	size    int
}

type shelved struct {
	key  results.Digest
	size int
}

func (s *shelf) get(key results.Digest) (Result, bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	r, ok := s.results[key]
	return r, ok
}

func (s *shelf) put(r Result, size int) {
	if size < smallestShelved || size > shelfSize {
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.results == nil {
		s.results = map[results.Digest]Result{}
	}
	s.results[r.Key] = r
	s.order.push(shelved{r.Key, size})
	for s.size += size; s.size > shelfSize; {
		oldest := s.order.pop()
		delete(s.results, oldest.key)
		s.size -= oldest.size
	}
}
