// Package orders has the estimator that finds a scheme's orders without sampling.
package orders

import (
	"context"

	"mcexp/internal/localorder"
	"mcexp/internal/spec"
	"mcexp/numerics/scheme"
	"mcexp/numerics/sde"
	"mcexp/results"
	"mcexp/stages/stage"
)

// Estimators lists the estimator types.
var Estimators = []spec.Type[stage.Estimator]{
	{Name: "local_order", Zero: LocalOrder{}, Help: "A scheme's strong and weak order on a model, from one step's expansion in √h, with no sampling. It assumes smooth coefficients and bounded moments, and reads no payoff."},
}

// LocalOrder compares one step with the Itô-Taylor expansion.
type LocalOrder struct{}

var kind = &stage.Kind{Name: "local_order", Version: 1}

// Kind implements stage.Estimator.
func (LocalOrder) Kind() *stage.Kind { return kind }

// Columns implements stage.Estimator.
func (LocalOrder) Columns(stage.Problem) []results.Field {
	return []results.Field{
		{Name: "strong_order", Help: "The strong order. The highest that is tested is 1.5, and 0 means that the paths do not converge."},
		{Name: "weak_order", Help: "The weak order. The highest that is tested is 3, and 0 means that the limit is another process."},
		{Name: "strong_term", Type: results.Text, Help: "The first term that keeps the strong order from being higher."},
		{Name: "weak_term", Type: results.Text, Help: "The first moment that keeps the weak order from being higher."},
		{Name: "assumes", Type: results.Text, Help: "What the orders rest on, and one step cannot show."},
	}
}

func stepOf(p stage.Problem) (*sde.Step, error) {
	if p.Model == nil {
		return nil, spec.Errorf("", "this estimator needs a model").In("estimator").Fix("give the study one")
	}
	step, err := scheme.On(p.Scheme, p.Model)
	if err != nil {
		return nil, err
	}
	return step, localorder.Check(step)
}

// Check implements stage.Estimator.
func (LocalOrder) Check(p stage.Problem) error {
	_, err := stepOf(p)
	return err
}

// Run implements stage.Estimator.
func (e LocalOrder) Run(_ context.Context, _ stage.Env, p stage.Problem) (*results.Table, error) {
	step, err := stepOf(p)
	if err != nil {
		return nil, err
	}
	o, err := localorder.Of(step)
	if err != nil {
		return nil, err
	}
	t := results.NewTable(e.Columns(p)...)
	t.AppendRow(results.Cell{Number: o.Strong}, results.Cell{Number: o.Weak},
		results.Cell{Text: o.StrongTerm}, results.Cell{Text: o.WeakTerm}, results.Cell{Text: "smooth coefficients, bounded moments"})
	if typed, ok := p.Scheme.(scheme.Formula); ok {
		overstated := func(declared *float64, found, highest float64) bool {
			return declared != nil && min(*declared, highest) > found
		}
		if overstated(typed.StrongOrder, o.Strong, localorder.MaxStrong) || overstated(typed.WeakOrder, o.Weak, localorder.MaxWeak) {
			t.Warnf("the scheme declares a higher order than it has on this model, and mlmc would rely on that; mend the step, or lower strong_order or weak_order")
		}
	}
	if root := step.System.SquareRoot; root != nil && 2*sde.Value(root.Speed)*sde.Value(root.Mean) < sde.Value(root.Volatility)*sde.Value(root.Volatility) {
		t.Warnf("the Feller condition fails, so paths reach 0, where the square root is not smooth, and the real orders may be lower; measure them with strong_error and weak_error")
	}
	return t, nil
}
