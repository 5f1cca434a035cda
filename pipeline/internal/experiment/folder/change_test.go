package folder

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"mcexp/results"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// edition returns files that all hold one text, and their manifest.
func edition(t *testing.T, text string, names ...string) (files []File, manifest []byte) {
	m := &results.Manifest{Format: results.ManifestFormat, Mcexp: "0", Files: map[string]results.Digest{}}
	for _, name := range names {
		files, m.Files[name] = append(files, File{name, []byte(text)}), results.Sum([]byte(text))
	}
	manifest, err := results.EncodeManifest(m)
	must(t, err)
	return files, manifest
}

// snapshot returns the time and content of each file.
func snapshot(t *testing.T, dir string) map[string]string {
	entries, err := os.ReadDir(dir)
	must(t, err)
	state := map[string]string{}
	for _, e := range entries {
		info, errInfo := e.Info()
		data, errData := os.ReadFile(filepath.Join(dir, e.Name()))
		must(t, errors.Join(errInfo, errData))
		state[e.Name()] = info.ModTime().Format(time.RFC3339Nano) + " " + string(data)
	}
	return state
}

func TestFailedRenameChangesNothing(t *testing.T) {
	for _, held := range []string{ManifestName, "a.tex", "added.tex", "b.pdf"} {
		dir := t.TempDir()
		files, manifest := edition(t, "old", "a.tex", "b.pdf", "stale.tex")
		must(t, Publish(dir, files, manifest))
		before := snapshot(t, dir)

		files, manifest = edition(t, "new", "a.tex", "added.tex", "b.pdf")
		err := publish(dir, files, manifest, func(c *change) error {
			if filepath.Base(c.path) == held {
				return &fs.PathError{Op: "write", Path: c.path, Err: fs.ErrPermission}
			}
			return c.do()
		})
		if err == nil || !strings.Contains(err.Error(), held) || !strings.Contains(err.Error(), "close any program") {
			t.Errorf("with %s held, the error is %v", held, err)
		}
		if after := snapshot(t, dir); !maps.Equal(before, after) {
			t.Errorf("with %s held, the folder went from\n%v\nto\n%v", held, before, after)
		}

		must(t, Publish(dir, files, manifest))
		if after := snapshot(t, dir); len(after) != 4 || !strings.HasSuffix(after["b.pdf"], "new") {
			t.Errorf("once %s is free, the folder has %v", held, after)
		}
	}
}
