package sampling

import (
	"context"

	"mcexp/internal/spec"
	"mcexp/numerics/variate"
	"mcexp/results"
	"mcexp/stages/internal/sequence"
	"mcexp/stages/stage"
)

var uniformityKind = &stage.Kind{Name: "uniformity", Version: 1, Uses: sequence.Kinds}

// leastExpected is the fewest points that a cell of a chi-square test must expect.
const leastExpected = 5

var kolmogorovSmirnovFields = []results.Field{
	{Name: "kolmogorov_smirnov", Help: "The greatest gap between the numbers' distribution function and the true one."},
	{Name: "kolmogorov_smirnov_p", Help: "The chance of a greater gap from independent numbers."},
}

// Uniformity tests points against independent uniform ones.
type Uniformity struct {
	Source
	Points     int64 `attr:"points" range:"[1,inf)" help:"The number of points."`
	Dimensions int   `attr:"dimensions" default:"2" range:"[1,8]" help:"The number of coordinates of a point, for the serial and spectral tests. The other tests pool them."`
	Bins       int   `attr:"bins" default:"16" range:"[2,16777216]" help:"The number of bins along each axis of the chi-square and serial tests."`
}

// Kind names the algorithm.
func (Uniformity) Kind() *stage.Kind { return uniformityKind }

// Columns declares the table.
func (Uniformity) Columns(stage.Problem) []results.Field {
	return append([]results.Field{
		pointsField, dimensionsField,
		{Name: "modulus", Type: results.Int, Help: "The generator's modulus; missing, like the next four, for a sequence."},
		{Name: "multiplier", Type: results.Int, Help: "Its multiplier."},
		{Name: "increment", Type: results.Int, Help: "Its increment."},
		{Name: "plane_distance", Help: "The spectral test: the greatest distance between parallel hyperplanes that hold all its points."},
		{Name: "merit", Help: "The least such distance that any lattice of that modulus has, over this one; 1 is ideal."},
		{Name: "chi_square", Help: "Pearson's statistic of single numbers."},
		{Name: "chi_square_p", Help: "The chance of a greater one from independent numbers."},
		{Name: "serial", Help: "Pearson's statistic of whole points."},
		{Name: "serial_p", Help: "The chance of a greater one from independent numbers."},
	}, kolmogorovSmirnovFields...)
}

// Check refuses cells too sparse for the chi-square law.
func (e Uniformity) Check(stage.Problem) error {
	needed := float64(leastExpected)
	for range e.Dimensions {
		needed *= float64(e.Bins)
	}
	if float64(e.Points) < needed {
		return spec.Errorf("bins", "%d bins in %d dimensions need %.0f points for a valid chi-square test, not %d", e.Bins, e.Dimensions, needed, e.Points).
			In("estimator").Fix("use fewer bins or more points")
	}
	return e.checkPoints(e.Points, e.Dimensions)
}

// Run returns one row.
func (e Uniformity) Run(ctx context.Context, env stage.Env, p stage.Problem) (*results.Table, error) {
	x, err := e.coordinates(ctx, env, p, e.Points, e.Dimensions)
	if err != nil {
		return nil, err
	}
	u := make([]float64, 0, int(e.Points)*e.Dimensions)
	for i := range e.Points {
		for _, axis := range x {
			u = append(u, axis[i])
		}
	}
	row := []float64{float64(e.Points), float64(e.Dimensions)}
	if len(e.Congruential) == 1 {
		g := e.Congruential[0].generator()
		distance, merit := g.Spectral(e.Dimensions)
		row = append(row, float64(g.Modulus), float64(g.Multiplier), float64(g.Increment), distance, merit)
	} else {
		none := results.Missing.Number
		row = append(row, none, none, none, none, none)
	}
	for _, test := range []variate.Test{variate.ChiSquare(u, 1, e.Bins), variate.ChiSquare(u, e.Dimensions, e.Bins), variate.KolmogorovSmirnov(u)} {
		row = append(row, test.Statistic, test.P)
	}
	t := results.NewTable(e.Columns(p)...)
	t.AppendNumbers(row...)
	return t, nil
}
