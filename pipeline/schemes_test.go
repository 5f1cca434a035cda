package pipeline_test

import (
	"path/filepath"
	"strings"
	"testing"

	"mcexp/pipeline"
)

// runSchemes runs a file, and returns what it prints and its error.
func runSchemes(t *testing.T, path string) (string, error) {
	t.Helper()
	var printed strings.Builder
	dir := t.TempDir()
	p := pipeline.Pipeline{Out: filepath.Join(dir, "out"), Cache: filepath.Join(dir, "cache"), Jobs: 1, Stdout: &printed, Stderr: &printed}
	err := p.Run(t.Context(), []string{path})
	return printed.String(), err
}

func TestTypedSchemesPassTheirChecks(t *testing.T) {
	files, _ := filepath.Glob("testdata/schemes/*.hcl")
	if len(files) == 0 {
		t.Fatal("there are no files")
	}
	for _, path := range files {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			if printed, err := runSchemes(t, path); err != nil {
				t.Errorf("%v\n%s", err, printed)
			}
		})
	}
}
