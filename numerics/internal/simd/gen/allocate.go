package main

import (
	"fmt"
	"slices"
)

// lastUses returns the last instruction that needs each value. A value made
// before a loop and read in it lives to the loop's end.
func (k *kernel) lastUses() map[value]int {
	last, start := map[value]int{}, 0
	for at, i := range k.code {
		for _, v := range i.in {
			last[v] = at
		}
		switch i.op {
		case begin:
			start = at
		case end:
			for v, use := range last {
				if int(v) < start && use > start {
					last[v] = at
				}
			}
		}
	}
	return last
}

// allocate returns the code with register numbers in place of values. Nothing
// is spilled, and AVX2 never reaches the registers that only AVX-512 has.
// AVX-512's seven mask registers are numbered after its vector registers.
func (k *kernel) allocate() ([]instruction, error) {
	last, code := k.lastUses(), slices.Clone(k.code)
	register := map[value]value{}
	busyUntil := make([]int, k.registers+7)
	for at, i := range k.code {
		code[at].in = nil
		for _, v := range i.in {
			code[at].in = append(code[at].in, register[v])
		}
		if _, placed := register[i.out]; !placed && last[i.out] > 0 {
			low, high := value(0), value(k.registers)
			if k.avx512() && (i.op == less || i.op == equal) {
				low, high = high, high+7
			}
			r, ok := choose(k.reusable(code[at]), low, high, busyUntil, at)
			if !ok {
				return nil, fmt.Errorf("%s needs too many registers", k.name)
			}
			register[i.out], busyUntil[r] = r, last[i.out]
		}
		code[at].out = register[i.out]
	}
	return code, nil
}

// reusable lists the operands whose register may take the result, best first.
// NEON's fma and blend overwrite their last operand.
func (k *kernel) reusable(i instruction) []value {
	if k.neon() && (i.op == fma || i.op == blend) {
		return i.in[2:]
	}
	return i.in
}

// choose takes the register of an operand that dies here, or else a free one.
func choose(operands []value, low, high value, busyUntil []int, at int) (value, bool) {
	for _, r := range operands {
		if low <= r && r < high && busyUntil[r] == at {
			return r, true
		}
	}
	for r := low; r < high; r++ {
		if busyUntil[r] < max(at, 1) {
			return r, true
		}
	}
	return 0, false
}
