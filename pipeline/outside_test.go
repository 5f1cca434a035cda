package pipeline_test

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// outsideModule writes testdata/outside as a module that needs no download.
func outsideModule(t *testing.T) (dir string) {
	dir = t.TempDir()
	root, errRoot := filepath.Abs("..")
	mod, errMod := os.ReadFile("../go.mod")
	sum, errSum := os.ReadFile("../go.sum")
	own := strings.Replace(string(mod), "module mcexp", "module example.org/thesis", 1) + "\nrequire mcexp v0.0.0\nreplace mcexp => " + strconv.Quote(root) + "\n"
	err := errors.Join(errRoot, errMod, errSum, os.CopyFS(dir, os.DirFS("testdata/outside")),
		os.WriteFile(filepath.Join(dir, "go.mod"), []byte(own), 0o666), os.WriteFile(filepath.Join(dir, "go.sum"), sum, 0o666))
	if err != nil {
		t.Fatal(err)
	}
	return dir
}

func TestAProgramOutsideTheModule(t *testing.T) {
	if testing.Short() {
		t.Skip("builds a program twice")
	}
	dir := outsideModule(t)
	run := func(words ...string) string {
		t.Helper()
		cmd := exec.CommandContext(t.Context(), words[0], words[1:]...)
		cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOPROXY=off", "GOWORK=off")
		out, err := cmd.CombinedOutput()
		if err != nil {
			t.Fatalf("%v: %v\n%s", words, err, out)
		}
		return string(out)
	}
	expect := func(volatility, start string) {
		t.Helper()
		if got := run(filepath.Join(dir, "own.exe"), volatility); !strings.HasPrefix(got, start) {
			t.Errorf("want\n%s\ngot\n%s", start, got)
		}
	}
	const passed = "moment 25\nnot passed: false <nil>\n"
	run("go", "build", "-buildvcs=false", "-ldflags=-s", "-o", "own.exe")
	expect("2", "ran\nran\n"+passed)
	expect("2", passed)
	expect("1", "moment 13\nnot passed: true a check did not pass:\nfail")
	expect("-2", "not passed: false own.hcl:5:16: error: the volatility is negative")

	// Another build reruns the estimator that has no Version.
	if err := os.WriteFile(filepath.Join(dir, "edit.go"), []byte("package main\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	run("go", "build", "-buildvcs=false", "-ldflags=-s", "-o", "own.exe")
	expect("2", "ran\n"+passed)
}
