// This program is built in a module of its own. It adds a block type of each
// family, and prints what an experiment with all four gives.
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"

	"mcexp/numerics/expr"
	"mcexp/numerics/model"
	"mcexp/numerics/path"
	"mcexp/numerics/scheme"
	"mcexp/numerics/sde"
	"mcexp/pipeline"
	"mcexp/results"
	"mcexp/stages"
	"mcexp/stages/stage"
)

// Bachelier is dS = volatility·dW.
type Bachelier struct {
	Spot       float64 `attr:"spot"`
	Volatility float64 `attr:"volatility"`
}

func (m Bachelier) Validate() error {
	if m.Volatility < 0 {
		return stages.Refuse("volatility", "the volatility is negative", "drop its sign")
	}
	return nil
}

func (m Bachelier) System() (*sde.System, error) {
	s := model.State{Name: "S", Initial: expr.Const(m.Spot), Drift: expr.Zero, Diffusion: []*expr.Node{expr.Const(m.Volatility)}}
	return model.SDE{States: []model.State{s}, Rate: expr.Zero}.System()
}

// Square pays the square of the first state, undiscounted.
type Square struct {
	Maturity float64 `attr:"maturity"`
}

func (p Square) Horizon() (float64, []float64) { return p.Maturity, nil }

func (Square) Value(r *path.Reader) (*expr.Node, error) {
	return expr.Square(r.Final(r.System().Vars()[0])), nil
}

// Plain is Euler's scheme under another name.
type Plain struct{ scheme.Euler }

// Noted and Versioned say when they run.
type (
	Noted     struct{}
	Versioned struct{ Noted }
)

func (Versioned) Version() int { return 1 }

func (Noted) Kind() *stage.Kind                     { return &stage.Kind{Name: "noted", Version: 1} }
func (Noted) Columns(stage.Problem) []results.Field { return []results.Field{stage.Estimate} }
func (Noted) Check(stage.Problem) error             { return nil }

func (Noted) Run(context.Context, stage.Env, stage.Problem) (*results.Table, error) {
	fmt.Println("ran")
	table := results.NewTable(stage.Estimate)
	table.AppendNumbers(1)
	return table, nil
}

const source = `
variable "volatility" { default = 2 }
model "bachelier" {
  spot       = 3
  volatility = var.volatility
}
payoff "square" { maturity = 4 }
estimator "monte_carlo" { steps = 2 }
study "moment" {
  model     = model.bachelier
  payoff    = payoff.square
  scheme    = scheme.plain
  estimator = estimator.monte_carlo
}
study "noted" { estimator = [estimator.noted, estimator.versioned] }
check "moment" {
  from  = study.moment
  value = estimate
  near  = 3 * 3 + 2 * 2 * 4
}`

func main() {
	stages.Schemes = append(stages.Schemes, stages.Schemes[0]) // appending works as well as registering
	appended := &stages.Schemes[len(stages.Schemes)-1]
	appended.Name, appended.Zero = "plain", Plain{}
	err := errors.Join(
		stages.RegisterModel("bachelier", Bachelier{}, ""), stages.RegisterPayoff("square", Square{}, ""),
		stages.RegisterEstimator("noted", Noted{}, ""), stages.RegisterEstimator("versioned", Versioned{}, ""),
	)
	if err != nil {
		log.Fatal(err)
	}
	p := pipeline.Pipeline{Cache: "cache", Vars: map[string]string{"volatility": os.Args[1]}}
	tables, err := p.Tables(context.Background(), "own.hcl", []byte(source))
	if tables != nil {
		fmt.Printf("moment %.0f\n", tables["study.moment"].Numbers("estimate")[0])
	}
	fmt.Println("not passed:", errors.Is(err, pipeline.ErrNotPassed), err)
}
