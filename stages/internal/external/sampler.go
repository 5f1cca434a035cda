package external

import (
	"context"
	"slices"

	"mcexp/internal/command"
	"mcexp/internal/spec"
	"mcexp/numerics/random"
	"mcexp/numerics/sde"
	"mcexp/results"
	"mcexp/stages/stage"
)

// Sampler is a model whose program draws the payoffs itself.
type Sampler struct {
	command.Program
	Maturity   float64 `attr:"maturity" default:"1" range:"[1e-12,1e6]" help:"The length of a path in time. It gives the column step, and is not sent to the program."`
	BatchSteps float64 `attr:"batch_steps" default:"33554432" range:"[1,1e9]" help:"The most path steps to ask of one call, where a row of output counts as 64. Lower it for a program that is slow or short of memory. It changes the seeds."`
}

var samplerKind = &stage.Kind{Name: "command_sampler", Version: 1, Uses: []*stage.Kind{seedingKind}}

// samplerEstimators need nothing but payoffs on one grid, or on two coupled ones.
var samplerEstimators = []string{"monte_carlo", "levels", "mlmc"}

// Validate implements the check of package spec.
func (s Sampler) Validate() error {
	return s.Check("seed", "level", "steps", "coarse_steps", "paths")
}

// System implements model.Model.
func (Sampler) System() (*sde.System, error) {
	return nil, spec.Errorf("", "a model of type command gives payoffs, and has no equations").Fix("use it with monte_carlo, levels or mlmc, and without events")
}

// Using returns a kind that also uses the model's, if that is a Sampler.
func Using(k *stage.Kind, model any) *stage.Kind {
	if _, ok := model.(Sampler); !ok {
		return k
	}
	return &stage.Kind{Name: k.Name, Version: k.Version, Uses: append(slices.Clip(k.Uses), samplerKind)}
}

// Admit refuses an estimator, a payoff or a scheme that the program would ignore.
func (s Sampler) Admit(estimator string, p stage.Problem) error {
	const remedy = "remove it from the study; to let the program choose, put a name in its input"
	switch {
	case !slices.Contains(samplerEstimators, estimator):
		return spec.Errorf("", "%s needs a model's equations, and a model of type command gives only payoffs", estimator).In("estimator").Fix("use monte_carlo, levels or mlmc")
	case p.Payoff != nil:
		return spec.Errorf("", "a model of type command has its own payoff").In("payoff").Fix(remedy)
	case p.Scheme != nil:
		return spec.Errorf("", "a model of type command has its own scheme").In("scheme").Fix(remedy)
	}
	return nil
}

// Grids has the steps of a batch's paths.
type Grids struct {
	Fine, Coarse int // Coarse is 0 if there is no coarse path
	// Base is the number of steps on level 0.
	Base int
}

// Open runs the program for one batch of a stream, once its seeding has passed
// the test.
func (s Sampler) Open(ctx context.Context, env stage.Env, stream random.Stream, b Batch, g Grids) (stage.Sampler, error) {
	if _, err := env.Need(ctx, seeding{s, g.Base}); err != nil {
		return nil, err
	}
	table, err := s.draw(ctx, seedOf(stream, address(stream.Level, b.Number)), stream.Level, g, int(b.Count))
	if err != nil {
		return nil, err
	}
	return drawn{b.First, table.Numbers("fine"), table.Numbers("coarse")}, nil
}

func (s Sampler) draw(ctx context.Context, seed int64, level int, g Grids, paths int) (*results.Table, error) {
	columns := []results.Field{{Name: "fine"}}
	if g.Coarse > 0 {
		columns = append(columns, results.Field{Name: "coarse"})
	}
	return s.Call(ctx, command.Request{
		Fields:  map[string]int64{"seed": seed, "level": int64(level), "steps": int64(g.Fine), "coarse_steps": int64(g.Coarse), "paths": int64(paths)},
		Columns: columns, Rows: paths,
	})
}

// drawn has the payoffs of a batch that starts at the path first.
type drawn struct {
	first        uint64
	fine, coarse []float64
}

// Sample implements stage.Sampler.
func (d drawn) Sample(_ random.Stream, first uint64, fine, coarse [][]float64) error {
	for i := range fine {
		copy(fine[i], d.fine[first-d.first:])
		if d.coarse != nil {
			copy(coarse[i], d.coarse[first-d.first:])
		}
	}
	return nil
}
