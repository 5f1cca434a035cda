package main

import (
	"bytes"
	"fmt"
)

// encodings has the instructions that Go's assembler lacks, among others, with
// their register fields zero: the result at bit 0, operands at bits 5 and 16.
var encodings = map[opcode]struct {
	word uint32
	name string
}{
	add: {0x4e60d400, "fadd"}, sub: {0x4ee0d400, "fsub"}, mul: {0x6e60dc00, "fmul"}, div: {0x6e60fc00, "fdiv"},
	fma: {0x4e60cc00, "fmla"}, sqrt: {0x6ee1f800, "fsqrt"}, floor: {0x4e619800, "frintm"},
	less: {0x6ee0e400, "fcmgt"}, equal: {0x4e60e400, "fcmeq"}, blend: {0x6ea01c00, "bit"},
	and: {0x4e201c00, "and"}, or: {0x4ea01c00, "orr"}, xor: {0x6e201c00, "eor"},
	intAdd: {0x4ee08400, "add"}, intSub: {0x6ee08400, "sub"},
	product: {0x2ea0c000, "umull"}, productTop: {0x6ea0c000, "umull2"},
	lowWords: {0x4e801800, "uzp1.4s"}, highWords: {0x4e805800, "uzp2.4s"},
	zipLow: {0x4e803800, "zip1.4s"}, zipHigh: {0x4e807800, "zip2.4s"},
	unpackLow: {0x4ec03800, "zip1.2d"}, unpackHigh: {0x4ec07800, "zip2.2d"},
}

// neon lowers kernels to arm64. R0 to R3 hold the pointers, R4 holds n, R5 and
// R6 hold located rows, and R7 is scratch.
type neon struct {
	bytes.Buffer
	loops int
}

func assembleNEON(_ set, kernels []*kernel) ([]byte, error) {
	var n neon
	n.WriteString("#include \"textflag.h\"\n\n")
	for i, c := range constants {
		fmt.Fprintf(&n, "DATA %s<>+%d(SB)/8, $%#016x\n", pool, 8*i, c)
	}
	fmt.Fprintf(&n, "GLOBL %s<>(SB), RODATA|NOPTR, $%d\n", pool, 8*len(constants))
	for _, k := range kernels {
		code, err := k.allocate()
		if err != nil {
			return nil, err
		}
		n.function(k, code)
	}
	return n.Bytes(), nil
}

func (n *neon) function(k *kernel, code []instruction) {
	fmt.Fprintf(n, "\nTEXT ·%s(SB), ", k.name)
	switch n.loops = 0; {
	case k.threaded:
		n.WriteString("NOSPLIT|NOFRAME, $0\n")
	case k.restarts():
		fmt.Fprintf(n, "$%d-48\n", room)
	default:
		n.WriteString("NOSPLIT, $0-48\n")
		n.arguments()
	}
	for _, i := range code {
		n.lower(i)
	}
	if k.threaded {
		n.line("RET")
	} else {
		n.leave()
	}
	if k.restarts() {
		n.WriteString("leave:\n")
		n.line("MOVD n+32(FP), R4")
		n.leave()
	}
}

func (n *neon) arguments() {
	for p, name := range append(pointerNames[:], "n") {
		n.line("MOVD %s+%d(FP), R%d", name, 8*p, p)
	}
}

func (n *neon) leave() {
	n.line("MOVD R4, left+40(FP)")
	n.line("RET")
}

func (n *neon) line(format string, args ...any) { fmt.Fprintf(n, "\t"+format+"\n", args...) }

func (n *neon) encode(op opcode, out value, in ...value) {
	e := encodings[op]
	word, text := e.word|uint32(out), fmt.Sprintf("%s v%d", e.name, out)
	for j, v := range in {
		word, text = word|uint32(v)<<(5+11*j), fmt.Sprintf("%s, v%d", text, v)
	}
	n.line("WORD $%#08x // %s", word, text)
}

func memoryNEON(i instruction) string {
	switch i.symbol {
	case "":
		return fmt.Sprintf("%d(R%d)", 8*i.index, i.base)
	case pool:
		return fmt.Sprintf("%s<>+%d(SB)", pool, 8*i.index)
	}
	return fmt.Sprintf("·%s+%d(SB)", i.symbol, 8*i.index)
}

func (n *neon) lower(i instruction) {
	switch i.op {
	case load:
		if i.symbol == "" {
			n.line("FMOVQ %s, F%d", memoryNEON(i), i.out)
		} else {
			n.line("MOVD $%s, R7", memoryNEON(i))
			n.line("FMOVQ (R7), F%d", i.out)
		}
	case broadcast:
		n.line("MOVD $%s, R7", memoryNEON(i))
		n.line("VLD1R (R7), [V%d.D2]", i.out)
	case store:
		n.line("FMOVQ F%d, %s", i.in[0], memoryNEON(i))
	case less:
		n.encode(less, i.out, i.in[1], i.in[0])
	case fma, blend:
		if i.out != i.in[2] {
			n.line("VMOV V%d.B16, V%d.B16", i.in[2], i.out)
		}
		n.encode(i.op, i.out, i.in[1], i.in[0])
	case shiftLeft:
		n.line("VSHL $%d, V%d.D2, V%d.D2", i.index, i.in[0], i.out)
	case shiftRight:
		n.line("VUSHR $%d, V%d.D2, V%d.D2", i.index, i.in[0], i.out)
	case locate:
		n.line("LDP %s, (R5, R6)", memoryNEON(i))
		n.line("ADD R%d, R5", inB)
		n.line("ADD R%d, R6", inB)
	case fetch:
		n.line("FMOVQ %d(R%d), F%d", 8*i.index, 5+i.row, i.out)
	case restart:
		n.arguments()
		n.line("ADD $16, RSP, R%d", inC)
	case begin, end, leaveUnless:
		n.control(i)
	default:
		n.encode(i.op, i.out, i.in...)
	}
}

func (n *neon) control(i instruction) {
	switch i.op {
	case begin:
		n.line("CMP $%d, R4", i.index)
		n.line("BLT done%d", n.loops)
		fmt.Fprintf(n, "loop%d:\n", n.loops)
	case end:
		for _, p := range i.moving {
			n.line("ADD $%d, R%d", 8*i.index, p)
		}
		n.line("SUB $%d, R4", i.index)
		n.line("CMP $%d, R4", i.index)
		n.line("BGE loop%d", n.loops)
		fmt.Fprintf(n, "done%d:\n", n.loops)
		n.loops++
	default:
		n.line("VMOV V%d.D[0], R5", i.in[0])
		n.line("VMOV V%d.D[1], R6", i.in[0])
		n.line("TST R5, R6")
		n.line("BEQ leave")
	}
}
