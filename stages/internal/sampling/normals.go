package sampling

import (
	"context"
	"math"

	"mcexp/numerics/moments"
	"mcexp/numerics/variate"
	"mcexp/numerics/vec"
	"mcexp/results"
	"mcexp/stages/internal/sequence"
	"mcexp/stages/stage"
)

var (
	normalsKind   = &stage.Kind{Name: "normals", Version: 1, Uses: sequence.Kinds}
	normalityKind = &stage.Kind{Name: "normality", Version: 1, Uses: sequence.Kinds}
)

// Normals lists the trials of a method for normal variates.
type Normals struct {
	Source
	Points int64          `attr:"points" range:"[1,inf)" help:"The number of trials, each of which takes one point in the unit square."`
	Method variate.Method `attr:"method" default:"inversion" choices:"inversion,box_muller,polar,rejection" help:"How a point becomes normals. Rejection is from the double exponential law, and gives one normal where the others give two."`
}

// Kind names the algorithm.
func (Normals) Kind() *stage.Kind { return normalsKind }

// Columns declares the table.
func (Normals) Columns(stage.Problem) []results.Field {
	return append(append([]results.Field{pointField}, coordinateFields(2)...),
		results.Field{Name: "accepted", Type: results.Bool, Help: "Whether the trial gave a normal."},
		results.Field{Name: "z1", Help: "The first normal, if there is one."},
		results.Field{Name: "z2", Help: "The second normal, if there is one."})
}

// Check refuses a set that cannot be made.
func (e Normals) Check(stage.Problem) error { return e.checkPoints(e.Points, 2) }

// Run returns a row for each trial.
func (e Normals) Run(ctx context.Context, env stage.Env, p stage.Problem) (*results.Table, error) {
	x, err := e.coordinates(ctx, env, p, e.Points, 2)
	if err != nil {
		return nil, err
	}
	t := results.NewTable(e.Columns(p)...)
	for i, u := range x[0] {
		z := [2]float64{results.Missing.Number, results.Missing.Number}
		accepted := min(len(e.Method.Append(z[:0], u, x[1][i])), 1)
		t.AppendNumbers(float64(i+1), u, x[1][i], float64(accepted), z[0], z[1])
	}
	return t, nil
}

// Normality sums up the trials that Normals lists.
type Normality struct{ Normals }

// Kind names the algorithm.
func (Normality) Kind() *stage.Kind { return normalityKind }

// Columns declares the table.
func (Normality) Columns(stage.Problem) []results.Field {
	return append([]results.Field{
		pointsField,
		{Name: "acceptance", Help: "The share of the trials that gave a normal."},
		{Name: "acceptance_std_error", Help: "Its standard error, were the trials independent."},
		{Name: "normals", Type: results.Int, Help: "The number of normals."},
		{Name: "mean", Help: "Their mean."},
		{Name: "variance", Help: "Their variance."},
		{Name: "kurtosis", Help: "Their kurtosis; 3 for the normal law."},
	}, kolmogorovSmirnovFields...)
}

// Run returns one row.
func (e Normality) Run(ctx context.Context, env stage.Env, p stage.Problem) (*results.Table, error) {
	x, err := e.coordinates(ctx, env, p, e.Points, 2)
	if err != nil {
		return nil, err
	}
	var z []float64
	var accepted float64
	for i, u := range x[0] {
		before := len(z)
		z = e.Method.Append(z, u, x[1][i])
		if len(z) > before {
			accepted++
		}
	}
	n, none := float64(e.Points), results.Missing.Number
	share := accepted / n
	row := []float64{n, share, math.Sqrt(share * (1 - share) / n), float64(len(z)), none, none, none, none, none}
	t := results.NewTable(e.Columns(p)...)
	if len(z) < 2 {
		t.Warnf("%d normals have no statistics; use more points", len(z))
	} else {
		m := moments.Of(z)
		vec.NormCDF(z, z)
		test := variate.KolmogorovSmirnov(z)
		copy(row[4:], []float64{m.Mean, m.Variance(), m.Kurtosis(), test.Statistic, test.P})
	}
	t.AppendNumbers(row...)
	return t, nil
}
