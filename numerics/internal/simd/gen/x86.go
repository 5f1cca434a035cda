package main

import (
	"bytes"
	"fmt"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
	"github.com/mmcloughlin/avo/reg"
)

// x86 lowers kernels to AVX-512 or AVX2. Operands are in Go's order: result last.
type x86 struct {
	*build.Context
	set
	pointers [4]reg.Register
	n        reg.Register
	rows     []reg.Register // offsets, from locate
	loops    int
}

func assembleX86(s set, kernels []*kernel) ([]byte, error) {
	x := &x86{Context: build.NewContext(), set: s}
	x.StaticGlobal(pool)
	x.DataAttributes(attr.RODATA | attr.NOPTR)
	for _, c := range constants {
		x.AppendDatum(operand.U64(c))
	}
	for _, k := range kernels {
		code, err := k.allocate()
		if err != nil {
			return nil, err
		}
		x.function(k, code)
	}
	file, err := x.Result()
	if err == nil {
		err = pass.Compile.Execute(file)
	}
	if err != nil {
		return nil, err
	}
	text, err := printer.NewGoAsm(printer.Config{}).Print(file)
	_, text, _ = bytes.Cut(text, []byte("\n\n")) // avo's own header
	return text, err
}

func (x *x86) function(k *kernel, code []instruction) {
	x.Function(k.name)
	switch x.loops = 0; {
	case k.threaded:
		x.Attributes(attr.NOSPLIT | attr.NOFRAME)
		x.pointers, x.n = [...]reg.Register{reg.RAX, reg.RBX, reg.RCX, reg.RDX}, reg.RDI
	case k.restarts():
		x.SignatureExpr("func" + signature)
		x.AllocLocal(room)
	default:
		x.SignatureExpr("func" + signature)
		x.Attributes(attr.NOSPLIT)
		x.arguments()
	}
	for _, i := range code {
		x.lower(i)
	}
	if k.threaded {
		x.RET()
	} else {
		x.leave()
	}
	if k.restarts() {
		x.Label("leave")
		x.Load(x.Param("n"), x.n)
		x.leave()
	}
}

func (x *x86) arguments() {
	for p, name := range pointerNames {
		x.pointers[p] = x.Load(x.Param(name), x.GP64())
	}
	x.n = x.Load(x.Param("n"), x.GP64())
}

func (x *x86) leave() {
	x.Store(x.n, x.ReturnIndex(0))
	x.VZEROUPPER()
	x.RET()
}

// register returns register v at a width in doubles, or a mask register.
func (x *x86) register(v value, lanes int) reg.Register {
	if int(v) >= x.registers {
		return reg.Opmask.Lookup(reg.Index(int(v)-x.registers+1), reg.S64)
	}
	return reg.Vector.Lookup(reg.Index(v), map[int]reg.Spec{2: reg.S128, 4: reg.S256, 8: reg.S512}[lanes])
}

func (x *x86) memory(i instruction) operand.Mem {
	switch i.symbol {
	case "":
		return operand.Mem{Base: x.pointers[i.base], Disp: 8 * i.index}
	case pool:
		return operand.NewDataAddr(operand.NewStaticSymbol(pool), 8*i.index)
	}
	return operand.NewDataAddr(operand.Symbol{Name: "·" + i.symbol}, 8*i.index)
}

func (x *x86) lower(i instruction) {
	var in [3]operand.Op
	for j, v := range i.in {
		in[j] = x.register(v, x.lanes)
	}
	out, a, b, c := x.register(i.out, x.lanes), in[0], in[1], in[2]
	binary := map[opcode]func(...operand.Op){
		add: x.VADDPD, sub: x.VSUBPD, mul: x.VMULPD, div: x.VDIVPD, minimum: x.VMINPD, maximum: x.VMAXPD,
		and: x.VANDPD, or: x.VORPD, xor: x.VXORPD, intAdd: x.VPADDQ, intSub: x.VPSUBQ, product: x.VPMULUDQ,
		unpackLow: x.VPUNPCKLQDQ, unpackHigh: x.VPUNPCKHQDQ,
	}
	switch i.op {
	case load:
		x.VMOVUPD(x.memory(i), out)
	case broadcast:
		x.VBROADCASTSD(x.memory(i), out)
	case store:
		x.VMOVUPD(a, x.memory(i))
	case sqrt:
		x.VSQRTPD(a, out)
	case floor:
		if x.avx512() {
			x.VRNDSCALEPD(operand.U8(9), a, out)
		} else {
			x.VROUNDPD(operand.U8(9), a, out)
		}
	case less:
		x.VCMPPD(operand.U8(0x11), b, a, out)
	case equal:
		x.VCMPPD(operand.U8(0), b, a, out)
	case blend:
		if x.avx512() {
			x.VBLENDMPD(b, c, a, out)
		} else {
			x.VBLENDVPD(a, b, c, out)
		}
	case fma, xor3, andOr:
		x.ternary(i.op, out, a, b, c)
	case shiftLeft:
		x.VPSLLQ(operand.U8(i.index), a, out)
	case shiftRight:
		x.VPSRLQ(operand.U8(i.index), a, out)
	case highWords:
		x.VPSRLQ(operand.U8(32), a, out)
	case evenPairs:
		x.VSHUFF64X2(operand.U8(0x88), b, a, out)
	case oddPairs:
		x.VSHUFF64X2(operand.U8(0xdd), b, a, out)
	case locate:
		x.locate(x.memory(i))
	case fetch:
		x.fetch(i)
	case restart:
		x.arguments()
		x.LEAQ(operand.NewStackAddr(63), x.pointers[inC])
		x.ANDQ(operand.I8(-64), x.pointers[inC])
	case begin, end, leaveUnless:
		x.control(i, a)
	default:
		binary[i.op](b, a, out)
	}
}

// ternary emits an instruction that overwrites an operand. The first two commute.
func (x *x86) ternary(op opcode, out, a, b, c operand.Op) {
	if out == b {
		a, b = b, a
	}
	if out != a && out != c {
		x.VMOVAPD(a, out)
	}
	switch {
	case op == fma && out == c:
		x.VFMADD231PD(b, a, out)
	case op == fma:
		x.VFMADD213PD(c, b, out)
	case out == c:
		x.VPTERNLOGQ(map[opcode]operand.U8{xor3: 0x96, andOr: 0xf8}[op], b, a, out)
	default:
		x.VPTERNLOGQ(map[opcode]operand.U8{xor3: 0x96, andOr: 0xea}[op], c, b, out)
	}
}

func (x *x86) locate(offsets operand.Mem) {
	x.rows = nil
	for lane := range x.lanes {
		x.rows = append(x.rows, x.GP64())
		x.MOVQ(offsets.Offset(8*lane), x.rows[lane])
	}
}

func (x *x86) fetch(i instruction) {
	out, table := x.register(i.out, x.lanes), x.memory(i)
	x.VMOVUPD(table.Idx(x.rows[i.row], 1), x.register(i.out, x.lanes/2))
	if upper := table.Idx(x.rows[i.row+2], 1); x.avx512() {
		x.VINSERTF64X4(operand.U8(1), upper, out, out)
	} else {
		x.VINSERTF128(operand.U8(1), upper, out, out)
	}
}

func (x *x86) control(i instruction, mask operand.Op) {
	loop, done := fmt.Sprint("loop", x.loops), fmt.Sprint("done", x.loops)
	switch {
	case i.op == begin:
		x.CMPQ(x.n, operand.U8(i.index))
		x.JL(operand.LabelRef(done))
		x.Label(loop)
	case i.op == end:
		for _, p := range i.moving {
			x.ADDQ(operand.U32(8*i.index), x.pointers[p])
		}
		x.SUBQ(operand.U8(i.index), x.n)
		x.CMPQ(x.n, operand.U8(i.index))
		x.JGE(operand.LabelRef(loop))
		x.Label(done)
		x.loops++
	case x.avx512():
		x.KORTESTB(mask, mask)
		x.JCC(operand.LabelRef("leave"))
	default:
		signs := x.GP32()
		x.VMOVMSKPD(mask, signs)
		x.CMPL(signs, operand.U8(15))
		x.JNE(operand.LabelRef("leave"))
	}
}
