package pipeline

import (
	"bytes"
	"flag"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"mcexp/pipeline/internal/experiment"
	"mcexp/pipeline/internal/experiment/folder"
	"mcexp/results"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// quiet returns a pipeline whose output goes to the test's log.
func quiet(t *testing.T) *Pipeline {
	return &Pipeline{Out: t.TempDir(), Cache: t.TempDir(), Jobs: 1, Stdout: t.Output(), Stderr: t.Output()}
}

// Every version must open the cache, results and manifest of every release.
// With -update, this version's are written; an earlier one's never are.
func TestOpensEveryRelease(t *testing.T) {
	const releases = "testdata/releases"
	if own := filepath.Join(releases, Version()); *update {
		p := quiet(t)
		must(t, os.RemoveAll(own))
		must(t, p.Run(t.Context(), []string{filepath.Join(releases, "fixture.hcl")}))
		must(t, os.RemoveAll(filepath.Join(p.Cache, "runs"))) // it holds this machine's paths
		must(t, os.CopyFS(filepath.Join(own, "cache"), os.DirFS(p.Cache)))
		must(t, os.CopyFS(filepath.Join(own, "results"), os.DirFS(p.Out)))
	} else if _, err := os.Stat(own); err != nil {
		t.Errorf("%v; run: go test ./pipeline -run Release -update", err)
	}
	dirs, _ := filepath.Glob(filepath.Join(releases, "[0-9]*"))
	for _, dir := range dirs {
		t.Run(filepath.Base(dir), func(t *testing.T) { openRelease(t, dir) })
	}
}

// A manifest of format 2 holds the files that its source includes, and needs no other.
func TestVerifiesManifestFormat2(t *testing.T) {
	const path = "testdata/releases/formats/manifest-2.json"
	m, err := experiment.ReadManifest(path)
	must(t, err)
	if m.Format != 2 || len(m.Included) != 2 {
		t.Fatalf("format %d, with %d included files", m.Format, len(m.Included))
	}
	must(t, quiet(t).Verify(t.Context(), []string{path}, ""))
}

func openRelease(t *testing.T, release string) {
	p := quiet(t)
	must(t, os.CopyFS(p.Cache, os.DirFS(filepath.Join(release, "cache"))))
	must(t, os.CopyFS(p.Out, os.DirFS(filepath.Join(release, "results"))))
	dir := filepath.Join(p.Out, "fixture")
	old, err := folder.ReadManifest(dir)
	must(t, err)
	if changed := experiment.FirstOnDisk(dir, old); changed != "" {
		t.Error(changed)
	}
	must(t, p.Verify(t.Context(), []string{dir}, ""))
	must(t, p.AuditCache(t.Context(), false))
	for _, point := range old.Studies[0].Points {
		if content, ok := results.NewStore(p.Cache).Get(point.Key); !ok || content.Digest != point.Digest {
			t.Errorf("the cache does not give the point %s", point.At)
		}
		must(t, p.Show(point.Key.String()[:12], "text"))
	}
	csv, err := os.ReadFile(filepath.Join(dir, "price.csv"))
	must(t, err)
	var shown, log bytes.Buffer
	p.Stdout, p.Stderr = &shown, &log
	must(t, p.Show(filepath.Join(dir, "price.arrow"), "csv"))
	if !bytes.Equal(shown.Bytes(), csv) {
		t.Errorf("the Arrow file reads as\n%swant\n%s", &shown, csv)
	}

	// Its source still runs, and its cache serves until an algorithm changes.
	source := filepath.Join(t.TempDir(), old.File)
	must(t, os.WriteFile(source, experiment.RecordedText(old), 0o666))
	must(t, p.Plan(t.Context(), []string{source}))
	must(t, p.Run(t.Context(), []string{source}))
	now, err := folder.ReadManifest(dir)
	must(t, err)
	if maps.Equal(old.Versions, now.Versions) && (!strings.HasPrefix(log.String(), "0 stages ran") || old.Files["price.arrow"] != now.Files["price.arrow"]) {
		t.Errorf("no algorithm has changed, but the keys or the bytes have: %s", &log)
	}
}

var update = flag.Bool("update", false, "record this version's fixture")
