package run

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"time"

	"mcexp/pipeline/internal/executor/key"
	"mcexp/results"
	"mcexp/stages/stage"
)

var errUnwanted = errors.New("no stage needs this one any more")

// slot is a goroutine's right to compute.
type slot struct {
	*Runner
	job   *Job
	since time.Time
}

// inSlot runs f in a slot that dispatch has granted, and gives the slot back.
func (r *Runner) inSlot(j *Job, f func(*slot)) {
	s := &slot{r, j, time.Now()}
	f(s)
	r.mu.Lock()
	defer r.mu.Unlock()
	s.release()
}

func (s *slot) release() {
	s.job.tally.Busy += time.Since(s.since)
	s.free++
	s.dispatch()
}

func (s *slot) root(st stage.Stage) Result {
	nodes, err := s.need([]stage.Stage{st})
	if err != nil {
		return Result{Err: err}
	}
	return nodes[0].Result
}

// need returns the stages' nodes, finished.
func (s *slot) need(stages []stage.Stage) ([]*node, error) {
	q := &request{}
	nodes := make([]*node, len(stages))
	for i, st := range stages {
		k, err := s.Codec.Of(st.Kind(), st)
		err = errors.Join(err, s.ctx.Err())
		if err != nil {
			s.mu.Lock()
			q.err = err
			s.mu.Unlock()
			return nil, err
		}
		var isNew bool
		s.mu.Lock()
		nodes[i], isNew = s.join(k, st, s.job, q)
		s.mu.Unlock()
		if isNew {
			s.start(nodes[i])
		}
	}
	s.mu.Lock()
	if q.over() {
		s.mu.Unlock()
		return nodes, q.err
	}
	q.asleep, q.wake = true, make(chan struct{})
	s.release()
	s.mu.Unlock()
	<-q.wake
	s.since = time.Now()
	return nodes, q.err
}

// start finishes a new node from the store, or else queues it. The node is
// already in flight, so no twin can slip in between the miss and the run.
func (s *slot) start(n *node) {
	var pass results.Digest
	cached := s.load(n)
	b, isBatch := n.stage.(stage.Batch)
	if isBatch && !cached {
		pass, n.Err = s.Codec.Of(b.Kind(), b.Pass())
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	switch {
	case cached || n.Err != nil:
		s.finish(n, cached)
	case isBatch:
		s.enqueue(n, pass)
	default:
		s.ready.push(n)
	}
}

func (r *Runner) load(n *node) bool {
	if result, ok := r.large.get(n.Key); ok {
		n.Table, n.Digest = result.Table, result.Digest
		return true
	}
	content, ok := r.Store.Get(n.Key)
	if !ok {
		return false
	}
	table, err := results.DecodeArrow(content.Data)
	if err != nil {
		return false
	}
	n.Table, n.Digest = table, content.Digest
	r.large.put(n.Result, len(content.Data))
	return true
}

// run computes and finishes one ordinary node, or the batches of one pass.
func (s *slot) run(nodes []*node) {
	s.mu.Lock()
	nodes = s.dropUnwanted(nodes)
	s.mu.Unlock()
	if len(nodes) == 0 {
		return
	}
	began := time.Now()
	tables, err := s.compute(nodes)
	if err != nil && len(nodes) > 1 && s.ctx.Err() == nil {
		for i := range nodes { // to learn whose fault it is
			s.run(nodes[i : i+1])
		}
		return
	}
	for i, n := range nodes {
		n.Err = err
		if err == nil {
			n.Err = s.save(n, tables[i])
		}
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if nodes[0].batch {
		s.job.tally.Simulating += time.Since(began)
	}
	for _, n := range nodes {
		s.finish(n, false)
	}
}

// dropUnwanted finishes the nodes whose askers have all failed, and returns
// the rest. The caller holds the lock.
func (r *Runner) dropUnwanted(nodes []*node) []*node {
	return slices.DeleteFunc(nodes, func(n *node) bool {
		if n.wanted() {
			return false
		}
		n.Err = errUnwanted
		r.finish(n, false)
		return true
	})
}

func (s *slot) compute(nodes []*node) (tables []*results.Table, err error) {
	if err := s.ctx.Err(); err != nil {
		return nil, err
	}
	first := nodes[0].stage
	e := &env{slot: s}
	defer func() {
		switch p := recover(); {
		case p != nil:
			err = fmt.Errorf("a bug in mcexp stopped the %s stage: %v\n%s", first.Kind().Name, p, debug.Stack())
		case s.ctx.Err() != nil:
			err = s.ctx.Err() // whatever it returned may be unfinished
		case err == nil && (len(tables) != len(nodes) || slices.Contains(tables, nil)):
			err = fmt.Errorf("a bug in mcexp: the %s stage gave no table", first.Kind().Name)
		}
	}()
	e.kind = first.Kind()
	if len(nodes) == 1 {
		table, err := first.Run(s.ctx, e)
		return []*results.Table{table}, err
	}
	batches := make([]stage.Batch, len(nodes))
	for i, n := range nodes {
		batches[i] = n.stage.(stage.Batch)
	}
	return batches[0].RunAll(s.ctx, e, batches)
}

func (s *slot) save(n *node, t *results.Table) error {
	data, err := results.EncodeArrow(t)
	if err != nil {
		return fmt.Errorf("a bug in mcexp: in the %s stage, %w", n.stage.Kind().Name, err)
	}
	content := results.NewContent(data)
	if err := s.Store.Put(n.Key, content); err != nil {
		return err
	}
	n.Table, n.Digest = t, content.Digest
	s.large.put(n.Result, len(data))
	return nil
}

// env is a slot as a stage of some kind sees it.
type env struct {
	slot *slot
	kind *stage.Kind
}

// Need refuses a stage whose version is not in the asker's key, because a new
// version would then leave the asker's table stale.
func (e *env) Need(_ context.Context, stages ...stage.Stage) ([]*results.Table, error) {
	allowed := key.Kinds(e.kind)
	for _, st := range stages {
		for _, k := range key.Kinds(st.Kind()) {
			if !slices.ContainsFunc(allowed, func(a *stage.Kind) bool { return a.Name == k.Name }) {
				return nil, fmt.Errorf("a bug in mcexp: the kind %s needs %s, which is not in its Uses", e.kind.Name, k.Name)
			}
		}
	}
	nodes, err := e.slot.need(stages)
	if err != nil {
		return nil, err
	}
	tables := make([]*results.Table, len(nodes))
	for i, n := range nodes {
		tables[i] = n.Table
	}
	return tables, nil
}
