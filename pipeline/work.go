package pipeline

import (
	"context"

	"mcexp/pipeline/internal/executor/run"
	"mcexp/pipeline/internal/executor/slurm"
	"mcexp/pipeline/internal/experiment"
	"mcexp/results"
)

// Work runs one task of the Slurm executor, on a node.
func (p *Pipeline) Work(ctx context.Context, task string) error {
	return slurm.Work(ctx, task, run.Config{Codec: experiment.Codec(), Store: results.NewStore(p.Cache), Jobs: p.settings().Cores()})
}
