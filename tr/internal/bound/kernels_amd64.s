//go:build !purego

#include "textflag.h"
#include "../../../internal/simd/loop.h"

// An absent bound makes 0/0 or ∞·0 in its lane. A mask of z ≠ 0 clears those, or VMINPD or VMAXPD drops them:
// when either operand is NaN it returns the one written first.

#define ADDQUOTIENT(o) \
	VMOVUPD AT(SI, o), Y0; \
	VDIVPD  AT(DX, o), Y0, Y0; \
	VADDPD  AT(DI, o), Y0, Y0; \
	VMOVUPD Y0, AT(DI, o)

// func addQuotientFast(dst, z, s []float64)
TEXT ·addQuotientFast(SB), NOSPLIT, $0-72
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ z_base+24(FP), SI
	MOVQ s_base+48(FP), DX
	EACH(ADDQUOTIENT)
	VZEROUPPER
	RET

#define AIM(o) \
	VMULPD       AT(DX, o), Y1, Y2; \
	VFNMADD132PD AT(DI, o), Y0, Y2; \
	VMINPD       Y2, Y3, Y2; \
	VDIVPD       AT(SI, o), Y2, Y2; \
	VMOVUPD      Y2, AT(DI, o)

// func aimFast(dz, s, d []float64, mu, weight, most float64)
TEXT ·aimFast(SB), NOSPLIT, $0-96
	MOVQ         dz_base+0(FP), DI
	MOVQ         dz_len+8(FP), CX
	MOVQ         s_base+24(FP), SI
	MOVQ         d_base+48(FP), DX
	VBROADCASTSD mu+72(FP), Y0
	VBROADCASTSD weight+80(FP), Y1
	VBROADCASTSD most+88(FP), Y3
	EACH(AIM)
	VZEROUPPER
	RET

// Y0 and Y1 are the least of ds/s and dz/z, and Y2 to Y4 the sums. Y7 is s, Y8 z, Y9 ds, Y11 dz and Y12 the mask.
#define COMPLETE(o) \
	VMOVUPD     AT(SI, o), Y7; \
	VMOVUPD     AT(BX, o), Y8; \
	VMULPD      AT(DX, o), Y5, Y9; \
	VCMPPD      UNEQUAL, Y6, Y8, Y12; \
	VDIVPD      Y7, Y9, Y10; \
	VANDPD      Y12, Y10, Y10; \
	VMINPD      Y0, Y10, Y0; \
	VFMADD213PD Y8, Y8, Y10; \
	VMOVUPD     AT(DI, o), Y11; \
	VSUBPD      Y10, Y11, Y11; \
	VANDPD      Y12, Y11, Y11; \
	VMOVUPD     Y11, AT(DI, o); \
	VDIVPD      Y8, Y11, Y10; \
	VMINPD      Y1, Y10, Y1; \
	VANDPD      Y12, Y7, Y7; \
	VFMADD231PD Y8, Y9, Y2; \
	VFMADD231PD Y7, Y11, Y3; \
	VFMADD231PD Y9, Y11, Y4

// func completeFast(r *Reach, dz, s, z, d []float64, sign float64)
TEXT ·completeFast(SB), NOSPLIT, $0-112
	MOVQ         r+0(FP), R8
	MOVQ         dz_base+8(FP), DI
	MOVQ         dz_len+16(FP), CX
	MOVQ         s_base+32(FP), SI
	MOVQ         z_base+56(FP), BX
	MOVQ         d_base+80(FP), DX
	VBROADCASTSD sign+104(FP), Y5
	VXORPD       Y0, Y0, Y0
	VXORPD       Y1, Y1, Y1
	VXORPD       Y2, Y2, Y2
	VXORPD       Y3, Y3, Y3
	VXORPD       Y4, Y4, Y4
	VXORPD       Y6, Y6, Y6
	EACH(COMPLETE)
	VSUBPD       Y0, Y6, Y0
	VSUBPD       Y1, Y6, Y1
	FOLD(VMAXPD, Y0, X0)
	FOLD(VMAXPD, Y1, X1)
	FOLD(VADDPD, Y2, X2)
	FOLD(VADDPD, Y3, X3)
	FOLD(VADDPD, Y4, X4)
	VMOVSD       X0, (R8)
	VMOVSD       X1, 8(R8)
	VMOVSD       X2, 16(R8)
	VMOVSD       X3, 24(R8)
	VMOVSD       X4, 32(R8)
	VZEROUPPER
	RET

// Y0 to Y3 are the corrector, and Y4 is -High. Y7 is s, Y8 z, Y9 ds and Y10 dz.
#define RECENTRE(o) \
	VMOVUPD     AT(SI, o), Y7; \
	VMOVUPD     AT(BX, o), Y8; \
	VMULPD      AT(DX, o), Y5, Y9; \
	VMOVUPD     AT(R9, o), Y10; \
	VMOVAPD     Y7, Y11; \
	VFMADD231PD Y2, Y9, Y11; \
	VMOVAPD     Y8, Y12; \
	VFMADD231PD Y3, Y10, Y12; \
	VMULPD      Y11, Y12, Y11; \
	VMAXPD      Y0, Y11, Y12; \
	VMINPD      Y1, Y12, Y12; \
	VSUBPD      Y11, Y12, Y12; \
	VMAXPD      Y4, Y12, Y12; \
	VFMADD231PD Y8, Y9, Y12; \
	VDIVPD      Y7, Y12, Y12; \
	VADDPD      Y8, Y10, Y10; \
	VADDPD      Y10, Y12, Y12; \
	VCMPPD      UNEQUAL, Y6, Y8, Y8; \
	VANDPD      Y8, Y12, Y12; \
	VMOVUPD     Y12, AT(DI, o)

// func recentreFast(c *Corrector, pull, s, z, d, dz []float64, sign float64)
TEXT ·recentreFast(SB), NOSPLIT, $0-136
	MOVQ         c+0(FP), R8
	MOVQ         pull_base+8(FP), DI
	MOVQ         pull_len+16(FP), CX
	MOVQ         s_base+32(FP), SI
	MOVQ         z_base+56(FP), BX
	MOVQ         d_base+80(FP), DX
	MOVQ         dz_base+104(FP), R9
	VBROADCASTSD sign+128(FP), Y5
	VBROADCASTSD (R8), Y0
	VBROADCASTSD 8(R8), Y1
	VBROADCASTSD 16(R8), Y2
	VBROADCASTSD 24(R8), Y3
	VXORPD       Y6, Y6, Y6
	VSUBPD       Y1, Y6, Y4
	EACH(RECENTRE)
	VZEROUPPER
	RET

// NEAR leaves the next s in Y4, the bound in Y5, and in Y6 the mask of where s is the more precise.
// Y0 is the sign, Y1 the signed step, Y2 the share and Y3 the magnitude mask.
#define NEAR(o) \
	VMOVUPD     AT(SI, o), Y4; \
	VFMADD231PD AT(DX, o), Y1, Y4; \
	VMOVUPD     AT(BX, o), Y5; \
	VANDPD      Y3, Y5, Y6; \
	VMULPD      Y2, Y6, Y6; \
	VCMPPD      LESS, Y6, Y4, Y6

#define PIN(o) \
	NEAR(o); \
	VFMADD231PD Y0, Y4, Y5; \
	VMOVUPD     AT(DI, o), Y7; \
	VBLENDVPD   Y6, Y5, Y7, Y7; \
	VMOVUPD     Y7, AT(DI, o)

// func pinFast(x, s, bound, d []float64, sign, alpha, near float64)
TEXT ·pinFast(SB), NOSPLIT, $0-120
	MOVQ         x_base+0(FP), DI
	MOVQ         x_len+8(FP), CX
	MOVQ         s_base+24(FP), SI
	MOVQ         bound_base+48(FP), BX
	MOVQ         d_base+72(FP), DX
	VBROADCASTSD sign+96(FP), Y0
	VBROADCASTSD alpha+104(FP), Y1
	VBROADCASTSD near+112(FP), Y2
	VMULPD       Y0, Y1, Y1
	MAGNITUDE(Y3)
	EACH(PIN)
	VZEROUPPER
	RET

#define ADVANCE(o) \
	NEAR(o); \
	VMOVUPD   AT(DI, o), Y7; \
	VSUBPD    Y5, Y7, Y7; \
	VMULPD    Y0, Y7, Y7; \
	VCMPPD    LESS, Y7, Y9, Y8; \
	VANDNPD   Y8, Y6, Y6; \
	VBLENDVPD Y6, Y7, Y4, Y4; \
	VMOVUPD   Y4, AT(SI, o)

// func advanceFast(x, s, bound, d []float64, sign, alpha, near float64)
TEXT ·advanceFast(SB), NOSPLIT, $0-120
	MOVQ         x_base+0(FP), DI
	MOVQ         x_len+8(FP), CX
	MOVQ         s_base+24(FP), SI
	MOVQ         bound_base+48(FP), BX
	MOVQ         d_base+72(FP), DX
	VBROADCASTSD sign+96(FP), Y0
	VBROADCASTSD alpha+104(FP), Y1
	VBROADCASTSD near+112(FP), Y2
	VMULPD       Y0, Y1, Y1
	VXORPD       Y9, Y9, Y9
	MAGNITUDE(Y3)
	EACH(ADVANCE)
	VZEROUPPER
	RET

#define COMPLEMENTARITY(o) \
	VMOVUPD     AT(BX, o), Y2; \
	VCMPPD      UNEQUAL, Y1, Y2, Y3; \
	VANDPD      AT(SI, o), Y3, Y3; \
	VFMADD231PD Y2, Y3, Y0

// func complementarityFast(s, z []float64) float64
TEXT ·complementarityFast(SB), NOSPLIT, $0-56
	MOVQ   s_base+0(FP), SI
	MOVQ   s_len+8(FP), CX
	MOVQ   z_base+24(FP), BX
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	EACH(COMPLEMENTARITY)
	FOLD(VADDPD, Y0, X0)
	VZEROUPPER
	MOVSD  X0, ret+48(FP)
	RET

// Y4 and Y5 are the multipliers, Y7 the residual, Y9 the mask of what is taken up, and Y10 of where the upper takes it.
#define DUALRESIDUAL(o) \
	VMOVUPD AT(DI, o), Y4; \
	VMOVUPD AT(SI, o), Y5; \
	VMOVUPD AT(BX, o), Y6; \
	VSUBPD  Y4, Y6, Y7; \
	VADDPD  Y5, Y7, Y7; \
	VANDPD  Y3, Y7, Y8; \
	VMAXPD  Y4, Y5, Y9; \
	VMULPD  Y1, Y9, Y9; \
	VCMPPD  LESS, Y9, Y8, Y9; \
	VCMPPD  LESS, Y5, Y4, Y10; \
	VANDPD  Y9, Y7, Y7; \
	VANDNPD Y7, Y10, Y11; \
	VADDPD  Y11, Y4, Y4; \
	VANDPD  Y7, Y10, Y11; \
	VSUBPD  Y11, Y5, Y5; \
	VMOVUPD Y4, AT(DI, o); \
	VMOVUPD Y5, AT(SI, o); \
	VANDNPD Y8, Y9, Y8; \
	VANDPD  AT(DX, o), Y3, Y4; \
	VANDPD  Y3, Y6, Y6; \
	VADDPD  Y2, Y4, Y4; \
	VADDPD  Y6, Y4, Y4; \
	VDIVPD  Y4, Y8, Y8; \
	VMAXPD  Y0, Y8, Y0; \
	VCMPPD  UNEQUAL, Y8, Y8, Y8; \
	VORPD   Y8, Y12, Y12

// func dualResidualFast(below, above, reduced, gradient []float64, share, one float64) float64
TEXT ·dualResidualFast(SB), NOSPLIT, $0-120
	MOVQ         below_base+0(FP), DI
	MOVQ         below_len+8(FP), CX
	MOVQ         above_base+24(FP), SI
	MOVQ         reduced_base+48(FP), BX
	MOVQ         gradient_base+72(FP), DX
	VBROADCASTSD share+96(FP), Y1
	VBROADCASTSD one+104(FP), Y2
	VXORPD       Y0, Y0, Y0
	VXORPD       Y12, Y12, Y12
	MAGNITUDE(Y3)
	EACH(DUALRESIDUAL)
	FOLD(VMAXPD, Y0, X0)
	FOLD(VORPD, Y12, X12)
	VORPD        X12, X0, X0
	VZEROUPPER
	MOVSD        X0, ret+112(FP)
	RET

#define REGULARIZE(o) \
	VANDPD      AT(SI, o), Y4, Y5; \
	VMINPD      Y3, Y5, Y5; \
	VADDPD      Y2, Y5, Y5; \
	VDIVPD      Y5, Y2, Y5; \
	VMOVAPD     Y0, Y6; \
	VFMADD231PD Y1, Y5, Y6; \
	VMULPD      Y5, Y6, Y6; \
	VMOVUPD     Y6, AT(DI, o)

// func regularizeFast(dst, x []float64, a, b, one, huge float64)
TEXT ·regularizeFast(SB), NOSPLIT, $0-80
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	MOVQ         x_base+24(FP), SI
	VBROADCASTSD a+48(FP), Y0
	VBROADCASTSD b+56(FP), Y1
	VBROADCASTSD one+64(FP), Y2
	VBROADCASTSD huge+72(FP), Y3
	MAGNITUDE(Y4)
	EACH(REGULARIZE)
	VZEROUPPER
	RET
