package sampling

import (
	"context"
	"math"

	"mcexp/internal/spec"
	"mcexp/numerics/portable"
	"mcexp/numerics/qmc"
	"mcexp/results"
	"mcexp/stages/internal/sequence"
	"mcexp/stages/stage"
)

var discrepancyKind = &stage.Kind{Name: "discrepancy", Version: 1, Uses: sequence.Kinds}

// maxDiscrepancyWork is about a minute's operations.
const maxDiscrepancyWork = 4e10

// Discrepancy measures how evenly points fill the unit cube.
type Discrepancy struct {
	Source
	Points     int64  `attr:"points" range:"[1,inf)" help:"The number of points."`
	Dimensions int    `attr:"dimensions" default:"2" range:"[1,1024]" help:"The number of coordinates."`
	Norm       string `attr:"norm" default:"l2" choices:"l2,star" help:"The root mean square or the largest gap, over boxes at the origin, between the share of the points in a box and its volume. Both are exact; star is for few dimensions."`
}

// Kind names the algorithm.
func (Discrepancy) Kind() *stage.Kind { return discrepancyKind }

// Columns declares the table.
func (Discrepancy) Columns(stage.Problem) []results.Field {
	return []results.Field{
		pointsField, dimensionsField,
		{Name: "discrepancy", Help: "The discrepancy in the chosen norm."},
		{Name: "random_l2", Help: "The root mean square L2 discrepancy of as many independent points."},
	}
}

// Check refuses what would take much more than a minute.
func (e Discrepancy) Check(stage.Problem) error {
	if err := e.checkPoints(e.Points, e.Dimensions); err != nil {
		return err
	}
	work, remedy := float64(e.Points)*float64(e.Points)*float64(e.Dimensions)/2, "use fewer points"
	if e.Norm == "star" {
		work, remedy = qmc.StarWork(int(e.Points), e.Dimensions), `use fewer points, or norm = "l2"`
	}
	if work > maxDiscrepancyWork {
		return spec.Errorf("points", "the %s discrepancy of %d points in %d dimensions takes %.0e operations, and the limit is %.0e",
			e.Norm, e.Points, e.Dimensions, work, maxDiscrepancyWork).In("estimator").Fix("%s", remedy)
	}
	return nil
}

// Run returns one row.
func (e Discrepancy) Run(ctx context.Context, env stage.Env, p stage.Problem) (*results.Table, error) {
	x, err := e.coordinates(ctx, env, p, e.Points, e.Dimensions)
	if err != nil {
		return nil, err
	}
	measure := qmc.L2Discrepancy
	if e.Norm == "star" {
		measure = qmc.StarDiscrepancy
	}
	discrepancy, err := measure(ctx, x)
	if err != nil {
		return nil, err
	}
	n, d := float64(e.Points), float64(e.Dimensions)
	t := results.NewTable(e.Columns(p)...)
	// √((2⁻ᵈ − 3⁻ᵈ)/N)
	t.AppendNumbers(n, d, discrepancy, portable.Pow(0.5, d/2)*math.Sqrt((1-portable.Pow(2.0/3, d))/n))
	return t, nil
}
