//go:build amd64 || arm64

package simd

import "mcexp/numerics/internal/coef"

// The assembly reads these by name, and relies on their lengths.
//
//nolint:unused // the linter does not read assembly
var (
	expTerms [12]float64 = coef.Exp
	logTerms [7]float64  = coef.Log
	millsP   [10]float64 = coef.MillsP
	millsQ   [11]float64 = coef.MillsQ
)
