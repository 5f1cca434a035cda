// Package model defines the built-in diffusions and a user's own, all as
// systems of expression trees.
package model

import "mcexp/numerics/sde"

// Model is a model block.
type Model interface {
	// System returns the equations, or says why the model has none to step.
	System() (*sde.System, error)
}
