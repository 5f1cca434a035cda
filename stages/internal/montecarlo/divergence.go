package montecarlo

import (
	"math"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/results"
	"mcexp/stages/internal/statistics"
)

// A path has diverged if its final states or its outputs are NaN or beyond these
// sizes. Below them the fourth moments of any sample are finite.
const (
	largestState  = 1e30
	largestOutput = 1e60
)

// Divergence makes paths that explode a result.
type Divergence struct {
	CountDiverged bool `attr:"count_diverged" default:"false" help:"Count the samples whose path explodes or whose implicit step has no solution, and go on. If there are any, the estimate is empty."`
}

var (
	divergedField   = results.Field{Name: "diverged", Type: results.Int, Help: "The samples in which a final state is NaN or beyond 1e30, or the value is NaN or beyond 1e60."}
	finiteMeanField = results.Field{Name: "finite_estimate", Help: "The estimate from the other samples alone. Leaving samples out biases it."}
)

// fields returns the columns that the option adds.
func (d Divergence) fields() []results.Field {
	if !d.CountDiverged {
		return nil
	}
	return []results.Field{divergedField, finiteMeanField}
}

// tolerate puts the option on a job. Adapts says that the estimator reads some
// samples to choose others, which it cannot do with a mean that may not exist.
func (d Divergence) tolerate(j job, adapts bool) (job, error) {
	j.CountDiverged = d.CountDiverged
	if d.CountDiverged && (adapts || j.simulated()) {
		return j, spec.Errorf("count_diverged", "diverged paths are counted only in a fixed number of paths on a scheme's grid").
			Fix("remove it; or remove epsilon, control and optimize_shift, and use a scheme other than wiener_hopf")
	}
	return j, nil
}

// stateSize returns the last output of a sample that counts diverged paths: the
// size of all its final states, scaled to the bound of an output.
func (b *builder) stateSize() *expr.Node {
	size := expr.Zero
	for _, twins := range b.paths {
		for _, l := range twins {
			scope := l.System().Scope()
			for _, name := range b.states {
				size = expr.Max(size, expr.Abs(l.Current(scope[name])))
			}
		}
	}
	return expr.Scale(largestOutput/largestState, size)
}

// markDiverged turns the last output into the indicator of divergence, and sets
// the others to 0 where it is 1.
func markDiverged(outputs [][]float64, count int) {
	for i := range count {
		indicator := 0.0
		for _, out := range outputs {
			if !(math.Abs(out[i]) <= largestOutput) {
				indicator = 1
			}
		}
		for k := 0; indicator == 1 && k < len(outputs); k++ {
			outputs[k][i] = 0
		}
		outputs[len(outputs)-1][i] = indicator
	}
}

// diverged returns the number of diverged samples, and the mean of the others.
func (j job) diverged(s statistics.Sample) (count, finiteMean float64) {
	value := s.Pooled(0)
	if !j.CountDiverged {
		return 0, value.Mean
	}
	count = math.Round(s.Pooled(len(s[0].Outputs)-1).Mean * value.N)
	return count, value.Mean * (value.N / (value.N - count))
}
