package payoff

import (
	"math"

	"mcexp/internal/contract"
	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/path"
	"mcexp/numerics/sde"
)

// Bond pays 1 at maturity.
type Bond struct{ Term }

// Value implements Payoff.
func (p Bond) Value(r *path.Reader) (*expr.Node, error) { return contract.Value(p, r) }

// Define gives the payoff its meaning.
func (p Bond) Define(_ *sde.System, _ *sde.Variation) (*contract.Contract, error) {
	return contract.Paying(p.Maturity, expr.One), nil
}

// Caplet pays δ·(L − K)⁺ one period after L resets.
type Caplet struct{ Option }

// Value implements Payoff.
func (p Caplet) Value(r *path.Reader) (*expr.Node, error) { return contract.Value(p, r) }

// Define gives the payoff its meaning.
func (p Caplet) Define(sys *sde.System, v *sde.Variation) (*contract.Contract, error) {
	if sys.Tenor == 0 {
		return nil, spec.Errorf("", "a caplet reads a forward rate, and the model has none").In("payoff").Fix("use a libor model")
	}
	i := int(math.Round(p.Maturity / sys.Tenor))
	if i >= len(sys.Assets) {
		return nil, spec.Errorf("maturity", "no forward rate resets at %g", p.Maturity).In("payoff").Fix("give the model at least %d forwards", i+1)
	}
	// The payment comes a period after the maturity, so it carries its own discount.
	rate, discount := sys.Assets[i], sys.At(expr.Const(p.Maturity), sys.Vars())(sys.Discount)
	c := contract.Paying(p.Maturity, expr.Div(expr.Scale(sys.Tenor, expr.Mul(discount, p.amount(rate, v))), expr.Add(expr.One, expr.Scale(sys.Tenor, rate))))
	c.Undiscounted, c.ReadsMaturity = true, true
	return c, nil
}
