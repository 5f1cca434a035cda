package sde

import (
	"strconv"

	"mcexp/numerics/expr"
	"mcexp/numerics/random"
)

// Step is one time step of a scheme, from Time to Time + H.
type Step struct {
	// System is the one that is stepped: the model's, after any change of
	// variable, with its Discount set.
	System *System
	// Next has each state's new value, in terms of the old ones and the noise.
	Next []*expr.Node
	// Strong and Weak are the orders for smooth coefficients; +Inf if exact.
	Strong, Weak float64
	// Coins is the number of uniforms that Next may read.
	Coins int
	// Normals is the number of normals that Next may read beside the increments.
	Normals int
	// Solves are the implicit equations, whose unknowns Next reads.
	Solves []Solve
	// Switches are the trees at whose crossings a typed step may jump.
	Switches []*expr.Node
	// Areas says that Next reads Lévy areas.
	Areas bool
	// Bounded has the states on which a bound that is part of the problem acts.
	Bounded []int
	// Clock, if set, adds each path's jump times to the grid. A jump is then a
	// step of length 0, and such a step without a jump changes nothing.
	Clock *Clock
}

// Clock has the jumps of each driver, one by one.
type Clock struct{ Jumps []Arrivals }

// Arrivals are jumps at the times of a Poisson process.
type Arrivals struct {
	Intensity float64
	Size      func(*random.Sequence) float64
}

// The start and the length of a step. No user's name begins with #.
var (
	Time = expr.Scalar("#t")
	H    = expr.Scalar("#h")
)

func noise(name string, i int) *expr.Node { return expr.Var(name + strconv.Itoa(i)) }

// DW is the increment of the k-th independent Brownian motion over the step.
func DW(k int) *expr.Node { return noise("#dW", k) }

// DI is ∫(W_k(s) − W_k(t))·ds over the step.
func DI(k int) *expr.Node { return noise("#dI", k) }

// Area is the Lévy area ½(I_jk − I_kj) over the step, for j < k.
func Area(j, k int) *expr.Node { return noise("#A"+strconv.Itoa(j)+",", k) }

// DL is the increment of the i-th driver over the step.
func DL(i int) *expr.Node { return noise("#dL", i) }

// Coin is the i-th uniform that belongs to the step.
func Coin(i int) *expr.Node { return noise("#U", i) }

// Normal is the i-th standard normal that belongs to the step.
func Normal(i int) *expr.Node { return noise("#Z", i) }

// PerNoise returns f(k) for each Brownian motion; f is DW or DI, say.
func (s *System) PerNoise(f func(k int) *expr.Node) []*expr.Node {
	out := make([]*expr.Node, s.Noises())
	for k := range out {
		out[k] = f(k)
	}
	return out
}
