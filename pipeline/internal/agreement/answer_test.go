package agreement

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"mcexp/results"
)

const (
	// deviations is the number of standard errors by which two answers may differ.
	deviations = 4
	// resolution is the relative difference below which answers count as equal.
	// An estimated bias passes through 0 where errors of two signs cancel.
	resolution = 1e-4
)

// An answer says that a quantity lies from low to high, up to sampling error.
type answer struct {
	low, high, stdError float64
	// excuse is the warning that releases the method from that claim, if any.
	excuse string
}

func (a answer) String() string {
	return fmt.Sprintf("[%.6g, %.6g] ± %.2g", a.low, a.high, a.stdError)
}

// agrees reports whether both answers can be right.
func (a answer) agrees(b answer) bool {
	gap := max(a.low-b.high, b.low-a.high)
	return gap <= deviations*math.Hypot(a.stdError, b.stdError)+resolution*(0.01+math.Abs(a.low))
}

// cell returns the first number of a column, or the fallback if it is missing.
func cell(table *results.Table, name string, fallback float64) float64 {
	if column := table.Numbers(name); len(column) > 0 && !math.IsNaN(column[0]) {
		return column[0]
	}
	return fallback
}

// answerOf reads what a table claims.
func answerOf(table *results.Table) answer {
	estimate, bias := cell(table, "estimate", math.NaN()), math.Abs(cell(table, "bias", 0))
	a := answer{low: estimate - bias, high: estimate + bias, stdError: cell(table, "std_error", 0)}
	a.low, a.high = cell(table, "lower", a.low), cell(table, "upper", a.high)
	a.stdError = max(a.stdError, cell(table, "lower_std_error", 0), cell(table, "upper_std_error", 0))
	return a
}

// lowerBound reads the value of an exercise rule, which may be far from the best.
func lowerBound(table *results.Table) answer {
	a := answerOf(table)
	a.high = math.Inf(1)
	return a
}

// telescoped reads the sum of the corrections in a table of levels.
func telescoped(table *results.Table) answer {
	sum := floats.Sum(table.Numbers("mean"))
	return answer{low: sum, high: sum, stdError: floats.Norm(table.Numbers("mean_std_error"), 2)}
}

// finest reads the plain mean on the last level in a table of levels.
func finest(table *results.Table) answer {
	last := table.Rows() - 1
	mean := table.Numbers("payoff_mean")[last]
	return answer{low: mean, high: mean, stdError: table.Numbers("payoff_mean_std_error")[last]}
}

// excuses reports whether a warning releases a method from its stated errors.
// A multilevel run that stops early still states its bias, and levels that do
// not telescope are a fault of the method, with or without a warning.
func excuses(warning string) bool {
	return !strings.HasPrefix(warning, "not converged") && !strings.Contains(warning, "telescoping")
}

// An attempt is a method on one spelling of a problem.
type attempt struct {
	*method
	model, payoff spelling
}

func (a attempt) String() string {
	return fmt.Sprintf("%s on %s and %s", a.name, a.model.name, a.payoff.name)
}

func (a attempt) study(p problem) study {
	return study{header: p.header(), model: a.model.text, payoff: a.payoff.text, scheme: a.scheme, estimator: a.estimator}
}

// answer returns the method's answer, or the reason why it refuses.
func (a attempt) answer(t *testing.T, p problem) (answer, string) {
	if a.slope {
		return a.differenceQuotient(t, p)
	}
	table, refusal := a.study(p).run(t)
	if table == nil {
		return answer{}, refusal
	}
	read := answerOf
	if a.read != nil {
		read = a.read
	}
	got := read(table)
	if i := slices.IndexFunc(table.Warnings, excuses); i >= 0 {
		got.excuse = table.Warnings[i]
	}
	return got, ""
}

// differenceQuotient differentiates a deterministic method's prices. Its error
// is theirs over the width, plus the change on doubling the width.
func (a attempt) differenceQuotient(t *testing.T, p problem) (answer, string) {
	prices := *a.method
	prices.slope, a.method = false, &prices
	x := p.numbers[p.parameter]
	h := 0.01 * x
	var slopes, widths [2]float64
	for i, h := range []float64{h, 2 * h} {
		up, refusal := a.answer(t, p.with(p.parameter, x+h))
		if refusal != "" || up.excuse != "" {
			return up, refusal
		}
		down, refusal := a.answer(t, p.with(p.parameter, x-h))
		if refusal != "" || down.excuse != "" {
			return down, refusal
		}
		slopes[i] = (up.low + up.high - down.low - down.high) / (4 * h)
		widths[i] = (up.high - up.low + down.high - down.low) / (4 * h)
	}
	bias := widths[0] + math.Abs(slopes[1]-slopes[0])
	return answer{low: slopes[0] - bias, high: slopes[0] + bias}, ""
}
