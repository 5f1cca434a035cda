package folder

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"mcexp/results"
)

const (
	// ManifestName is the name of the file that lists the others.
	ManifestName = "manifest.json"
	// The file extrasName lists, a name a line, what partial runs have added.
	extrasName = ".mcexp-files"
)

// ReadManifest returns the manifest in a folder.
func ReadManifest(dir string) (*results.Manifest, error) {
	data, err := os.ReadFile(filepath.Join(dir, ManifestName))
	if err != nil {
		return nil, err
	}
	return results.DecodeManifest(data)
}

// ledger is what a folder says about who wrote its files.
type ledger struct {
	dir     string
	current bool // its manifest is the one to be written
	listed  map[string]results.Digest
	extras  []string
	all     bool // the folder is mcexp's, and needs no list
}

func readLedger(dir string, manifest []byte) (*ledger, error) {
	l := &ledger{dir: dir}
	if names, err := os.ReadFile(filepath.Join(dir, extrasName)); err == nil {
		l.extras = strings.FieldsFunc(string(names), func(r rune) bool { return r == '\n' || r == '\r' })
	}
	path := filepath.Join(dir, ManifestName)
	data, err := os.ReadFile(path)
	if err != nil {
		return l, nil //nolint:nilerr // a folder without a manifest lists nothing
	}
	if bytes.Equal(data, manifest) {
		l.current, l.all = true, true
		return l, nil
	}
	switch m, err := results.DecodeManifest(data); {
	case err == nil:
		l.listed = m.Files
	case json.Valid(data) && !bytes.Contains(data, []byte(`"mcexp"`)):
		return nil, &ForeignError{path}
	default:
		l.all = true // its manifest is damaged, or in conflict after a merge
	}
	return l, nil
}

func (l *ledger) owns(name string) bool {
	same := func(other string) bool { return strings.EqualFold(name, other) } // as macOS and Windows see it
	for listed := range l.listed {
		if same(listed) {
			return true
		}
	}
	return l.all || slices.ContainsFunc(l.extras, same)
}

// record returns the file, if one is needed, that claims the others.
func (l *ledger) record(files []File, manifest []byte) []File {
	if l.current {
		return nil
	}
	if manifest != nil {
		return []File{{ManifestName, manifest}}
	}
	names := slices.Clone(l.extras)
	for _, f := range files {
		if !l.owns(f.Name) {
			names = append(names, f.Name)
		}
	}
	if len(names) == len(l.extras) {
		return nil
	}
	return []File{{extrasName, []byte(strings.Join(names, "\n") + "\n")}}
}

// stale returns the removal of the listed files that are no longer made, unless
// they have been changed since. A thesis that still includes one then fails to
// build, rather than showing an old result.
func (l *ledger) stale(files []File) (removals []*change) {
	for name, digest := range l.listed {
		if name != filepath.Base(name) || slices.ContainsFunc(files, func(f File) bool { return strings.EqualFold(f.Name, name) }) {
			continue
		}
		if c, err := newChange(filepath.Join(l.dir, name), nil); err == nil && c.existed && Matches(c.old, digest) {
			c.remove = true
			removals = append(removals, c)
		}
	}
	return removals
}
