package main

import (
	"math"
	"slices"
)

// A kernel that Go calls has this signature. It takes whole blocks of the n elements and
// returns how many it has left for the pure-Go twin.
const signature = "(dst, a, b, c *float64, n int) (left int)"

// pointer is one of the first four arguments.
type pointer int

const (
	dst pointer = iota
	inA
	inB
	inC
)

var pointerNames = [...]string{"dst", "a", "b", "c"}

// opcode is an operation on the 64-bit lanes of a register.
type opcode int

const (
	load      opcode = iota // consecutive words from base+index
	broadcast               // the word at base+index, in every lane
	store

	add
	sub
	mul
	div
	fma // a·b + c
	sqrt
	floor
	minimum // a < b ? a : b
	maximum // a > b ? a : b
	less    // a mask
	equal   // a mask
	blend   // mask ? a : b

	and
	or
	xor
	xor3
	andOr // a&b | c
	intAdd
	intSub
	shiftLeft  // by index
	shiftRight // by index

	product    // x86: of the low halves of each lane; NEON: of words 0 and 1
	productTop // NEON: of words 2 and 3
	highWords  // x86: the high half of each lane, moved down; NEON: the odd words of a and b
	lowWords   // NEON: the even words of a and b
	zipLow     // NEON: words 0 and 1 of a and b, in turn
	zipHigh    // NEON: words 2 and 3

	locate     // reads byte offsets of table rows from base+index, one a lane, for fetch
	fetch      // from base+index of the located rows row and row+2, half a register each; NEON: of row alone
	unpackLow  // the even lanes of a and b, in turn
	unpackHigh // the odd lanes
	evenPairs  // AVX-512: pairs 0 and 2 of a, then of b
	oddPairs   // AVX-512: pairs 1 and 3

	begin       // of a loop that runs while n ≥ index
	end         // moves the pointers on by index
	leaveUnless // returns n unless every lane of the mask is set
	restart     // loads the arguments again, and points c at room on the stack
)

// value names a register before allocation, and is its number afterwards.
type value int

// instruction is one operation.
type instruction struct {
	op     opcode
	out    value
	in     []value
	base   pointer
	symbol string // replaces base: a Go variable, or pool
	index  int
	row    int
	moving []pointer
}

// room is the size of the stack space behind restart: simd.Lanes numbers, and
// a cache line to align them.
const room = 8*256 + 64

// pool is the symbol of the constants that the kernels of one file share.
const pool = "pool"

var constants []uint64

// kernel is a function being built. Value i is the result of instruction i.
type kernel struct {
	set
	name string
	key  string // its simd.Kernel, in Go
	code []instruction
	// A threaded kernel is called from assembly, with its arguments and its
	// result in registers, and leaves the other general registers alone.
	threaded bool
}

func newKernel(s set, name, key string) *kernel {
	return &kernel{set: s, name: name + s.name, key: key}
}

// restarts reports whether the kernel needs room on the stack.
func (k *kernel) restarts() bool { return k.code[0].op == restart }

// wide is one quantity in several registers, whose instructions are
// interleaved. A single register serves all of them.
type wide []value

func (k *kernel) emit(i instruction) value {
	i.out = value(len(k.code))
	k.code = append(k.code, i)
	return i.out
}

// do applies op to each register of its operands.
func (k *kernel) do(op opcode, in ...wide) wide {
	switch {
	case op == xor3 && !k.avx512():
		return k.do(xor, in[0], k.do(xor, in[1], in[2]))
	case op == andOr && !k.avx512():
		return k.do(or, k.do(and, in[0], in[1]), in[2])
	case op == minimum && k.neon():
		return k.do(blend, k.do(less, in[0], in[1]), in[0], in[1])
	case op == maximum && k.neon():
		return k.do(blend, k.do(less, in[1], in[0]), in[0], in[1])
	}
	out := make(wide, len(slices.MaxFunc(in, func(a, b wide) int { return len(a) - len(b) })))
	for r := range out {
		i := instruction{op: op}
		for _, w := range in {
			i.in = append(i.in, w[r%len(w)])
		}
		out[r] = k.emit(i)
	}
	return out
}

func (k *kernel) shift(op opcode, x wide, bits int) wide {
	out := k.do(op, x)
	for _, v := range out {
		k.code[v].index = bits
	}
	return out
}

// update makes the instructions behind next write to carried, a loop's state.
func (k *kernel) update(carried, next wide) {
	for r, v := range next {
		k.code[v].out = carried[r]
	}
}

// load reads consecutive registers from p[index].
func (k *kernel) load(p pointer, index, registers int) wide {
	out := make(wide, registers)
	for r := range out {
		out[r] = k.emit(instruction{op: load, base: p, index: index + r*k.lanes})
	}
	return out
}

func (k *kernel) store(p pointer, index int, x wide) {
	for r, v := range x {
		k.emit(instruction{op: store, in: []value{v}, base: p, index: index + r*k.lanes})
	}
}

func (k *kernel) scalar(p pointer, index int) wide {
	return wide{k.emit(instruction{op: broadcast, base: p, index: index})}
}

// pooled returns where the words are in the pool, adding them if need be.
func pooled(words ...uint64) int {
	for i := 0; i+len(words) <= len(constants); i++ {
		if slices.Equal(constants[i:i+len(words)], words) {
			return i
		}
	}
	constants = append(constants, words...)
	return len(constants) - len(words)
}

func (k *kernel) bits(word uint64) wide {
	return wide{k.emit(instruction{op: broadcast, symbol: pool, index: pooled(word)})}
}

func (k *kernel) number(x float64) wide { return k.bits(math.Float64bits(x)) }

// horner evaluates the polynomial in a Go array of the given length.
func (k *kernel) horner(symbol string, terms int, x wide) wide {
	term := func(i int) wide { return wide{k.emit(instruction{op: broadcast, symbol: symbol, index: i})} }
	p := term(terms - 1)
	for i := terms - 2; i >= 0; i-- {
		p = k.do(fma, p, x, term(i))
	}
	return p
}

// loop runs body on each whole block of step elements.
func (k *kernel) loop(step int, moving []pointer, body func()) {
	k.emit(instruction{op: begin, index: step})
	body()
	k.emit(instruction{op: end, index: step, moving: moving})
}
