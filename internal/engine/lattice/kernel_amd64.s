#include "textflag.h"

// A tile of 4 rows and 32 columns is held in Z0 to Z15, and a row of b in Z16
// to Z19. K1 to K4 mask the columns.

#define LOAD(from, z0, z1, z2, z3) \
	VMOVUPD.Z (from), K1, z0; VMOVUPD.Z 64(from), K2, z1; VMOVUPD.Z 128(from), K3, z2; VMOVUPD.Z 192(from), K4, z3

#define STORE(z0, z1, z2, z3) \
	VMOVUPD z0, K1, (DX); VMOVUPD z1, K2, 64(DX); VMOVUPD z2, K3, 128(DX); VMOVUPD z3, K4, 192(DX); ADDQ R10, DX

#define BEGIN_TILE \
	SHLQ $3, R8; SHLQ $3, R9; SHLQ $3, R10; LEAQ (R8)(R8*2), R12 \
	MOVQ $1, AX; SHLQ CX, AX; DECQ AX \
	KMOVB AX, K1; SHRQ $8, AX; KMOVB AX, K2; SHRQ $8, AX; KMOVB AX, K3; SHRQ $8, AX; KMOVB AX, K4 \
	MOVQ DX, AX \
	LOAD(AX, Z0, Z1, Z2, Z3); ADDQ R10, AX \
	LOAD(AX, Z4, Z5, Z6, Z7); ADDQ R10, AX \
	LOAD(AX, Z8, Z9, Z10, Z11); ADDQ R10, AX \
	LOAD(AX, Z12, Z13, Z14, Z15)

#define STEP(ROW) \
	LOAD(DI, Z16, Z17, Z18, Z19) \
	VBROADCASTSD (SI), Z20; ROW(Z0, Z1, Z2, Z3) \
	VBROADCASTSD (SI)(R8*1), Z20; ROW(Z4, Z5, Z6, Z7) \
	VBROADCASTSD (SI)(R8*2), Z20; ROW(Z8, Z9, Z10, Z11) \
	VBROADCASTSD (SI)(R12*1), Z20; ROW(Z12, Z13, Z14, Z15) \
	ADDQ $8, SI; ADDQ R9, DI; DECQ R11

#define END_TILE \
	STORE(Z0, Z1, Z2, Z3); STORE(Z4, Z5, Z6, Z7); STORE(Z8, Z9, Z10, Z11); STORE(Z12, Z13, Z14, Z15); VZEROUPPER

#define FLOAT_ROW(z0, z1, z2, z3) \
	VFMADD231PD Z16, Z20, z0; VFMADD231PD Z17, Z20, z1; VFMADD231PD Z18, Z20, z2; VFMADD231PD Z19, Z20, z3

#define INT_ROW(z0, z1, z2, z3) \
	VPMULLQ Z16, Z20, Z21; VPMULLQ Z17, Z20, Z22; VPMULLQ Z18, Z20, Z23; VPMULLQ Z19, Z20, Z24 \
	VPADDQ Z21, z0, z0; VPADDQ Z22, z1, z1; VPADDQ Z23, z2, z2; VPADDQ Z24, z3, z3

TEXT ·floatTileAVX512(SB), NOSPLIT, $0-64
	MOVQ a+0(FP), SI
	MOVQ b+8(FP), DI
	MOVQ c+16(FP), DX
	MOVQ aStride+24(FP), R8
	MOVQ bStride+32(FP), R9
	MOVQ cStride+40(FP), R10
	MOVQ depth+48(FP), R11
	MOVQ columns+56(FP), CX
	BEGIN_TILE

loop:
	STEP(FLOAT_ROW)
	JNZ loop
	END_TILE
	RET

TEXT ·intTileAVX512(SB), NOSPLIT, $0-64
	MOVQ a+0(FP), SI
	MOVQ b+8(FP), DI
	MOVQ c+16(FP), DX
	MOVQ aStride+24(FP), R8
	MOVQ bStride+32(FP), R9
	MOVQ cStride+40(FP), R10
	MOVQ depth+48(FP), R11
	MOVQ columns+56(FP), CX
	BEGIN_TILE

loop:
	STEP(INT_ROW)
	JNZ loop
	END_TILE
	RET

TEXT ·addMultipleAVX2(SB), NOSPLIT, $0-56
	MOVQ         y_base+0(FP), DI
	MOVQ         y_len+8(FP), CX
	MOVQ         x_base+24(FP), SI
	VBROADCASTSD factor+48(FP), Y0

eight:
	CMPQ        CX, $8
	JLT         one
	VMOVUPD     (DI), Y1
	VMOVUPD     32(DI), Y2
	VFMADD231PD (SI), Y0, Y1
	VFMADD231PD 32(SI), Y0, Y2
	VMOVUPD     Y1, (DI)
	VMOVUPD     Y2, 32(DI)
	ADDQ        $64, SI
	ADDQ        $64, DI
	SUBQ        $8, CX
	JMP         eight

one:
	DECQ        CX
	JLT         done
	VMOVSD      (DI)(CX*8), X1
	VFMADD231SD (SI)(CX*8), X0, X1
	VMOVSD      X1, (DI)(CX*8)
	JMP         one

done:
	VZEROUPPER
	RET

TEXT ·dotAVX2(SB), NOSPLIT, $0-56
	MOVQ   x_base+0(FP), SI
	MOVQ   x_len+8(FP), CX
	MOVQ   y_base+24(FP), DI
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1

eight:
	CMPQ        CX, $8
	JLT         gather
	VMOVUPD     (SI), Y2
	VMOVUPD     32(SI), Y3
	VFMADD231PD (DI), Y2, Y0
	VFMADD231PD 32(DI), Y3, Y1
	ADDQ        $64, SI
	ADDQ        $64, DI
	SUBQ        $8, CX
	JMP         eight

gather:
	VADDPD       Y1, Y0, Y0
	VEXTRACTF128 $1, Y0, X1
	VADDPD       X1, X0, X0
	VHADDPD      X0, X0, X0

one:
	DECQ        CX
	JLT         done
	VMOVSD      (SI)(CX*8), X2
	VFMADD231SD (DI)(CX*8), X2, X0
	JMP         one

done:
	VMOVSD X0, ret+48(FP)
	VZEROUPPER
	RET
