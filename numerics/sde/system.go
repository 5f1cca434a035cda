// Package sde describes a system of Itô equations as expression trees, and has
// the operators that schemes are written in.
package sde

// System is a system of equations.
type System struct{}
