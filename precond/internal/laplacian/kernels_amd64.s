//go:build !purego

#include "textflag.h"

// func multiplyFast(dst, own, excess []float64, ptr, neighbor []int32, weight, x []float64)
TEXT ·multiplyFast(SB), NOSPLIT, $0-168
	MOVQ    dst_base+0(FP), DI
	MOVQ    dst_len+8(FP), CX
	MOVQ    own_base+24(FP), R8
	MOVQ    excess_base+48(FP), R9
	MOVQ    ptr_base+72(FP), R10
	MOVQ    neighbor_base+96(FP), R11
	MOVQ    weight_base+120(FP), R12
	MOVQ    x_base+144(FP), SI
	MOVLQSX (R10), AX

slice:
	VMOVUPD (R8), Y1
	VMULPD  (R9), Y1, Y0
	MOVLQSX 4(R10), R13
	CMPQ    AX, R13
	JGE     store

	// Four plain loads are quicker than a gather on most processors.
	// The edges are read once, and the hints keep them from pushing x out of the cache.
edge:
	PREFETCHNTA 1024(R11)(AX*4)
	PREFETCHNTA 2048(R12)(AX*8)
	MOVL        (R11)(AX*4), BX
	MOVL        4(R11)(AX*4), DX
	VMOVSD      (SI)(BX*8), X2
	VMOVHPD     (SI)(DX*8), X2, X2
	MOVL        8(R11)(AX*4), BX
	MOVL        12(R11)(AX*4), DX
	VMOVSD      (SI)(BX*8), X3
	VMOVHPD     (SI)(DX*8), X3, X3
	VINSERTF128 $1, X3, Y2, Y2
	VSUBPD      Y2, Y1, Y2
	VFMADD231PD (R12)(AX*8), Y2, Y0
	ADDQ        $4, AX
	CMPQ        AX, R13
	JLT         edge

store:
	VMOVUPD Y0, (DI)
	ADDQ    $32, DI
	ADDQ    $32, R8
	ADDQ    $32, R9
	ADDQ    $4, R10
	SUBQ    $4, CX
	JGT     slice
	VZEROUPPER
	RET

// A transfer is 20 bytes: from, two of to, and two shares.

// func forwardFast(values []float64, transfers []transfer)
TEXT ·forwardFast(SB), NOSPLIT, $0-48
	MOVQ values_base+0(FP), DI
	MOVQ transfers_base+24(FP), SI
	MOVQ transfers_len+32(FP), CX

next:
	PREFETCHT0 2048(SI)
	MOVL      (SI), AX
	MOVL      4(SI), BX
	MOVL      8(SI), DX
	VCVTPS2PD 12(SI), X0
	VMOVDDUP  (DI)(AX*8), X1
	VMULPD    X1, X0, X0
	VPERMILPD $1, X0, X1
	VADDSD    (DI)(BX*8), X0, X0
	VMOVSD    X0, (DI)(BX*8)
	VADDSD    (DI)(DX*8), X1, X1
	VMOVSD    X1, (DI)(DX*8)
	ADDQ      $20, SI
	DECQ      CX
	JGT       next
	RET

// func backwardFast(values []float64, transfers []transfer)
TEXT ·backwardFast(SB), NOSPLIT, $0-48
	MOVQ values_base+0(FP), DI
	MOVQ transfers_base+24(FP), SI
	MOVQ transfers_len+32(FP), CX
	LEAQ (CX)(CX*4), AX
	LEAQ (SI)(AX*4), SI

next:
	SUBQ        $20, SI
	PREFETCHT0  -2048(SI)
	MOVL        (SI), AX
	MOVL        4(SI), BX
	MOVL        8(SI), DX
	VCVTPS2PD   12(SI), X0
	VPERMILPD   $1, X0, X1
	VMULSD      (DI)(BX*8), X0, X0
	VFMADD231SD (DI)(DX*8), X1, X0
	VADDSD      (DI)(AX*8), X0, X0
	VMOVSD      X0, (DI)(AX*8)
	DECQ        CX
	JGT         next
	RET
