#include "textflag.h"

// AVX2 kernels, four values at a time. AX counts the values done, and CX is how
// many there are to do: none, if the processor cannot.
#define BEGIN(length) \
	XORQ    AX, AX        \
	XORQ    CX, CX        \
	CMPB    ·wide(SB), $0 \
	CMOVQNE length, CX    \
	ANDQ    $-4, CX       \
	JZ      none

#define NEXT \
	ADDQ $4, AX \
	CMPQ AX, CX \
	JLT  loop

// Leaves the loop unless the mask holds in every lane.
#define ONLY_IF(mask) \
	VMOVMSKPD mask, R8 \
	CMPL      R8, $15  \
	JNE       stop

// K is the i-th constant of the table at BX.
#define K(i) (32*(i))(BX)

// One step of Horner's rule in z, for two polynomials at once.
#define HORNER(z, i, p, j, q) \
	VFMADD213PD K(i), z, p \
	VFMADD213PD K(j), z, q

#define LT $0x11
#define LE $0x12
#define GE $0x1d
#define ORDERED $0x07

TEXT ·wideLog(SB), NOSPLIT, $0-56
	MOVQ dst_base+0(FP), DI
	MOVQ x_base+24(FP), SI
	LEAQ ·wideLogs(SB), BX
	BEGIN(x_len+32(FP))

loop:
	VMOVUPD (SI)(AX*8), Y0
	VCMPPD  GE, K(0), Y0, Y1
	VCMPPD  LE, K(1), Y0, Y2
	VANDPD  Y1, Y2, Y1
	ONLY_IF(Y1)
	VPADDQ  K(2), Y0, Y1
	VPSRLQ  $52, Y1, Y1     // the biased exponent k
	VPSLLQ  $52, Y1, Y2
	VPSUBQ  Y2, Y0, Y0
	VPADDQ  K(3), Y0, Y0    // m
	VORPD   K(4), Y1, Y1
	VSUBPD  K(5), Y1, Y1    // k
	VSUBPD  K(3), Y0, Y2
	VADDPD  K(3), Y0, Y0
	VDIVPD  Y0, Y2, Y0      // s
	VMULPD  Y0, Y0, Y2      // s²
	VMULPD  Y2, Y2, Y3      // s⁴
	VMOVUPD K(7), Y4
	VMOVUPD K(8), Y5
	HORNER(Y3, 9, Y4, 10, Y5)
	HORNER(Y3, 11, Y4, 12, Y5)
	HORNER(Y3, 13, Y4, 14, Y5)
	HORNER(Y3, 15, Y4, 16, Y5)
	VFMADD231PD Y2, Y4, Y5
	VMULPD      Y0, Y2, Y2
	VADDPD      Y0, Y0, Y0
	VFMADD231PD Y2, Y5, Y0
	VFMADD231PD K(6), Y1, Y0
	VMOVUPD     Y0, (DI)(AX*8)
	NEXT

stop:
	VZEROUPPER

none:
	MOVQ AX, ret+48(FP)
	RET

// Writes x in Y0 as k·step + r: r in Y0, and k in the low bits of Y1.
#define REDUCE \
	VANDPD       K(0), Y0, Y1     \
	VCMPPD       LT, K(1), Y1, Y1 \
	ONLY_IF(Y1)                   \
	VMOVUPD      K(3), Y1         \
	VFMADD231PD  K(2), Y0, Y1     \
	VSUBPD       K(3), Y1, Y2     \
	VFNMADD231PD K(4), Y2, Y0     \
	VFNMADD231PD K(5), Y2, Y0

TEXT ·wideExp(SB), NOSPLIT, $0-56
	MOVQ dst_base+0(FP), DI
	MOVQ x_base+24(FP), SI
	LEAQ ·wideExps(SB), BX
	BEGIN(x_len+32(FP))

loop:
	VMOVUPD (SI)(AX*8), Y0
	REDUCE
	VMULPD  Y0, Y0, Y2
	VMOVUPD K(7), Y4
	VMOVUPD K(8), Y5
	HORNER(Y2, 9, Y4, 10, Y5)
	HORNER(Y2, 11, Y4, 12, Y5)
	HORNER(Y2, 13, Y4, 14, Y5)
	HORNER(Y2, 15, Y4, 16, Y5)
	HORNER(Y2, 17, Y4, 18, Y5)
	VFMADD231PD Y0, Y4, Y5
	VFMADD231PD Y2, Y5, Y0
	VADDPD      K(6), Y0, Y0
	VPSLLQ      $52, Y1, Y1
	VPADDQ      Y1, Y0, Y0     // times 2^k
	VMOVUPD     Y0, (DI)(AX*8)
	NEXT

stop:
	VZEROUPPER

none:
	MOVQ AX, ret+48(FP)
	RET

TEXT ·wideSinCos(SB), NOSPLIT, $0-80
	MOVQ sin_base+0(FP), DI
	MOVQ cos_base+24(FP), DX
	MOVQ x_base+48(FP), SI
	LEAQ ·wideTurns(SB), BX
	BEGIN(x_len+56(FP))

loop:
	VMOVUPD (SI)(AX*8), Y0
	REDUCE
	VMULPD  Y0, Y0, Y2
	VMOVUPD K(7), Y4
	VMOVUPD K(15), Y5
	HORNER(Y2, 8, Y4, 16, Y5)
	HORNER(Y2, 9, Y4, 17, Y5)
	HORNER(Y2, 10, Y4, 18, Y5)
	HORNER(Y2, 11, Y4, 19, Y5)
	HORNER(Y2, 12, Y4, 20, Y5)
	HORNER(Y2, 13, Y4, 21, Y5)
	HORNER(Y2, 14, Y4, 22, Y5)
	VMULPD      Y0, Y2, Y3
	VFMADD213PD Y0, Y3, Y4     // sin r
	VFMADD213PD K(6), Y2, Y5   // cos r

	// An odd k swaps the two. Bit 1 of k is the sign of the sine, and with bit 0 gives the cosine's.
	VPSLLQ    $63, Y1, Y2
	VPSRLQ    $1, Y1, Y1
	VPSLLQ    $63, Y1, Y1
	VBLENDVPD Y2, Y5, Y4, Y6
	VBLENDVPD Y2, Y4, Y5, Y7
	VXORPD    Y1, Y6, Y6
	VXORPD    Y1, Y2, Y2
	VXORPD    Y2, Y7, Y7
	VMOVUPD   Y6, (DI)(AX*8)
	VMOVUPD   Y7, (DX)(AX*8)
	NEXT

stop:
	VZEROUPPER

none:
	MOVQ AX, ret+72(FP)
	RET

// Stores the result of an operation on x in Y0, and ends the loop.
#define EACH(operation) \
loop:                          \
	VMOVUPD (SI)(AX*8), Y0 \
	operation              \
	VMOVUPD Y0, (DI)(AX*8) \
	NEXT                   \
	VZEROUPPER             \
none:

#define SQRT VSQRTPD Y0, Y0
#define LINEAR VMULPD Y14, Y0, Y0; VADDPD Y13, Y0, Y0
#define ADD VADDPD (DX)(AX*8), Y0, Y0
#define SUBTRACT VSUBPD (DX)(AX*8), Y0, Y0
#define MULTIPLY VMULPD (DX)(AX*8), Y0, Y0
#define DIVIDE VDIVPD (DX)(AX*8), Y0, Y0
#define LESS VCMPPD LT, (DX)(AX*8), Y0, Y0; VANDPD ·wideOthers(SB), Y0, Y0
#define KEEP VMOVUPD (DX)(AX*8), Y1; VCMPPD LE, (BX)(AX*8), Y1, Y1; VBLENDVPD Y1, Y0, Y14, Y0
#define CONFINE \
	VMOVUPD   (DI)(AX*8), Y1      \
	VCMPPD    ORDERED, Y1, Y1, Y2 \
	VCMPPD    LT, Y14, Y0, Y3     \
	VCMPPD    LT, Y0, Y13, Y0     \
	VORPD     Y3, Y0, Y0          \
	VANDNPD   Y2, Y0, Y0          \
	VBLENDVPD Y0, Y1, Y12, Y0

TEXT ·wideSqrt(SB), NOSPLIT, $0-56
	MOVQ dst_base+0(FP), DI
	MOVQ x_base+24(FP), SI
	BEGIN(x_len+32(FP))
	EACH(SQRT)
	MOVQ AX, ret+48(FP)
	RET

TEXT ·wideLinear(SB), NOSPLIT, $0-72
	MOVQ         dst_base+0(FP), DI
	MOVQ         x_base+24(FP), SI
	BEGIN(x_len+32(FP))
	VBROADCASTSD a+48(FP), Y14
	VBROADCASTSD b+56(FP), Y13
	EACH(LINEAR)
	MOVQ         AX, ret+64(FP)
	RET

TEXT ·wideAdd(SB), NOSPLIT, $0-80
	MOVQ dst_base+0(FP), DI
	MOVQ x_base+24(FP), SI
	MOVQ y_base+48(FP), DX
	BEGIN(dst_len+8(FP))
	EACH(ADD)
	MOVQ AX, ret+72(FP)
	RET

TEXT ·wideSubtract(SB), NOSPLIT, $0-80
	MOVQ dst_base+0(FP), DI
	MOVQ x_base+24(FP), SI
	MOVQ y_base+48(FP), DX
	BEGIN(dst_len+8(FP))
	EACH(SUBTRACT)
	MOVQ AX, ret+72(FP)
	RET

TEXT ·wideMultiply(SB), NOSPLIT, $0-80
	MOVQ dst_base+0(FP), DI
	MOVQ x_base+24(FP), SI
	MOVQ y_base+48(FP), DX
	BEGIN(dst_len+8(FP))
	EACH(MULTIPLY)
	MOVQ AX, ret+72(FP)
	RET

TEXT ·wideDivide(SB), NOSPLIT, $0-80
	MOVQ dst_base+0(FP), DI
	MOVQ x_base+24(FP), SI
	MOVQ y_base+48(FP), DX
	BEGIN(dst_len+8(FP))
	EACH(DIVIDE)
	MOVQ AX, ret+72(FP)
	RET

TEXT ·wideLess(SB), NOSPLIT, $0-80
	MOVQ dst_base+0(FP), DI
	MOVQ x_base+24(FP), SI
	MOVQ y_base+48(FP), DX
	BEGIN(dst_len+8(FP))
	EACH(LESS)
	MOVQ AX, ret+72(FP)
	RET

TEXT ·wideKeep(SB), NOSPLIT, $0-104
	MOVQ    dst_base+0(FP), DI
	MOVQ    x_base+24(FP), SI
	MOVQ    u_base+48(FP), DX
	MOVQ    limit_base+72(FP), BX
	BEGIN(dst_len+8(FP))
	VMOVUPD ·wideOthers+64(SB), Y14
	EACH(KEEP)
	MOVQ    AX, ret+96(FP)
	RET

TEXT ·wideConfine(SB), NOSPLIT, $0-72
	MOVQ         logs_base+0(FP), DI
	MOVQ         x_base+24(FP), SI
	BEGIN(x_len+32(FP))
	VBROADCASTSD lo+48(FP), Y14
	VBROADCASTSD hi+56(FP), Y13
	VMOVUPD      ·wideOthers+32(SB), Y12
	EACH(CONFINE)
	MOVQ         AX, ret+64(FP)
	RET

TEXT ·wideDefined(SB), NOSPLIT, $0-64
	MOVQ dst_base+0(FP), DI
	MOVQ x_base+24(FP), SI
	LEAQ ·packings(SB), BX
	XORQ DX, DX
	BEGIN(x_len+32(FP))

loop:
	VMOVUPD   (SI)(AX*8), Y0
	VCMPPD    ORDERED, Y0, Y0, Y1
	VMOVMSKPD Y1, R8
	POPCNTL   R8, R9
	SHLQ      $5, R8
	VMOVDQU   (BX)(R8*1), Y1
	VPERMD    Y0, Y1, Y0
	VMOVUPD   Y0, (DI)(DX*8)
	ADDQ      R9, DX
	NEXT
	VZEROUPPER

none:
	MOVQ kept+48(FP), R8
	MOVQ DX, (R8)
	MOVQ AX, ret+56(FP)
	RET

// Moves the four 32-bit integers of a register to R8 to R11.
#define UNPACK(x) \
	VMOVQ   x, R9      \
	VPEXTRQ $1, x, R11 \
	MOVL    R9, R8     \
	SHRQ    $32, R9    \
	MOVL    R11, R10   \
	SHRQ    $32, R11

TEXT ·wideCount(SB), NOSPLIT, $0-80
	MOVQ         counts_base+0(FP), DI
	MOVQ         x_base+24(FP), SI
	BEGIN(x_len+32(FP))
	VBROADCASTSD lo+48(FP), Y14
	VBROADCASTSD scale+56(FP), Y13
	VBROADCASTSD last+64(FP), Y12
	VXORPD       Y11, Y11, Y11

loop:
	VMOVUPD     (SI)(AX*8), Y0
	VSUBPD      Y14, Y0, Y0
	VMULPD      Y13, Y0, Y0
	VADDPD      ·wideOthers(SB), Y0, Y0
	VMAXPD      Y11, Y0, Y0             // NaN becomes 0
	VMINPD      Y12, Y0, Y0
	VCVTTPD2DQY Y0, X0
	UNPACK(X0)
	INCQ        (DI)(R8*8)
	INCQ        (DI)(R9*8)
	INCQ        (DI)(R10*8)
	INCQ        (DI)(R11*8)
	NEXT
	VZEROUPPER

none:
	MOVQ AX, ret+72(FP)
	RET

TEXT ·widePowerSums(SB), NOSPLIT, $0-48
	MOVQ         x_base+0(FP), SI
	MOVQ         sums+32(FP), DI
	BEGIN(x_len+8(FP))
	VZEROALL
	VBROADCASTSD origin+24(FP), Y14

loop:
	VMOVUPD     (SI)(AX*8), Y0
	VSUBPD      Y14, Y0, Y0
	VMULPD      Y0, Y0, Y1
	VADDPD      Y0, Y4, Y4
	VADDPD      Y1, Y5, Y5
	VFMADD231PD Y0, Y1, Y6
	VFMADD231PD Y1, Y1, Y7
	NEXT
	VMOVUPD     Y4, (DI)
	VMOVUPD     Y5, 32(DI)
	VMOVUPD     Y6, 64(DI)
	VMOVUPD     Y7, 96(DI)
	VZEROUPPER

none:
	MOVQ AX, ret+40(FP)
	RET

TEXT ·wideDot(SB), NOSPLIT, $0-64
	MOVQ   x_base+0(FP), SI
	MOVQ   y_base+24(FP), DX
	MOVQ   sums+48(FP), DI
	BEGIN(x_len+8(FP))
	VXORPD Y1, Y1, Y1

loop:
	VMOVUPD (SI)(AX*8), Y0
	VMULPD  (DX)(AX*8), Y0, Y0
	VADDPD  Y0, Y1, Y1
	NEXT
	VMOVUPD Y1, (DI)
	VZEROUPPER

none:
	MOVQ AX, ret+56(FP)
	RET

TEXT ·wideMax(SB), NOSPLIT, $0-40
	MOVQ    x_base+0(FP), SI
	MOVQ    tops+24(FP), DI
	BEGIN(x_len+8(FP))
	VMOVUPD (DI), Y1

loop:
	VMOVUPD (SI)(AX*8), Y0
	VMAXPD  Y1, Y0, Y1     // NaN is passed over
	NEXT
	VMOVUPD Y1, (DI)
	VZEROUPPER

none:
	MOVQ AX, ret+32(FP)
	RET

TEXT ·wideCubics(SB), NOSPLIT, $0-88
	MOVQ         dst_base+0(FP), DI
	MOVQ         u_base+24(FP), SI
	MOVQ         table_base+48(FP), BX
	BEGIN(u_len+32(FP))
	VBROADCASTSD cells+72(FP), Y14
	VXORPD       Y13, Y13, Y13

loop:
	VMULPD      (SI)(AX*8), Y14, Y0
	VCMPPD      GE, Y13, Y0, Y1
	VCMPPD      LT, Y14, Y0, Y2
	VANDPD      Y1, Y2, Y1
	ONLY_IF(Y1)
	VCVTTPD2DQY Y0, X1
	VCVTDQ2PD   X1, Y2
	VSUBPD      Y2, Y0, Y0          // the place in the cell
	VPSLLD      $5, X1, X1
	UNPACK(X1)

	// Four rows of coefficients become four columns.
	VMOVUPD     (BX)(R8*1), X1
	VINSERTF128 $1, (BX)(R10*1), Y1, Y1
	VMOVUPD     (BX)(R9*1), X2
	VINSERTF128 $1, (BX)(R11*1), Y2, Y2
	VMOVUPD     16(BX)(R8*1), X3
	VINSERTF128 $1, 16(BX)(R10*1), Y3, Y3
	VMOVUPD     16(BX)(R9*1), X4
	VINSERTF128 $1, 16(BX)(R11*1), Y4, Y4
	VUNPCKHPD   Y4, Y3, Y5
	VUNPCKLPD   Y4, Y3, Y6
	VFMADD213PD Y6, Y0, Y5
	VUNPCKHPD   Y2, Y1, Y6
	VFMADD213PD Y6, Y0, Y5
	VUNPCKLPD   Y2, Y1, Y6
	VFMADD213PD Y6, Y0, Y5
	VCMPPD      ORDERED, Y5, Y5, Y1
	ONLY_IF(Y1)
	VMOVUPD     Y5, (DI)(AX*8)
	NEXT

stop:
	VZEROUPPER

none:
	MOVQ AX, ret+80(FP)
	RET
