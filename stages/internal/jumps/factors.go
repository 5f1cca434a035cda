package jumps

import (
	"context"
	"math/cmplx"

	"mcexp/internal/spec"
	"mcexp/results"
	"mcexp/stages/stage"
)

var factorsKind = &stage.Kind{Name: "wiener_hopf_factors", Version: 1, Uses: []*stage.Kind{rootsKind}}

// Factors tests the factorisation.
type Factors struct {
	Intensity   float64   `attr:"intensity" range:"[1e-9,1e12]" help:"The rate q of the exponential time."`
	Frequencies []float64 `attr:"frequencies" help:"The frequencies u, each of which gets a row."`
	Factorisation
}

// Kind names the algorithm.
func (Factors) Kind() *stage.Kind { return factorsKind }

// Deterministic implements stage.Deterministic.
func (Factors) Deterministic() {}

// Columns declares the table.
func (Factors) Columns(stage.Problem) []results.Field {
	return []results.Field{
		{Name: "frequency", Help: "The frequency u."},
		{Name: "supremum", Help: "The modulus of the supremum's characteristic function."},
		{Name: "infimum", Help: "The modulus of the infimum's."},
		{Name: "exact", Help: "The modulus of q/(q + ψ(u)), where E[exp(iuX)] = exp(−ψ(u)) after a year."},
		{Name: "defect", Help: "The distance between that complex number and the product of the factors."},
	}
}

// Check refuses a model without known factors.
func (Factors) Check(p stage.Problem) error {
	if p.Model == nil {
		return errNoModel()
	}
	_, _, err := meromorphic(p.Model)
	return err
}

func errNoModel() error {
	return spec.Errorf("", "this estimator needs a model").In("estimator").Fix("give the study one")
}

// Run returns a row per frequency.
//
//samebits:exempt a deterministic table
func (e Factors) Run(ctx context.Context, env stage.Env, p stage.Problem) (*results.Table, error) {
	_, process, err := meromorphic(p.Model)
	if err != nil {
		return nil, err
	}
	f, err := Roots{p.Model, e.Intensity, e.Factorisation}.factors(ctx, env)
	if err != nil {
		return nil, err
	}
	t := results.NewTable(e.Columns(p)...)
	for _, u := range e.Frequencies {
		exact := process.Characteristic(e.Intensity, u)
		t.AppendNumbers(u, cmplx.Abs(f.Up.Transform(complex(0, u))), cmplx.Abs(f.Down.Transform(complex(0, -u))),
			cmplx.Abs(exact), cmplx.Abs(f.Characteristic(u)-exact))
	}
	return t, nil
}
