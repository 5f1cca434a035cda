// Package coef holds the constants that the scalar and the vector forms of the
// elementary functions share. Polynomials list their constant term first.
package coef

//go:generate python3 fit.py
