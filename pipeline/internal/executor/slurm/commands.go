package slurm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

const commandLimit = 2 * time.Minute

// hiddenVariables are the starts of the environment variables that would hide
// jobs from Slurm's programs or make them wait, and of those by which a job
// that runs mcexp would pass its own size on to the tasks.
var hiddenVariables = []string{"SQUEUE_", "SCANCEL_", "SBATCH_WAIT=", "SBATCH_ARRAY_INX=", "SLURM_CPUS_PER_TASK=", "SLURM_CPUS_ON_NODE="}

// command runs one of Slurm's programs. It stops one that announces a retry, as
// sbatch does for two minutes when the queue is full, and returns its words.
func command(ctx context.Context, stdin, name string, args ...string) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, commandLimit)
	defer cancel()
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Env = slices.DeleteFunc(os.Environ(), func(v string) bool {
		return slices.ContainsFunc(hiddenVariables, func(start string) bool { return strings.HasPrefix(v, start) })
	})
	stderr := &errorOutput{onRetry: cancel}
	cmd.Stdin, cmd.Stderr, cmd.WaitDelay = strings.NewReader(stdin), stderr, time.Second
	out, err := cmd.Output()
	switch {
	case errors.Is(err, exec.ErrNotFound):
		err = fmt.Errorf("%s is not on the PATH; run on a login node, or leave out --executor slurm", name)
	case err != nil && stderr.retrying():
		err = errors.New(stderr.String())
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		err = fmt.Errorf("%s timed out", name)
	case err != nil:
		err = fmt.Errorf("%s failed (%w): %s", name, err, stderr)
	}
	return string(out), err
}

// errorOutput collects a program's standard error.
type errorOutput struct {
	text    []byte
	onRetry func()
}

func (e *errorOutput) Write(p []byte) (int, error) {
	e.text = append(e.text, p...)
	if e.retrying() {
		e.onRetry()
	}
	return len(p), nil
}

func (e *errorOutput) retrying() bool { return bytes.Contains(e.text, []byte("retrying")) }
func (e *errorOutput) String() string { return string(bytes.TrimSpace(e.text)) }

// on adds the option that aims a command at some clusters, if any is named.
func on(clusters string, args ...string) []string {
	if clusters == "" {
		return args
	}
	return append([]string{"--clusters=" + clusters}, args...)
}

var arrayLimit = regexp.MustCompile(`(?im)(?:^MaxArraySize\s*=\s*|\bmax_array_tasks=)(\d+)`)

// maxArraySize returns the most tasks in one array, on whichever cluster takes
// it; 0 if arrays are disabled.
func (c *Cluster) maxArraySize(ctx context.Context) (int, error) {
	var limits []int
	for _, cluster := range c.options.clusters() {
		if cluster == "all" { // scontrol asks one at a time
			cluster = ""
		}
		config, err := c.command(ctx, "", "scontrol", on(cluster, "show", "config")...)
		if err != nil {
			return 0, err
		}
		for _, match := range arrayLimit.FindAllStringSubmatch(config, -1) {
			n, _ := strconv.Atoi(match[1])
			limits = append(limits, n)
		}
	}
	if limits == nil {
		return 1001, nil // Slurm's default
	}
	return slices.Min(limits), nil
}

// scancel cancels an array. Its name is random, so it is nobody else's.
func (c *Cluster) scancel(a *array) {
	args := on(a.cluster, "--name="+a.name)
	if _, err := c.command(context.Background(), "", "scancel", args...); err != nil {
		c.logf("slurm: %v; cancel the job yourself with scancel %s", err, strings.Join(args, " "))
	}
}
