package slurm

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"sync"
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

	array    *array
	index    int
	state    string    // as squeue last gave it
	heard    time.Time // when it was submitted or last listed
	unlisted int       // the replies of squeue since then
	ended    time.Time // when it was first known to have ended
}

// round is one call of Cluster.Run.
type round struct {
	*Cluster
	waiting   []*task  // not yet submitted
	open      []*task  // submitted, and not yet done
	abandoned []*array // those that may hold a job that nothing waits for
	failed    map[results.Digest]error

	// How submissions give way to a full queue.
	arraySize           int
	patience            time.Duration
	nextTry, complained time.Time

	unanswered time.Time // since when squeue has failed, if it does
}

func (r *round) run(ctx context.Context) error {
	defer r.close()
	tasks := len(r.waiting)
	// The first call of squeue comes at once, to learn that it lists these jobs.
	files, queue, nextAsk := r.pace.files, r.pace.queue, time.Now()
	for left := tasks; left > 0; {
		if err := r.submit(ctx); err != nil {
			return err
		}
		if err := sleep(ctx, files); err != nil {
			return err
		}
		files = min(files*5/4, r.pace.filesLimit)
		if len(r.open) > 0 && !time.Now().Before(nextAsk) {
			if err := r.ask(ctx); err != nil {
				return err
			}
			queue, nextAsk = min(queue*3/2, r.pace.queueLimit), time.Now().Add(queue)
		}
		if err := r.review(); err != nil {
			return err
		}
		if now := len(r.waiting) + len(r.open); now < left {
			left = now
			r.logf("slurm: %d of %d tasks done", tasks-left, tasks)
		}
	}
	return nil
}

func (r *round) path(t *task, suffix string) string {
	return filepath.Join(r.dir, t.array.name, strconv.Itoa(t.index)+suffix)
}

// openArrays counts the open tasks of each array that has some.
func (r *round) openArrays() map[*array]int {
	counts := map[*array]int{}
	for _, t := range r.open {
		counts[t.array]++
	}
	return counts
}

// close cancels whatever the round may still have in the queue.
func (r *round) close() {
	arrays := r.openArrays()
	for _, a := range r.abandoned {
		if _, open := arrays[a]; !open {
			arrays[a] = 0
		}
	}
	var cancellations sync.WaitGroup
	for a, open := range arrays {
		r.throttle.change(open, 0)
		cancellations.Go(func() { r.scancel(a) })
	}
	cancellations.Wait()
}

// ask notes what squeue says of the open tasks. A call that fails says nothing
// of them, and is an error only if all have failed for a long time.
func (r *round) ask(ctx context.Context) error {
	states, err := r.squeue(ctx, slices.Collect(maps.Keys(r.openArrays())))
	if err != nil {
		r.unanswered = cmp.Or(r.unanswered, time.Now())
		if ctx.Err() != nil || time.Since(r.unanswered) > r.pace.lost {
			return cmp.Or(ctx.Err(), fmt.Errorf("for %v, %w; finished batches are kept, so run again once Slurm answers", r.pace.lost, err))
		}
		r.logf("slurm: %v; will ask again", err)
		return nil
	}
	r.unanswered = time.Time{}
	for _, t := range r.open {
		t.unlisted++
		if state, ok := states[place{t.array.name, t.index}]; ok {
			t.state, t.heard, t.unlisted = state, time.Now(), 0
			r.listed.Store(true)
		}
	}
	return nil
}

// gone reports whether Slurm has forgotten a task, as it does MinJobAge after
// the task ends, or has never had it. One silent reply proves nothing.
func (r *round) gone(t *task, crashed bool) bool {
	var wait time.Duration
	switch {
	case crashed:
		return t.unlisted > 0
	case !r.listed.Load(): // perhaps squeue cannot see this run's jobs
		wait = r.pace.lost
	case t.array.id == "" && t.state == "": // its submission may still be on the way
		wait = r.pace.late
	case t.strikes > 0: // so that late files cannot use up its tries
		wait = r.pace.late
	}
	return t.unlisted >= 2 && time.Since(t.heard) >= wait
}

// review closes the tasks that are done, and has those that died sent again.
func (r *round) review() error {
	// Listing a folder makes a network file system look at it afresh.
	before, present := r.openArrays(), map[string]bool{}
	for a := range before {
		entries, _ := os.ReadDir(filepath.Join(r.dir, a.name)) // the next look may do better
		for _, e := range entries {
			present[filepath.Join(r.dir, a.name, e.Name())] = true
		}
	}
	var open []*task
	refresh := sync.OnceFunc(r.store.Refresh)
	for _, t := range r.open {
		answered := present[r.path(t, answerSuffix)]
		if t.ended.IsZero() && (answered || hasEnded(t.state)) {
			t.ended = time.Now()
		}
		gone := t.ended.IsZero() && r.gone(t, present[r.path(t, crashSuffix)])
		if gone {
			t.state, r.abandoned = "unknown to squeue", append(r.abandoned, t.array)
		}
		if gone || !t.ended.IsZero() {
			refresh()
			r.collect(t)
		}
		died := gone || hasEnded(t.state) && t.state != "COMPLETED" && !answered
		switch {
		case len(t.missing) == 0:
		case !died && (t.ended.IsZero() || time.Since(t.ended) < r.pace.late):
			open = append(open, t)
		case t.strikes+1 == maxStrikes:
			return r.giveUp(t)
		default:
			r.logf("slurm: task %d of %s ended as %s; sending its %d missing batches again", t.index, t.array.name, t.state, len(t.missing))
			t.strikes++
			r.waiting = append(r.waiting, t)
		}
	}
	r.open = open
	after := r.openArrays()
	for a, n := range before {
		r.throttle.change(n, after[a])
	}
	return nil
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

func (r *round) giveUp(t *task) error {
	const tail = 600
	r.keepLogs.Store(true)
	what := fmt.Sprintf("task %d of the Slurm job %s ended %d times without a result, last as %s", t.index, t.array.name, maxStrikes, t.state)
	log, err := os.ReadFile(r.path(t, ".log"))
	switch {
	case err == nil:
		return fmt.Errorf("%s; finished batches are kept, so run again once it is mended. The end of %s:\n%s",
			what, r.path(t, ".log"), bytes.TrimSpace(log[max(0, len(log)-tail):]))
	case t.array.id == "" && t.unlisted > 0:
		return fmt.Errorf("%s; sbatch gave it no job number either, so see that sbatch takes a job by hand, then run again", what)
	case t.state == "CANCELLED":
		return fmt.Errorf("%s, before it had started; find out who cancels it, then run again", what)
	}
	return fmt.Errorf("%s, and left no log; see that the nodes share the cache folder, then run again", what)
}
