package montecarlo

import (
	"context"
	"errors"
	"math"
	"slices"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/program"
	"mcexp/numerics/random"
	"mcexp/numerics/sde"
	"mcexp/results"
	"mcexp/stages/stage"
)

// diagnostic looks for an error that a result does not state, and warns of it.
// The job is the one that gave the table. A diagnostic changes no number, and
// its paths are not counted in the cost.
type diagnostic func(ctx context.Context, env stage.Env, j job, table *results.Table) error

// diagnosticShare is the part of a run's work that a diagnostic sample takes.
const diagnosticShare = 1.0 / 16

// measured is an estimate with its standard error.
type measured struct{ value, stdError float64 }

func (m measured) times(c float64) measured {
	return measured{float64(c * m.value), math.Abs(c) * m.stdError}
}

// exceeds reports whether the size is above the limit, and stands out of its
// own noise.
func (m measured) exceeds(limit float64) bool {
	return math.Abs(m.value) > max(limit, 3*m.stdError)
}

// statedError returns a result's standard error, or its rounding error if that
// is larger. Each leg rounds at the size of the prices, however small the result.
// It is NaN for points that are not randomised.
func (j job) statedError(table *results.Table) float64 {
	rounding := 1e-9 * math.Abs(table.Numbers(stage.Estimate.Name)[0])
	if sys, err := j.Model.System(); err == nil {
		price := math.Abs(sde.Value(sys.At(expr.Zero, sys.Initial())(sys.Assets[0])))
		for _, l := range j.Legs {
			rounding = math.FMA(1e-14*price, math.Abs(l.Weight), rounding)
		}
	}
	return max(table.Numbers(stage.StdError.Name)[0], rounding)
}

// measure returns a job's mean on new paths, for about that much work.
func (j job) measure(ctx context.Context, env stage.Env, work float64) (measured, error) {
	const copies = 32 // of a sequence; with few, chance often makes three standard errors
	j.Report, j.Stream.Purpose, j.Stream.Level, j.CountDiverged = reportNothing, random.Pilot, 2, false
	if !j.Points.Random() {
		j.Randomizations = copies
	}
	j = j.withPaths(max(program.Lanes, work/float64(j.cost())))
	j.points = Sampling{Spec: j.Points}.round(j.points)
	samples, err := run(ctx, env, j)
	if err != nil {
		return measured{}, err
	}
	return measured{samples[0].Pooled(0).Mean, samples[0].StdError(0)}, nil
}

// aboveRounding reports whether a bias is more than the rounding errors of a
// job's legs. These can far exceed the result, where the legs cancel.
func (j job) aboveRounding(ctx context.Context, env stage.Env, bias measured) (bool, error) {
	j.Legs = slices.Clone(j.Legs)
	for i, l := range j.Legs {
		j.Legs[i].Weight = math.Abs(l.Weight)
	}
	size, err := j.measure(ctx, env, 0)
	return math.Abs(bias.value) > 1e-12*max(math.Abs(size.value), size.stdError), err
}

// refused reports whether the error lies in the problem, as a NaN on a coarse
// grid does, and not in the machine.
func refused(err error) bool {
	var refusal *spec.Error
	return errors.As(err, &refusal)
}
