package pack

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"syscall"
	"time"
)

// state is the extension of a file's name.
type state string

const (
	open   state = ".open"  // a run is appending to it, or was killed
	draft  state = ".draft" // a merge is writing it, or was killed; nobody reads it
	sealed state = ".pack"  // it has its index, and never changes
)

var fileName = regexp.MustCompile(`^[0-9a-f]{32}\.(open|draft|pack)$`)

// newName returns a name that no other file has had. Names sort by age.
func newName(s state) string {
	return fmt.Sprintf("%016x%016x%s", uint64(time.Now().UnixNano()), rand.Uint64(), s)
}

func stateOf(path string) state { return state(filepath.Ext(path)) }

// filesIn returns the folder's files, oldest first, less those that are not ours.
func filesIn(dir string) ([]string, error) {
	entries, err := os.ReadDir(dir)
	var paths []string
	for _, e := range entries {
		if fileName.MatchString(e.Name()) && !e.IsDir() {
			paths = append(paths, filepath.Join(dir, e.Name()))
		}
	}
	return paths, UnlessGone(err)
}

// maxTries bounds the repeats of a step whose file another process takes away.
const maxTries = 4

// isGone reports whether an error comes of a file's removal. On a network file
// system, that of an open file shows as a stale handle.
func isGone(err error) bool {
	return errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ESTALE)
}

// UnlessGone forgives a file that another process has just taken away.
func UnlessGone(err error) error {
	if isGone(err) {
		return nil
	}
	return err
}
