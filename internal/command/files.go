package command

import (
	"crypto/sha256"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"mcexp/results"
)

// Path returns where a name in the block leads.
func (p Program) Path(name string) string {
	name = filepath.FromSlash(name)
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(p.Folder, name)
}

// A file of more than largeFile bytes is hashed again only when its size or its
// time has changed, since the files are looked at around every call.
const largeFile = 1 << 20

type fileVersion struct {
	path           string
	size, modified int64
}

var largeDigests sync.Map // fileVersion → results.Digest

// Digest hashes the content of a regular file.
func Digest(path string) (results.Digest, error) {
	info, err := os.Stat(path)
	if err != nil {
		return results.Digest{}, err
	}
	if !info.Mode().IsRegular() {
		return results.Digest{}, errors.New("it is not a regular file")
	}
	version := fileVersion{path, info.Size(), info.ModTime().UnixNano()}
	if known, ok := largeDigests.Load(version); ok {
		return known.(results.Digest), nil
	}
	f, err := os.Open(path)
	if err != nil {
		return results.Digest{}, err
	}
	defer f.Close() //nolint:errcheck // it is only read
	h := sha256.New()
	if _, err := io.Copy(h, io.LimitReader(f, info.Size())); err != nil {
		return results.Digest{}, err
	}
	digest := results.Digest(h.Sum(nil))
	if info.Size() > largeFile {
		largeDigests.Store(version, digest)
	}
	return digest, nil
}

// checkFiles finds a listed file that is no longer the one in the key. A result
// of the new file would otherwise be cached as the old one's.
func (p Program) checkFiles() *fault {
	for i, name := range p.Files {
		digest, err := Digest(p.Path(name))
		if err != nil {
			return faultf("put it back; on a cluster, the nodes must share the experiment's folder", "%s cannot be read (%v)", name, err)
		}
		if digest != p.State.Digests[i] {
			return faultf("run again; if the program writes that file, take it out of files", "%s has changed during the run", name)
		}
	}
	return nil
}

// Unlisted returns a word of the command that names a file in the experiment's
// folder and is not among the Files, or "". The key would miss its edits.
func (p Program) Unlisted() string {
	for i, word := range p.Words {
		onPath := i == 0 && filepath.Base(word) == word
		listed := slices.ContainsFunc(p.Files, func(name string) bool { return p.Path(name) == p.Path(word) })
		if onPath || listed || filepath.IsAbs(word) {
			continue
		}
		if info, err := os.Stat(p.Path(word)); err == nil && info.Mode().IsRegular() {
			return word
		}
	}
	return ""
}
