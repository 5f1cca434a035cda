package forecast

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"mcexp/pipeline/internal/executor/run"
	"mcexp/results"
	"mcexp/stages"
	"mcexp/stages/stage"
)

// For one request, a forecast computes at most so many path steps, or reads so
// many batches from the cache.
const smallRequest, mostLoaded = 1 << 24, 2048

// errEnough ends a stage whose work has been noted.
var errEnough = errors.New("the forecast goes no further")

// outcome is how far a stage got. Each is tried once.
type outcome struct {
	once  sync.Once
	table *results.Table
	err   error
}

// trial is the run of one point.
type trial struct {
	*forecaster
	study int
	// extend allows it more time, once it is known to end in an estimate.
	extend func()
}

// try returns a stage's table from the cache, or else runs the stage as far as
// is cheap, and notes its work for a study.
func (t trial) try(ctx context.Context, s stage.Stage) (*results.Table, error) {
	k, err := t.Codec.Of(s.Kind(), s)
	err = cmp.Or(err, ctx.Err())
	if err != nil {
		return nil, err
	}
	entry, _ := t.stages.LoadOrStore(k, &outcome{err: errEnough})
	o := entry.(*outcome)
	o.once.Do(func() {
		if data, ok := t.Store.Peek(k); ok {
			o.table, o.err = results.DecodeArrow(data)
			if o.err == nil {
				return
			}
		}
		o.table, o.err = t.run(ctx, s)
	})
	if errors.Is(o.err, context.Canceled) {
		t.note(t.study, func(s *study) { s.atLeast = true })
	}
	return o.table, o.err
}

func (t trial) run(ctx context.Context, s stage.Stage) (*results.Table, error) {
	if run.StartsProgram(s) { // a forecast must neither run it twice nor cut it short
		t.note(t.study, func(s *study) { s.atLeast = true })
		return nil, errEnough
	}
	e, began := &env{trial: t}, time.Now()
	table, err := s.Run(ctx, e)
	if point, ok := s.(stages.Point); ok && err != nil && !e.finished && len(point.Parts()) == 1 {
		if known, ok := point.Estimator.(stage.Forecaster); ok { // a long pilot has hidden the rest
			t.add(t.study, known.Batches(point.Problem))
		}
	}
	if _, isBatch := s.(stage.Batch); !isBatch {
		own := time.Since(began) - e.waited
		t.note(t.study, func(s *study) { s.other += own })
	}
	return table, cmp.Or(ctx.Err(), err)
}

// env is the stage.Forecast of one stage.
type env struct {
	trial
	waited time.Duration // for other stages, and for pilots

	piloting bool // the requests are the forecast's own, and not the run's
	finished bool // the stage has said what it expects
}

// Expect implements stage.Forecast.
func (e *env) Expect(expected func() ([]stage.Batch, error)) {
	e.extend()
	waited, began := e.waited, time.Now()
	e.piloting = true
	batches, err := expected()
	e.piloting = false
	if err == nil {
		e.add(e.study, batches)
		e.finished = true
	} else {
		e.note(e.study, func(s *study) { s.atLeast = true })
	}
	e.waited = waited + time.Since(began)
}

// Need implements stage.Env. It tries every stage, even after one has stopped.
func (e *env) Need(ctx context.Context, needed ...stage.Stage) ([]*results.Table, error) {
	if e.finished {
		return nil, errEnough
	}
	defer func(began time.Time) { e.waited += time.Since(began) }(time.Now())
	var batches []stage.Batch
	for _, s := range needed {
		if b, ok := s.(stage.Batch); ok {
			batches = append(batches, b)
		}
	}
	if !e.piloting {
		e.add(e.study, batches)
	}
	if totalWork(batches) > smallRequest && (len(batches) > mostLoaded || slices.ContainsFunc(batches, e.lacks)) {
		return nil, errEnough
	}
	if len(batches) > 0 {
		e.extend()
	}
	tables := make([]*results.Table, len(needed))
	var first error
	for i, s := range needed {
		var err error
		tables[i], err = e.try(ctx, s)
		first = cmp.Or(first, err)
	}
	return tables, first
}

// lacks reports whether a batch is missing from the cache.
func (f *forecaster) lacks(b stage.Batch) bool {
	k, err := f.Codec.Of(b.Kind(), b)
	return err == nil && !f.Store.Has(k)
}
