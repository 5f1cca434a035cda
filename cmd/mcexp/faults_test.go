//go:build unix

package main

import (
	"bytes"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"mcexp/results"
)

// bench is a folder with call.hcl.
type bench struct {
	*testing.T
	dir string
}

func newBench(t *testing.T) bench {
	b := bench{t, t.TempDir()}
	b.check(copyCall(b.dir))
	return b
}

func (b bench) check(err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}

func (b bench) path(name string) string { return filepath.Join(b.dir, name) }

func (b bench) same(x, y string) { b.Helper(); b.check(compare(b.path(x), b.path(y))) }

// process is a program that has started.
type process struct {
	bench
	*exec.Cmd
	output bytes.Buffer
}

func (b bench) start(program string, args ...string) *process {
	p := &process{bench: b, Cmd: exec.CommandContext(b.Context(), program, args...)}
	p.Dir, p.Stdout, p.Stderr = b.dir, &p.output, &p.output
	b.check(p.Start())
	return p
}

// run starts "mcexp run call.hcl".
func (b bench) run(args ...string) *process {
	return b.start("mcexp", append([]string{"run", "call.hcl"}, args...)...)
}

// exits waits for a status, and for output that has the phrases.
func (p *process) exits(status int, phrases ...string) string {
	p.Helper()
	got, text := exitStatus(p.Wait()), p.output.String()
	if got != status || slices.ContainsFunc(phrases, func(s string) bool { return !strings.Contains(text, s) }) {
		p.Fatalf("%v: want status %d and %q, but got status %d and\n%s", p.Args, status, phrases, got, text)
	}
	return text
}

func (b bench) await(what string, ready func() bool) {
	b.Helper()
	for deadline := time.Now().Add(time.Minute); !ready(); time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			b.Fatal("timed out waiting for", what)
		}
	}
}

// entries counts those of a cache.
func (b bench) entries(cache string) int {
	entries, err := results.NewStore(b.path(cache)).Entries()
	b.check(err)
	return len(entries)
}

// Each kill comes when some number of entries and outputs have appeared, so kills
// fall among the batches, the images and the outputs however fast the machine is.
func TestKills(t *testing.T) {
	b, random := newBench(t), rand.New(rand.NewPCG(1, 2))
	size := []string{"--var", "paths=1e6", "--var", "epsilon=0.03"}
	b.run(append(size, "--out", "want", "--cache", "full")...).exits(0)
	entries, outputs := b.entries("full"), len(filesUnder(b.path("want")))
	written := func() int { return b.entries("try/cache") + len(filesUnder(b.path("try/out"))) }
	args := append(size, "--out", "try/out", "--cache", "try/cache")
	for kills, tries := 0, 0; kills < 50; tries++ {
		if tries == 500 {
			t.Fatalf("only %d of %d runs were killed in time", kills, tries)
		}
		target := min(written()+1+random.IntN(entries/5), entries+1+random.IntN(outputs-1))
		p := b.run(args...)
		b.await("files", func() bool { return written() >= target })
		time.Sleep(time.Duration(random.IntN(500)) * time.Microsecond)
		_ = p.Process.Kill() // it may have finished
		if exitStatus(p.Wait()) == -1 {
			kills++
		}
		if target > entries || kills == 50 {
			b.run(args...).exits(0)
			b.same("want", "try/out")
			b.check(os.RemoveAll(b.path("try")))
		}
	}
}

func TestCorruptions(t *testing.T) {
	b, random := newBench(t), rand.New(rand.NewPCG(3, 4))
	b.run("--out", "want").exits(0)
	for range 10 {
		packs := filesUnder(b.path(".mcexp/v2"))
		for range 5 {
			path := packs[random.IntN(len(packs))]
			data, err := os.ReadFile(path)
			b.check(err)
			const firstLine = 13 // which holds nothing
			if at := firstLine + random.IntN(len(data)-firstLine); random.IntN(4) > 0 {
				data[at] ^= 1 << random.IntN(8)
			} else {
				data = data[:max(at, firstLine+1)]
			}
			b.check(os.WriteFile(path, data, 0o666))
		}
		b.start("mcexp", "cache", "audit").exits(1, "damaged: ")
		b.run().exits(0)
		b.same("want", "out")
		b.start("mcexp", "cache", "audit", "--remove").exits(0)
		b.start("mcexp", "cache", "collect").exits(0, "in 1 file")
	}
	b.start("mcexp", "cache", "audit").exits(0, " 0 damaged")

	// With every entry damaged, nothing may be taken from the cache.
	for _, path := range filesUnder(b.path(".mcexp")) {
		b.check(os.Truncate(path, 100))
	}
	b.check(os.Truncate(b.path("out/call/manifest.json"), 100))
	b.check(os.Truncate(b.path("out/call/plain.arrow"), 100))
	b.run().exits(0, " 0 cached")
	b.same("want", "out")
}

func TestRunsShareACache(t *testing.T) {
	b := newBench(t)
	b.run("--out", "want", "--cache", "own").exits(0)
	outs := []string{"out", "out", "a", "b", "c", "d", "e", "f"}
	var running []*process
	for _, out := range outs {
		running = append(running, b.run("--out", out))
	}
	b.await("a batch", func() bool { return b.entries(".mcexp") > 0 })
	running = append(running, b.start("mcexp", "cache", "collect", "--max-size", "0"), b.start("mcexp", "cache", "collect"))
	for _, p := range running {
		p.exits(0)
	}
	for _, out := range outs {
		b.same("want", out)
	}
	b.start("mcexp", "cache", "audit").exits(0)
}

func TestInterrupt(t *testing.T) {
	b := newBench(t)
	p := b.run("--only", "plain", "--var", "paths=1e9")
	b.await("a batch", func() bool { return b.entries(".mcexp") > 0 })
	b.check(p.Process.Signal(os.Interrupt))
	if text := p.exits(3, "interrupted"); strings.Contains(text, "error") || filesUnder(b.path("out")) != nil {
		t.Errorf("it left outputs, or reported an error:\n%s", text)
	}
	b.start("mcexp", "cache", "audit").exits(0)
}

// Reading a pipe that nobody writes to stands for any step that does not watch
// for an interrupt, such as drawing a large figure.
func TestInterruptDoesNotWaitForAStep(t *testing.T) {
	b := newBench(t)
	b.check(syscall.Mkfifo(b.path("pipe.hcl"), 0o600))
	p := b.start("mcexp", "run", "pipe.hcl")
	pipe, err := os.OpenFile(b.path("pipe.hcl"), os.O_WRONLY, 0) // returns once mcexp has opened it
	b.check(err)
	b.check(p.Process.Signal(os.Interrupt))
	p.exits(3, "interrupted")
	b.check(pipe.Close())
}

// A limit on the size of files stands in for a full disk, even for root.
func TestFullDisk(t *testing.T) {
	b := newBench(t)
	b.run().exits(0)
	b.run("--out", "want").exits(0)
	limited := func(blocks string) *process {
		return b.start("sh", "-c", "ulimit -f "+blocks+" && exec mcexp run call.hcl --profile quick")
	}
	limited("1").exits(3, "cannot write to the cache", "--cache")
	b.same("want", "out")
	b.run("--profile", "quick", "--out", "quick").exits(0)
	limited("20").exits(3, "write out/call/", "--out") // room for the tables but not the images
	b.same("want", "out")
	b.run("--profile", "quick").exits(0)
	b.same("quick", "out")
	entries := b.entries(".mcexp")
	b.start("sh", "-c", "ulimit -f 1 && exec mcexp cache collect").exits(3, "cannot write to the cache", "--max-size 0")
	if left := b.entries(".mcexp"); left != entries {
		t.Errorf("a repack without room left %d of %d entries", left, entries)
	}
	b.start("sh", "-c", "ulimit -f 0 && exec mcexp cache collect --max-size 0").exits(0, "kept 0 entries")
}

func TestUnwritableResultsAreFoundFirst(t *testing.T) {
	b := newBench(t)
	// Root may write in a read-only folder, but nobody may write below a file.
	outs := []string{"call.hcl/out"}
	b.check(os.Mkdir(b.path("locked"), 0o555))
	if os.Geteuid() != 0 {
		outs = append(outs, "locked")
	}
	for _, out := range outs {
		b.run("--out", out).exits(3, "write "+out+"/call", "--out")
		if filesUnder(b.path(".mcexp")) != nil {
			t.Errorf("it simulated before it found that %s cannot be written", out)
		}
	}
}

func TestFullStandardOutput(t *testing.T) {
	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip("there is no /dev/full")
	}
	b := newBench(t)
	for _, command := range []string{"run call.hcl", "plan call.hcl", "show call.hcl study.plain", "list", "--help", "--version"} {
		b.start("sh", "-c", "exec mcexp "+command+" >/dev/full").exits(3, "the output is incomplete")
	}
}

func TestKilledCheckLeavesNoPass(t *testing.T) {
	b := newBench(t)
	b.start("mcexp", "check", "call.hcl", "--json", "checks.json").exits(0)
	p := b.start("mcexp", "check", "call.hcl", "--json", "checks.json", "--var", "epsilon=0.001", "--cache", "long")
	b.await("a batch", func() bool { return b.entries("long") > 0 })
	b.check(p.Process.Kill())
	p.exits(-1)
	if text, _ := os.ReadFile(b.path("checks.json")); !bytes.Contains(text, []byte(`"passed": false`)) {
		t.Errorf("the summary is\n%s", text)
	}
}
