package check

import (
	"fmt"
	"math"

	"mcexp/reports/internal/digits"
)

// zFail is how many standard errors it takes to fail one of n rows. At four, a
// right answer fails once in 16,000 rows, so hundreds can be checked on every
// commit. Beyond 16 rows it grows, to keep a whole check near one in 1,000.
func zFail(n int) float64 { return math.Max(4, math.Sqrt2*math.Erfcinv(0.001/float64(max(n, 1)))) }

// Comparison sets a value against a target or a bound.
type Comparison struct {
	Value, Target  float64
	StdError, Bias float64 // of Value − Target
}

// noise is what the reported errors, and rounding, allow.
func (c Comparison) noise(z float64) float64 {
	return z*c.StdError + c.Bias + 1e-12*math.Max(math.Abs(c.Value), math.Abs(c.Target))
}

// Nearness is the claim that a value is near its target.
type Nearness struct {
	Comparison
	Tolerance  float64 // the difference allowed, besides the errors
	Resolution float64 // the most that the errors may allow in a pass
}

// Near fails if a value differs from its target by more than its tolerance,
// its bias and four standard errors. Otherwise it passes, unless the errors
// alone allow more than the resolution, so that a pass would say nothing.
func Near(claim string, tests []Nearness, rows Rows) Verdict {
	outcomes, z := make([]outcome, len(tests)), zFail(len(tests))
	for row, t := range tests {
		if !finite(t.Tolerance) || math.IsNaN(t.Resolution) && finite(t.Target) {
			return unusable(claim, "the target, its tolerance or its resolution", t.Tolerance+t.Resolution, rows.at(row))
		}
		noise := t.noise(z)
		o := outcome{Comparison: t.Comparison, row: row}
		allowed := t.Tolerance + noise
		if t.Value != t.Target {
			o.severity = math.Abs(t.Value-t.Target) / allowed
		}
		switch {
		case o.severity > 1 || allowed < 0:
			o.status = Fail
		case noise > t.Resolution:
			o.status, o.severity = Inconclusive, noise/t.Resolution
			if room := t.Resolution - t.Bias; room > 0 {
				excess := z * t.StdError / room
				o.factor = 2 * excess * excess
			}
		}
		outcomes[row] = o
	}
	v, worst := judge(claim, outcomes, rows, func(o outcome) string {
		t := tests[o.row]
		return fmt.Sprintf("%s is %s from %s (%s allowed)", measured(t.Value, t.StdError), digits.Short(math.Abs(t.Value-t.Target), 2),
			t.target(), digits.Short(t.Tolerance+t.noise(z), 2))
	})
	switch t := tests[worst.row]; {
	case v.Status == Inconclusive:
		v.notef("the errors alone allow more than the resolution of %s, so a pass would say little", digits.Short(t.Resolution, 2))
		v.adviseOn(outcomes, rows)
	case v.Status == Fail && t.StdError == 0 && t.Tolerance == 0:
		v.notef("the value has no standard error; if it need not be exact, give a tolerance")
	}
	return v
}

func (c Comparison) target() string {
	if digits.Typed(c.Target) <= 8 || c.StdError == 0 {
		return digits.Short(c.Target, 10)
	}
	return digits.Beside(c.Target, c.StdError)
}

// Bound is the claim that a row's value is at least its target, or at most.
type Bound struct {
	Comparison
	Upper bool
	Row   int
}

// Within passes if every value clears its bound by its bias and its 95%
// interval, and fails if one is beyond it by its bias and four standard errors.
func Within(claim string, bounds []Bound, rows Rows) Verdict {
	outcomes, z := make([]outcome, len(bounds)), zFail(len(bounds))
	for i, b := range bounds {
		excess := b.Target - b.Value
		if b.Upper {
			excess = -excess
		}
		o := outcome{Comparison: b.Comparison, row: b.Row, upper: b.Upper}
		if excess != 0 {
			o.severity = excess / (math.Abs(b.Value) + math.Abs(b.Target))
		}
		switch {
		case excess > b.noise(z):
			o.status = Fail
		case b.StdError+b.Bias > 0 && -excess < Z95*b.StdError+b.Bias:
			o.status = Inconclusive
			if room := math.Abs(excess) - b.Bias; room > 0 || b.Bias == 0 {
				shortfall := z * b.StdError / math.Max(room, b.StdError/2)
				o.factor = shortfall * shortfall
			}
		}
		outcomes[i] = o
	}
	v, _ := judge(claim, outcomes, rows, func(o outcome) string {
		side := "a lower"
		if o.upper {
			side = "an upper"
		}
		return fmt.Sprintf("%s against %s bound of %s", measured(o.Value, o.StdError), side, o.target())
	})
	if v.Status == Inconclusive {
		v.adviseOn(outcomes, rows)
	}
	return v
}

// All passes if a condition is 1 in every row. NaN marks a row where it is undefined.
func All(claim string, holds []float64, rows Rows) Verdict {
	var broken []int
	for row, x := range holds {
		if math.IsNaN(x) {
			return unusable(claim, "the condition", x, rows.at(row))
		}
		if x == 0 {
			broken = append(broken, row)
		}
	}
	v := Verdict{Claim: claim, Finding: fmt.Sprintf("true in %d of %d rows", len(holds)-len(broken), len(holds))}
	if len(broken) > 0 {
		v.Status = Fail
		v.list(broken, func(row int) string { return "false" + rows.at(row) })
	}
	return v
}

// outcome is the result of one comparison.
type outcome struct {
	Comparison
	row      int
	upper    bool
	status   Status
	severity float64 // ranks the outcomes of one status
	factor   float64 // on the paths, to settle it; 0 if they would not
}

// judge gives the verdict of the worst outcome, and names others like it.
func judge(claim string, outcomes []outcome, rows Rows, describe func(outcome) string) (Verdict, outcome) {
	worst := outcomes[0]
	for _, o := range outcomes {
		switch {
		case !finite(o.Value):
			return unusable(claim, "the value", o.Value, rows.at(o.row)), o
		case !finite(o.Target):
			return unusable(claim, "the target", o.Target, rows.at(o.row)), o
		case !finite(o.StdError + o.Bias):
			return unusable(claim, "the standard error or bias", o.StdError+o.Bias, rows.at(o.row)), o
		case o.status > worst.status || o.status == worst.status && o.severity > worst.severity:
			worst = o
		}
	}
	v := Verdict{Status: worst.status, Claim: claim, Finding: describe(worst), Measured: &Interval{worst.Value, Z95 * worst.StdError}}
	if n := outcomes[len(outcomes)-1].row + 1; n > 1 {
		v.Finding += fmt.Sprintf("%s, the worst of %d rows", rows.at(worst.row), n)
	}
	var others []int
	for i, o := range outcomes {
		if o.status == worst.status && o.status != Pass && o != worst {
			others = append(others, i)
		}
	}
	v.list(others, func(i int) string { return "also" + rows.at(outcomes[i].row) + ": " + describe(outcomes[i]) })
	return v, worst
}

func (v *Verdict) adviseOn(outcomes []outcome, rows Rows) {
	factor := 0.0
	for _, o := range outcomes {
		if o.status == Inconclusive && o.factor == 0 {
			v.notef("the reported bias is too large for more paths to decide it; use finer steps or a smaller epsilon")
			return
		}
		factor = math.Max(factor, o.factor)
	}
	v.needs(factor, rows)
}
