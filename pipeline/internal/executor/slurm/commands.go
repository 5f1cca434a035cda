package slurm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

const commandLimit = 2 * time.Minute

// command runs one of Slurm's programs, without the environment variables that
// would hide jobs from it or make it wait.
func command(ctx context.Context, stdin, name string, args ...string) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, commandLimit)
	defer cancel()
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Env = slices.DeleteFunc(os.Environ(), func(v string) bool {
		return strings.HasPrefix(v, "SQUEUE_") || strings.HasPrefix(v, "SCANCEL_") || strings.HasPrefix(v, "SBATCH_WAIT=")
	})
	var stderr bytes.Buffer
	cmd.Stdin, cmd.Stderr, cmd.WaitDelay = strings.NewReader(stdin), &stderr, time.Second
	out, err := cmd.Output()
	switch {
	case errors.Is(err, exec.ErrNotFound):
		err = fmt.Errorf("%s is not on the PATH; run on a login node, or leave out --executor slurm", name)
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		err = fmt.Errorf("%s timed out", name)
	case err != nil:
		err = fmt.Errorf("%s failed (%w): %s", name, err, bytes.TrimSpace(stderr.Bytes()))
	}
	return string(out), err
}

var arrayLimit = regexp.MustCompile(`(?im)(?:^MaxArraySize\s*=\s*|\bmax_array_tasks=)(\d+)`)

// maxArraySize returns the most tasks in one array; 0 if arrays are disabled.
func (c *Cluster) maxArraySize(ctx context.Context) (int, error) {
	config, err := c.command(ctx, "", "scontrol", "show", "config")
	var limits []int
	for _, match := range arrayLimit.FindAllStringSubmatch(config, -1) {
		n, _ := strconv.Atoi(match[1])
		limits = append(limits, n)
	}
	if limits == nil {
		return 1001, err // Slurm's default
	}
	return slices.Min(limits), err
}

// sbatch submits an array whose tasks are in the folder of that name, and
// returns its job number if Slurm gave one. Jobs are tracked by name, because
// a submission may succeed and its reply be lost.
func (c *Cluster) sbatch(ctx context.Context, name string, tasks int) (string, error) {
	dir := filepath.Join(c.dir, name)
	args := []string{"--ntasks=1"}
	for _, o := range [][2]string{{"--partition=", c.options.Partition}, {"--account=", c.options.Account}, {"--time=", c.options.Time}} {
		if o[1] != "" {
			args = append(args, o[0]+o[1])
		}
	}
	args = append(append(args, c.options.Args...), "--parsable", "--job-name="+name, "--chdir="+dir, "--open-mode=append")
	index, log := "0", "0.log"
	if c.maxArray > 0 {
		index, log = "$SLURM_ARRAY_TASK_ID", "%a.log"
		args = append(args, fmt.Sprintf("--array=0-%d", tasks-1))
	}
	log = strings.ReplaceAll(dir, "%", "%%") + "/" + log // sbatch reads the whole path as a pattern
	script := fmt.Sprintf("#!/bin/sh\nexec %s worker --cache %s --jobs \"${SLURM_CPUS_PER_TASK:-1}\" %s/\"%s\"%s\n",
		quote(c.options.Program), quote(filepath.Dir(filepath.Dir(c.dir))), quote(dir), index, taskSuffix)
	// An interrupt must not cut this short, or the job could arrive after its cancellation.
	reply, err := c.command(context.WithoutCancel(ctx), script, "sbatch", append(args, "--output="+log, "--error="+log)...)
	if err != nil && strings.Contains(err.Error(), "timed out") {
		return "", nil
	}
	id, _, _ := strings.Cut(strings.TrimSpace(reply), ";")
	return id, err
}

func quote(s string) string { return "'" + strings.ReplaceAll(s, "'", `'\''`) + "'" }

// place is a task's place in Slurm: its array's name and its index.
type place struct {
	array string
	index int
}

// squeue returns the state of each task that Slurm lists. The controller lists
// a task for MinJobAge after it ends, so no accounting is needed.
func (c *Cluster) squeue(ctx context.Context, arrays []string) map[place]string {
	reply, err := c.command(ctx, "", "squeue", "--noheader", "--all", "--array", "--states=all",
		"--name="+strings.Join(arrays, ","), "--format=%j %K %T")
	if err != nil {
		if ctx.Err() == nil {
			c.logf("slurm: %v; will ask again", err)
		}
		return nil
	}
	states := map[place]string{}
	for line := range strings.Lines(reply) {
		if f := strings.Fields(line); len(f) == 3 {
			for _, i := range indices(f[1]) {
				states[place{f[0], i}] = f[2]
			}
		}
	}
	return states
}

// indices reads "3", "1,4-6" or "0-9%2", and the "N/A" of a plain job as 0.
func indices(list string) []int {
	if list == "N/A" {
		return []int{0}
	}
	var all []int
	list, _, _ = strings.Cut(list, "%")
	for part := range strings.SplitSeq(list, ",") {
		var first, last int
		n, _ := fmt.Sscanf(part, "%d-%d", &first, &last)
		for i := first; n > 0 && i <= max(first, last); i++ {
			all = append(all, i)
		}
	}
	return all
}

// hasEnded reports whether a task in that state will never run again.
func hasEnded(state string) bool {
	switch state {
	case "BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "TIMEOUT":
		return true
	}
	return false
}

// scancel cancels an array. Its name is random, so it is nobody else's.
func (c *Cluster) scancel(name string) {
	if _, err := c.command(context.Background(), "", "scancel", "--name="+name); err != nil {
		c.logf("slurm: %v; cancel the job yourself with scancel --name=%s", err, name)
	}
}
