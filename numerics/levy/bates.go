package levy

import (
	"mcexp/numerics/expr"
	"mcexp/numerics/model"
	"mcexp/numerics/sde"
)

// Bates is Heston's model with Merton's jumps in the price. Its log price is no
// Lévy process, so it is no Model.
type Bates struct {
	model.Heston
	Intensity     float64 `attr:"intensity" range:"[0,1e6]" help:"The mean number of jumps in a year."`
	JumpMean      float64 `attr:"jump_mean" range:"[-20,20]" usual:"[-2,2]" help:"The mean of a jump in the log price."`
	JumpDeviation float64 `attr:"jump_deviation" range:"[0,20]" usual:"[0,2]" help:"Its standard deviation."`
}

// Jumps returns what the jumps add to Heston's log return, with the drift that
// leaves the mean of the price as it is.
func (m Bates) Jumps() Process {
	return Merton{Intensity: m.Intensity, JumpMean: m.JumpMean, JumpDeviation: m.JumpDeviation}.Process()
}

// System implements model.Model.
func (m Bates) System() (*sde.System, error) { return m.Vary(nil) }

// Vary implements model.Parametric. The price gains S·(dL − c·dt), where L sums
// exp(y) − 1 over the jumps y, and c is its mean in a year.
func (m Bates) Vary(v *sde.Variation) (*sde.System, error) {
	sys, err := m.Heston.Vary(v)
	if err != nil {
		return nil, err
	}
	jumps, err := m.Jumps().compound()
	if err != nil {
		return nil, err
	}
	// The compensator goes into the drift, where a scheme for Heston's model finds it.
	root, price := sys.SquareRoot, sys.Assets[0]
	root.Growth = expr.Sub(root.Growth, expr.Const(jumps.relativeMean))
	jumps = jumps.relative()
	jumps.Drift = 0
	sys.Drivers = []sde.Driver{jumps}
	sys.States[0].Drift = expr.Mul(root.Growth, price)
	sys.States[0].Jumps, sys.States[1].Jumps = []*expr.Node{price}, []*expr.Node{expr.Zero}
	return sys, nil
}
