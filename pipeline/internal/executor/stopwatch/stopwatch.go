// Package stopwatch measures the processor time of a point of a study.
//
// The time of the run itself would say little: its batches may come from the
// cache, or share a pass with other points. So the point is computed once more,
// alone, on one thread and without the cache, and that result is thrown away.
package stopwatch

import (
	"context"
	"math"
	"runtime"
	"time"

	"mcexp/internal/command"
	"mcexp/pipeline/internal/executor/key"
	"mcexp/results"
	"mcexp/stages"
	"mcexp/stages/stage"
)

// Timing is the stage whose one cell is a point's processor seconds. It is the
// only stage that is not a pure function, and no other stage asks for it.
type Timing struct {
	Point stages.Point
	// Machine keeps the times of different processors out of one figure.
	Machine string
	Codec   *key.Codec `hash:"-"`
}

// Of returns the timing of a point's own estimator, without its reference.
func Of(p stages.Point, codec *key.Codec) Timing { return Timing{p.Parts()[0], machine(), codec} }

// Seconds reads the table of a Timing.
func Seconds(t *results.Table) float64 { return t.Columns[0].Numbers[0] }

// Kind implements stage.Stage.
func (t Timing) Kind() *stage.Kind {
	return &stage.Kind{Name: "timing", Version: 1, Uses: []*stage.Kind{t.Point.Kind()}}
}

// Run implements stage.Stage. A quick point is repeated, and its least time is
// taken, since cold caches and other processes only ever add to it.
func (t Timing) Run(ctx context.Context, env stage.Env) (*results.Table, error) {
	const enough, mostRepeats = 20 * time.Millisecond, 20
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	least, total := time.Duration(math.MaxInt64), time.Duration(0)
	for n := 0; n < mostRepeats && total < enough; n++ {
		var inPrograms time.Duration
		began := threadTime()
		_, err := t.Point.Run(command.WithMeter(ctx, &inPrograms), alone{t.Codec, env, map[results.Digest]*results.Table{}})
		if err != nil {
			return nil, err
		}
		took := threadTime() - began + inPrograms
		least, total = min(least, took), total+took
	}
	table := results.NewTable(results.Field{Name: "seconds"})
	table.AppendNumbers(least.Seconds())
	return table, nil
}

// alone is an Env that runs each stage in turn, and once: an adaptive method
// asks for its earlier batches again in every round.
type alone struct {
	codec  *key.Codec
	runner stage.Env
	done   map[results.Digest]*results.Table
}

// Need implements stage.Env.
func (a alone) Need(ctx context.Context, needed ...stage.Stage) ([]*results.Table, error) {
	tables := make([]*results.Table, len(needed))
	for i, s := range needed {
		k, err := a.codec.Of(s.Kind(), s)
		if err == nil && a.done[k] == nil {
			a.done[k], err = a.compute(ctx, s)
		}
		if err != nil {
			return nil, err
		}
		tables[i] = a.done[k]
	}
	return tables, nil
}

// compute takes the test of a sampler's seeding from the cache, as it is no part
// of the method's work.
func (a alone) compute(ctx context.Context, s stage.Stage) (*results.Table, error) {
	if s.Kind().Name != "command_seeding" {
		return s.Run(ctx, a)
	}
	tables, err := a.runner.Need(ctx, s)
	if err != nil {
		return nil, err
	}
	return tables[0], nil
}
