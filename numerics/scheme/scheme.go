// Package scheme turns a system of equations into the trees of one time step.
package scheme

// Scheme is a scheme block.
type Scheme interface{}
