// Released holds a build of mcexp to a release: the release's experiment files
// must load, and give the release's numbers, apart from listed corrections.
// It is run by .ci/released.
//
// A release is a zip archive, with its experiment files under files/ and the
// CSV outputs of their quick profile under results/.
package main

import (
	"archive/zip"
	"bytes"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// guard compares one program with one release.
type guard struct {
	release     fs.FS
	corrections corrections
	program     string
	cache       string
	work        string // a temporary folder
}

func main() {
	var g guard
	archive := flag.String("release", "", "the `ZIP` of the release")
	list := flag.String("corrections", "", "the `FILE` that lists the corrections since")
	flag.StringVar(&g.program, "mcexp", "", "the `PROGRAM` to check")
	flag.StringVar(&g.cache, "cache", "", "a cache `DIR` that only this program has written (default: an empty one)")
	folder := flag.String("record", "", "write the release from this `DIR`, and check nothing")
	flag.Parse()
	var err error
	if *folder != "" {
		err = record(*archive, os.DirFS(*folder))
	} else {
		err = g.run(*archive, *list, flag.Args())
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func (g *guard) run(archive, list string, chosen []string) error {
	release, err := zip.OpenReader(archive)
	if err != nil {
		return err
	}
	defer release.Close() //nolint:errcheck // it is only read
	g.release = release
	text, err := os.ReadFile(list)
	if err != nil {
		return err
	}
	g.corrections, err = parseCorrections(string(text))
	if err != nil {
		return fmt.Errorf("%s: %w", list, err)
	}
	g.work, err = os.MkdirTemp("", "mcexp-released-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(g.work) //nolint:errcheck // it is a temporary folder
	if g.cache == "" {
		g.cache = filepath.Join(g.work, "cache")
	}
	names, err := g.unpack()
	if err != nil {
		return err
	}
	names, err = choose(names, chosen)
	if err != nil {
		return err
	}
	var faults []error
	for _, name := range names {
		faults = append(faults, g.check(name))
	}
	if len(chosen) == 0 {
		faults = append(faults, g.corrections.unknown(g.release))
	}
	if err := errors.Join(faults...); err != nil {
		return fmt.Errorf("\n%w\n\nOnly a wrong result may move; list it, with the reason, in %s", err, list)
	}
	return nil
}

// unpack writes the release's files into the work folder, and returns the
// paths of its experiments, without the extension.
func (g *guard) unpack() (names []string, err error) {
	files, err := fs.Sub(g.release, "files")
	if err != nil {
		return nil, err
	}
	err = fs.WalkDir(files, ".", func(file string, _ fs.DirEntry, err error) error {
		if name, ok := strings.CutSuffix(file, ".hcl"); ok {
			names = append(names, name)
		}
		return err
	})
	return names, errors.Join(err, os.CopyFS(filepath.Join(g.work, "files"), files))
}

// choose returns the experiments whose path has one of the chosen names in
// it, as a file or a folder. With none chosen, it returns all.
func choose(names, chosen []string) ([]string, error) {
	if len(chosen) == 0 {
		return names, nil
	}
	var kept []string
	for _, c := range chosen {
		part := "/" + strings.Trim(strings.TrimSuffix(c, ".hcl"), "/") + "/"
		before := len(kept)
		for _, name := range names {
			if strings.Contains("/"+name+"/", part) {
				kept = append(kept, name)
			}
		}
		if len(kept) == before {
			return nil, fmt.Errorf("the release has no experiment %s; it has:\n  %s", c, strings.Join(names, "\n  "))
		}
	}
	slices.Sort(kept)
	return slices.Compact(kept), nil
}

// check runs a released experiment and compares its tables. One whose results
// were not recorded need only load.
func (g *guard) check(name string) error {
	file := filepath.Join(g.work, "files", name+".hcl")
	source, err := os.ReadFile(file)
	if err != nil {
		return err
	}
	tables, _ := fs.Glob(g.release, "results/"+name+"/*.csv") // the pattern is well formed
	out := filepath.Join(g.work, "results")
	args := []string{"validate", file}
	if len(tables) > 0 {
		args = []string{"run", file, "--cache", g.cache, "--out", filepath.Join(out, path.Dir(name))}
	}
	if bytes.Contains(source, []byte(`profile "quick"`)) {
		args = append(args, "--profile", "quick")
	}
	var faults []error
	if log, err := exec.Command(g.program, args...).CombinedOutput(); err != nil {
		faults = append(faults, fmt.Errorf("%s.hcl: mcexp %s: %w\n%s", name, args[0], err, lastLines(log, 25)))
		if _, err := os.Stat(filepath.Join(out, name)); err != nil {
			fmt.Println("FAIL", name)
			return faults[0]
		}
	}
	blocks, err := parseBlocks(source)
	if err != nil {
		return err
	}
	for _, table := range tables {
		block := strings.TrimSuffix(path.Base(table), ".csv")
		was, errWas := readColumns(g.release, table)
		now, errNow := readColumns(os.DirFS(g.work), table)
		if err := errors.Join(errWas, errNow); err != nil {
			faults = append(faults, err)
			continue
		}
		faults = append(faults, g.corrections.judge(name+"/"+block, compare(was, now, blocks.rounded(block))))
	}
	if err := errors.Join(faults...); err != nil {
		fmt.Println("FAIL", name)
		return err
	}
	fmt.Printf("ok   %s (tables compared: %d)\n", name, len(tables))
	return nil
}

func lastLines(log []byte, n int) string {
	lines := strings.Split(strings.TrimSpace(string(log)), "\n")
	return strings.Join(lines[max(0, len(lines)-n):], "\n")
}
