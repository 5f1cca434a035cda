// Package latextest compiles LaTeX for tests, and reads the PDF back as text.
package latextest

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// Engines are the programs that the output is tested with.
var Engines = []string{"pdflatex", "lualatex"}

// Result is what came of a document.
type Result struct {
	Failed bool
	Log    string // without its line breaks, which TeX puts within words
	Text   string // of the PDF
}

// Compile sets an article. It skips the test if a program or package is absent.
func Compile(t *testing.T, engine, preamble, body string) Result {
	t.Helper()
	for _, tool := range []string{engine, "pdftotext", "kpsewhich"} {
		if _, err := exec.LookPath(tool); err != nil {
			t.Skipf("%s is not installed", tool)
		}
	}
	dir := t.TempDir()
	run := func(name string, args ...string) (string, error) {
		command := exec.CommandContext(t.Context(), name, args...)
		command.Dir = dir
		out, err := command.Output()
		return string(out), err
	}
	files := []string{"lmodern.sty"}
	if engine == "lualatex" {
		files = append(files, "luaotfload.sty", "unicode-math.sty")
	} else if strings.Contains(preamble, "[T2A]") {
		files = append(files, "t2aenc.def")
	}
	for _, file := range files {
		if _, err := run("kpsewhich", file); err != nil {
			t.Skipf("the TeX installation lacks %s", file)
		}
	}
	source := "\\documentclass[12pt]{article}\n\\pagestyle{empty}\n" + preamble + "\n\\begin{document}\n" + body + "\n\\end{document}\n"
	if err := os.WriteFile(filepath.Join(dir, "test.tex"), []byte(source), 0o600); err != nil {
		t.Fatal(err)
	}
	log, err := run(engine, "-halt-on-error", "-interaction=nonstopmode", "test")
	result := Result{Failed: err != nil, Log: strings.ReplaceAll(log, "\n", "")}
	if !result.Failed {
		result.Text, err = run("pdftotext", "-layout", "test.pdf", "-")
		if err != nil {
			t.Fatal(err)
		}
	}
	return result
}

var (
	packageList = regexp.MustCompile(`(?m)^% Needs the packages? (.*)\.$`)
	fontenc     = regexp.MustCompile(`(?m)^% Needs (\\usepackage\[\w+\]\{fontenc\}) under pdflatex`)
)

// Stated returns a preamble with what a file's comments say that it needs, and no more.
func Stated(engine, file string) string {
	preamble := ""
	if m := packageList.FindStringSubmatch(file); m != nil {
		preamble = `\usepackage{` + strings.ReplaceAll(m[1], " and ", ", ") + "}"
	}
	if m := fontenc.FindStringSubmatch(file); m != nil && engine == "pdflatex" {
		preamble += m[1]
	}
	return preamble
}
