package reference_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"mcexp/pipeline"
	"mcexp/pipeline/internal/language/lang"
)

const docs = "../../../../docs/"

func read(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(content), "\r\n", "\n")
}

// fences returns the code blocks of a page that are in one language.
func fences(page, language string) (blocks []string) {
	for _, m := range regexp.MustCompile("(?ms)^```"+language+"\n(.*?)^```").FindAllStringSubmatch(page, -1) {
		blocks = append(blocks, m[1])
	}
	return blocks
}

// run runs an experiment whose checks must pass, and returns what it prints.
func run(t *testing.T, source string) string {
	t.Helper()
	dir := t.TempDir()
	path := filepath.Join(dir, "example.hcl")
	if err := os.WriteFile(path, []byte(source), 0o644); err != nil {
		t.Fatal(err)
	}
	var stdout, stderr strings.Builder
	p := pipeline.Pipeline{Out: filepath.Join(dir, "out"), Cache: filepath.Join(dir, "cache"), Jobs: 2, Stdout: &stdout, Stderr: &stderr}
	if err := p.Run(t.Context(), []string{path}); err != nil || strings.Contains(stderr.String(), "warning:") {
		t.Fatalf("%v\n%s%s", err, &stdout, &stderr)
	}
	if formatted, _ := lang.Format(path, []byte(source)); string(formatted) != source {
		t.Errorf("the examples are not formatted as:\n%s", formatted)
	}
	return stdout.String()
}

func TestTheExamplesOfTheReferenceRun(t *testing.T) {
	source := read(t, "examples.hcl")
	run(t, source)
	for _, m := range regexp.MustCompile(`(?m)^(model|payoff|scheme|estimator) "(\w+)"`).FindAllStringSubmatch(source, -1) {
		if !regexp.MustCompile(m[1] + `\.` + m[2] + `\b`).MatchString(source) {
			t.Errorf("no study runs %s", m[0])
		}
	}
}

// The HCL of each of these pages is one file, and its text blocks are output.
func TestTheGuidesRunAndPrintWhatTheyShow(t *testing.T) {
	for _, name := range []string{"language.md", "tutorial.md"} {
		page := read(t, docs+name)
		printed := run(t, strings.Join(fences(page, "hcl"), "\n"))
		for _, shown := range fences(page, "text") {
			if !strings.Contains(printed, shown) {
				t.Errorf("docs/%s shows\n%sbut the run prints\n%s", name, shown, printed)
			}
		}
	}
}

// Other pages show parts of files, which must at least use names that exist.
func TestOtherPagesUseRealNames(t *testing.T) {
	pages, _ := filepath.Glob(docs + "*.md")
	methods, _ := filepath.Glob(docs + "methods/*.md")
	wrong := regexp.MustCompile(`" has no attribute|unknown \w+ type|unknown function|cannot be "| must be `)
	for _, path := range slices.Concat(pages, methods) {
		for _, source := range fences(read(t, path), "hcl") {
			_, diags := lang.Load(path, []byte(source), lang.Options{})
			for _, d := range diags {
				if wrong.MatchString(d.Summary) || strings.HasPrefix(d.Detail, "write: ") {
					t.Errorf("%v in\n%s", d, source)
				}
			}
		}
	}
}

// The README's example must run, and its output is that of the main job.
func TestTheReadmeIsTrue(t *testing.T) {
	page := read(t, docs+"../README.md")
	run(t, strings.Join(fences(page, "hcl"), "\n"))
	printed := run(t, read(t, docs+"../experiments/asian.hcl"))
	for line := range strings.Lines(fences(page, "text")[0]) {
		if !strings.Contains(printed, line) {
			t.Errorf("README.md shows\n%sbut the run prints\n%s", line, printed)
		}
	}
}
