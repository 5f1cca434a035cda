//go:build unix

package main

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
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
	p := b.run(remote...)
	b.await("a job with those options", func() bool { return slices.Contains(b.queue("--states=all", "--format=%P,%a,%l"), "short,thesis,7:00") })
	text := p.exits(0, "in 4 tasks")
	b.same("want", "out")
	if strings.Count(text, "submitted job") < 3 || strings.Contains(text, "again") {
		t.Errorf("want a split array, a later round and no retries, but got\n%s", text)
	}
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
	b.await("a batch", func() bool { return b.entries(".mcexp") > 0 })
	b.start("scancel", append([]string{"--signal=KILL", "--full"}, b.queue("--states=running")...)...).exits(0)
	if text := p.exits(0); !regexp.MustCompile(`ended as [\w ]+; sending its \d+ missing batches again`).MatchString(text) {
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

// logCalls writes a program that runs mcexp between two lines in the file
// "calls". The first has its node and its arguments.
func (b bench) logCalls(name string) {
	script := "#!/bin/sh\necho start $SLURMD_NODENAME \"$@\" >>CALLS\nsleep 1\necho end >>CALLS\nexec mcexp \"$@\"\n"
	b.check(os.WriteFile(b.path(name), []byte(strings.ReplaceAll(script, "CALLS", b.path("calls"))), 0o777))
}

func (b bench) calls() string {
	text, _ := os.ReadFile(b.path("calls")) // there may be none yet
	return string(text)
}

func TestSlurmTaskUsesItsWholeNode(t *testing.T) {
	b := onSlurm(t)
	b.logCalls("logged")
	t.Setenv("SLURM_CPUS_PER_TASK", "1") // as when mcexp itself runs in a job
	b.run("--only", "plain", "--executor", "slurm", "--slurm-arg=--exclusive", "--slurm-program", "./logged").exits(0)
	if !strings.Contains(b.calls(), "--jobs 2 ") {
		t.Errorf("a node has 2 cores, but got\n%s", b.calls())
	}
}

func TestSlurmKeepsTheThrottle(t *testing.T) {
	b := onSlurm(t)
	b.logCalls("logged")
	text := b.run("--only", "plain", "--var", "paths=4e5", "--executor", "slurm", "--slurm-task-steps", "1",
		"--slurm-arg=--array=0-99%2", "--slurm-program", "logged").exits(0)
	running, most := 0, 0
	for line := range strings.Lines(b.calls()) {
		running += map[string]int{"start": 1, "end": -1}[strings.Fields(line)[0]]
		most = max(most, running)
	}
	if most != 2 || strings.Count(text, "submitted job") < 2 {
		t.Errorf("want 2 tasks at once over several arrays, but got %d and\n%s", most, text)
	}
}

// Stopping mcexp makes the gap between two polls as long as it has to be.
func TestSlurmRetriesAForgottenTask(t *testing.T) {
	b := onSlurm(t)
	p := b.run("--only", "plain", "--executor", "slurm", "--slurm-partition", "closed")
	b.await("a job", func() bool { return len(b.queue("--partition=closed")) > 0 })
	time.Sleep(2 * time.Second) // for the first poll
	b.check(p.Process.Signal(syscall.SIGSTOP))
	b.start("scancel", "--partition=closed").exits(0)
	b.awaitSlowly("Slurm to forget it", func() bool { return len(b.queue("--partition=closed", "--states=all")) == 0 })
	b.start("scontrol", "update", "PartitionName=closed", "State=UP").exits(0)
	defer func() { b.start("scontrol", "update", "PartitionName=closed", "State=DOWN").exits(0) }()
	b.check(p.Process.Signal(syscall.SIGCONT))
	p.exits(0, "ended as unknown to squeue; sending")
}

func (b bench) awaitSlowly(what string, ready func() bool) {
	b.Helper()
	b.await(what, func() bool { time.Sleep(200 * time.Millisecond); return ready() })
}

func TestSlurmWaitsForRoomInTheQueue(t *testing.T) {
	b := onSlurm(t)
	b.awaitSlowly("an empty queue", func() bool { return len(b.queue("--states=all")) == 0 })
	defer func() { b.start("scancel", "--partition=closed").exits(0) }()
	for range 59 { // the queue stays below MaxJobCount
		b.start("sbatch", "--partition=closed", "--wrap=true").exits(0)
	}
	p := b.run("--only", "plain", "--executor", "slurm")
	b.awaitSlowly("a refusal", func() bool {
		log, _ := os.ReadFile(filepath.Join(os.Getenv("MCEXP_TEST_SLURM"), "controller.log"))
		return strings.Contains(string(log), "MaxJobCount")
	})
	b.start("scancel", "--partition=closed").exits(0)
	if text := p.exits(0, "the queue has no room"); strings.Count(text, "submitted job") != 1 || strings.Contains(text, "no reply") {
		t.Errorf("got\n%s", text)
	}
}

// This test comes last, since the node stays dead.
func TestSlurmSurvivesTheDeathOfANode(t *testing.T) {
	b := onSlurm(t)
	b.logCalls("logged")
	size := []string{"--only", "plain", "--var", "paths=4e5"}
	b.run(append(size, "--out", "want", "--cache", "own")...).exits(0)
	// Slurm would requeue the task itself, but only after two minutes.
	p := b.run(append(size, "--executor", "slurm", "--slurm-task-steps", "1", "--slurm-program", "./logged",
		"--slurm-arg=--exclusive", "--slurm-arg=--no-requeue")...)
	b.await("a task on n2", func() bool { return strings.Contains(b.calls(), "start n2") })
	text, err := os.ReadFile(filepath.Join(os.Getenv("MCEXP_TEST_SLURM"), "n2.pid"))
	b.check(err)
	node, err := strconv.Atoi(strings.TrimSpace(string(text)))
	b.check(err)
	b.check(syscall.Kill(node, syscall.SIGKILL))
	p.exits(0, "missing batches again")
	b.same("want", "out")
	b.start("sinfo", "--nodes=n2", "--format=%T").exits(0, "down")
	if calls := b.calls(); !strings.Contains(calls, "start n1") || !strings.Contains(calls, "start n3") {
		t.Errorf("want tasks on all three nodes, but got\n%s", calls)
	}
}
