package pipeline_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"mcexp/numerics/expr"
	"mcexp/numerics/sde"
	"mcexp/pipeline"
	"mcexp/results"
	"mcexp/stages"
	"mcexp/stages/stage"
)

const market = `
model "black_scholes" {
  spot       = 100
  rate       = 0.05
  volatility = 0.2
}
`

func ExamplePipeline_Tables() {
	const source = market + `
variable "maturity" { default = 2 }
payoff "european" {
  strike   = sweep.strike
  maturity = var.maturity
}
study "prices" {
  model     = model.black_scholes
  payoff    = payoff.european
  estimator = estimator.closed_form
  sweep { strike = [90, 100, 110] }
}
table "cheap" {
  from  = study.prices
  where = estimate < 10
}`
	p := pipeline.Pipeline{Vars: map[string]string{"maturity": "1"}}
	tables, err := p.Tables(context.Background(), "calls.hcl", []byte(source))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f\n", tables["study.prices"].Numbers("estimate"))
	fmt.Println(tables["table.cheap"].Numbers("strike"))
	// Output:
	// [16.6994 10.4506 6.0401]
	// [110]
}

// Tamed is Euler's scheme with the drift a of each state replaced by
// a/(1 + scale·h·|a|), which keeps a superlinear drift from exploding.
type Tamed struct {
	Scale float64 `attr:"scale" default:"1" range:"(0,inf)" help:"The strength of the taming."`
}

func (s Tamed) Step(sys *sde.System) (*sde.Step, error) {
	if len(sys.Drivers) > 0 || sys.BoundedStates() != nil {
		return nil, stages.Refuse("", "the tamed scheme has no jumps or bounds", "use scheme.euler")
	}
	sys = sys.Discounted()
	var drift []*expr.Node
	for _, a := range sys.Drift() {
		damping := expr.Mul(expr.Mul(expr.Const(s.Scale), sde.H), expr.Abs(a))
		drift = append(drift, expr.Div(a, expr.Add(expr.One, damping)))
	}
	next := sde.Plus(sde.Plus(sys.Vars(), sde.H, drift), expr.One, sys.Shock(sys.PerNoise(sde.DW)))
	return &sde.Step{System: sys, Next: next, Strong: 0.5, Weak: 1}, nil
}

// A registered scheme works with every model, payoff and estimator.
func Example_scheme() {
	if err := stages.RegisterScheme("tamed", Tamed{}, "Euler's scheme with a tamed drift."); err != nil {
		log.Fatal(err)
	}
	const source = market + `
scheme "tamed" { scale = 0.01 }
estimator "strong_error" {
  steps = sweep.steps
  paths = 4000
}
study "strong" {
  model     = model.black_scholes
  scheme    = scheme.tamed
  estimator = estimator.strong_error
  sweep { steps = [128, 512] }
}`
	tables, err := new(pipeline.Pipeline).Tables(context.Background(), "tamed.hcl", []byte(source))
	if err != nil {
		log.Fatal(err)
	}
	errors := tables["study.strong"].Numbers("estimate")
	fmt.Printf("strong order %.1f\n", math.Log(errors[0]/errors[1])/math.Log(4))
	// Output: strong order 0.5
}

// Midpoint is the midpoint rule for the integral of xᵖ from 0 to 1.
type Midpoint struct {
	Power float64 `attr:"power" range:"[0,inf)" help:"The exponent."`
	Cells int     `attr:"cells" range:"[1,1e6]" help:"The number of cells."`
}

func (Midpoint) Kind() *stage.Kind                     { return &stage.Kind{Name: "midpoint", Version: 1} }
func (Midpoint) Columns(stage.Problem) []results.Field { return []results.Field{stage.Estimate} }
func (Midpoint) Check(stage.Problem) error             { return nil }

func (m Midpoint) Run(_ context.Context, _ stage.Env, p stage.Problem) (*results.Table, error) {
	sum, h := 0.0, 1/float64(m.Cells)
	for i := range m.Cells {
		sum += h * math.Pow((float64(i)+0.5)*h, m.Power)
	}
	table := results.NewTable(m.Columns(p)...)
	table.AppendNumbers(sum)
	return table, nil
}

// A registered estimator gets sweeps, references, checks and the cache.
func Example_estimator() {
	if err := stages.RegisterEstimator("midpoint", Midpoint{}, "The midpoint rule."); err != nil {
		log.Fatal(err)
	}
	const source = `
estimator "midpoint" {
  power = 2
  cells = sweep.cells
}
study "integral" {
  estimator = estimator.midpoint
  reference = 1 / 3
  sweep { cells = [1, 2, 4, 8] }
}
check "order" {
  from  = study.integral
  x     = 1 / cells
  y     = abs(error)
  order = 2
}`
	tables, err := new(pipeline.Pipeline).Tables(context.Background(), "integral.hcl", []byte(source))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.5f\n", tables["study.integral"].Numbers("error"))
	// Output: [-0.08333 -0.02083 -0.00521 -0.00130]
}
