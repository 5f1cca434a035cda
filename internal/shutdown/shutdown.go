// Package shutdown ends an interrupted process without waiting for work that
// is only computation, such as reading a large file or drawing a picture.
package shutdown

import (
	"os"
	"sync"
)

var (
	mu       sync.Mutex
	released = sync.NewCond(&mu)
	holds    int
	scratch  = map[string]bool{}
	last     = map[*func()]bool{}
)

// Hold keeps Exit waiting until release is called. It is for work that must
// not be left half done.
func Hold() (release func()) {
	mu.Lock()
	defer mu.Unlock()
	holds++
	return func() {
		mu.Lock()
		defer mu.Unlock()
		holds--
		released.Broadcast()
	}
}

// Held reports whether Exit would have to wait.
func Held() bool {
	mu.Lock()
	defer mu.Unlock()
	return holds > 0
}

// TempDir makes a temporary folder, which goes when remove or Exit is called.
func TempDir(pattern string) (dir string, remove func(), err error) {
	mu.Lock()
	defer mu.Unlock()
	dir, err = os.MkdirTemp("", pattern)
	if err != nil {
		return "", nil, err
	}
	scratch[dir] = true
	return dir, func() {
		mu.Lock()
		defer mu.Unlock()
		delete(scratch, dir)
		_ = os.RemoveAll(dir) // the system clears what is left
	}, nil
}

// OnExit has Exit call f, unless forget is called first.
func OnExit(f func()) (forget func()) {
	mu.Lock()
	defer mu.Unlock()
	last[&f] = true
	return func() {
		mu.Lock()
		defer mu.Unlock()
		delete(last, &f)
	}
}

// Exit waits until nothing is held, removes the temporary folders, and calls
// exit, during which no new hold can begin.
func Exit(exit func()) {
	mu.Lock()
	defer mu.Unlock()
	for holds > 0 {
		released.Wait()
	}
	for f := range last {
		(*f)()
	}
	for dir := range scratch {
		_ = os.RemoveAll(dir)
	}
	exit()
}
