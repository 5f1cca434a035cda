package montecarlo

import (
	"context"
	"fmt"
	"math"
	"strings"

	"mcexp/internal/spec"
	"mcexp/numerics/moments"
	"mcexp/numerics/path"
	"mcexp/results"
	"mcexp/stages/internal/statistics"
	"mcexp/stages/stage"
)

// Ladder holds what the multilevel estimators share. Level l has
// steps·refinement^l steps, and samples the correction P_l − P_(l−1).
type Ladder struct {
	Steps      int    `attr:"steps" default:"1" range:"[1,4194304]" help:"The number of time steps on level 0. The grid gains any dates that the payoff needs."`
	Refinement int    `attr:"refinement" default:"2" range:"[2,64]" help:"The factor by which each level has more steps."`
	Coupling   string `attr:"coupling" default:"consistent" choices:"consistent,antithetic" help:"With antithetic, the fine payoff is the mean over the path and its twin with the increments of each coarse step reversed. Milstein without Lévy areas then has variance order 2 on smooth payoffs (Giles and Szpruch)."`
	Sampling
}

// base returns the job of level 0.
func (l Ladder) base(p stage.Problem) (job, error) {
	if l.Fixed() {
		return job{}, spec.Errorf("randomization", "levels are weighed by their standard errors, and fixed points have none").Fix("remove it")
	}
	j, err := newJob(p, l.Steps)
	if err != nil {
		return j, err
	}
	j.Report = reportFine
	return l.apply(j)
}

// level returns a level's job from that of level 0.
func (l Ladder) level(j job, level int) job {
	j.Stream.Level = level
	if level == 0 {
		return j
	}
	legs := difference(l.Refinement)
	if l.Coupling == "antithetic" {
		legs = []leg{{Steps: l.Refinement, Weight: 0.5}, {Steps: l.Refinement, Reversed: true, Weight: 0.5}, {Steps: 1, Weight: -1}}
	}
	for range level - 1 {
		j.Refine = min(j.Refine*l.Refinement, path.MaxSteps+1) // past the limit, checkSize refuses it
	}
	return j.over(legs)
}

// tuned returns the job of level 0 with the shift and coefficients of a pilot,
// and the pilot's work. All levels share them, so that the sum telescopes.
func (l Ladder) tuned(ctx context.Context, env stage.Env, p stage.Problem) (job, float64, error) {
	const pilotSteps = 16
	j, err := l.base(p)
	if err != nil {
		return j, 0, err
	}
	pilot := j
	pilot.Steps = max(j.Steps, pilotSteps)
	t, err := l.tune(ctx, env, pilot)
	return t.apply(j), t.work, err
}

// The outputs of a level.
const (
	correction = iota
	finePayoff
)

// roundingOnly reports whether a level's corrections are no more than the
// rounding errors of its payoffs.
func roundingOnly(s statistics.Sample) bool {
	square := func(m moments.Moments) float64 { return math.FMA(m.Mean, m.Mean, m.Variance()) }
	return square(s.Pooled(correction)) <= 1e-18*square(s.Pooled(finePayoff))
}

var levelColumns = []results.Field{
	stage.Level, stage.Steps, stage.Step, stage.Paths,
	{Name: "mean", Help: "The mean of the correction; on level 0, of the payoff."},
	{Name: "mean_std_error", Help: "Its standard error."},
	{Name: "variance", Help: "The variance of the correction."},
	{Name: "variance_std_error", Help: "Its standard error."},
	{Name: "payoff_mean", Help: "The mean of the payoff on the fine path."},
	{Name: "payoff_mean_std_error", Help: "Its standard error."},
	{Name: "payoff_variance", Help: "The variance of that payoff."},
	{Name: "payoff_variance_std_error", Help: "Its standard error."},
	kurtosisField,
	{Name: "consistency", Help: "The telescoping test: the gap between mean and the change in payoff_mean, over three times the sum of their standard errors. Above 1 it fails."},
	stage.Cost,
}

// levelTable has a row for each level.
func levelTable(jobs []job, samples []statistics.Sample) *results.Table {
	table := results.NewTable(levelColumns...)
	var heavy []string
	for l, s := range samples {
		y, fine, steps := s.Pooled(correction), s.Pooled(finePayoff), float64(jobs[l].firstSteps())
		consistency := math.NaN()
		if l > 0 {
			consistency = telescoping(samples[l-1], s)
			if consistency > 1 {
				table.Warnf("level %d fails the telescoping test (%.2g > 1): its coarse payoff has another mean than the fine payoff of level %d; with high kurtosis, add paths", l, consistency, l-1)
			}
		}
		if y.Kurtosis() > highKurtosis && !roundingOnly(s) {
			heavy = append(heavy, fmt.Sprintf("%d (%.0f)", l, y.Kurtosis()))
		}
		table.AppendNumbers(float64(l), steps, jobs[l].Maturity/steps, y.N,
			y.Mean, s.StdError(correction), y.Variance(), varianceError(y),
			fine.Mean, s.StdError(finePayoff), fine.Variance(), varianceError(fine), y.Kurtosis(), consistency, jobs[l].work())
	}
	if heavy != nil {
		table.Warnf("high kurtosis on level %s: a few paths carry the variance, so its estimate needs many paths", strings.Join(heavy, ", "))
	}
	var all moments.Moments
	for _, s := range samples {
		all = all.Merge(s.Pooled(finePayoff))
	}
	warnZero(table, all)
	return table
}

// varianceError returns the standard error of a sample variance.
func varianceError(m moments.Moments) float64 {
	return m.Variance() * math.Sqrt(max(0, m.Kurtosis()-1)/m.N)
}

func telescoping(below, s statistics.Sample) float64 {
	fine := s.Pooled(finePayoff).Mean
	gap := s.Pooled(correction).Mean - (fine - below.Pooled(finePayoff).Mean)
	noise := s.StdError(correction) + s.StdError(finePayoff) + below.StdError(finePayoff)
	if gap == 0 {
		return 0
	}
	return math.Abs(gap) / math.FMA(3, noise, math.FMA(1e-12, math.Abs(fine), 1e-300))
}
