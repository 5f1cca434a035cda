//go:build unix

// Bench times mcexp beside the programs in peers, and prints the tables of
// docs/performance.md. Run it from the repository's root, on an idle machine:
//
//	go run ./bench
//
// A peer whose compiler or library is missing is reported and left out.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

var (
	rounds    = flag.Int("rounds", 3, "how often to run each case; the fastest run counts")
	python    = flag.String("python", "/usr/bin/python3", "a Python with numpy, numba and QuantLib")
	processor = flag.Bool("cpu", false, "count processor time on one core, not wall time; for a busy machine")
)

func main() {
	flag.Parse()
	log.SetFlags(0)
	if err := run(); err != nil {
		log.Fatal("bench: ", err)
	}
}

func run() error {
	if *rounds < 1 {
		return errors.New("-rounds must be at least 1")
	}
	dir, err := os.MkdirTemp("", "mcexp-bench")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	if err := build(dir); err != nil {
		return err
	}
	// Rounds go over all the cases, so that a slow spell cannot favour one.
	cases, all := allCases(), results{}
	for round := range *rounds {
		log.Printf("round %d of %d", round+1, *rounds)
		for _, c := range cases {
			if _, ran := all[c.key]; !ran && (round > 0 || !c.runnable()) {
				continue
			}
			m, err := c.measure(dir)
			switch {
			case err == nil:
				all.add(c.key, m)
			case c.peer():
				log.Printf("leaving out %s on %s: %v", c.program, c.workload, err)
			default:
				return err
			}
		}
	}
	if err := all.checkPrices(); err != nil {
		return err
	}
	fmt.Print(all.report())
	return nil
}

func build(dir string) error {
	if _, err := output(exec.Command("go", "build", "-o", dir, "./cmd/mcexp", "./bench/peers/plain")); err != nil {
		return err
	}
	args := []string{"-O3", "-march=native", "-mprefer-vector-width=512", "-ffast-math", "bench/peers/fused.c", "-lmvec", "-lm"}
	if _, err := output(exec.Command("gcc", append(args, "-o", filepath.Join(dir, "fused"))...)); err != nil {
		log.Print(err)
	}
	return nil
}

// output runs a command. Its error quotes what the command complained of.
func output(cmd *exec.Cmd) (string, error) {
	var stderr strings.Builder
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		err = fmt.Errorf("%s: %w\n%s", cmd, err, &stderr)
	}
	return string(out), err
}
