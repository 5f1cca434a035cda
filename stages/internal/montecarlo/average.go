package montecarlo

import (
	"cmp"
	"context"
	"math"
	"slices"

	"mcexp/internal/spec"
	"mcexp/numerics/linear"
	"mcexp/numerics/moments"
	"mcexp/results"
	"mcexp/stages/internal/multilevel"
	"mcexp/stages/internal/statistics"
	"mcexp/stages/stage"
)

// defaultSteps is the number of steps of a study that gives none.
const defaultSteps = 64

// Average holds what the estimators that take one mean share.
type Average struct {
	Paths    int64    `attr:"paths" default:"100000" range:"[2,1e13]" help:"The number of samples; with an epsilon, the number to start with."`
	Steps    int      `attr:"steps,optional" range:"[1,4194304]" help:"The number of time steps. The grid gains any dates that the payoff needs. By default it is 64, and if the scheme is the default too, a warning says when their bias exceeds the standard error."`
	Epsilon  *float64 `attr:"epsilon,optional" range:"(0,inf)" help:"Add paths until the standard error is at most this."`
	Adaptive bool     `attr:"adaptive" default:"false" help:"Give each batch the control coefficients that the pilot and all earlier batches suggest. The mean stays unbiased."`
	Sampling
	Divergence
}

var (
	varianceField = results.Field{Name: "variance", Help: "The variance per sample: std_error² × paths."}
	kurtosisField = results.Field{Name: "kurtosis", Help: "The kurtosis of the samples: 3 for a normal law, 0 for a constant."}
	ratioField    = results.Field{Name: "variance_ratio", Help: "The variance without variance reduction over that with it, at equal path steps; pilots are not counted."}
)

// Columns implements stage.Estimator.
func (a Average) Columns(stage.Problem) []results.Field {
	fields := []results.Field{stage.Estimate, stage.StdError, stage.Paths, stage.Steps, stage.Step, stage.Cost, varianceField, kurtosisField, ratioField}
	if len(a.Controls) > 0 {
		fields = append(fields, results.Field{Name: "coefficient", Help: "The first control's coefficient."})
	}
	return append(fields, a.fields()...)
}

// plan returns the job with the given legs.
func (a Average) plan(p stage.Problem, legs []leg) (job, error) {
	j, err := newJob(p, cmp.Or(a.Steps, defaultSteps))
	if err != nil {
		return j, err
	}
	j.Legs = legs
	j, err = a.apply(j)
	if err != nil {
		return j, err
	}
	if j.reducesVariance() {
		j.Report = reportPlain
	}
	switch {
	case a.Epsilon != nil && a.Fixed():
		return j, spec.Errorf("epsilon", "points that are not randomised have no standard error").Fix("remove epsilon or randomization")
	case !a.Adaptive:
	case !a.Random() || !slices.ContainsFunc(a.Controls, Control.estimated):
		return j, spec.Errorf("adaptive", "adaptive coefficients need independent paths, and a control without a given coefficient").Fix("add such a control, or remove adaptive")
	default:
		j.Report = reportControls
	}
	return a.tolerate(j.withPaths(float64(a.Paths)), a.Epsilon != nil || a.OptimizeShift || len(a.Controls) > 0)
}

// checked returns the error of a plan, or else that of its job.
func checked(j job, err error) error {
	if err != nil {
		return err
	}
	return j.check()
}

// run takes the mean of the job that plan makes of the problem, and runs the
// diagnostics on it. A study that sets its steps or its scheme has chosen their
// bias, and any other is told of it.
func (a Average) run(ctx context.Context, env stage.Env, p stage.Problem, plan func(stage.Problem) (job, error), diagnostics ...diagnostic) (*results.Table, error) {
	if a.Steps == 0 && p.Scheme == nil && p.Payoff != nil {
		diagnostics = append(diagnostics, warnOfSteps)
	}
	j, err := plan(p)
	if err != nil {
		return nil, err
	}
	t, err := a.tune(ctx, env, j)
	if err != nil {
		return nil, err
	}
	j = t.apply(j)
	stage.Expect(env, func() ([]stage.Batch, error) { return a.expected(ctx, env, j) })
	for {
		batches, err := runBatches(ctx, env, j)
		if err != nil {
			return nil, err
		}
		o := a.outcome(j, t, batches[0])
		switch {
		case a.Epsilon == nil || o.stdError <= *a.Epsilon && (o.value.M2 > 0 || j.paths() >= multilevel.SearchPaths):
			table := a.table(j, t, o)
			if diverged, _ := j.diverged(o.sample); diverged > 0 {
				return table, nil
			}
			for _, diagnose := range diagnostics {
				if err := diagnose(ctx, env, j, table); err != nil {
					return nil, err
				}
			}
			return table, nil
		case j.Points.Random() && o.value.M2 > 0:
			// The margin makes one more round the last, as a rule.
			ratio := o.stdError / *a.Epsilon
			j = j.withPaths(1.02 * ratio * ratio * j.paths()).after(j)
		default:
			j = j.withPaths(2 * j.paths()).after(j)
		}
	}
}

// outcome is the result of one round.
type outcome struct {
	sample      statistics.Sample
	value       moments.Moments
	stdError    float64
	coefficient float64
}

func (a Average) outcome(j job, t tuning, batches []statistics.Sample) outcome {
	o := outcome{sample: statistics.Merged(batches)}
	o.value, o.stdError = o.sample.Pooled(0), o.sample.StdError(0)
	if len(j.Variates) > 0 {
		o.coefficient = j.Variates[0].Coefficient
	}
	if a.Adaptive {
		var change []float64
		o.value, change = a.adapt(t, batches)
		o.stdError, o.coefficient = o.value.StdError(), o.coefficient+change[0]
	}
	if a.Fixed() {
		o.stdError = math.NaN()
	}
	return o
}

// adapt returns the mean and variance when each batch takes its coefficients
// from the paths before it, and the last change from the pilot's. In the pilot
// the controlled value is uncorrelated with the controls, by construction.
func (a Average) adapt(t tuning, batches []statistics.Sample) (total moments.Moments, change []float64) {
	var past statistics.Tally
	change = make([]float64, len(a.Controls))
	for _, b := range batches {
		among, withValue := controlMoments(b[0])
		m := moments.Moments{N: b[0].Outputs[0].N, Mean: b[0].Outputs[0].Mean, M2: b[0].Outputs[0].M2}
		for i, c := range change {
			m.Mean = math.FMA(-c, b[0].Outputs[firstControl+i].Mean, m.Mean)
			m.M2 = math.FMA(c, math.FMA(-2, withValue[i], linear.Dot(among[i], change)), m.M2)
		}
		m.M2 = max(m.M2, 0)
		total = total.Merge(m)

		past.Merge(b[0])
		among, withValue = controlMoments(past)
		for i, row := range t.controls {
			for k, c := range row {
				among[i][k] += c
			}
		}
		change = a.regress(among, withValue)
	}
	return total, change
}

func (a Average) table(j job, t tuning, o outcome) *results.Table {
	variance, ratio := o.stdError*o.stdError*j.paths(), 1.0
	if j.Report != reportNothing {
		plain := max(0, math.FMA(-o.value.Mean, o.value.Mean, o.sample.Pooled(1).Mean))
		ratio = plain / variance / float64(len(j.signs()))
		if math.IsInf(ratio, 0) {
			ratio = math.NaN()
		}
	}
	steps, pooled := float64(j.firstSteps()), o.sample.Pooled(0)
	table := results.NewTable(a.Columns(stage.Problem{})...)
	last := []float64{o.coefficient}
	if diverged, finiteMean := j.diverged(o.sample); diverged > 0 {
		empty := math.NaN()
		table.AppendNumbers(empty, empty, j.paths(), steps, j.Maturity/steps, j.work(), empty, empty, empty, diverged, finiteMean)
		return table
	} else if j.CountDiverged {
		last = []float64{0, finiteMean}
	}
	table.AppendNumbers(append([]float64{o.value.Mean, o.stdError, j.paths(), steps, j.Maturity / steps, j.work() + t.work, variance, pooled.Kurtosis(), ratio}, last...)...)
	warnZero(table, pooled)
	warnDominated(table, pooled)
	return table
}

// highKurtosis is where an estimate of a variance needs many paths.
const highKurtosis = 100

func warnZero(table *results.Table, m moments.Moments) {
	if m.Mean == 0 && m.M2 == 0 {
		table.Warnf("the payoff is zero on all %.0f paths, which is right only if it cannot pay, as with a spot past its barrier or a Greek in a parameter that has no effect; if it pays rarely, try optimize_shift = true", m.N)
	}
}

func warnDominated(table *results.Table, m moments.Moments) {
	if k := m.Kurtosis(); k > highKurtosis && multilevel.Dominated(m) {
		table.Warnf("a few paths dominate (kurtosis %.0f in %.0f samples), so the standard error is unreliable; add paths or use importance sampling", k, m.N)
	}
}
