// Package thesis_test builds the example thesis, and opens its reports in a
// browser. Each test is skipped if its program is not installed.
package thesis_test

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"mcexp/pipeline"
	tables "mcexp/results"
)

// results runs the chapter as a folder, which adds a gallery, and returns the
// folder that holds thesis.tex and out.
func results(t *testing.T, tools ...string) string {
	t.Helper()
	for _, name := range tools {
		if _, err := exec.LookPath(name); err != nil {
			t.Skipf("%s is not installed", name)
		}
	}
	dir := t.TempDir()
	for from, to := range map[string]string{"thesis.tex": "thesis.tex", "chapter.hcl": "chapter.hcl", "testdata/measure.html": "measure.html", "testdata/markup.hcl": "markup.hcl"} {
		data, err := os.ReadFile(from)
		if err == nil {
			err = os.WriteFile(filepath.Join(dir, to), data, 0o600)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	var log bytes.Buffer
	p := pipeline.Pipeline{Out: filepath.Join(dir, "out"), Cache: t.TempDir(), Jobs: 2, Stdout: &bytes.Buffer{}, Stderr: &log}
	if err := p.Run(t.Context(), []string{dir}); err != nil {
		t.Fatalf("%v\n%s", err, &log)
	}
	return dir
}

func run(t *testing.T, dir, name string, args ...string) string {
	t.Helper()
	var out, log bytes.Buffer
	command := exec.CommandContext(t.Context(), name, args...)
	command.Dir, command.Stdout, command.Stderr = dir, &out, &log
	if err := command.Run(); err != nil {
		t.Fatalf("%s: %v\n%s%s", name, err, &out, &log)
	}
	return out.String()
}

func TestThesisCompiles(t *testing.T) {
	for _, engine := range []string{"pdflatex", "lualatex"} {
		t.Run(engine, func(t *testing.T) {
			t.Parallel()
			if engine == "lualatex" && exec.CommandContext(t.Context(), "kpsewhich", "luaotfload.sty").Run() != nil {
				t.Skip("luaotfload is not installed")
			}
			dir := results(t, engine, "pdftotext", "pdffonts")
			latex := func() string { return run(t, dir, engine, "-halt-on-error", "-interaction=nonstopmode", "thesis") }
			latex()
			if log := latex(); regexp.MustCompile("Overfull|Warning|Missing character").MatchString(log) {
				t.Errorf("LaTeX complains:\n%s", log)
			}
			text := run(t, dir, "pdftotext", "-layout", "thesis.pdf", "-")
			for _, want := range []string{`Milstein, slope (1\.9|2\.0)`, `Table 1\.1: The price`, `multilevel`, `strike K`} {
				if !regexp.MustCompile(want).MatchString(text) {
					t.Errorf("%s is not in:\n%s", want, text)
				}
			}
			comparePrices(t, dir, text)
			if fonts := run(t, dir, "pdffonts", "thesis.pdf"); strings.Contains(fonts, "Type 3") || regexp.MustCompile(`no +\w+ +\w+ +\d+ +\d+\n`).MatchString(fonts) {
				t.Errorf("a font is a bitmap, or not embedded:\n%s", fonts)
			}
		})
	}
}

// comparePrices finds each estimate of the study in the text of the PDF,
// rounded to the second digit of its standard error. The last is in the prose too.
func comparePrices(t *testing.T, dir, text string) {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(dir, "out/chapter/price.arrow"))
	if err != nil {
		t.Fatal(err)
	}
	study, err := tables.DecodeArrow(data)
	if err != nil || study.Rows() != 8 {
		t.Fatal(study, err)
	}
	text = strings.Join(strings.Fields(text), "")
	for row, stdError := range study.Numbers("std_error") {
		places := 1 - int(math.Floor(math.Log10(stdError)))
		want := fmt.Sprintf("%.*f±%.*f", places, study.Numbers("estimate")[row], places, stdError)
		if !strings.Contains(text, want) || row == study.Rows()-1 && !strings.Contains(text, "priceis"+want) {
			t.Errorf("%s is not in:\n%s", want, text)
		}
	}
}

// TestPagesInChromium has measure.html load each page at a phone's width, with
// no network, and report on it.
func TestPagesInChromium(t *testing.T) {
	dir := results(t, "chromium")
	dom := run(t, dir, "chromium", "--headless", "--no-sandbox", "--disable-gpu", "--user-data-dir="+t.TempDir(),
		"--disable-background-networking", "--disable-component-update", "--host-resolver-rules=MAP * ~NOTFOUND",
		"--allow-file-access-from-files", "--virtual-time-budget=20000", "--dump-dom", "file://"+filepath.Join(dir, "measure.html"))
	for _, want := range []string{
		"out/index.html: 4 of 4 pictures, 3 tables, fits, 0 foreign elements, 0 outside links, text kept",
		"out/chapter/index.html: 3 of 3 pictures, 2 tables, fits, 0 foreign elements, 0 outside links, text absent",
		"out/markup/index.html: 1 of 1 pictures, 1 tables, fits, 0 foreign elements, 0 outside links, text kept",
	} {
		if !strings.Contains(dom, want) {
			t.Errorf("want %q in:\n%s", want, dom)
		}
	}
	links := regexp.MustCompile(`(?m)^link (/.*)$`).FindAllStringSubmatch(dom, -1)
	if len(links) < 40 {
		t.Errorf("only %d links to files", len(links))
	}
	for _, link := range links {
		if _, err := os.Stat(link[1]); err != nil {
			t.Errorf("a link is dead: %v", err)
		}
	}
}
