package main

// sumLanes partial sums take the elements in turn, on every instruction set.
const sumLanes = 16

// reduction builds a kernel that adds to the partial sums at dst. Operand c
// holds the centres of a and b; add gets one register of each, centred.
func reduction(s set, name string, sums, operands int, add func(k *kernel, sum, x []wide)) *kernel {
	k, registers := newKernel(s, name+"_", name+"Kernel"), sumLanes/s.lanes
	total, moving := k.load(dst, 0, sums*registers), []pointer{inA, inB}[:operands]
	var centres []wide
	for i := range operands {
		centres = append(centres, k.scalar(inC, i))
	}
	k.loop(sumLanes, moving, func() {
		for r := range registers {
			var sum, x []wide
			for i := range sums {
				sum = append(sum, wide{total[i*registers+r]})
			}
			for i, p := range moving {
				x = append(x, k.do(sub, k.load(p, r*k.lanes, 1), centres[i]))
			}
			add(k, sum, x)
		}
	})
	k.store(dst, 0, total)
	return k
}

func sum(s set) *kernel {
	return reduction(s, "sum", 1, 1, func(k *kernel, sum, x []wide) {
		k.update(sum[0], k.do(add, sum[0], x[0]))
	})
}

func powers(s set) *kernel {
	return reduction(s, "powers", 3, 1, func(k *kernel, sum, x []wide) {
		square := k.do(mul, x[0], x[0])
		k.update(sum[0], k.do(add, sum[0], square))
		k.update(sum[1], k.do(fma, square, x[0], sum[1]))
		k.update(sum[2], k.do(fma, square, square, sum[2]))
	})
}

func cross(s set) *kernel {
	return reduction(s, "cross", 1, 2, func(k *kernel, sum, x []wide) {
		k.update(sum[0], k.do(fma, x[0], x[1], sum[0]))
	})
}
