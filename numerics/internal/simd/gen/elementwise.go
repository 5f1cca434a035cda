package main

import (
	"fmt"
	"math"
	"strings"
)

// operation is one of package expr's, with the same NaNs and signed zeros.
type operation struct {
	name  string
	arity int
	long  bool // needs many registers
	body  func(k *kernel, x []wide) wide
}

func primitive(op opcode) func(*kernel, []wide) wide {
	return func(k *kernel, x []wide) wide { return k.do(op, x...) }
}

func extreme(op opcode) func(*kernel, []wide) wide {
	return func(k *kernel, x []wide) wide { return k.keepNaN(x[0], k.do(op, x...)) }
}

var operations = []operation{
	{"Keep", 1, false, func(_ *kernel, x []wide) wide { return x[0] }},
	{"Add", 2, false, primitive(add)},
	{"Mul", 2, false, primitive(mul)},
	{"FMA", 3, false, primitive(fma)},
	{"Div", 2, false, primitive(div)},
	{"Min", 2, false, extreme(minimum)},
	{"Max", 2, false, extreme(maximum)},
	{"Less", 2, true, func(k *kernel, x []wide) wide {
		return k.keepNaN(x[0], k.keepNaN(x[1], k.do(blend, k.do(less, x...), k.number(1), k.number(0))))
	}},
	{"Select", 3, true, func(k *kernel, x []wide) wide {
		return k.keepNaN(x[0], k.do(blend, k.do(equal, x[0], k.number(0)), x[2], x[1]))
	}},
	{"Pow", 2, true, func(k *kernel, x []wide) wide { return k.pow(x[0], x[1]) }},
	{"Sqrt", 1, false, primitive(sqrt)},
	{"Abs", 1, false, func(k *kernel, x []wide) wide { return k.abs(x[0]) }},
	{"Floor", 1, false, primitive(floor)},
	{"Exp", 1, true, func(k *kernel, x []wide) wide { return k.exp(x[0]) }},
	{"Log", 1, true, func(k *kernel, x []wide) wide { return k.log(x[0]) }},
	{"NormCDF", 1, true, func(k *kernel, x []wide) wide { return k.normCDF(x[0]) }},
}

// keepNaN returns y, or x where x is NaN.
func (k *kernel) keepNaN(x, y wide) wide { return k.do(blend, k.do(equal, x, x), y, x) }

func (k *kernel) abs(x wide) wide { return k.do(and, x, k.bits(math.MaxInt64)) }

// elementwise builds every operation for every mix of vector and scalar
// operands. Only Keep, which then fills, is built for scalars alone.
func elementwise(s set) []*kernel {
	var kernels []*kernel
	for _, o := range operations {
		for vectors := range 1 << o.arity {
			if vectors != 0 || o.name == "Keep" {
				kernels = append(kernels, o.build(s, vectors))
			}
		}
	}
	return kernels
}

// build makes the kernel whose operand i is a vector if bit i of vectors is set.
func (o operation) build(s set, vectors int) *kernel {
	name := strings.ToLower(o.name)
	for i := range o.arity {
		name += string("SV"[vectors>>i&1])
	}
	k := newKernel(s, name+"_", fmt.Sprintf("Kernel(expr.Op%s)<<3 | %d", o.name, vectors))
	k.threaded = true
	streams, moving, x := 4, []pointer{dst}, make([]wide, o.arity)
	if o.long {
		streams = s.streams
	}
	for i := range x {
		if vectors>>i&1 == 0 {
			x[i] = k.scalar(inA+pointer(i), 0)
		} else {
			moving = append(moving, inA+pointer(i))
		}
	}
	k.loop(streams*k.lanes, moving, func() {
		for _, p := range moving[1:] {
			x[p-inA] = k.load(p, 0, streams)
		}
		y := o.body(k, x)
		for r := range streams {
			k.store(dst, r*k.lanes, wide{y[r%len(y)]})
		}
	})
	return k
}
