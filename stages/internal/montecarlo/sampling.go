package montecarlo

import (
	"context"
	"slices"

	"mcexp/internal/spec"
	"mcexp/numerics/brownian"
	"mcexp/numerics/expr"
	"mcexp/numerics/linear"
	"mcexp/numerics/random"
	"mcexp/numerics/scheme"
	"mcexp/numerics/sde"
	"mcexp/stages/internal/sequence"
	"mcexp/stages/stage"
)

// maxRandomizations is the room that each replicate of a study has in a stream.
const maxRandomizations = 1024

// Sampling holds the quantity, and the ways to reduce its variance. They combine
// freely.
type Sampling struct {
	Greeks        *Sensitivity `block:"greek" help:"Estimate this derivative in place of the price."`
	Antithetic    bool         `attr:"antithetic" default:"false" help:"Make each sample the mean over a Brownian path and its negative."`
	Controls      []Control    `block:"control" help:"A control variate. The label is parity, geometric or payoff."`
	Shift         []*expr.Node `attr:"shift,optional" help:"Importance sampling: a drift for each independent Brownian motion, as a number or a formula in t."`
	OptimizeShift bool         `attr:"optimize_shift" default:"false" help:"Importance sampling with the constant drift that gives the least variance in a pilot run."`
	PilotPaths    int64        `attr:"pilot_paths" default:"10000" range:"[100,1e9]" help:"The independent paths of each pilot run."`
	sequence.Spec
	Construction   brownian.Construction `attr:"construction" default:"bridge" choices:"bridge,random_walk,pca,karhunen_loeve" help:"How a sequence's coordinates become a Brownian path. With bridge the first is the end point, which stratified points stratify."`
	Randomizations int                   `attr:"randomizations" default:"32" range:"[2,1024]" help:"The independent copies of a sequence, which share the paths and give the standard error."`
}

// apply puts the options on a job, before any pilot has tuned them.
func (s Sampling) apply(j job) (job, error) {
	if err := s.checkProgram(j); err != nil {
		return j, err
	}
	j.Antithetic = s.Antithetic
	if s.Greeks != nil {
		var err error
		j, err = s.Greeks.apply(j)
		if err != nil {
			return j, err
		}
	}
	if !s.Random() {
		j.Points, j.Construction, j.Randomizations = s.Spec, s.Construction, s.Randomizations
		if s.Fixed() {
			j.Randomizations = 1
		}
		j.Stream.Replicate *= maxRandomizations
		if j.Stream.Replicate >= random.MaxReplicates {
			return j, spec.Errorf("sequence", "a study of a sequence has at most %d replicates", random.MaxReplicates/maxRandomizations).Fix("use fewer")
		}
	}
	for _, formula := range s.Shift {
		theta, err := sde.ResolvePlain(formula, expr.Bindings{"t": sde.Time}, "shift")
		if err != nil {
			return j, err
		}
		j.Shift = append(j.Shift, theta)
	}
	if s.OptimizeShift {
		if s.Shift != nil {
			return j, spec.Errorf("optimize_shift", "a shift is also given").Fix("keep one of the two")
		}
		step, err := scheme.On(j.Scheme, j.Model)
		if err != nil {
			return j, err
		}
		sys := step.System
		if n := sys.Noises(); n == 0 || n > maxShifted {
			return j, spec.Errorf("optimize_shift", "a shift is optimised for 1 to %d Brownian motions, and the model has %d", maxShifted, n).Fix("give a shift, or remove it")
		}
		j.Shift = sde.Zeros(sys.Noises())
	}
	for _, c := range s.Controls {
		h, err := c.variate(j)
		if err != nil {
			return j, err
		}
		j.Variates = append(j.Variates, h)
		if h.Payoff != nil {
			_, dates := h.Payoff.Horizon()
			j.Dates = slices.Concat(j.Dates, dates)
		}
	}
	return j, nil
}

// pilot returns the job on independent pseudo-random paths.
func (s Sampling) pilot(j job) job {
	j.Stream.Purpose = random.Pilot
	j.Points, j.Construction, j.Randomizations = sequence.Spec{}, "", 1
	return j.withPaths(float64(s.PilotPaths))
}

// tuning is what the pilots found.
type tuning struct {
	shift    []*expr.Node
	variates []variate
	// controls has the pilot's co-moments of the controls.
	controls [][]float64
	work     float64
}

func (t tuning) apply(j job) job {
	j.Shift, j.Variates = t.shift, t.variates
	return j
}

// tune finds the shift, and then the controls' coefficients, for a job's value.
func (s Sampling) tune(ctx context.Context, env stage.Env, j job) (tuning, error) {
	t, pilot := tuning{shift: j.Shift, variates: slices.Clone(j.Variates)}, s.pilot(j)
	if s.OptimizeShift {
		search := shiftSearch{job: pilot}
		var err error
		t.shift, err = search.run(ctx, env)
		if err != nil {
			return t, err
		}
		t.work = search.work
	}
	if !slices.ContainsFunc(s.Controls, Control.estimated) {
		return t, nil
	}
	pilot = t.apply(pilot)
	pilot.Report = reportControls
	samples, err := run(ctx, env, pilot)
	if err != nil {
		return t, err
	}
	var withValue []float64
	t.controls, withValue = controlMoments(samples[0][0])
	for i, b := range s.regress(t.controls, withValue) {
		t.variates[i].Coefficient += b
	}
	t.work += pilot.work()
	return t, nil
}

// regress returns the least-squares change in each control's coefficient. A
// given coefficient, or that of a redundant control, does not change.
func (s Sampling) regress(among [][]float64, withValue []float64) []float64 {
	free := linear.Square(len(among))
	for i, a := range s.Controls {
		for k, b := range s.Controls {
			if a.estimated() && b.estimated() {
				free[i][k] = among[i][k]
			}
		}
	}
	return linear.Solve(free, withValue)
}

// bumpDiagnostics returns the diagnostic of a Greek whose bump is the default.
func (s Sampling) bumpDiagnostics() []diagnostic {
	if s.Greeks == nil || s.Greeks.Bump != nil {
		return nil
	}
	return []diagnostic{warnOfBump}
}
