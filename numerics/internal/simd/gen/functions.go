package main

import "math"

// These follow package portable step for step; the formulas are explained there.

const (
	ln2High = 0x1.62e42fefa39efp-1
	ln2Low  = math.Ln2 - ln2High
)

func (k *kernel) exp(x wide) wide {
	const shift = 0x1.8p52 + 2*1023
	x = k.do(minimum, k.number(710), k.do(maximum, k.number(-746), x))
	t := k.do(fma, x, k.number(math.Log2E), k.number(shift))
	n := k.do(sub, t, k.number(shift))
	r := k.do(fma, n, k.number(-ln2High), x)
	r = k.do(fma, n, k.number(-ln2Low), r)
	y := k.horner("expTerms", 12, r)
	half := k.shift(shiftRight, t, 1)
	y = k.do(mul, y, k.shift(shiftLeft, half, 52))
	return k.do(mul, y, k.shift(shiftLeft, k.do(intSub, t, half), 52))
}

func (k *kernel) log(x wide) wide {
	const one, rootHalf = 0x3ff0000000000000, 0x3fe6a09e667f3bcd
	tiny := k.do(less, x, k.number(0x1p-1022))
	n := k.do(intAdd, k.do(blend, tiny, k.do(mul, x, k.number(0x1p54)), x), k.bits(one-rootHalf))
	bias := k.do(blend, tiny, k.number(0x1p52+1023+54), k.number(0x1p52+1023))
	e := k.do(sub, k.do(or, k.shift(shiftRight, n, 52), k.number(0x1p52)), bias)
	f := k.do(sub, k.do(intAdd, k.do(and, n, k.bits(1<<52-1)), k.bits(rootHalf)), k.number(1))
	s := k.do(div, f, k.do(sub, k.number(-2), f))
	z := k.do(mul, s, s)
	r := k.do(fma, s, k.do(fma, z, k.horner("logTerms", 7, z), f), f)
	r = k.do(fma, e, k.number(ln2Low), r)
	r = k.do(fma, e, k.number(ln2High), r)

	r = k.do(blend, k.do(less, x, k.number(math.Inf(1))), r, x)
	r = k.do(blend, k.do(less, x, k.number(0)), k.number(math.NaN()), r)
	return k.do(blend, k.do(equal, x, k.number(0)), k.number(math.Inf(-1)), r)
}

func (k *kernel) pow(x, y wide) wide {
	l := k.log(x)
	p, zero := k.do(mul, y, l), k.number(0)
	p = k.do(blend, k.do(equal, y, zero), zero, p)
	return k.exp(k.do(blend, k.do(equal, l, zero), zero, p))
}

func (k *kernel) normCDF(x wide) wide {
	a := k.do(minimum, k.number(40), k.abs(x))
	mills := k.do(div, k.horner("millsP", 10, a), k.horner("millsQ", 11, a))
	y := k.do(mul, a, k.do(mul, a, k.number(-0.5)))
	lost := k.do(fma, a, k.do(mul, a, k.number(0.5)), y)
	mills = k.do(mul, mills, k.do(sub, k.number(1), lost))
	tail := k.do(mul, k.exp(y), mills)
	return k.do(blend, k.do(less, x, k.number(0)), tail, k.do(sub, k.number(1), tail))
}

// normInv takes the table as its second operand, and leaves to the twin any
// block with a value beyond the table.
func (k *kernel) normInv(p wide) wide {
	const firstRow = (1023 - 54) << 4
	s := k.do(mul, p, k.do(sub, k.number(1), p))
	k.do(leaveUnless, k.do(less, k.number(0x1p-54), s))
	start := k.do(and, s, k.bits(0xffff<<48))
	t, offsets := k.do(sub, s, start), k.shift(shiftRight, k.do(intSub, start, k.bits(firstRow<<48)), 48-6)
	k.store(0, offsets) // dst is free until the results come, and better aligned than the stack
	r := make(wide, len(p))
	for i := range r {
		k.emit(instruction{op: locate, base: dst, index: i * k.lanes})
		var y wide
		piece := max(k.lanes/2, 2)
		for column := 8 - piece; column >= 0; column -= piece {
			terms := k.columns(column)
			for j := piece - 1; j >= 0; j-- {
				if y == nil {
					y = terms[j]
				} else {
					y = k.do(fma, y, t[i:i+1], terms[j])
				}
			}
		}
		r[i] = y[0]
	}
	return k.do(mul, k.do(sub, p, k.number(0.5)), r)
}

// columns transposes the located rows from a column on: it returns the next
// two columns, or four on AVX-512. This is faster than gather instructions.
func (k *kernel) columns(index int) []wide {
	pairs := func(row int) (even, odd wide) {
		a := wide{k.emit(instruction{op: fetch, base: inB, index: index, row: row})}
		b := wide{k.emit(instruction{op: fetch, base: inB, index: index, row: row + 1})}
		return k.do(unpackLow, a, b), k.do(unpackHigh, a, b)
	}
	even, odd := pairs(0)
	if !k.avx512() {
		return []wide{even, odd}
	}
	even4, odd4 := pairs(4)
	return []wide{k.do(evenPairs, even, even4), k.do(evenPairs, odd, odd4), k.do(oddPairs, even, even4), k.do(oddPairs, odd, odd4)}
}
