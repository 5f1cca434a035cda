package main

// normInv builds portable.NormInv for at most simd.Lanes values, with the table
// as operand b. It leaves them all to the twin if one is beyond the table.
//
// A first pass finds each value's row. Were that done in the second, the loads
// of the rows would wait for it.
func normInv(s set) *kernel {
	const firstRow = (1023 - 54) << 4
	k, step := newKernel(s, "norminvV_", "normInvKernel"), 4*s.lanes
	reduce := func() (p, s, start wide) {
		p = k.load(inA, 0, 4)
		s = k.do(mul, p, k.do(sub, k.number(1), p))
		return p, s, k.do(and, s, k.bits(0xffff<<48))
	}
	k.emit(instruction{op: restart})
	k.loop(step, []pointer{inA, inC}, func() {
		_, s, start := reduce()
		k.do(leaveUnless, k.do(less, k.number(0x1p-54), s))
		k.store(inC, 0, k.shift(shiftRight, k.do(intSub, start, k.bits(firstRow<<48)), 48-6))
	})
	k.emit(instruction{op: restart})
	k.loop(step, []pointer{dst, inA, inC}, func() {
		p, s, start := reduce()
		t, q := k.do(sub, s, start), k.do(sub, p, k.number(0.5))
		for r := range t {
			k.emit(instruction{op: locate, base: inC, index: r * k.lanes})
			k.store(dst, r*k.lanes, k.do(mul, q[r:r+1], k.rowPolynomial(t[r:r+1])))
		}
	})
	return k
}

// rowPolynomial evaluates the polynomials in the located rows.
func (k *kernel) rowPolynomial(t wide) (y wide) {
	piece := max(k.lanes/2, 2)
	for column := 8 - piece; column >= 0; column -= piece {
		terms := k.columns(column)
		for j := piece - 1; j >= 0; j-- {
			if y == nil {
				y = terms[j]
			} else {
				y = k.do(fma, y, t, terms[j])
			}
		}
	}
	return y
}

// columns transposes the located rows from a column on: it returns the next
// two columns, or four on AVX-512.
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
