package slurm

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"time"
)

// array is one submission. It is tracked by name, because a submission may
// succeed and its reply be lost.
type array struct {
	name    string
	id      string // its job number, if sbatch gave one
	cluster string // where it went or may have gone; empty for the local cluster
}

var (
	// queueFull matches sbatch's words when the controller holds MaxJobCount
	// jobs, or takes none for a while.
	queueFull = regexp.MustCompile(`retrying|Resource temporarily unavailable|Unable to create job record`)
	// submitLimit matches a limit on the queued jobs of a user or an account.
	submitLimit = regexp.MustCompile(`(Max|Grp)SubmitJob`)
)

// errNoRoom says that Slurm may take the same tasks later, or fewer of them now.
var errNoRoom = errors.New("the queue has no room")

// submit sends the waiting tasks, in as few arrays as it may. Each task of an
// array counts against the limits on queued jobs, so an array that is refused
// for want of room is halved. What does not fit stays waiting.
func (r *round) submit(ctx context.Context) error {
	if time.Now().Before(r.nextTry) {
		return nil
	}
	for len(r.waiting) > 0 {
		tasks := r.waiting[:min(len(r.waiting), r.arraySize)]
		if !r.throttle.take(len(tasks)) {
			return nil
		}
		err := r.submitArray(ctx, tasks)
		if err == nil {
			r.waiting, r.patience = r.waiting[len(tasks):], r.pace.queue
			r.arraySize = min(2*r.arraySize, max(r.maxArray, 1))
			continue
		}
		r.throttle.change(len(tasks), 0)
		switch {
		case !errors.Is(err, errNoRoom):
			return err
		case len(tasks) > 1:
			r.arraySize = len(tasks) / 2
		case submitLimit.MatchString(err.Error()) && !r.accepted.Load():
			return fmt.Errorf("%w; wait for your other jobs to end, or choose another account", err)
		default:
			r.awaitRoom(err)
			return nil
		}
	}
	return nil
}

// awaitRoom puts the next submission off, for longer each time, and says so now
// and then.
func (r *round) awaitRoom(refusal error) {
	if time.Since(r.complained) > r.pace.lost {
		r.logf("slurm: %v; %d tasks will be sent as other jobs end", refusal, len(r.waiting))
		r.complained = time.Now()
	}
	r.arraySize, r.nextTry = 1, time.Now().Add(r.patience)
	r.patience = min(r.patience*3/2, r.pace.queueLimit)
}

// submitArray writes the tasks' files and sends them as one array.
func (r *round) submitArray(ctx context.Context, tasks []*task) error {
	a, batches := &array{name: fmt.Sprintf("%s-%d", r.name, r.arrays.Add(1))}, 0
	for i, t := range tasks {
		*t = task{missing: t.missing, strikes: t.strikes, array: a, index: i, heard: time.Now()}
		if err := cmp.Or(ctx.Err(), r.writeOrders(t)); err != nil {
			return err
		}
		batches += len(t.missing)
	}
	if err := r.sbatch(ctx, a, len(tasks)); err != nil {
		if !errors.Is(err, errNoRoom) {
			r.abandoned = append(r.abandoned, a) // an interrupt may have killed sbatch after its request
		}
		return errors.Join(err, os.RemoveAll(filepath.Join(r.dir, a.name)))
	}
	r.accepted.Store(true)
	r.open = append(r.open, tasks...)
	job := cmp.Or(a.id, "with no reply")
	if a.cluster != "" {
		job += " on " + a.cluster
	}
	r.logf("slurm: submitted job %s (%s): %d batches in %d tasks", job, a.name, batches, len(tasks))
	return nil
}

func (r *round) writeOrders(t *task) error {
	orders := make([]order, len(t.missing))
	for i, s := range t.missing {
		encoded, err := r.codec.Append(nil, s.Batch)
		if err != nil {
			return err
		}
		orders[i] = order{s.Key, encoded}
	}
	return writeFile(r.path(t, taskSuffix), orders)
}

// jobReply matches sbatch's "job" or "job;cluster", among any lines that a
// site's wrapper adds.
var jobReply = regexp.MustCompile(`(?m)^(\d+)(?:;(\S+))?\s*$`)

// sbatch submits an array whose tasks are in the folder of its name, and notes
// where it went.
func (c *Cluster) sbatch(ctx context.Context, a *array, tasks int) error {
	script, args := c.job(a.name, tasks)
	// An interrupt must not cut this short, or the job could arrive after its cancellation.
	reply, err := c.command(context.WithoutCancel(ctx), script, "sbatch", args...)
	if match := jobReply.FindStringSubmatch(reply); match != nil {
		a.id, a.cluster = match[1], match[2]
		return nil
	}
	a.cluster = strings.Join(c.options.clusters(), ",")
	switch {
	case err == nil:
		return nil
	case queueFull.MatchString(err.Error()) || submitLimit.MatchString(err.Error()):
		return fmt.Errorf("%w (%w)", errNoRoom, err)
	case strings.Contains(err.Error(), "timed out"):
		return nil // squeue will tell whether it arrived
	}
	return err
}

// job returns an array's script and its options for sbatch. A task uses the
// cores that the user asked for, or else all that Slurm gave it: with
// --exclusive, the whole node.
func (c *Cluster) job(name string, tasks int) (script string, args []string) {
	const cores = `"${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}"`
	dir := filepath.Join(c.dir, name)
	args = []string{"--ntasks=1"}
	for _, o := range [][2]string{{"--partition=", c.options.Partition}, {"--account=", c.options.Account}, {"--time=", c.options.Time}} {
		if o[1] != "" {
			args = append(args, o[0]+o[1])
		}
	}
	args = append(append(args, c.options.Args...), "--parsable", "--job-name="+name, "--chdir="+dir, "--open-mode=append")
	index, log := "0", "0.log"
	if c.maxArray > 0 {
		index, log = "$SLURM_ARRAY_TASK_ID", "%a.log"
		indices := fmt.Sprintf("--array=0-%d", tasks-1)
		if c.options.Throttle > 0 {
			indices += fmt.Sprintf("%%%d", c.options.Throttle)
		}
		args = append(args, indices)
	}
	log = strings.ReplaceAll(dir, "%", "%%") + "/" + log // sbatch reads the whole path as a pattern
	task := quote(dir) + `/"` + index + `"`
	script = fmt.Sprintf("#!/bin/sh\n%s worker --cache %s --jobs %s %s && exit\nstatus=$?\n: >%s\nexit $status\n",
		quote(c.options.Program), quote(filepath.Dir(filepath.Dir(c.dir))), cores, task+taskSuffix, task+crashSuffix)
	return script, append(args, "--output="+log, "--error="+log)
}

func quote(s string) string { return "'" + strings.ReplaceAll(s, "'", `'\''`) + "'" }
