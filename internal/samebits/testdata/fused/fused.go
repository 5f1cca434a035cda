// Package fused shows that the test finds implicit fusion, and only that.
package fused

import "math"

func Implicit(x, y, z float64) float64 { return x*y + z }

func Rounded(x, y, z float64) float64 { return float64(x*y) + z }

func Explicit(x, y, z float64) float64 { return math.FMA(x, y, z) }
