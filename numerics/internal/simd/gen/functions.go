package main

import "math"

// These follow package portable step for step; the formulas are explained there.

const (
	ln2High = 0x1.62e42fefa39efp-1
	ln2Low  = math.Ln2 - ln2High
)

func (k *kernel) exp(x wide) wide {
	const shift = 0x1.8p52 + 2*1023
	// Below −746 the result is 0. A limit far below that keeps the last product
	// away from the subnormal range, which some processors handle slowly.
	x = k.do(minimum, k.number(710), k.do(maximum, k.number(-1000), x))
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
