package slurm

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"mcexp/internal/spec"
	"mcexp/pipeline/internal/executor/key"
	"mcexp/pipeline/internal/executor/run"
	"mcexp/results"
	"mcexp/stages/stage"
)

// These tests script Slurm's replies, for the faults that real daemons will
// not give on demand. The tests of the command run against real ones.

type batch struct{ Index int }

var (
	kind  = &stage.Kind{Name: "batch"}
	codec = key.NewCodec(map[string]any{"batch": batch{}})
)

func (batch) Kind() *stage.Kind   { return kind }
func (batch) Work() float64       { return 1 }
func (b batch) Pass() stage.Stage { return b }

func (b batch) Run(context.Context, stage.Env) (*results.Table, error) {
	if b.Index < 0 {
		return nil, spec.Errorf("steps", "a path is NaN").Fix("add steps")
	}
	return results.NewTable(results.Field{Name: "v"}), nil
}

func (batch) RunAll(context.Context, stage.Env, []stage.Batch) ([]*results.Table, error) {
	return nil, errors.ErrUnsupported
}

type fake struct {
	*Cluster
	t         *testing.T
	config    string
	reply     string // of sbatch
	submitted [][]string
	cancelled atomic.Int64
	polls     int
	// refuse, if set, may fail a command before it has any effect.
	refuse func(name string, args []string) error
	// state gives squeue's word on a task, or none; it may run the task first.
	state func(f *fake, array int, task string) string
}

func newFake(t *testing.T, state func(f *fake, array int, task string) string) *fake {
	o := Options{Partition: "short", Time: "5", TaskSteps: 2, Program: "mcexp"}
	f := &fake{Cluster: New(o, results.NewStore(t.TempDir()), codec, t.Logf), t: t, config: "MaxArraySize = 1001\n", reply: "7\n", state: state}
	f.command, f.pace = f.answer, pace{time.Millisecond, time.Millisecond, 0, 0, time.Minute, time.Minute}
	return f
}

func (f *fake) answer(_ context.Context, _, name string, args ...string) (string, error) {
	if f.refuse != nil {
		if err := f.refuse(name, args); err != nil {
			return "", err
		}
	}
	switch name {
	case "scontrol":
		return f.config, nil
	case "sbatch":
		f.submitted = append(f.submitted, args)
		return f.reply, nil
	case "scancel":
		f.cancelled.Add(1)
		return "", nil
	}
	f.polls++
	var reply strings.Builder
	for array, args := range f.submitted {
		_, name := sbatchOption{long: "--job-name"}.cut(args)
		tasks, _ := filepath.Glob(filepath.Join(f.dir, name, "*"+taskSuffix))
		for _, task := range tasks {
			fmt.Fprintln(&reply, name, strings.TrimSuffix(filepath.Base(task), taskSuffix), f.state(f, array, task))
		}
	}
	return reply.String(), nil
}

func (f *fake) work(task string, store run.Store) string {
	if err := Work(f.t.Context(), task, run.Config{Codec: codec, Store: store, Jobs: 1}); err != nil {
		f.t.Error(err)
	}
	return "COMPLETED"
}

func healthy(f *fake, _ int, task string) string { return f.work(task, f.store) }

// send runs the batches from first to 9, and expects that many submissions.
func (f *fake) send(ctx context.Context, first, submissions int) (map[results.Digest]error, error) {
	f.t.Helper()
	var passes [][]run.Shipment
	for i := first; i < 10; i++ {
		k, _ := codec.Of(kind, batch{i})
		passes = append(passes, []run.Shipment{{Key: k, Batch: batch{i}}})
	}
	failed, err := f.Run(ctx, passes)
	for _, p := range passes {
		if err == nil && f.store.Has(p[0].Key) == (failed[p[0].Key] != nil) {
			f.t.Errorf("%v is neither stored nor failed", p[0].Batch)
		}
	}
	if len(f.submitted) != submissions {
		f.t.Errorf("got %d submissions, want %d", len(f.submitted), submissions)
	}
	return failed, err
}

func (f *fake) succeed(submissions int) {
	f.t.Helper()
	if failed, err := f.send(f.t.Context(), 0, submissions); err != nil || len(failed) > 0 {
		f.t.Fatal(failed, err)
	}
}

func TestArraysAreSplit(t *testing.T) {
	for config, want := range map[string]int{
		"MaxArraySize            = 3\n": 2,
		"MaxArraySize = 0\n":            5,
		"MaxArraySize = 99\nSchedulerParameters = defer,max_array_tasks=2\n": 3,
	} {
		f := newFake(t, healthy)
		f.config = config
		f.succeed(want)
		if args := f.submitted[0]; !slices.Contains(args, "--partition=short") || !slices.Contains(args, "--time=5") {
			t.Errorf("got %v", args)
		}
		f.Close()
		if _, err := os.Stat(f.dir); err == nil {
			t.Error("the run's folder is still there")
		}
	}
}

func TestEmptyRepliesResubmitNothing(t *testing.T) {
	f := newFake(t, func(f *fake, _ int, task string) string {
		if f.polls > 20 {
			f.work(task, f.store)
		}
		return ""
	})
	f.reply = ""
	f.succeed(1)
}

func TestLostSubmissionsAreExplained(t *testing.T) {
	f := newFake(t, func(*fake, int, string) string { return "" })
	f.reply, f.pace.lost, f.options.TaskSteps = "", 5*time.Millisecond, 10
	if _, err := f.send(t.Context(), 0, maxStrikes); err == nil || !strings.Contains(err.Error(), "sbatch gave it no job number") {
		t.Errorf("got %v", err)
	}
}

func TestForgottenTasksAreRetried(t *testing.T) {
	f := newFake(t, func(f *fake, array int, task string) string {
		switch {
		case array > 0 || filepath.Base(task) != "3"+taskSuffix:
			return healthy(f, array, task)
		case f.polls == 1:
			return "RUNNING"
		}
		return ""
	})
	f.succeed(2)
	if f.polls != 4 {
		t.Errorf("got %d polls; want one that lists it, two that do not, and one for the retry", f.polls)
	}
}

func TestFailingSqueueResubmitsNothing(t *testing.T) {
	f := newFake(t, func(*fake, int, string) string { return "RUNNING" })
	f.pace.lost = 20 * time.Millisecond
	f.refuse = func(name string, _ []string) error {
		if name == "squeue" && f.polls > 0 {
			return errors.New("squeue failed: no controller")
		}
		return nil
	}
	if _, err := f.send(t.Context(), 0, 1); err == nil || !strings.Contains(err.Error(), "no controller; finished batches are kept") {
		t.Errorf("got %v", err)
	}
}

func TestFullQueueIsAwaited(t *testing.T) {
	for _, refusal := range []string{"Slurm job queue full, sleeping and retrying", "QOSMaxSubmitJobPerUserLimit"} {
		f, tries := newFake(t, healthy), 0
		// There is room for two tasks, then for none, and then for one at a time.
		f.refuse = func(name string, args []string) error {
			if name != "sbatch" {
				return nil
			}
			tries++
			if _, array := arrayOption.cut(args); tries == 2 && array == "0-1" || tries > 9 && array == "0-0" {
				return nil
			}
			return errors.New("sbatch: error: " + refusal)
		}
		f.succeed(4)
	}
}

func TestLimitOfNoJobsStopsTheRun(t *testing.T) {
	f := newFake(t, healthy)
	f.refuse = func(name string, _ []string) error {
		return map[string]error{"sbatch": errors.New("AssocMaxSubmitJobLimit")}[name]
	}
	if _, err := f.send(t.Context(), 0, 0); err == nil || !strings.Contains(err.Error(), "AssocMaxSubmitJobLimit") {
		t.Errorf("got %v", err)
	}
}

func TestThrottleHoldsAcrossArrays(t *testing.T) {
	f := newFake(t, func(f *fake, array int, task string) string {
		if f.polls < 5 && len(f.submitted) > 1 {
			t.Error("a second array was sent while the first could use the whole throttle")
		} else if f.polls < 5 {
			return "PENDING"
		}
		return healthy(f, array, task)
	})
	f.config, f.options.Args = "MaxArraySize = 3\n", []string{"--array=0-99%2"}
	f.succeed(2)
	if !slices.Contains(f.submitted[0], "--array=0-2%2") || !slices.Contains(f.submitted[1], "--array=0-1%2") {
		t.Errorf("got %v", f.submitted)
	}
}

func TestJobsAreFollowedToTheirCluster(t *testing.T) {
	for reply, want := range map[string]string{"Welcome!\n7;west\n": "--clusters=west", "": "--clusters=east,west"} {
		ctx, cancel := context.WithCancel(t.Context())
		f := newFake(t, func(*fake, int, string) string { cancel(); return "PENDING" })
		f.reply, f.options.Args = reply, []string{"-M", "east,west"}
		var got []string
		f.refuse = func(name string, args []string) error {
			if name != "sbatch" {
				got = append(got, name+" "+args[0])
			}
			return nil
		}
		_, _ = f.send(ctx, 0, 1)
		if !slices.Equal(got, []string{"scontrol --clusters=east", "scontrol --clusters=west", "squeue " + want, "scancel " + want}) {
			t.Errorf("after the reply %q, got %q", reply, got)
		}
	}
}

func TestOptionsAreResolved(t *testing.T) {
	dir := t.TempDir()
	t.Chdir(dir)
	t.Setenv("SBATCH_ARRAY_INX", "")
	if err := os.WriteFile("built", nil, 0o666); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		given, want Options
		notes       int
	}{
		{Options{Args: []string{"-a", "1-9%3", "--mem=1G"}}, Options{Args: []string{"--mem=1G"}, Throttle: 3}, 0},
		{Options{Args: []string{"-a1-9%3"}, Throttle: 5}, Options{Throttle: 5}, 0},
		{Options{Args: []string{"--array", "1-9", "--wait", "--wait-all-nodes=1", "-J", "mine"}}, Options{Args: []string{"--wait-all-nodes=1"}}, 3},
		{Options{Program: "bin/mcexp"}, Options{Program: filepath.Join(dir, "bin", "mcexp")}, 0},
		{Options{Program: "built"}, Options{Program: filepath.Join(dir, "built")}, 0},
		{Options{Program: "only-on-the-nodes"}, Options{Program: "only-on-the-nodes"}, 0},
	} {
		notes := 0
		got, err := c.given.resolved(func(string, ...any) { notes++ })
		if err != nil || !reflect.DeepEqual(got, c.want) || notes != c.notes {
			t.Errorf("%+v: got %+v, %v and %d notes", c.given, got, err, notes)
		}
	}
}

func TestLateFilesAreAwaited(t *testing.T) {
	node := results.NewStore(t.TempDir())
	newFake(t, func(f *fake, _ int, task string) string {
		if f.polls > 10 {
			return f.work(task, f.store)
		}
		return f.work(task, node)
	}).succeed(1)
}

func TestKilledTasksAreRetried(t *testing.T) {
	f := newFake(t, func(f *fake, array int, task string) string {
		if array == 0 && filepath.Base(task) == "3"+taskSuffix {
			return "NODE_FAIL"
		}
		return healthy(f, array, task)
	})
	f.succeed(2)
	if !slices.Contains(f.submitted[1], "--array=0-0") {
		t.Errorf("got %v", f.submitted[1])
	}

	f = newFake(t, func(_ *fake, _ int, task string) string {
		_ = os.WriteFile(strings.TrimSuffix(task, taskSuffix)+".log", []byte("Killed\n"), 0o666)
		return "OUT_OF_MEMORY"
	})
	if _, err := f.send(t.Context(), 0, maxStrikes); err == nil || !strings.Contains(err.Error(), "OUT_OF_MEMORY") ||
		!strings.HasSuffix(err.Error(), "Killed") || f.cancelled.Load() != 1 {
		t.Errorf("got %v and %d cancellations", err, f.cancelled.Load())
	}
}

func TestBadInputComesBack(t *testing.T) {
	failed, err := newFake(t, healthy).send(t.Context(), -1, 1)
	k, _ := codec.Of(kind, batch{-1})
	if input, ok := errors.AsType[*spec.Error](failed[k]); err != nil || !ok || input.Remedy != "add steps" {
		t.Errorf("got %v, %v", failed, err)
	}
}

func TestInterruptCancels(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	f := newFake(t, func(*fake, int, string) string { cancel(); return "PENDING" })
	f.config = "MaxArraySize = 3\n"
	if _, err := f.send(ctx, 0, 2); !errors.Is(err, context.Canceled) || f.cancelled.Load() != 2 {
		t.Errorf("got %v and %d cancellations", err, f.cancelled.Load())
	}
}
