// Package slurm runs batches as job arrays, over a cache on a shared file
// system.
//
// The cache is the only record of what is done: a task has succeeded when its
// batches are there. Slurm is asked only whether a task that has not succeeded
// has ended. A batch is a pure function, so running one twice is harmless, and
// nothing needs a lock.
package slurm

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"time"

	"mcexp/internal/shutdown"
	"mcexp/pipeline/internal/executor/key"
	"mcexp/pipeline/internal/executor/run"
	"mcexp/results"
)

// pace holds the waits. Each interval between polls grows to its limit.
type pace struct {
	files, filesLimit time.Duration // between looks at the file system
	queue, queueLimit time.Duration // between calls of squeue
	late              time.Duration // for a file that another machine has written
	lost              time.Duration // for squeue to answer, or to list a job of this run
}

var gentle = pace{200 * time.Millisecond, 5 * time.Second, 3 * time.Second, time.Minute, 90 * time.Second, 10 * time.Minute}

// Cluster is a run.Cluster. It must be closed.
type Cluster struct {
	options Options
	store   *results.Store
	codec   *key.Codec
	logf    func(format string, args ...any)
	pace    pace
	command func(ctx context.Context, stdin, name string, args ...string) (string, error)

	name     string // of this run: its folder and the start of its job names
	prepared func(context.Context) error
	dir      string
	maxArray int
	arrays   atomic.Int64
	throttle throttle
	accepted atomic.Bool // sbatch has taken a job of this run
	listed   atomic.Bool // squeue has listed one
	keepLogs atomic.Bool
}

// New returns a cluster that touches neither Slurm nor the disk until it has
// a batch to run.
func New(o Options, store *results.Store, codec *key.Codec, logf func(string, ...any)) *Cluster {
	c := &Cluster{options: o, store: store, codec: codec, logf: logf, pace: gentle, command: command, name: "mcexp-" + rand.Text()[:12]}
	var once sync.Once
	var err error
	c.prepared = func(ctx context.Context) error {
		once.Do(func() { err = c.prepare(ctx) })
		return err
	}
	return c
}

func (c *Cluster) prepare(ctx context.Context) (err error) {
	c.options, err = c.options.resolved(c.logf)
	if err != nil {
		return err
	}
	c.throttle.limit = c.options.Throttle
	c.maxArray, err = c.maxArraySize(ctx)
	if err != nil {
		return err
	}
	c.dir, err = filepath.Abs(filepath.Join(c.store.Dir(), "slurm", c.name))
	if err != nil {
		return err
	}
	err = os.MkdirAll(c.dir, 0o777)
	if err != nil || c.options.Program != "" {
		return err
	}
	// A copy is visible wherever the cache is, and survives a rebuild.
	self, err := os.Executable()
	if err != nil {
		return err
	}
	program, err := os.ReadFile(self)
	c.options.Program = filepath.Join(c.dir, "mcexp")
	return errors.Join(err, os.WriteFile(c.options.Program, program, 0o777))
}

// Run sends the passes as tasks and waits for them. If it gives up, or ctx
// ends, it cancels its jobs.
func (c *Cluster) Run(ctx context.Context, passes [][]run.Shipment) (map[results.Digest]error, error) {
	defer shutdown.Hold()() // until the jobs are cancelled
	if err := c.prepared(ctx); err != nil {
		return nil, fmt.Errorf("cannot use Slurm: %w", err)
	}
	r := &round{
		Cluster: c, waiting: pack(passes, c.options.TaskSteps), failed: map[results.Digest]error{},
		arraySize: max(c.maxArray, 1), patience: c.pace.queue,
	}
	err := r.run(ctx)
	return r.failed, err
}

// Close removes the run's folder, unless an error has pointed to its logs.
func (c *Cluster) Close() {
	if c.dir == "" {
		return
	}
	if c.keepLogs.Load() {
		_ = os.Remove(filepath.Join(c.dir, "mcexp"))
		return
	}
	_ = os.RemoveAll(c.dir) // a node may still hold a log open
	_ = os.Remove(filepath.Dir(c.dir))
}
