//go:build unix

package main

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

// onSlurm returns a bench if .ci/slurm has started daemons for the tests,
// which must never find their way to a real cluster.
func onSlurm(t *testing.T) bench {
	if os.Getenv("MCEXP_TEST_SLURM") == "" {
		t.Skip("needs private Slurm daemons; run .ci/slurm")
	}
	return newBench(t)
}

func (b bench) queue(args ...string) []string {
	return strings.Fields(b.start("squeue", append([]string{"--noheader", "--format=%i"}, args...)...).exits(0))
}

func TestSlurmGivesTheSameBytes(t *testing.T) {
	b := onSlurm(t)
	size := []string{"--var", "paths=1e6", "--var", "epsilon=0.03"}
	b.run(append(size, "--out", "want")...).exits(0)
	remote := append(size, "--cache", "it's 100%a $hared", "--executor", "slurm", "--slurm-task-steps", "3e6",
		"--slurm-partition", "short", "--slurm-account", "thesis", "--slurm-time", "7")
	text := b.run(remote...).exits(0, "in 4 tasks")
	b.same("want", "out")
	if strings.Count(text, "submitted job") < 3 || strings.Contains(text, "again") {
		t.Errorf("want a split array, a later round and no retries, but got\n%s", text)
	}
	b.start("squeue", "--states=all", "--format=%P %a %l").exits(0, "short thesis 7:00")
	if left := filesUnder(b.path("it's 100%a $hared/slurm")); left != nil {
		t.Errorf("it left %v", left)
	}
	if text := b.run(remote...).exits(0); strings.Contains(text, "submitted") {
		t.Errorf("a warm run submitted jobs:\n%s", text)
	}
}

func TestSlurmRetriesAKilledTask(t *testing.T) {
	b := onSlurm(t)
	size := []string{"--only", "plain", "--var", "paths=2e7"}
	b.run(append(size, "--out", "want", "--cache", "own")...).exits(0)
	p := b.run(append(size, "--executor", "slurm")...)
	b.await("a batch", func() bool { return len(filesUnder(b.path(".mcexp/v1"))) > 0 })
	b.start("scancel", append([]string{"--signal=KILL", "--full"}, b.queue("--states=running")...)...).exits(0)
	if text := p.exits(0); !regexp.MustCompile(`ended as \w+; sending its \d+ missing batches again`).MatchString(text) {
		t.Errorf("got\n%s", text)
	}
	b.same("want", "out")
}

func TestSlurmJobsEndWithAnInterrupt(t *testing.T) {
	b := onSlurm(t)
	p := b.run("--executor", "slurm", "--slurm-partition", "closed")
	b.await("a job", func() bool { return len(b.queue("--partition=closed")) > 0 })
	b.check(p.Process.Signal(os.Interrupt))
	p.exits(3, "interrupted")
	if left := b.queue("--partition=closed"); len(left) > 0 {
		t.Errorf("the jobs %v are still queued", left)
	}
}

func TestSlurmFailuresAreExplained(t *testing.T) {
	b := onSlurm(t)
	b.run("--executor", "slurm", "--slurm-partition", "absent").exits(3, "invalid partition")
	b.run("--executor", "slurm", "--slurm-program", "/absent/mcexp").exits(3, "ended 3 times", "/absent/mcexp: not found")
}
