package main

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
)

// TestMain puts this program on the PATH as mcexp, and as a user's program.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"mcexp": main, "user-program": userProgram})
}

// TestScripts runs testdata/script. Each script starts with call.hcl.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			env.Setenv("NEWLINE", "\n")
			env.Setenv("RETURN", "\r")
			return copyCall(env.WorkDir)
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"status": status, "same": same, "replace": replace, "age": age, "untouched": untouched,
		},
	})
}

func copyCall(dir string) error {
	text, err := os.ReadFile("testdata/call.hcl")
	return errors.Join(err, os.WriteFile(filepath.Join(dir, "call.hcl"), text, 0o666))
}

func exitStatus(err error) int {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode()
	} else if err != nil {
		return -1
	}
	return 0
}

// status N PROGRAM ARGS... runs a program, which must exit with N.
func status(ts *testscript.TestScript, _ bool, args []string) {
	if got := strconv.Itoa(exitStatus(ts.Exec(args[1], args[2:]...))); got != args[0] {
		ts.Fatalf("the exit status is %s, not %s", got, args[0])
	}
}

// same A B compares two folders, byte for byte.
func same(ts *testscript.TestScript, not bool, args []string) {
	if err := compare(ts.MkAbs(args[0]), ts.MkAbs(args[1])); (err != nil) != not {
		ts.Fatalf("comparing %v: %v", args, err)
	}
}

// replace FILE OLD NEW edits a file.
func replace(ts *testscript.TestScript, _ bool, args []string) {
	text := ts.ReadFile(args[0])
	if !strings.Contains(text, args[1]) {
		ts.Fatalf("%s has no %q", args[0], args[1])
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(strings.ReplaceAll(text, args[1], args[2])), 0o666))
}

var longAgo = time.Date(2001, 1, 1, 0, 0, 0, 0, time.UTC)

// age FOLDER makes its files old.
func age(ts *testscript.TestScript, _ bool, args []string) {
	for _, path := range filesUnder(ts.MkAbs(args[0])) {
		ts.Check(os.Chtimes(path, longAgo, longAgo))
	}
}

// untouched PATH... requires files that have not been written since age.
func untouched(ts *testscript.TestScript, _ bool, args []string) {
	for _, arg := range args {
		paths := filesUnder(ts.MkAbs(arg))
		if len(paths) == 0 {
			ts.Fatalf("%s has gone", arg)
		}
		for _, path := range paths {
			if info, err := os.Stat(path); err != nil || !info.ModTime().Equal(longAgo) {
				ts.Fatalf("%s was written again", path)
			}
		}
	}
}

func filesUnder(root string) (paths []string) {
	_ = filepath.WalkDir(root, func(path string, d fs.DirEntry, err error) error {
		if err == nil && !d.IsDir() {
			paths = append(paths, path)
		}
		return nil
	})
	return paths
}

// compare returns an error unless two folders hold the same files, and some.
func compare(a, b string) error {
	names := map[string]bool{}
	for _, root := range []string{a, b} {
		for _, path := range filesUnder(root) {
			names[strings.TrimPrefix(path, root)] = true
		}
	}
	if len(names) == 0 {
		return errors.New("there are no files")
	}
	for _, name := range slices.Sorted(maps.Keys(names)) {
		x, errX := os.ReadFile(a + name)
		y, errY := os.ReadFile(b + name)
		if errX != nil || errY != nil || !bytes.Equal(x, y) {
			return errors.Join(fmt.Errorf("%s differs", name), errX, errY)
		}
	}
	return nil
}
