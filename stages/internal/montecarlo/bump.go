package montecarlo

import (
	"context"
	"math"
	"slices"

	"mcexp/results"
	"mcexp/stages/stage"
)

// warnOfBump is the diagnostic of a Greek whose bump is the default. A central
// difference D(b) is off by c·b² if the price is smooth across the bump, and by
// any amount if it is not. Both show as a change of D with b on common paths.
//
// A wider bump shows it on the fewest paths, so that test comes first. It may
// meet a barrier that the bump itself does not, so a narrower bump, which needs
// more paths, has the last word.
func warnOfBump(ctx context.Context, env stage.Env, j job, table *results.Table) error {
	d := centralDifference{j, j.statedError(table), table.Numbers(stage.Estimate.Name)[0]}
	if d.bump() == 0 || math.IsNaN(d.tolerance) {
		return nil
	}
	err := d.warn(ctx, env, table)
	if refused(err) {
		table.Warnf("the default bump of %.3g in %s could not be checked, since the run fails with others; set bump, and compare two values of it", d.bump(), j.Parameter)
		return nil
	}
	return err
}

// centralDifference is a job whose legs are bumped, and its result.
type centralDifference struct {
	job
	tolerance, estimate float64
}

func (d centralDifference) warn(ctx context.Context, env stage.Env, table *results.Table) error {
	suspect, err := d.screen(ctx, env, diagnosticShare)
	if err != nil || !suspect.exceeds(d.tolerance) {
		return err
	}
	if shows, err := d.aboveRounding(ctx, env, suspect); err != nil || !shows {
		return err
	}
	if wrong, err := d.confirm(ctx, env, suspect); err != nil || !wrong {
		return err
	}
	// The remedy is half the widest of these bumps that passes the first test on
	// more paths, since that test can miss a bias of a few standard errors.
	const tries = 8
	narrower := d
	for range tries {
		narrower.Legs = narrower.scaled(0.25, 1)
		bias, err := narrower.screen(ctx, env, 4*diagnosticShare)
		if err != nil {
			return err
		}
		if !bias.exceeds(d.tolerance) {
			table.Warnf("the default bump of %.3g in %s is too wide: the estimate changes with the bump by more than std_error, as it does when a bump crosses a barrier or spans much of the distribution; set bump = %.2g, which may need more paths",
				d.bump(), d.Parameter, narrower.bump()/2)
			return nil
		}
	}
	table.Warnf("the estimate changes with the bump, from the default of %.3g down to %.2g, so the price has a kink or a jump at this %s and no derivative; move %[3]s to one side of it",
		d.bump(), narrower.bump(), d.Parameter)
	return nil
}

func (d centralDifference) bump() float64 {
	widest := 0.0
	for _, l := range d.Legs {
		widest = max(widest, l.Bump)
	}
	return widest
}

// second reports whether the difference is a second one, which has a leg in the
// middle.
func (d centralDifference) second() bool {
	return slices.ContainsFunc(d.Legs, func(l leg) bool { return l.Bump == 0 })
}

// scaled returns the legs of weight·D(factor·b).
func (d centralDifference) scaled(factor, weight float64) []leg {
	weight /= factor
	if d.second() {
		weight /= factor
	}
	legs := slices.Clone(d.Legs)
	for i := range legs {
		legs[i].Bump *= factor
		legs[i].Weight *= weight
	}
	return legs
}

// bias estimates c·b² as (D(factor·b) − D(b))/(factor² − 1), with that share of
// the job's work.
func (d centralDifference) bias(ctx context.Context, env stage.Env, factor, share float64) (measured, error) {
	j, weight := d.job, 1/math.FMA(factor, factor, -1)
	j.Legs = slices.Concat(d.scaled(factor, weight), d.scaled(1, -weight))
	return j.measure(ctx, env, share*d.work())
}

// screen returns the bias that a wider bump suggests, or a kink if there is one.
func (d centralDifference) screen(ctx context.Context, env stage.Env, share float64) (measured, error) {
	bias, err := d.bias(ctx, env, 2, share)
	if refused(err) { // the wider bump leaves the parameter's range
		bias, err = d.bias(ctx, env, 0.5, share)
	}
	if err != nil || bias.exceeds(d.tolerance) {
		return bias, err
	}
	return d.kink(ctx, env, share)
}

// confirm reports whether a narrower bump shows a bias too, or at least cannot
// tell the suspected one from its own.
func (d centralDifference) confirm(ctx context.Context, env stage.Env, suspect measured) (bool, error) {
	kink, err := d.kink(ctx, env, diagnosticShare)
	if err != nil || kink.exceeds(d.tolerance) {
		return true, err
	}
	var bias measured
	for _, share := range []float64{diagnosticShare, 1} {
		bias, err = d.bias(ctx, env, 0.5, share)
		if err != nil || bias.exceeds(d.tolerance) {
			return true, err
		}
	}
	gap := measured{bias.value - suspect.value, bias.stdError + suspect.stdError}
	return !gap.exceeds(0) && math.Abs(bias.value) > d.tolerance, nil
}

// kink returns half of any jump in the slope at the middle of a first
// difference. There D is the mean of the two slopes for every bump, so no
// change with the bump shows it. The fourth difference of f in steps of b/2 is
// b times the jump, and only b⁴·f⁗/16 if f is smooth; a size that this could
// explain counts as none.
func (d centralDifference) kink(ctx context.Context, env stage.Env, share float64) (measured, error) {
	const smooth = 0.1 // of the estimate
	if d.second() {
		return measured{}, nil
	}
	j := d.job
	j.Legs = nil
	for _, l := range d.Legs {
		at := func(bump, weight float64) leg {
			moved := l
			moved.Bump, moved.Weight = bump, weight*l.Weight*l.Bump/d.bump()
			return moved
		}
		j.Legs = append(j.Legs, at(l.Bump, -1), at(l.Bump/2, 4), at(0, -3))
	}
	half, err := j.measure(ctx, env, share*d.work())
	if math.Abs(half.value) < smooth*math.Abs(d.estimate) {
		return measured{}, err
	}
	return half, err
}
