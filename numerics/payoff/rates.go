package payoff

import (
	"math"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/path"
)

// Bond pays 1 at maturity.
type Bond struct{ Term }

// Value implements Payoff.
func (Bond) Value(r *path.Reader) (*expr.Node, error) { return discounted(r, expr.One), nil }

// Caplet pays δ·(L − K)⁺ one period after L resets.
type Caplet struct{ Option }

// Value implements Payoff.
func (p Caplet) Value(r *path.Reader) (*expr.Node, error) {
	sys := r.System()
	if sys.Tenor == 0 {
		return nil, spec.Errorf("", "a caplet reads a forward rate, and the model has none").In("payoff").Fix("use a libor model")
	}
	i := int(math.Round(p.Maturity / sys.Tenor))
	if i >= len(sys.Assets) {
		return nil, spec.Errorf("maturity", "no forward rate resets at %g", p.Maturity).In("payoff").Fix("give the model at least %d forwards", i+1)
	}
	rate := r.Final(sys.Assets[i])
	return expr.Div(expr.Scale(sys.Tenor, p.pays(r, rate)), expr.Add(expr.One, expr.Scale(sys.Tenor, rate))), nil
}
