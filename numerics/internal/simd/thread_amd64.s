#include "go_asm.h"
#include "textflag.h"

// A threaded kernel takes dst, a, b, c and n in AX, BX, CX, DX and DI, and
// returns what it has left in DI.

TEXT ·enter(SB), NOSPLIT, $0-56
	MOVQ address+0(FP), SI
	MOVQ dst+8(FP), AX
	MOVQ a+16(FP), BX
	MOVQ b+24(FP), CX
	MOVQ c+32(FP), DX
	MOVQ n+40(FP), DI
	CALL SI
	MOVQ DI, left+48(FP)
	VZEROUPPER
	RET

#define PLACE(field, r) \
	MOVL field(R9), r \
	LEAQ (R11)(r*8), r

TEXT ·thread(SB), NOSPLIT, $0-64
	MOVQ  t+0(FP), R8
	MOVQ  code_base+8(FP), R9
	MOVQ  code_len+16(FP), R10
	MOVQ  memory_base+32(FP), R11
	TESTQ R10, R10
	JZ    done

next:
	MOVWLZX Instruction_Kernel(R9), SI
	CMPL    SI, $const_tableSize
	JAE     done
	MOVQ    (R8)(SI*8), SI
	TESTQ   SI, SI
	JZ      done
	PLACE(Instruction_Dst, AX)
	PLACE(Instruction_A, BX)
	PLACE(Instruction_B, CX)
	PLACE(Instruction_C, DX)
	MOVL    $const_Lanes, DI
	CALL    SI
	ADDQ    $Instruction__size, R9
	DECQ    R10
	JNZ     next

done:
	MOVQ R10, left+56(FP)
	VZEROUPPER
	RET
