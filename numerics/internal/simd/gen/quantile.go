package main

// normInv builds portable.NormInv for at most simd.Lanes values, with the table
// as operand b. It leaves them all to the twin if one is beyond the table.
//
// A first pass finds each value's row. Were that done in the second, the loads
// of the rows would wait for it.
func normInv(s set) *kernel {
	const firstRow = (1023 - 54) << 4
	k := newKernel(s, "norminvV_", "normInvKernel")
	reduce := func() (p, s, start wide) {
		p = k.load(inA, 0, 4)
		s = k.do(mul, p, k.do(sub, k.number(1), p))
		return p, s, k.do(and, s, k.bits(0xffff<<48))
	}
	k.emit(instruction{op: restart})
	k.loop(4*k.lanes, []pointer{inA, inC}, func() {
		_, s, start := reduce()
		k.do(leaveUnless, k.do(less, k.number(0x1p-54), s))
		k.store(inC, 0, k.shift(shiftRight, k.do(intSub, start, k.bits(firstRow<<48)), 48-6))
	})
	k.emit(instruction{op: restart})
	streams := s.streams / 2
	k.loop(4*k.lanes, []pointer{dst, inA, inC}, func() {
		p, s, start := reduce()
		t, q := k.do(sub, s, start), k.do(sub, p, k.number(0.5))
		for r := 0; r < 4; r += streams {
			k.store(dst, r*k.lanes, k.do(mul, q[r:r+streams], k.rowPolynomial(r, t[r:r+streams])))
		}
	})
	return k
}

// rowPolynomial evaluates the polynomials of the registers from first on. Each
// term is used as soon as it is complete, since AVX2 has no room for them all.
func (k *kernel) rowPolynomial(first int, t wide) (y wide) {
	var terms [8]wide
	next, piece := len(terms)-1, max(k.lanes/2, 2)
	for r := range t {
		k.emit(instruction{op: locate, base: inC, index: (first + r) * k.lanes})
		for column := len(terms) - piece; column >= 0; column -= piece {
			for j, term := range k.columns(column) {
				terms[column+j] = append(terms[column+j], term...)
			}
			for ; next >= 0 && len(terms[next]) == len(t); next-- {
				if y == nil {
					y = terms[next]
				} else {
					y = k.do(fma, y, t, terms[next])
				}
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
