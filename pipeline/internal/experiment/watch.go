package experiment

import (
	"context"
	"io/fs"
	"os"
	"sync"
	"time"
)

// Watcher notices when a file that one run has read is saved, or when the
// folders of that run gain or lose an experiment. It looks at the files in turn,
// which works on a network file system, where no change is announced.
type Watcher struct {
	paths []string // as the command gave them

	mu      sync.Mutex
	sources map[string]bool
	states  map[string]fs.FileInfo // just before each was first read; nil if absent
}

// NewWatcher returns a watcher for one run of files and folders.
func NewWatcher(paths []string) *Watcher {
	return &Watcher{paths: paths, sources: map[string]bool{}, states: map[string]fs.FileInfo{}}
}

// FindFiles is the function of that name. It watches the files that it finds,
// and whatever they go on to read.
func (w *Watcher) FindFiles() (sources []File, folders bool, err error) {
	sources, folders, err = FindFiles(w.paths)
	for i, s := range sources {
		sources[i].watcher, w.sources[s.Path] = w, true
		w.add(s.Path)
	}
	return sources, folders, err
}

// add watches a file that is about to be read. A nil watcher does nothing.
func (w *Watcher) add(path string) {
	if w == nil {
		return
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	if _, known := w.states[path]; !known {
		w.states[path] = state(path)
	}
}

func state(path string) fs.FileInfo {
	info, _ := os.Stat(path) // a missing file is watched until it appears
	return info
}

func sameState(a, b fs.FileInfo) bool {
	if a == nil || b == nil {
		return a == nil && b == nil
	}
	return a.ModTime().Equal(b.ModTime()) && a.Size() == b.Size() && a.Mode() == b.Mode() && os.SameFile(a, b)
}

// changed returns a file that has changed since the last call, if one has.
func (w *Watcher) changed() (path string) {
	sources, _, _ := FindFiles(w.paths) // the next run reports any error
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, s := range sources {
		if !w.sources[s.Path] {
			w.sources[s.Path], w.states[s.Path] = true, nil
		}
	}
	for file, was := range w.states {
		if is := state(file); !sameState(was, is) {
			w.states[file], path = is, file
		}
	}
	return path
}

// Next returns a file that has changed, or "" if ctx ends first. It waits until
// all have been still for a moment, since an editor may save in several steps.
func (w *Watcher) Next(ctx context.Context) (path string) {
	const pause = 150 * time.Millisecond
	for {
		began := time.Now()
		latest := w.changed()
		if latest == "" && path != "" {
			return path
		}
		if latest != "" {
			path = latest
		}
		select {
		case <-ctx.Done():
			return ""
		case <-time.After(max(pause, min(10*time.Since(began), 10*pause))): // a large folder is looked at less often
		}
	}
}
