package stopping

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strconv"

	"mcexp/numerics/quantize"
	"mcexp/numerics/random"
	"mcexp/results"
	"mcexp/stages/stage"
)

var gridKind = &stage.Kind{Name: "quantization_grid", Version: 1}

// grid is the stage that optimises a quantizer of the standard normal law. It
// knows no model, so every contract shares it.
type grid struct {
	Dimensions, Points int
	Method             string
	Samples            int // per point
	Stream             random.Stream
}

// newGrid chooses the method if it is empty, and leaves out what that ignores.
func newGrid(p stage.Problem, dimensions, points int, method string, samples int) grid {
	if method == "newton" || method == "" && dimensions == 1 {
		return grid{Dimensions: 1, Points: points, Method: "newton"}
	}
	return grid{dimensions, points, cmp.Or(method, "clvq_lloyd"), samples, p.Stream(random.Training)}
}

func (grid) Kind() *stage.Kind { return gridKind }

// measuring returns the samples per point that estimate the weights.
func (g grid) measuring() int { return g.Samples/4 + 1 }

// work counts multiply-adds, with every search as a full scan.
func (g grid) work() float64 {
	return float64((g.Samples + g.measuring()) * g.Points * g.Points * g.Dimensions)
}

func (g grid) Run(ctx context.Context, _ stage.Env) (*results.Table, error) {
	if g.Method == "newton" {
		return gridTable(quantize.Newton(g.Points), 0), nil
	}
	t := quantize.NewTrainer(g.Dimensions, g.Points, g.Stream.Branch(g.Points))
	var err error
	switch g.Method {
	case "clvq":
		err = t.CLVQ(ctx, g.Samples)
	case "lloyd": // early steps need little precision
		rounds := int(math.Sqrt(float64(g.Samples)))
		for r := 1; r <= rounds && err == nil; r++ {
			err = t.Lloyd(ctx, 2*r)
		}
	default:
		err = cmp.Or(t.CLVQ(ctx, g.Samples/2), t.Lloyd(ctx, g.Samples/2))
	}
	if err != nil {
		return nil, err
	}
	stdError, err := t.Measure(ctx, g.measuring())
	return gridTable(t.Grid, stdError), err
}

// gridTable has a row for each point. The last column is the same in all.
func gridTable(g *quantize.Grid, stdError float64) *results.Table {
	return &results.Table{Columns: append(spread("x", g.Points, g.Dimension),
		column("weight", g.Weights), column("inertia", g.Inertia), column("distortion_std_error", slices.Repeat([]float64{stdError}, g.Len())))}
}

func (g grid) read(t *results.Table) *quantize.Grid {
	return &quantize.Grid{Dimension: g.Dimensions, Points: gather(t, "x", g.Dimensions), Weights: t.Numbers("weight"), Inertia: t.Numbers("inertia")}
}

// needGrids returns the grids, and reads each distinct one once.
func needGrids(ctx context.Context, env stage.Env, specs []grid) ([]*quantize.Grid, error) {
	distinct := slices.Compact(slices.Clone(specs))
	tables, err := env.Need(ctx, stagesOf(distinct)...)
	if err != nil {
		return nil, err
	}
	var grids []*quantize.Grid
	for i, g := range distinct {
		for read := g.read(tables[i]); len(grids) < len(specs) && specs[len(grids)] == g; {
			grids = append(grids, read)
		}
	}
	return grids, nil
}

func column(name string, numbers []float64) results.Column {
	return results.Column{Field: results.Field{Name: name}, Numbers: numbers}
}

// spread turns vectors that lie one after another into the columns name1, name2...
func spread(name string, vectors []float64, dimensions int) []results.Column {
	columns := make([]results.Column, dimensions)
	for k := range columns {
		columns[k] = column(name+strconv.Itoa(k+1), make([]float64, len(vectors)/dimensions))
		for i := range columns[k].Numbers {
			columns[k].Numbers[i] = vectors[i*dimensions+k]
		}
	}
	return columns
}

// gather undoes spread.
func gather(t *results.Table, name string, dimensions int) []float64 {
	vectors := make([]float64, t.Rows()*dimensions)
	for k := range dimensions {
		for i, v := range t.Numbers(name + strconv.Itoa(k+1)) {
			vectors[i*dimensions+k] = v
		}
	}
	return vectors
}
