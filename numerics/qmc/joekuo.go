package qmc

import (
	_ "embed"
	"math/bits"
)

// joeKuo holds the direction numbers of Stephen Joe and Frances Y. Kuo, under
// the notice in LICENSE.joekuo. joekuo.py writes it and gives its layout.
//
//go:embed joekuo.bin
var joeKuo string

const (
	recordBytes    = 22
	polynomialBits = 19
)

// SobolDimensions is the number of dimensions of the Sobol sequence.
const SobolDimensions = 21201

// directions sets v to the first direction numbers of a coordinate, as binary
// fractions. Beyond the degree s of its polynomial, with coefficients a,
//
//	v[j] = a₁v[j−1] ⊕ … ⊕ aₛv[j−s] ⊕ v[j−s]/2ˢ.
func directions(v []uint64, dim int) {
	record := joeKuo[dim*recordBytes:][:recordBytes]
	polynomial := field(record, 0, polynomialBits)
	degree := bits.Len64(polynomial) - 1
	for j := range v {
		switch {
		case degree == 0:
			v[j] = 1 << (63 - j)
		case j < degree:
			v[j] = (field(record, polynomialBits+j*(j-1)/2, j)<<1 | 1) << (63 - j)
		default:
			v[j] = v[j-degree] >> degree
			for a := polynomial &^ (1 << degree); a != 0; a &= a - 1 {
				v[j] ^= v[j-degree+bits.TrailingZeros64(a)]
			}
		}
	}
}

// field returns width bits of a record, from bit at.
func field(record string, at, width int) uint64 {
	var x uint64
	for i := (at + width - 1) / 8; i >= at/8; i-- {
		x = x<<8 | uint64(record[i])
	}
	return x >> (at % 8) & (1<<width - 1)
}
