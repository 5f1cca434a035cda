// Package variate has the classical ways to make random numbers, as objects of
// study: congruential generators, methods for normal variates, and tests of
// uniformity. No price is computed with them. All results have the same bits on
// every machine.
package variate

import "math/bits"

// Congruential is the generator x ← (Multiplier·x + Increment) mod Modulus.
// The modulus is at most 2⁵², and the other two are below it.
type Congruential struct{ Modulus, Multiplier, Increment uint64 }

// Fill sets dst to the numbers (x + ½)/Modulus that follow the state x, and
// returns the last state.
func (g Congruential) Fill(dst []float64, x uint64) uint64 {
	for i := range dst {
		high, low := bits.Mul64(g.Multiplier, x)
		x = (bits.Rem64(high, low, g.Modulus) + g.Increment) % g.Modulus
		dst[i] = (float64(x) + 0.5) / float64(g.Modulus)
	}
	return x
}
