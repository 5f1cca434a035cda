package sampling

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/results"
	"mcexp/stages/internal/sequence"
	"mcexp/stages/stage"
)

var pointsKind = &stage.Kind{Name: "points", Version: 1, Uses: sequence.Kinds}

var (
	pointField      = results.Field{Name: "point", Type: results.Int, Help: "The number of the point, from 1."}
	pointsField     = results.Field{Name: "points", Type: results.Int, Help: "The number of points."}
	dimensionsField = results.Field{Name: "dimensions", Type: results.Int, Help: "The number of coordinates of a point."}
)

// Points lists points in the unit cube.
type Points struct {
	Source
	Points     int64      `attr:"points" range:"[1,inf)" help:"The number of points."`
	Dimensions int        `attr:"dimensions" default:"2" range:"[1,1024]" help:"The number of coordinates, which become the columns u1, u2 and so on."`
	Where      *expr.Node `attr:"where,optional" help:"A condition on u1, u2 and so on; only the points that meet it are listed."`
}

// Kind names the algorithm.
func (Points) Kind() *stage.Kind { return pointsKind }

// Columns declares the table.
func (e Points) Columns(stage.Problem) []results.Field {
	return append([]results.Field{pointField}, coordinateFields(max(e.Dimensions, 1))...)
}

func coordinateFields(dimensions int) []results.Field {
	fields := make([]results.Field, dimensions)
	for k := range fields {
		fields[k] = results.Field{Name: fmt.Sprint("u", k+1), Help: "A coordinate, in (0, 1)."}
	}
	return fields
}

// Check refuses a set that cannot be made.
func (e Points) Check(stage.Problem) error {
	if err := checkCondition("where", e.Where, fieldNames(coordinateFields(e.Dimensions))); err != nil {
		return err
	}
	return e.checkPoints(e.Points, e.Dimensions)
}

// Run returns a row for each point.
func (e Points) Run(ctx context.Context, env stage.Env, p stage.Problem) (*results.Table, error) {
	x, err := e.coordinates(ctx, env, p, e.Points, e.Dimensions)
	if err != nil {
		return nil, err
	}
	t := results.NewTable(e.Columns(p)...)
	names, row := fieldNames(e.Columns(p)), make([]float64, 1+e.Dimensions)
	lookup := func(name string) float64 { return row[slices.Index(names, name)] }
	for i := range e.Points {
		row[0] = float64(i + 1)
		for k, axis := range x {
			row[k+1] = axis[i]
		}
		if e.Where == nil || holds(expr.Eval(e.Where, lookup)) {
			t.AppendNumbers(row...)
		}
	}
	if t.Rows() == 0 {
		t.Warnf("none of the %d points has %s", e.Points, e.Where)
	}
	return t, ctx.Err()
}

// holds reports whether a condition's value is true, which NaN is not.
func holds(v float64) bool { return v > 0 || v < 0 }

func fieldNames(fields []results.Field) []string {
	names := make([]string, len(fields))
	for i, f := range fields {
		names[i] = f.Name
	}
	return names
}

// checkCondition refuses a formula that calls anything or has unknown names.
func checkCondition(attr string, condition *expr.Node, known []string) (err error) {
	if condition == nil {
		return nil
	}
	expr.Walk(func(n *expr.Node) {
		if name := n.Name(); err == nil && name != "" && (n.Op() == expr.OpCall || !slices.Contains(known, name)) {
			err = spec.Errorf(attr, "%s has no meaning in this condition", name).In("estimator").
				Fix("write it in terms of %s", strings.Join(known[:min(len(known), 8)], ", "))
		}
	}, condition)
	return err
}
