package pipeline

import "context"

// Plan prints what Run would compute, and why.
func (p *Pipeline) Plan(ctx context.Context, paths []string) error {
	experiments, err := p.settings().LoadPaths(paths)
	if err != nil {
		return err
	}
	return p.settings().Plan(ctx, experiments)
}
