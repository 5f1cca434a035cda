package stopping

import (
	"context"
	"math"

	"mcexp/internal/spec"
	"mcexp/numerics/quantize"
	"mcexp/results"
	"mcexp/stages/stage"
)

var quantizerKind = &stage.Kind{Name: "quantizer", Version: 1, Uses: []*stage.Kind{gridKind}}

// Quantizer shows an optimal grid, or measures it.
type Quantizer struct {
	Dimensions int    `attr:"dimensions" default:"1" range:"[1,10]" help:"The dimension of the normal law."`
	Points     int    `attr:"points" range:"[1,20000]" help:"The number of points."`
	Method     string `attr:"method,optional" choices:"newton,clvq,lloyd,clvq_lloyd" help:"How the grid is optimised. By default it is newton in one dimension, and otherwise clvq_lloyd: competitive learning, then one of Lloyd's steps."`
	Samples    int    `attr:"samples" default:"4000" range:"[32,1e7]" help:"The samples for each point that optimise the grid. A quarter as many new ones measure it."`
	Output     string `attr:"output" default:"distortion" choices:"distortion,points,cells" help:"One row; a row for each point, with the columns point, x1, x2 and so on, weight and inertia; or, in the plane, each point and the corners of its cell, with the columns point, part, x1 and x2."`
}

// Validate checks that the method and the output suit the dimension.
func (e Quantizer) Validate() error {
	if e.Method == "newton" && e.Dimensions > 1 {
		return spec.Errorf("method", "Newton's method is for one dimension").Fix("remove method, or use clvq or lloyd")
	}
	if e.Output == "cells" && e.Dimensions != 2 {
		return spec.Errorf("output", "cells are drawn only in the plane").Fix(`set dimensions = 2, or output = "points"`)
	}
	return nil
}

// Kind implements stage.Estimator.
func (Quantizer) Kind() *stage.Kind { return quantizerKind }

// Check implements stage.Estimator.
func (Quantizer) Check(stage.Problem) error { return nil }

// Columns implements stage.Estimator.
func (e Quantizer) Columns(stage.Problem) []results.Field {
	fields := []results.Field{{Name: "point", Type: results.Int}}
	for _, c := range spread("x", nil, e.Dimensions) {
		fields = append(fields, c.Field)
	}
	switch e.Output {
	case "points":
		return append(fields, results.Field{Name: "weight"}, results.Field{Name: "inertia"})
	case "cells":
		return append(fields, results.Field{Name: "part", Type: results.Text})
	}
	return []results.Field{
		{Name: "distortion", Help: "The mean square distance to the grid. Its root is the quantization error."},
		{Name: "distortion_std_error", Help: "Its standard error."},
		{Name: "zador", Help: "The asymptotic distortion by Zador's theorem. Above two dimensions its constant is a lower bound."},
	}
}

// Run implements stage.Estimator.
func (e Quantizer) Run(ctx context.Context, env stage.Env, p stage.Problem) (*results.Table, error) {
	s := newGrid(p, e.Dimensions, e.Points, e.Method, e.Samples)
	tables, err := env.Need(ctx, s)
	if err != nil {
		return nil, err
	}
	g, t := s.read(tables[0]), results.NewTable(e.Columns(p)...)
	switch e.Output {
	case "points":
		for i, w := range g.Weights {
			t.AppendNumbers(append(append([]float64{float64(i)}, g.Point(i)...), w, g.Inertia[i])...)
		}
	case "cells":
		appendCells(t, g)
	default:
		t.AppendNumbers(g.Distortion(), tables[0].Numbers("distortion_std_error")[0], quantize.Zador(e.Dimensions, e.Points))
	}
	return t, nil
}

// appendCells lists each point and its cell, within a square that holds them all.
func appendCells(t *results.Table, g *quantize.Grid) {
	reach := 0.0
	for _, x := range g.Points {
		reach = max(reach, math.Abs(x))
	}
	for i := range g.Len() {
		row := func(x []float64, part string) {
			t.AppendRow(results.Cell{Number: float64(i)}, results.Cell{Number: x[0]}, results.Cell{Number: x[1]}, results.Cell{Text: part})
		}
		row(g.Point(i), "centre")
		for _, corner := range g.Cell(i, math.Ceil(2*reach+0.5)/2) {
			row(corner[:], "cell")
		}
	}
}
