package main

// philox builds the generator. Operand a is a simd.schedule, whose twin
// explains the rounds. On x86 a 64-bit lane holds one word, under a high half
// that is ignored; on NEON a register holds four words.
func philox(s set) *kernel {
	k := newKernel(s, "philox_", "philoxKernel")
	counters := s.lanes
	if s.neon() {
		counters = 4
	}
	next := k.do(intAdd, k.scalar(inA, 18), k.ramp())
	// Each loop takes what the one before has left, down to a single group.
	for _, streams := range map[int][]int{8: {6, 4, 1}, 4: {2}, 2: {4, 2}}[s.lanes] {
		k.loop(2*streams*counters, []pointer{dst}, func() {
			step, c1 := k.word(uint32(counters)), wide{next[0]}
			for len(c1) < streams {
				c1 = append(c1, k.do(intAdd, c1[len(c1)-1:], step)...)
			}
			c0 := k.do(xor, c1, k.scalar(inA, 0))
			k.update(next, k.do(intAdd, c1[streams-1:], step))
			for half, words := range k.rounds(c0) {
				u := k.do(andOr, words, k.bits(1<<52-1), k.number(1))
				for r, v := range k.do(sub, u, k.number(1-0x1p-53)) {
					j := r * k.lanes
					k.store(dst, j/8*16+half*8+j%8, wide{v})
				}
			}
		})
	}
	return k
}

// rounds runs rounds 2 to 10, and returns the two 64-bit halves of the output.
func (k *kernel) rounds(c0 wide) [2]wide {
	key := func(i int) wide { return k.scalar(inA, i) }
	m0, m1 := k.word(0xD2511F53), k.word(0xCD9E8D57)
	high, c2 := k.multiply(c0, m0)
	high, c1 := k.multiply(k.do(xor, high, key(1)), m1)
	c0, c2 = k.do(xor, high, key(2)), k.do(xor, c2, key(3))
	c3 := make(wide, len(c0))
	for i := 4; i < 18; i += 2 {
		k0, k1 := key(i), key(i+1)
		for r := range c0 { // one stream at a time needs the fewest registers
			highP, lowP := k.multiply(c0[r:r+1], m0)
			if i == 4 {
				highP = k.do(xor, highP, k1)
			} else {
				highP = k.do(xor3, highP, c3[r:r+1], k1)
			}
			highQ, lowQ := k.multiply(c2[r:r+1], m1)
			c0[r], c1[r], c2[r], c3[r] = k.do(xor3, highQ, c1[r:r+1], k0)[0], lowQ[0], highP[0], lowP[0]
		}
	}
	return [2]wide{k.join(c0, c1), k.join(c2, c3)}
}

// word returns w in every 32-bit word.
func (k *kernel) word(w uint32) wide { return k.bits(uint64(w)<<32 | uint64(w)) }

// ramp returns the words 0, 1, 2 and so on.
func (k *kernel) ramp() wide {
	words := []uint64{0, 1, 2, 3, 4, 5, 6, 7}
	if k.neon() {
		words = []uint64{1 << 32, 3<<32 | 2}
	}
	return wide{k.emit(instruction{op: load, symbol: pool, index: pooled(words...)})}
}

// multiply returns the high and low words of m·x.
func (k *kernel) multiply(x, m wide) (high, low wide) {
	p := k.do(product, x, m)
	if !k.neon() {
		return k.do(highWords, p), p
	}
	top := k.do(productTop, x, m)
	return k.do(highWords, p, top), k.do(lowWords, p, top)
}

// join returns high·2³² + low, in 64-bit lanes.
func (k *kernel) join(high, low wide) wide {
	if !k.neon() {
		return k.do(andOr, low, k.bits(1<<32-1), k.shift(shiftLeft, high, 32))
	}
	var out wide
	for r := range high {
		out = append(out, k.do(zipLow, low[r:r+1], high[r:r+1])[0], k.do(zipHigh, low[r:r+1], high[r:r+1])[0])
	}
	return out
}
