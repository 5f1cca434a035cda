package run

import (
	"sync"

	"mcexp/results"
)

// The sizes, in bytes, of the smallest table worth keeping and of all together.
const (
	smallestKept   = 64 << 10
	tableCacheSize = 128 << 20
)

// tableCache keeps the latest large tables in memory, since each point of a sweep
// may ask for the same ones. A batch's statistics are too small to be kept.
type tableCache struct {
	mu      sync.Mutex
	results map[results.Digest]Result
	order   queue[keptTable]
	size    int
}

type keptTable struct {
	key  results.Digest
	size int
}

func (s *tableCache) get(key results.Digest) (Result, bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	r, ok := s.results[key]
	return r, ok
}

func (s *tableCache) put(r Result, size int) {
	if size < smallestKept || size > tableCacheSize {
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.results == nil {
		s.results = map[results.Digest]Result{}
	}
	s.results[r.Key] = r
	s.order.push(keptTable{r.Key, size})
	for s.size += size; s.size > tableCacheSize; {
		oldest := s.order.pop()
		delete(s.results, oldest.key)
		s.size -= oldest.size
	}
}
