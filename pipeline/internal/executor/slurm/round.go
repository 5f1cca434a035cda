package slurm

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"mcexp/pipeline/internal/executor/run"
	"mcexp/results"
)

// maxStrikes is how often in a row a task may end without adding a batch.
const maxStrikes = 3

// task is a share of a round, through all its submissions.
type task struct {
	missing []run.Shipment
	strikes int

	place
	state string    // as squeue last gave it
	heard time.Time // when it was submitted or last listed
	ended time.Time // when it was first known to have ended
}

// round is one call of Cluster.Run.
type round struct {
	*Cluster
	open   []*task
	failed map[results.Digest]error
}

func (r *round) run(ctx context.Context, tasks []*task) error {
	if err := r.submit(ctx, tasks); err != nil {
		return err
	}
	files, queue, asked := r.pace.files, r.pace.queue, time.Now()
	for left := len(tasks); len(r.open) > 0; {
		if err := sleep(ctx, files); err != nil {
			return err
		}
		files = min(files*5/4, r.pace.filesLimit)
		if time.Since(asked) >= queue {
			r.listen(r.squeue(ctx, r.arrayNames()))
			queue, asked = min(queue*3/2, r.pace.queueLimit), time.Now()
		}
		again, err := r.review()
		if err = cmp.Or(err, r.submit(ctx, again)); err != nil {
			return err
		}
		if len(r.open) < left {
			left = len(r.open)
			r.logf("slurm: %d of %d tasks done", len(tasks)-left, len(tasks))
		}
	}
	return nil
}

// submit writes the tasks' files and sends them in as few arrays as it may.
func (r *round) submit(ctx context.Context, tasks []*task) error {
	for array := range slices.Chunk(tasks, max(r.maxArray, 1)) {
		if err := ctx.Err(); err != nil {
			return err
		}
		name, batches := fmt.Sprintf("%s-%d", r.name, r.arrays.Add(1)), 0
		for i, t := range array {
			*t = task{missing: t.missing, strikes: t.strikes, place: place{name, i}, heard: time.Now()}
			orders := make([]order, len(t.missing))
			for j, s := range t.missing {
				encoded, err := r.codec.Append(nil, s.Batch)
				if err != nil {
					return err
				}
				orders[j] = order{s.Key, encoded}
			}
			if err := writeFile(r.path(t, taskSuffix), orders); err != nil {
				return err
			}
			batches += len(orders)
		}
		r.open = append(r.open, array...)
		id, err := r.sbatch(ctx, name, len(array))
		if err != nil {
			return err
		}
		r.logf("slurm: submitted job %s (%s): %d batches in %d tasks", cmp.Or(id, "with no reply"), name, batches, len(array))
	}
	return nil
}

func (r *round) path(t *task, suffix string) string {
	return filepath.Join(r.dir, t.array, strconv.Itoa(t.index)+suffix)
}

func (r *round) arrayNames() []string {
	names := make([]string, len(r.open))
	for i, t := range r.open {
		names[i] = t.array
	}
	return slices.Compact(names)
}

func (r *round) cancel() {
	for _, name := range r.arrayNames() {
		r.scancel(name)
	}
}

// listen notes what squeue said. Its silence about a task means nothing.
func (r *round) listen(states map[place]string) {
	for _, t := range r.open {
		if state, ok := states[t.place]; ok {
			t.state, t.heard = state, time.Now()
		}
	}
}

// review closes the tasks that are done, and returns those to send again.
func (r *round) review() (again []*task, err error) {
	// Listing a folder makes a network file system look at it afresh.
	present := map[string]bool{}
	for _, name := range r.arrayNames() {
		entries, _ := os.ReadDir(filepath.Join(r.dir, name)) // the next look may do better
		for _, e := range entries {
			present[filepath.Join(r.dir, name, e.Name())] = true
		}
	}
	var open []*task
	for _, t := range r.open {
		answered, lost := present[r.path(t, answerSuffix)], time.Since(t.heard) > r.pace.lost
		if t.ended.IsZero() && (answered || hasEnded(t.state)) {
			t.ended = time.Now()
		}
		if !t.ended.IsZero() || lost {
			r.collect(t)
		}
		killed := hasEnded(t.state) && t.state != "COMPLETED" && !answered
		switch {
		case len(t.missing) == 0:
		case t.ended.IsZero() && lost:
			return nil, r.giveUp(t, fmt.Sprintf("has been missing from squeue for %v", r.pace.lost))
		case !killed && (t.ended.IsZero() || time.Since(t.ended) < r.pace.late):
			open = append(open, t)
		case t.strikes+1 == maxStrikes:
			return nil, r.giveUp(t, fmt.Sprintf("ended %d times without a result, last as %s", maxStrikes, t.state))
		default:
			r.logf("slurm: task %d of %s ended as %s; sending its %d missing batches again", t.index, t.array, t.state, len(t.missing))
			t.strikes++
			again = append(again, t)
		}
	}
	r.open = open
	return again, nil
}

// collect drops a task's batches that have failed or reached the store.
func (r *round) collect(t *task) {
	failures, _ := readFile[failure](r.path(t, answerSuffix)) // a killed task has none
	for _, f := range failures {
		r.failed[f.Key] = f.err()
	}
	before := len(t.missing)
	t.missing = slices.DeleteFunc(t.missing, func(s run.Shipment) bool { return r.failed[s.Key] != nil || r.store.Has(s.Key) })
	if len(t.missing) < before {
		t.strikes = -1 // this submission does not count
	}
}

func (r *round) giveUp(t *task, what string) error {
	const tail = 600
	r.keepLogs.Store(true)
	log, err := os.ReadFile(r.path(t, ".log"))
	if err != nil {
		return fmt.Errorf("task %d of the Slurm job %s %s and left no log; see that the nodes share the cache folder, then run again",
			t.index, t.array, what)
	}
	return fmt.Errorf("task %d of the Slurm job %s %s; finished batches are kept, so run again once it is mended. The end of %s:\n%s",
		t.index, t.array, what, r.path(t, ".log"), bytes.TrimSpace(log[max(0, len(log)-tail):]))
}
