package output

import (
	"math"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"

	"mcexp/pipeline/internal/report/query"
	"mcexp/reports/check"
	"mcexp/reports/label"
)

const (
	orderTolerance = 0.15
	// resolution is the share of the target that noise may allow in a pass of near.
	resolution = 0.1
)

// series is the rows that get one verdict.
type series struct {
	check.Rows
	rows   []int
	values func(*query.Column) query.Values
}

// numbers returns a column's numbers in the series, or the fallback in each row if it is nil.
func (s series) numbers(c *query.Column, fallback float64) []float64 {
	return s.pick(s.values(c).Numbers, fallback)
}

func (s series) pick(all []float64, fallback float64) []float64 {
	out := slices.Repeat([]float64{fallback}, len(s.rows))
	for i, row := range s.rows {
		if all != nil {
			out[i] = all[row]
		}
	}
	return out
}

// one returns the number that a column has throughout the series, or NaN.
func (s series) one(c *query.Column, fallback float64) float64 {
	numbers := s.numbers(c, fallback)
	if slices.Min(numbers) != slices.Max(numbers) {
		return math.NaN()
	}
	return numbers[0]
}

func (p *checkPlan) evaluate(tables query.Tables) (Result, hcl.Diagnostics) {
	rows, diags := p.query.Run(tables)
	if diags.HasErrors() {
		return Result{}, diags
	}
	known := map[*query.Column]query.Values{}
	values := func(c *query.Column) query.Values {
		if _, ok := known[c]; !ok {
			known[c] = rows.Values(c)
		}
		return known[c]
	}
	var result Result
	for _, g := range rows.Split(p.series...) {
		s := series{rows: g.Rows, values: values}
		s.Rows = check.Rows{Name: func(i int) string { return rows.Name(g.Rows[i], g.Rows) }, Paths: s.one(p.paths, 0)}
		v := p.judge(p, s)
		v.Series = label.Plain(g.Label)
		result.Verdicts = append(result.Verdicts, v)
	}
	return result, nil
}

func (p *checkPlan) assert(s series) check.Verdict {
	return check.All(p.condition.Label, s.numbers(p.condition, 0), s.Rows)
}

func (p *checkPlan) order(s series) check.Verdict {
	want := check.Range{Low: s.one(p.atLeast, math.Inf(-1)), High: s.one(p.atMost, math.Inf(1))}
	if p.target != nil {
		order, tolerance := s.one(p.target, 0), s.one(p.tolerance, orderTolerance)
		want = check.Range{Low: order - tolerance, High: order + tolerance}
	}
	if !(want.Low < want.High) {
		return check.Verdict{Status: check.Error, Finding: "the claimed order is missing, has no tolerance, or differs between rows", Notes: []string{"give each curve its own verdict with series"}}
	}
	x, y, errors := s.numbers(p.x, 0), s.numbers(p.value, 0), s.pick(s.values(p.value).Errors, 0)
	if p.stdError != nil {
		errors = s.numbers(p.stdError, 0)
	}
	points := make([]check.Point, len(x))
	for i := range points {
		points[i] = check.Point{X: x[i], Y: y[i], StdError: math.Abs(errors[i])}
	}
	v := check.Order(points, want, s.Rows)
	v.Claim += " for " + p.value.Label + " against " + p.x.Label
	return v
}

// compare sets the value against another column in each row.
func (p *checkPlan) compare(s series, other *query.Column) []check.Comparison {
	difference, target := s.values(p.differences[other]), s.values(other)
	errors, biases := s.pick(difference.Errors, 0), s.pick(difference.Biases, 0)
	if p.stdError != nil {
		errors = s.pick(target.Errors, 0)
		for i, own := range s.numbers(p.stdError, 0) {
			errors[i] = math.Hypot(own, errors[i])
		}
	}
	if p.bias != nil {
		biases = s.pick(target.Biases, 0)
		for i, own := range s.numbers(p.bias, 0) {
			biases[i] += math.Abs(own)
		}
	}
	comparisons := make([]check.Comparison, len(s.rows))
	for i, row := range s.rows {
		comparisons[i] = check.Comparison{Value: s.values(p.value).Numbers[row], Target: target.Numbers[row], StdError: errors[i], Bias: biases[i]}
	}
	return comparisons
}

func (p *checkPlan) near(s series) check.Verdict {
	absolute, relative := s.numbers(p.tolerance, 0), s.numbers(p.relativeTolerance, 0)
	given, reference := s.numbers(p.resolution, 0), s.numbers(p.reference, 0)
	var tests []check.Nearness
	for i, c := range p.compare(s, p.target) {
		// An error is measured against the reference that it is an error from.
		scale := math.Max(math.Abs(c.Target), math.Abs(reference[i]))
		t := check.Nearness{Comparison: c, Tolerance: absolute[i] + float64(relative[i]*scale), Resolution: given[i]}
		if p.resolution == nil {
			t.Resolution = math.Max(resolution*scale, t.Tolerance)
			if t.Resolution == 0 {
				t.Resolution = math.Inf(1)
			}
		}
		tests = append(tests, t)
	}
	claim := p.value.Label + " near " + p.target.Label
	if p.tolerance != nil {
		claim += ", tolerance " + p.tolerance.Label
	}
	if p.relativeTolerance != nil {
		claim += ", relative tolerance " + p.relativeTolerance.Label
	}
	return check.Near(claim, tests, s.Rows)
}

func (p *checkPlan) bounds(s series) check.Verdict {
	var bounds []check.Bound
	var claims []string
	for side, bound := range []*query.Column{p.atLeast, p.atMost} {
		if bound == nil {
			continue
		}
		claims = append(claims, []string{"at least ", "at most "}[side]+bound.Label)
		for i, c := range p.compare(s, bound) {
			bounds = append(bounds, check.Bound{Comparison: c, Upper: side == 1, Row: i})
		}
	}
	return check.Within(p.value.Label+" "+strings.Join(claims, " and "), bounds, s.Rows)
}
