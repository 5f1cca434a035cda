package figures

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"mcexp/pipeline/internal/language/eval"
	"mcexp/pipeline/internal/report/query"
	"mcexp/results"
)

// catalog is made-up studies, with the columns of real ones.
type catalog query.Tables

func (c catalog) Refs() []query.Ref {
	return slices.SortedFunc(maps.Keys(c), func(a, b query.Ref) int { return strings.Compare(a.Name, b.Name) })
}

func (c catalog) Fields(ref query.Ref) (fields []results.Field) {
	for _, column := range c[ref].Columns {
		fields = append(fields, column.Field)
	}
	return fields
}

// study adds a table, and returns a function that adds a row: a text for its
// first column, and then numbers.
func (c catalog) study(name, columns string) func(string, ...float64) {
	var fields []results.Field
	for _, column := range strings.Fields(columns) {
		fields = append(fields, results.Field{Name: column})
	}
	fields[0].Type = results.Text
	t := results.NewTable(fields...)
	c[query.Ref{Kind: "study", Name: name}] = t
	return func(text string, numbers ...float64) {
		cells := []results.Cell{{Text: text}}
		for _, v := range numbers {
			cells = append(cells, results.Cell{Number: v})
		}
		t.AppendRow(cells...)
	}
}

var studies = func() catalog {
	c, random := catalog{}, rand.New(rand.NewPCG(1, 2))
	row := c.study("rates", "scheme level step mean mean_std_error variance variance_std_error payoff_mean payoff_variance")
	for order, scheme := range []string{"euler", "milstein"} {
		for level := range 8 {
			h := math.Ldexp(1, -level)
			variance := 3 * math.Pow(h, float64(order+1))
			row(scheme, float64(level), h, 0.2*h, h/50+0.0004, variance, variance/100, 5.76-0.2*h, 64-5*h)
		}
	}
	row, allocation := c.study("price", "payoff epsilon cost mc_cost"), c.study("allocation", "payoff epsilon level paths")
	for i, epsilon := range []float64{0.05, 0.02, 0.01, 0.005, 0.002} {
		row("asian", epsilon, (200+10*float64(i))/epsilon/epsilon, 30/(epsilon*epsilon*epsilon))
		for level := range 3 + i {
			allocation("asian", epsilon, float64(level), math.Round(150/epsilon/epsilon*math.Pow(3, -float64(level))))
		}
	}
	row = c.study("paths", "model path time S W")
	for path := range 5 {
		w, other := 0.0, 0.0
		for i := range 1001 {
			row("black_scholes", float64(path), float64(i)/1000, 100*math.Exp(0.3*w), other)
			w, other = w+random.NormFloat64()/31.6, other+random.NormFloat64()/31.6
		}
	}
	row = c.study("cells", "part point x y")
	for point := range 49 {
		x, y := math.Sqrt(3)*(float64(point%7)+float64(point/7%2)/2), 1.5*float64(point/7)
		row("centre", float64(point), x, y)
		for corner := range 6 {
			dx, dy := math.Sincos(float64(corner) * math.Pi / 3)
			row("cell", float64(point), x+dx, y+dy)
		}
	}
	row = c.study("normals", "method x y")
	for range 10000 {
		row("inversion", random.NormFloat64(), random.NormFloat64())
	}
	row = c.study("grid", "payoff spot maturity estimate")
	for i := range 40 * 200 {
		spot, maturity := float64(i%40+1)/4, float64(i/40+1)/200
		row("call", spot, maturity, math.Sqrt(maturity)*math.Log1p(math.Exp((spot-5)/math.Sqrt(maturity))))
	}
	return c
}()

// resolve loads and resolves each figure in a file, up to the first error.
func resolve(t *testing.T, source string) (map[string]*Resolved, hcl.Diagnostics) {
	t.Helper()
	file, diags := hclsyntax.ParseConfig([]byte(source), "test.hcl", hcl.InitialPos)
	if diags.HasErrors() {
		t.Fatal(diags)
	}
	scope := &query.Scope{Context: eval.NewContext(nil), Files: map[string]*hcl.File{file.Body.MissingItemRange().Filename: file}, Catalog: studies}
	all := map[string]*Resolved{}
	for _, block := range file.Body.(*hclsyntax.Body).Blocks {
		b, diags := Load(block, scope)
		if !diags.HasErrors() {
			all[b.Name], diags = b.Resolve(query.Tables(studies))
		}
		if diags.HasErrors() {
			return nil, diags
		}
	}
	return all, nil
}
