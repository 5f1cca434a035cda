package stages

import (
	"context"
	"math"
	"slices"

	"mcexp/internal/spec"
	"mcexp/results"
	"mcexp/stages/internal/external"
	"mcexp/stages/stage"
)

// Point is the stage that gives the rows of one point of a study.
type Point struct {
	Problem   stage.Problem
	Estimator stage.Estimator
	// Reference or ReferenceValue, if set, is what the estimate is compared with.
	Reference      stage.Estimator
	ReferenceValue *float64
}

// NewPoint returns a point without the inputs that its estimator ignores, so
// that they stay out of its key.
func NewPoint(p stage.Problem, e, reference stage.Estimator, referenceValue *float64) Point {
	_, deterministic := e.(stage.Deterministic)
	if _, exact := reference.(stage.Deterministic); deterministic && (reference == nil || exact) {
		p.Scheme, p.Seed, p.Replicate = nil, 0, 0
	}
	if _, own := e.(external.Estimator); own && reference == nil {
		p.Model, p.Payoff, p.Scheme = nil, nil, nil
	}
	return Point{Problem: p, Estimator: e, Reference: reference, ReferenceValue: referenceValue}
}

var (
	referenceField = results.Field{Name: "reference", Help: "The study's reference value."}
	errorField     = results.Field{Name: "error", Help: "The estimate less the reference."}
	errorSpread    = results.Field{Name: "error_std_error", Help: "The standard error of the error, with a sampled reference's included."}
)

// compareKind adds the columns above.
var compareKind = &stage.Kind{Name: "compare", Version: 1}

func (p Point) compares() bool { return p.Reference != nil || p.ReferenceValue != nil }

// sampledReference reports whether the reference has an error of its own.
func (p Point) sampledReference() bool {
	_, exact := p.Reference.(stage.Deterministic)
	return p.Reference != nil && !exact
}

// Kind implements stage.Stage.
func (p Point) Kind() *stage.Kind {
	if p.Estimator == nil {
		return compareKind
	}
	if !p.compares() {
		kind := external.Using(p.Estimator.Kind().With(p.Problem.Scheme), p.Problem.Model)
		if p.Problem.Model == nil {
			return kind
		}
		return &stage.Kind{Name: kind.Name, Version: kind.Version, Uses: append(slices.Clip(kind.Uses), stage.Engine)}
	}
	kind := *compareKind
	for _, part := range p.Parts() {
		kind.Uses = append(kind.Uses, part.Kind())
	}
	return &kind
}

// Parts returns the plain points that a point with a reference asks for: its
// own, then the reference's. All replicates share one reference, which is
// sampled independently of them.
func (p Point) Parts() []Point {
	parts := []Point{NewPoint(p.Problem, p.Estimator, nil, nil)}
	if p.Reference != nil {
		problem := p.Problem
		problem.Seed, problem.Replicate = ^problem.Seed, 0
		parts = append(parts, NewPoint(problem, p.Reference, nil, nil))
	}
	return parts
}

// Columns declares the point's table.
func (p Point) Columns() []results.Field {
	fields := slices.Clone(p.Estimator.Columns(p.Problem))
	if p.compares() {
		fields = append(fields, referenceField, errorField)
	}
	if p.sampledReference() {
		fields = append(fields, errorSpread)
	}
	return fields
}

// Check refuses what is sure to fail.
func (p Point) Check() error {
	for _, part := range p.Parts() {
		if err := part.admit(); err != nil {
			return err
		}
		if err := part.Estimator.Check(part.Problem); err != nil {
			return err
		}
		isEstimate := func(f results.Field) bool { return f.Name == stage.Estimate.Name }
		if p.compares() && !slices.ContainsFunc(part.Columns(), isEstimate) {
			return spec.Errorf("", "a reference is compared with an estimate, and %s gives none", part.Kind().Name).In("estimator").
				Fix("remove the study's reference, or use an estimator of a value")
		}
	}
	return nil
}

// Run implements stage.Stage.
func (p Point) Run(ctx context.Context, env stage.Env) (*results.Table, error) {
	if !p.compares() {
		if err := p.admit(); err != nil {
			return nil, err
		}
		return p.Estimator.Run(ctx, env, p.Problem)
	}
	var parts []stage.Stage
	for _, part := range p.Parts() {
		parts = append(parts, part)
	}
	tables, err := env.Need(ctx, parts...)
	if err != nil {
		return nil, err
	}
	own, reference := tables[0], results.NewTable(stage.Estimate)
	if p.Reference == nil {
		reference.AppendNumbers(*p.ReferenceValue)
	} else {
		reference = tables[1]
	}
	if reference.Rows() != 1 && reference.Rows() != own.Rows() {
		return nil, spec.Errorf("", "the reference has %d rows, and the estimator %d", reference.Rows(), own.Rows()).Fix("use a reference that gives one value")
	}
	return p.compare(own, reference), nil
}

func (p Point) compare(own, reference *results.Table) *results.Table {
	at := func(t *results.Table, f results.Field, row int) float64 {
		if values := t.Numbers(f.Name); values != nil {
			return values[min(row, len(values)-1)]
		}
		return 0
	}
	added := results.NewTable(p.Columns()[len(own.Columns):]...)
	for row := range own.Rows() {
		value, a, b := at(reference, stage.Estimate, row), at(own, stage.StdError, row), at(reference, stage.StdError, row)
		added.AppendNumbers(value, at(own, stage.Estimate, row)-value, math.Sqrt(math.FMA(a, a, float64(b*b))))
	}
	out := &results.Table{Columns: slices.Concat(own.Columns, added.Columns), Warnings: slices.Clone(own.Warnings)}
	for _, w := range reference.Warnings {
		out.Warnf("reference: %s", w)
	}
	return out
}
