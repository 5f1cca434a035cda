#include "go_asm.h"
#include "textflag.h"

// A threaded kernel takes dst, a, b, c and n in R0 to R4, returns what it has
// left in R4, and may change R5 to R7.

TEXT ·enter(SB), NOSPLIT, $0-56
	MOVD address+0(FP), R5
	MOVD dst+8(FP), R0
	MOVD a+16(FP), R1
	MOVD b+24(FP), R2
	MOVD c+32(FP), R3
	MOVD n+40(FP), R4
	CALL (R5)
	MOVD R4, left+48(FP)
	RET

#define PLACE(field, r) \
	MOVWU field(R9), r \
	ADD   r<<3, R11, r

TEXT ·thread(SB), NOSPLIT, $0-64
	MOVD t+0(FP), R8
	MOVD code_base+8(FP), R9
	MOVD code_len+16(FP), R10
	MOVD memory_base+32(FP), R11
	CBZ  R10, done

next:
	MOVHU Instruction_Kernel(R9), R5
	CMP   $const_tableSize, R5
	BHS   done
	MOVD  (R8)(R5<<3), R5
	CBZ   R5, done
	PLACE(Instruction_Dst, R0)
	PLACE(Instruction_A, R1)
	PLACE(Instruction_B, R2)
	PLACE(Instruction_C, R3)
	MOVD  $const_Lanes, R4
	CALL  (R5)
	ADD   $Instruction__size, R9
	SUB   $1, R10
	CBNZ  R10, next

done:
	MOVD R10, left+56(FP)
	RET
