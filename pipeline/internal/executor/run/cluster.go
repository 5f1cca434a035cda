package run

import (
	"cmp"
	"context"
	"fmt"

	"mcexp/results"
	"mcexp/stages/stage"
)

// Shipment is a batch with the key that its table must be stored under.
type Shipment struct {
	Key   results.Digest
	Batch stage.Batch
}

// Cluster runs batches on other machines that share the store.
type Cluster interface {
	// Run returns when every batch of every pass is in the store or has failed.
	// Its error is for the round as a whole. Rounds may overlap.
	Run(ctx context.Context, passes [][]Shipment) (failed map[results.Digest]error, err error)
}

// sendRound gives the cluster every waiting batch. The caller holds the lock,
// and has seen that nothing is running here that could add to them. The round
// finishes as one, so that the next also goes as one.
func (r *Runner) sendRound() {
	var round []*node
	var passes [][]Shipment
	for len(r.passes) > 0 {
		var pass []Shipment
		for _, n := range r.dropUnwanted(r.takePass()) {
			round, pass = append(round, n), append(pass, Shipment{n.Key, n.stage.(stage.Batch)})
		}
		if pass != nil {
			passes = append(passes, pass)
		}
	}
	if round == nil {
		return
	}
	r.tasks.Go(func() {
		failed, err := r.Cluster.Run(r.ctx, passes)
		for _, n := range round {
			switch {
			case failed[n.Key] != nil:
				n.Err = failed[n.Key]
			case r.ctx.Err() == nil && r.load(n): // it may have finished in a round that failed
			case err != nil || r.ctx.Err() != nil:
				n.Err = cmp.Or(err, r.ctx.Err())
			default:
				n.Err = fmt.Errorf("the batch %v has gone from the cache; run again", n.Key)
			}
		}
		r.mu.Lock()
		defer r.mu.Unlock()
		for _, n := range round {
			r.finish(n, false)
		}
		r.dispatch()
	})
}
