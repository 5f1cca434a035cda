package forecast

import (
	"context"
	"os"
	"slices"
	"testing"
	"time"

	"mcexp/pipeline/internal/executor/key"
	"mcexp/results"
	"mcexp/stages/stage"
)

var kind = &stage.Kind{Name: "test"}

// batch claims far more work than it does, so no test could run a whole request.
type batch struct {
	Strike, Index int
	Steps         float64
}

func (batch) Kind() *stage.Kind   { return kind }
func (b batch) Work() float64     { return b.Steps }
func (b batch) Pass() stage.Stage { return batch{Index: b.Index, Steps: b.Steps} }
func (b batch) Resized(steps float64) stage.Batch {
	return batch{Strike: b.Strike, Steps: max(1, steps)}
}

func (batch) Run(context.Context, stage.Env) (*results.Table, error) {
	return results.NewTable(results.Field{Name: "v"}), nil
}

func (batch) RunAll(context.Context, stage.Env, []stage.Batch) ([]*results.Table, error) {
	time.Sleep(time.Millisecond)
	return nil, nil
}

// point asks for a small pilot, and then for its batches.
type point struct{ Strike, Batches int }

func (point) Kind() *stage.Kind { return kind }

func (p point) Run(ctx context.Context, env stage.Env) (*results.Table, error) {
	if _, err := env.Need(ctx, batch{p.Strike, -1, 1}); err != nil {
		return nil, err
	}
	var batches []stage.Stage
	for i := range p.Batches {
		batches = append(batches, batch{p.Strike, i, 1e8})
	}
	_, err := env.Need(ctx, batches...)
	return nil, err
}

// solver never ends, and pays no heed to its context.
type solver struct{ Name string }

func (s solver) Kind() *stage.Kind { return &stage.Kind{Name: s.Name} }

func (s solver) Run(context.Context, stage.Env) (*results.Table, error) {
	if s.Name == "command" {
		os.Exit(1)
	}
	select {}
}

func config(t *testing.T, budget time.Duration) Config {
	return Config{Codec: key.NewCodec(nil), Store: results.NewStore(t.TempDir()), Jobs: 2, Budget: budget}
}

func TestSharedAndCachedWorkIsLeftOut(t *testing.T) {
	c := config(t, time.Minute)
	studies := [][]stage.Stage{{point{90, 128}, point{100, 128}, point{100, 32}}, nil}
	if got := Of(t.Context(), c, studies); got[0].Steps != 128e8 || got[0].Time <= 0 || got[0].AtLeast || got[1] != (Estimate{}) {
		t.Errorf("got %+v", got)
	}
	if left, _ := os.ReadDir(c.Store.Dir()); len(left) > 0 {
		t.Errorf("it wrote %v", left)
	}
	for i := range 32 {
		k, _ := c.Codec.Of(kind, batch{90, i, 1e8})
		if err := c.Store.Put(k, results.NewContent(nil)); err != nil {
			t.Fatal(err)
		}
	}
	if got := Of(t.Context(), c, [][]stage.Stage{{point{90, 128}}}); got[0].Steps != 96e8 {
		t.Errorf("with a quarter cached, got %+v", got)
	}
}

func TestUnmeasuredWorkIsAdmitted(t *testing.T) {
	for _, name := range []string{"endless", "command"} {
		if got := Of(t.Context(), config(t, 60*time.Millisecond), [][]stage.Stage{{solver{name}}}); !got[0].AtLeast {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func TestFewPointsGiveOnlyALowerBound(t *testing.T) {
	e := Estimate{Steps: 10, Time: time.Second}
	if got := e.extended(1, 12); got != (Estimate{10, time.Second, true}) {
		t.Errorf("from 1 of 12 points, got %+v", got)
	}
	if got := e.extended(20, 2000); got != (Estimate{1000, 100 * time.Second, false}) {
		t.Errorf("from 20 of 2000 points, got %+v", got)
	}
}

func TestScatteredVisitsEachPointOnce(t *testing.T) {
	for n := 1; n < 200; n++ {
		seen := make([]bool, n)
		for i := range n {
			seen[scattered(i, n)] = true
		}
		if slices.Contains(seen, false) {
			t.Errorf("it misses one of %d", n)
		}
	}
}
