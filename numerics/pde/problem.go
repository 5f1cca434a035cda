// Package pde solves parabolic equations in one space variable by the θ-scheme,
// with obstacles for early exercise.
//
// It uses math and gonum, so the last bits may differ between machines.
package pde

import "fmt"

// Problem is ∂u/∂τ = a·∂u/∂x + ½v·∂²u/∂x² − r·u for τ from Start to Horizon.
// For a price, τ is the time to maturity.
type Problem struct {
	Nodes   []float64 // rising, at least three
	Initial []float64
	Start   float64
	Horizon float64
	// Coefficients fills in a, v and r at the nodes.
	Coefficients func(tau float64, c Coefficients)
	// Steady says that the coefficients do not depend on time.
	Steady bool
	// Left and Right give u at the ends. Where one is nil, u is linear there.
	Left, Right func(tau float64) float64
	// Obstacle, unless nil, returns values that u may not fall below.
	Obstacle func(tau float64) []float64
	// Ceiling, unless nil, returns values that u may not rise above. They are
	// not below the obstacle. Either is infinite where it does not hold.
	Ceiling func(tau float64) []float64
	// Dates rise within (Start, Horizon), and a step ends on each of them.
	// AtDate, unless nil, changes u there.
	Dates  []float64
	AtDate func(tau float64, u []float64)
}

// Coefficients has one value of each coefficient per node.
type Coefficients struct{ Drift, Variance, Rate []float64 }

// Method sets up the θ-scheme.
type Method struct {
	Theta float64 // 0 is explicit, ½ Crank-Nicolson and 1 implicit
	Steps int
	// Rannacher steps at the start, and after each date, are each replaced by
	// two implicit half steps if ½ ≤ θ < 1. These damp the oscillations that a
	// kink excites and Crank-Nicolson would keep. An obstacle or a ceiling excites
	// them all the time, so with one the last steps are replaced too.
	Rannacher     int
	AllowUnstable bool
	// ScaleRows divides each equation of an implicit step by its diagonal. Without
	// it, pivoting can carry the rounding error of the largest values to every
	// node, which matters if they span more than about ten orders of magnitude.
	ScaleRows bool
}

// State is the solution at one time.
type State struct {
	Time   float64
	Values []float64
	// Stopped marks the nodes that lie on the obstacle.
	Stopped []bool
	// Upwind marks the nodes where the drift has outweighed the diffusion, so
	// that the scheme is of first order there.
	Upwind []bool
	Steps  int
	// Unstable says that a step was too long for the explicit part.
	Unstable bool
}

// UnstableError refuses a grid on which errors would grow from step to step.
type UnstableError struct {
	Step, Limit float64
}

func (e *UnstableError) Error() string {
	return fmt.Sprintf("the scheme is unstable: the time step %.4g is above the limit %.4g of this grid", e.Step, e.Limit)
}

// CoefficientError names a node where the equation is not defined.
type CoefficientError struct {
	X float64
}

func (e *CoefficientError) Error() string {
	return fmt.Sprintf("a coefficient of the equation is not finite at %.6g", e.X)
}
