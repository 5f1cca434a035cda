package pack

import (
	"os"
	"time"
)

// abandonedAfter is the time without a write after which a file's writer is
// taken to be dead. If it is alive after all, it starts another file.
const abandonedAfter = time.Hour

// Survey is a fresh listing of a folder.
type Survey struct {
	Entries []Entry // in the order of writing
	Files   []File

	byKey map[Key]int // indices of Entries
}

// Entry is a key that has a content, which may be damaged.
type Entry struct {
	Key  Key
	Size int64 // of its records and their rows
	Used time.Time

	copies int
}

// File is a file of the folder.
type File struct {
	Path     string
	Size     int64
	Modified time.Time
	// Damaged marks one that may have lost records whose keys are not known.
	Damaged bool

	rows []row
}

// IsDraft reports whether a merge is writing the file, or was killed while it did.
func (f File) IsDraft() bool { return stateOf(f.Path) == draft }

// settled reports whether the file holds records, and is to get no more.
func (f File) settled() bool {
	return stateOf(f.Path) == sealed || stateOf(f.Path) == open && time.Since(f.Modified) > abandonedAfter
}

// Survey lists the folder.
func (f *Folder) Survey() (*Survey, error) {
	for tries := 1; ; tries++ {
		files, steady, err := readFiles(f.dir)
		if err != nil {
			return nil, err
		}
		if steady || tries == maxTries {
			return newSurvey(files), nil
		}
	}
}

// readFiles also reports whether each file that it listed was there to be read.
func readFiles(dir string) (files []File, steady bool, err error) {
	paths, err := filesIn(dir)
	if err != nil {
		return nil, false, err
	}
	for _, path := range paths {
		var l listing
		info, err := os.Stat(path)
		if err == nil && stateOf(path) != draft {
			l, err = list(path, 0)
		}
		if err == nil {
			files = append(files, File{path, info.Size(), info.ModTime(), l.damaged, l.rows})
		} else if !isGone(err) {
			return nil, false, err
		}
	}
	return files, len(files) == len(paths), nil
}

func newSurvey(files []File) *Survey {
	s := &Survey{Files: files, byKey: map[Key]int{}}
	for _, f := range files {
		for _, r := range f.rows {
			if r.isUse() {
				continue
			}
			if s.entry(r.key) == nil {
				s.byKey[r.key] = len(s.Entries)
				s.Entries = append(s.Entries, Entry{Key: r.key})
			}
			e := s.entry(r.key)
			e.Size += int64(r.size) + int64(rowSize)
			e.copies++
		}
	}
	for _, f := range files {
		for _, r := range f.rows {
			if e, used := s.entry(r.key), time.Unix(0, r.time); e != nil && used.After(e.Used) {
				e.Used = used
			}
		}
	}
	return s
}

// entry returns the entry of a key, or nil.
func (s *Survey) entry(key Key) *Entry {
	i, ok := s.byKey[key]
	if !ok {
		return nil
	}
	return &s.Entries[i]
}
