// Package run schedules stages over a store.
//
// The graph is dynamic: a running stage asks for others. A stage holds one of
// a fixed number of slots while it computes, and none while it waits. A free
// slot goes first to a stage that can go on, then to one that has not started,
// then to a new root, and last to a pass of batches. So by the time that a
// batch runs, the others that read its paths have been asked for too.
package run

import (
	"context"
	"sync"
	"time"

	"mcexp/pipeline/internal/executor/key"
	"mcexp/results"
	"mcexp/stages/stage"
)

// No further root starts while this many roots are open or this many batches
// wait, which bounds the memory of a long sweep. A cluster is given more, to
// fill its job arrays.
const (
	maxRoots     = 1024
	maxQueued    = 1 << 15
	clusterScale = 16
	maxPass      = 128 // batches that share one pass
)

// PassWidth returns how many points can share their passes, if each asks for
// that many batches.
func PassWidth(batches int) int { return min(maxQueued/batches+1, maxPass) }

// Store holds encoded tables by key.
type Store interface {
	Get(key results.Digest) (results.Content, bool)
	Put(key results.Digest, content results.Content) error
}

// Config says how stages are run.
type Config struct {
	Codec *key.Codec
	Store Store
	Jobs  int
	// Cluster runs the batches. If it is nil, they run here.
	Cluster Cluster
}

// Result is the outcome of a stage.
type Result struct {
	Key    results.Digest
	Digest results.Digest // of the table's Arrow form
	Table  *results.Table
	Err    error
}

// Tally counts the work of a job. A stage that two jobs share counts for the
// first to ask.
type Tally struct {
	Ran, Cached int
	Steps       float64       // path steps simulated; a shared pass counts once
	Asked       float64       // path steps simulated or waiting
	Busy        time.Duration // time in slots
	Simulating  time.Duration // the part of it that simulated the Steps
}

// Add adds another tally to t.
func (t *Tally) Add(u Tally) {
	*t = Tally{t.Ran + u.Ran, t.Cached + u.Cached, t.Steps + u.Steps, t.Asked + u.Asked, t.Busy + u.Busy, t.Simulating + u.Simulating}
}

// Queued returns the time that the waiting batches need at the pace so far, or 0
// if too few have run to tell.
func (t Tally) Queued() time.Duration {
	if t.Simulating < 5*time.Second || t.Steps == 0 {
		return 0
	}
	return time.Duration(float64(t.Simulating) * (t.Asked - t.Steps) / t.Steps)
}

// Job is a list of root stages, such as the points of a study.
type Job struct {
	// Results are in the order of the stages, and are ready when Done closes.
	Results []Result
	Done    chan struct{}

	runner   *Runner
	stages   []stage.Stage
	next     int // the first stage not yet started
	finished int
	tally    Tally
	failed   func()
}

// Progress estimates the part of the job that is done, and counts its work.
func (j *Job) Progress() (float64, Tally) {
	j.runner.mu.Lock()
	defer j.runner.mu.Unlock()
	done := float64(j.finished)
	if j.tally.Asked > 0 {
		done = max(done, float64(j.next)*j.tally.Steps/j.tally.Asked)
	}
	return done / float64(max(len(j.stages), 1)), j.tally
}

// Unfinished returns the stages that have no result yet.
func (j *Job) Unfinished() (stages []stage.Stage) {
	j.runner.mu.Lock()
	defer j.runner.mu.Unlock()
	for i, r := range j.Results {
		if r.Table == nil && r.Err == nil {
			stages = append(stages, j.stages[i])
		}
	}
	return stages
}

// Runner runs jobs. Identical stages that are in flight together run once.
type Runner struct {
	Config
	ctx   context.Context // ends every stage
	tasks sync.WaitGroup
	large tableCache

	mu       sync.Mutex
	free     int // slots
	inFlight map[results.Digest]*node
	resumed  queue[*request]
	ready    queue[*node]
	jobs     queue[*Job]
	passes   queue[*pass]
	open     map[results.Digest]*pass // passes that may take more batches
	counted  map[uint64]bool          // the starts of finished keys, so that each is tallied once
	roots    int                      // started and not finished
	queued   int                      // batches not finished
}

// New returns a runner whose stages stop when ctx ends.
func New(ctx context.Context, c Config) *Runner {
	return &Runner{
		Config: c, ctx: ctx, free: c.Jobs,
		inFlight: map[results.Digest]*node{}, open: map[results.Digest]*pass{}, counted: map[uint64]bool{},
	}
}

// NewJob returns a job for Start. As soon as a stage fails, failed is
// called; it must be quick and must not call the runner.
func (r *Runner) NewJob(stages []stage.Stage, failed func()) *Job {
	return &Job{Results: make([]Result, len(stages)), Done: make(chan struct{}), runner: r, stages: stages, failed: failed}
}

// Start queues jobs, in order. Jobs that start together can share passes.
func (r *Runner) Start(jobs ...*Job) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, j := range jobs {
		if len(j.stages) == 0 {
			close(j.Done)
		} else {
			r.jobs.push(j)
		}
	}
	r.dispatch()
}

// Do runs f in a slot, ahead of the stages that have not started.
func (r *Runner) Do(f func()) {
	q := &request{wake: make(chan struct{})}
	r.mu.Lock()
	r.resumed.push(q)
	r.dispatch()
	r.mu.Unlock()
	<-q.wake
	r.inSlot(&Job{}, func(*slot) { f() })
}

// Wait returns once nothing is running.
func (r *Runner) Wait() { r.tasks.Wait() }

// dispatch hands out the free slots. The caller holds the lock.
func (r *Runner) dispatch() {
	for ; r.free > 0; r.free-- {
		switch {
		case len(r.resumed) > 0:
			close(r.resumed.pop().wake)
		case len(r.ready) > 0:
			n := r.ready.pop()
			r.tasks.Go(func() { r.inSlot(n.job, func(s *slot) { s.run([]*node{n}) }) })
		case len(r.jobs) > 0 && r.hasRoom():
			r.startRoot()
		case len(r.passes) > 0 && r.Cluster == nil:
			nodes := r.takePass()
			r.tasks.Go(func() { r.inSlot(nodes[0].job, func(s *slot) { s.run(nodes) }) })
		default:
			if len(r.passes) > 0 && r.free == r.Jobs {
				r.sendRound()
			}
			return
		}
	}
}

func (r *Runner) hasRoom() bool {
	if r.Cluster != nil {
		return r.roots < clusterScale*maxRoots && r.queued < clusterScale*maxQueued
	}
	return r.roots < maxRoots && r.queued < maxQueued
}

func (r *Runner) startRoot() {
	j := r.jobs[0]
	i := j.next
	j.next++
	if j.next == len(j.stages) {
		r.jobs.pop()
	}
	r.roots++
	r.tasks.Go(func() {
		r.inSlot(j, func(s *slot) {
			result := s.root(j.stages[i])
			r.mu.Lock()
			defer r.mu.Unlock()
			r.roots--
			j.Results[i] = result
			if result.Err != nil {
				j.failed()
			}
			j.finished++
			if j.finished == len(j.stages) {
				close(j.Done)
			}
		})
	})
}

// queue is first in, first out.
type queue[T any] []T

func (q *queue[T]) push(v T) { *q = append(*q, v) }

func (q *queue[T]) pop() T {
	var zero T
	v := (*q)[0]
	(*q)[0], *q = zero, (*q)[1:]
	return v
}
