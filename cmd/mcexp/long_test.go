//go:build unix

package main

import (
	"os"
	"os/exec"
	"strings"
	"testing"
)

// logged starts mcexp with its output in a file, and returns a function that
// waits until a phrase has appeared there some number of times.
func (b bench) logged(args ...string) (*exec.Cmd, func(phrase string, times int)) {
	log, err := os.Create(b.path("log"))
	b.check(err)
	cmd := exec.CommandContext(b.Context(), "mcexp", args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = b.dir, log, log
	b.check(cmd.Start())
	b.check(log.Close())
	b.Cleanup(func() { b.Log(b.read("log")) })
	return cmd, func(phrase string, times int) {
		b.Helper()
		b.await(phrase, func() bool { return strings.Count(b.read("log"), phrase) >= times })
	}
}

func (b bench) read(name string) string {
	text, _ := os.ReadFile(b.path(name)) // an absent file is empty
	return string(text)
}

// save writes a file as an editor does, by renaming another over it.
func (b bench) save(name, text string) {
	b.check(os.WriteFile(b.path("draft"), []byte(text), 0o666))
	b.check(os.Rename(b.path("draft"), b.path(name)))
}

func (b bench) interrupt(cmd *exec.Cmd, status int) {
	b.Helper()
	b.check(cmd.Process.Signal(os.Interrupt))
	if got := exitStatus(cmd.Wait()); got != status {
		b.Errorf("got status %d and\n%s", got, b.read("log"))
	}
}

func TestLongRunShowsTheTimeLeft(t *testing.T) {
	b := newBench(t)
	cmd, await := b.logged("run", "call.hcl", "--only", "multilevel", "--var", "epsilon=2e-4")
	await("0 of 1 studies done, about ", 1)
	b.interrupt(cmd, 3)
}

func TestWatch(t *testing.T) {
	const idle, tabulate = "Watching for changes", `
data "prices" { file = "prices.csv" }
table "prices" { from = data.prices }
`
	b := newBench(t)
	b.check(os.Mkdir(b.path("all"), 0o777))
	b.save("all/data.hcl", tabulate)
	cmd, await := b.logged("run", "all", "--watch")
	await(idle, 1) // its data file is missing
	for i, price := range []string{"17", "18"} {
		b.save("all/prices.csv", "price\n"+price+"\n")
		await(idle, 2+i)
		if got := b.read("out/data/prices.csv"); !strings.Contains(got, price) {
			t.Fatalf("got %q and\n%s", got, b.read("log"))
		}
	}

	// A new file joins in, and a save cuts its run of hours short.
	b.save("all/call.hcl", strings.Replace(b.read("call.hcl"), "20000", "1e10", 1))
	b.await("a batch", func() bool { return b.entries(".mcexp") > 0 })
	b.save("all/call.hcl", b.read("call.hcl"))
	await(idle, 4)
	if b.read("out/call/manifest.json") == "" || strings.Count(b.read("log"), "running again") != 4 {
		t.Errorf("got\n%s", b.read("log"))
	}
	b.interrupt(cmd, 0)
}
