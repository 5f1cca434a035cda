package wienerhopf

import (
	"math"
	"math/cmplx"
)

// Transform returns E[exp(zS)] for the variable S that the factor stands for.
func (f Factor) Transform(z complex128) complex128 {
	product := complex(1, 0)
	for _, t := range f {
		product *= (1 - z*complex(1/t.Pole, 0)) / (1 - z*complex(1/t.Root, 0))
	}
	return product
}

// Characteristic returns the product of the factors at frequency u.
func (f Factors) Characteristic(u float64) complex128 {
	return f.Up.Transform(complex(0, u)) * f.Down.Transform(complex(0, -u))
}

// Characteristic returns q/(q − κ(iu)), the characteristic function of the
// process at an exponential time of rate q, which its factors multiply to.
func (p Process) Characteristic(q, u float64) complex128 {
	return complex(q, 0) / (complex(q, 0) - p.Cumulant(complex(0, u)))
}

// Defect measures what merging terms has cost: the largest error in the
// characteristic function after that many steps, over frequencies from 0.01 to
// 10⁶. It is rounded up to a power of ten, at least 1e-9, so that the last bits
// of complex arithmetic do not show.
func (p Process) Defect(f Factors, q float64, steps int) float64 {
	var worst float64
	n := complex(float64(steps), 0)
	for u := 0.01; u < 1e6; u *= 1.25 {
		worst = max(worst, cmplx.Abs(cmplx.Pow(f.Characteristic(u), n)-cmplx.Pow(p.Characteristic(q, u), n)))
	}
	exponent := -9
	for exponent < 1 && !(worst <= math.Pow10(exponent)) {
		exponent++
	}
	return math.Pow10(exponent)
}
