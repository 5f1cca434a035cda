package run

import (
	"encoding/binary"

	"mcexp/results"
	"mcexp/stages/stage"
)

// node is a stage in flight. Once it has finished, only its askers hold it.
type node struct {
	stage  stage.Stage
	job    *Job
	askers []*request
	batch  bool    // it is counted in Runner.queued
	steps  float64 // those of its pass, if it is the first there
	Result
}

// request is a stage's wait for the nodes that it needs.
type request struct {
	pending int
	err     error // the first failure, which ends the wait
	asleep  bool  // it has given up its slot
	wake    chan struct{}
}

// pass is a group of waiting batches that read the same paths.
type pass struct {
	key   results.Digest
	nodes []*node
}

// join returns the node with that key, and whether it is new: then the caller
// must see it finished. The caller holds the lock, as for all in this file.
func (r *Runner) join(key results.Digest, s stage.Stage, j *Job, q *request) (*node, bool) {
	n, found := r.inFlight[key]
	if !found {
		n = &node{stage: s, job: j, Result: Result{Key: key}}
		r.inFlight[key] = n
	}
	n.askers = append(n.askers, q)
	q.pending++
	return n, !found
}

// enqueue has a batch wait with the others of its pass.
func (r *Runner) enqueue(n *node, key results.Digest) {
	p := r.open[key]
	if p == nil || len(p.nodes) == maxPass {
		p = &pass{key: key}
		r.open[key] = p
		r.passes.push(p)
		n.steps = n.stage.(stage.Batch).Work()
	}
	p.nodes, n.batch = append(p.nodes, n), true
	r.queued++
	n.job.tally.Asked += n.steps
}

func (r *Runner) takePass() []*node {
	p := r.passes.pop()
	if r.open[p.key] == p {
		delete(r.open, p.key)
	}
	return p.nodes
}

// wanted reports whether any asker still waits for n.
func (n *node) wanted() bool {
	for _, q := range n.askers {
		if q.err == nil {
			return true
		}
	}
	return false
}

// finish publishes n's result, and queues the askers that can now go on.
func (r *Runner) finish(n *node, cached bool) {
	delete(r.inFlight, n.Key)
	if n.batch {
		r.queued--
	}
	short := binary.LittleEndian.Uint64(n.Key[:])
	repeat := r.counted[short]
	r.counted[short] = true
	switch tally := &n.job.tally; {
	case n.Err != nil:
		tally.Asked -= n.steps
	case cached && repeat:
	case cached:
		tally.Cached++
	default:
		tally.Ran++
		tally.Steps += n.steps
	}
	for _, q := range n.askers {
		if q.err != nil {
			continue
		}
		q.pending, q.err = q.pending-1, n.Err
		if q.asleep && q.over() {
			r.resumed.push(q)
		}
	}
	n.askers, n.stage = nil, nil
}

func (q *request) over() bool { return q.pending == 0 || q.err != nil }
