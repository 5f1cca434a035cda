package run

import (
	"context"
	"errors"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"mcexp/pipeline/internal/executor/key"
	"mcexp/results"
	"mcexp/stages/stage"
)

var (
	batchKind = &stage.Kind{Name: "batch"}
	sumKind   = &stage.Kind{Name: "sum", Uses: []*stage.Kind{batchKind}}

	passes, running, mostRunning atomic.Int64
	errStrike                    = errors.New("a negative strike")
)

func number(v int) *results.Table {
	t := results.NewTable(results.Field{Name: "v"})
	t.AppendNumbers(float64(v))
	return t
}

type batch struct{ Strike, Index int }

func (batch) Kind() *stage.Kind   { return batchKind }
func (batch) Work() float64       { return 10 }
func (b batch) Pass() stage.Stage { return batch{Index: b.Index} }

func (b batch) Run(ctx context.Context, env stage.Env) (*results.Table, error) {
	tables, err := b.RunAll(ctx, env, []stage.Batch{b})
	return tables[0], err
}

func (batch) RunAll(_ context.Context, _ stage.Env, all []stage.Batch) ([]*results.Table, error) {
	passes.Add(1)
	mostRunning.Store(max(mostRunning.Load(), running.Add(1)))
	defer running.Add(-1)
	tables := make([]*results.Table, len(all))
	for i, b := range all {
		if b.(batch).Strike < 0 {
			return tables, errStrike
		}
		tables[i] = number(b.(batch).Strike * (1 + b.(batch).Index))
	}
	return tables, nil
}

// sum asks for its batches in two rounds, as an adaptive estimator does.
type sum struct{ Strike, Batches int }

func (sum) Kind() *stage.Kind { return sumKind }

func (s sum) Run(ctx context.Context, env stage.Env) (*results.Table, error) {
	total := 0
	for _, round := range [][2]int{{0, s.Batches / 2}, {s.Batches / 2, s.Batches}} {
		var batches []stage.Stage
		for i := round[0]; i < round[1]; i++ {
			batches = append(batches, batch{s.Strike, i})
		}
		tables, err := env.Need(ctx, batches...)
		if err != nil {
			return nil, err
		}
		for _, t := range tables {
			total += int(t.Numbers("v")[0])
		}
	}
	return number(total), nil
}

type broken struct{ How string }

func (broken) Kind() *stage.Kind { return &stage.Kind{Name: "broken"} }

func (b broken) Run(ctx context.Context, env stage.Env) (*results.Table, error) {
	switch b.How {
	case "index out of range":
		_ = b.How[99]
	case "not in its Uses":
		_, err := env.Need(ctx, batch{})
		return nil, err
	}
	return nil, nil //nolint:nilnil // the fault under test
}

type memory struct{ sync.Map }

func (m *memory) Put(k results.Digest, content results.Content) error {
	m.Store(k, content)
	return nil
}

func (m *memory) Get(k results.Digest) (results.Content, bool) {
	v, ok := m.Load(k)
	content, _ := v.(results.Content)
	return content, ok
}

func config(jobs int) Config { return Config{Codec: key.NewCodec(nil), Store: &memory{}, Jobs: jobs} }

func execute(ctx context.Context, c Config, stages ...stage.Stage) ([]Result, Tally) {
	passes.Store(0)
	r := New(ctx, c)
	j := r.NewJob(stages, func() {})
	r.Start(j)
	<-j.Done
	r.Wait()
	_, tally := j.Progress()
	return j.Results, tally
}

func sweep(strikes, batches int) []stage.Stage {
	stages := make([]stage.Stage, strikes)
	for i := range stages {
		stages[i] = sum{i, batches}
	}
	return stages
}

func checkSweep(t *testing.T, got []Result, batches int) {
	t.Helper()
	for i, r := range got {
		if want := float64(i * batches * (batches + 1) / 2); r.Err != nil || r.Table.Numbers("v")[0] != want {
			t.Fatalf("strike %d: got %v, %v; want %v", i, r.Table, r.Err, want)
		}
	}
}

func TestSweepSharesPassesAndCache(t *testing.T) {
	c := config(1)
	for _, step := range []struct{ strikes, batches, passes, ran, cached int }{
		{31, 8, 8, 31 * 9, 0},
		{31, 8, 0, 0, 31},
		{32, 8, 8, 9, 31},
		{32, 16, 8, 32 * 9, 32 * 8},
	} {
		got, tally := execute(t.Context(), c, sweep(step.strikes, step.batches)...)
		checkSweep(t, got, step.batches)
		if int(passes.Load()) != step.passes || int(tally.Steps) != 10*step.passes || tally.Ran != step.ran || tally.Cached != step.cached {
			t.Errorf("%+v: got %d passes and %+v", step, passes.Load(), tally)
		}
	}
}

func TestTwinsRunOnceWithinTheSlots(t *testing.T) {
	const strikes = maxRoots + 100
	mostRunning.Store(0)
	got, tally := execute(t.Context(), config(3), append(sweep(strikes, 2), sweep(strikes, 2)...)...)
	checkSweep(t, got[:strikes], 2)
	checkSweep(t, got[strikes:], 2)
	if tally.Ran != strikes*3 || mostRunning.Load() > 3 {
		t.Errorf("got %+v, and %d at once", tally, mostRunning.Load())
	}
}

func TestFailureStaysWithItsStage(t *testing.T) {
	got, _ := execute(t.Context(), config(1), append(sweep(3, 200), sum{-1, 200})...)
	checkSweep(t, got[:3], 200)
	// One shared pass fails and is run again for each of its four batches.
	if !errors.Is(got[3].Err, errStrike) || passes.Load() != 204 {
		t.Errorf("got %v after %d passes", got[3].Err, passes.Load())
	}
}

func TestBugsBecomeErrors(t *testing.T) {
	for _, how := range []string{"index out of range", "not in its Uses", "gave no table"} {
		if got, _ := execute(t.Context(), config(2), broken{how}); got[0].Err == nil || !strings.Contains(got[0].Err.Error(), how) {
			t.Errorf("got %v, want %q", got[0].Err, how)
		}
	}
}

// cancelling is a store that interrupts the run after some writes.
type cancelling struct {
	Store
	left   atomic.Int64
	cancel func()
}

func (c *cancelling) Put(k results.Digest, content results.Content) error {
	if c.left.Add(-1) == 0 {
		c.cancel()
	}
	return c.Store.Put(k, content)
}

func TestInterruptedRunResumes(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	c := config(2)
	store := &cancelling{Store: c.Store, cancel: cancel}
	store.left.Store(50)
	got, first := execute(ctx, Config{Codec: c.Codec, Store: store, Jobs: 2}, sweep(5, 100)...)
	if !errors.Is(got[4].Err, context.Canceled) {
		t.Fatalf("got %v", got[4].Err)
	}
	got, second := execute(t.Context(), c, sweep(5, 100)...)
	checkSweep(t, got, 100)
	if first.Ran < 50 || first.Ran+second.Ran != 505 {
		t.Errorf("ran %d and then %d stages", first.Ran, second.Ran)
	}
}

func TestTableCacheIsBounded(t *testing.T) {
	var s tableCache
	for i, size := range []int{tableCacheSize / 2, smallestKept - 1, tableCacheSize + 1, tableCacheSize / 2, tableCacheSize / 2} {
		s.put(Result{Key: results.Digest{byte(i)}}, size)
	}
	for i := range 5 {
		if _, ok := s.get(results.Digest{byte(i)}); ok != (i >= 3) {
			t.Errorf("table %d: kept is %v", i, ok)
		}
	}
}

type cluster struct {
	Store
	rounds []int
}

func (c *cluster) Run(ctx context.Context, passes [][]Shipment) (map[results.Digest]error, error) {
	c.rounds = append(c.rounds, len(passes))
	failed := map[results.Digest]error{}
	for _, pass := range passes {
		for _, s := range pass {
			table, err := s.Batch.Run(ctx, stage.Direct{})
			failed[s.Key] = err
			if err == nil {
				data, _ := results.EncodeArrow(table)
				_ = c.Put(s.Key, results.NewContent(data))
			}
		}
	}
	return failed, nil
}

func TestClusterGetsWholeRounds(t *testing.T) {
	c := config(4)
	remote := &cluster{Store: c.Store}
	c.Cluster = remote
	got, _ := execute(t.Context(), c, append(sweep(31, 8), sum{-1, 8})...)
	checkSweep(t, got[:31], 8)
	if len(remote.rounds) != 2 || remote.rounds[0] != 4 || remote.rounds[1] != 4 || !errors.Is(got[31].Err, errStrike) {
		t.Errorf("got rounds of %v passes, and %v", remote.rounds, got[31].Err)
	}
}
