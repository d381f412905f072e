//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Pricing is most of a pivot, and bounds checks slow its plain loop. A place and an offer are 16 bytes each.

// func scanFast(offers []offer, candidates []candidate, places []place, offset []int64, slot int) int
TEXT ·scanFast(SB), NOSPLIT, $0-112
	MOVQ  offers_base+0(FP), DI
	MOVQ  candidates_base+24(FP), SI
	MOVQ  candidates_len+32(FP), CX
	MOVQ  places_base+48(FP), R8
	MOVQ  offset_base+72(FP), R9
	MOVQ  slot+96(FP), R10
	ADDQ  R10, CX
	CMPQ  R10, CX
	JGE   done

next:
	MOVL candidate_from(SI), AX
	MOVL candidate_to(SI), BX
	MOVQ candidate_cost(SI), DX
	ADDQ AX, AX
	ADDQ BX, BX
	MOVL place_piece(R8)(AX*8), R11
	MOVL place_piece(R8)(BX*8), R12
	SUBQ place_base(R8)(AX*8), DX
	ADDQ place_base(R8)(BX*8), DX
	SUBQ (R9)(R11*8), DX
	ADDQ (R9)(R12*8), DX
	JMI  keep

advance:
	ADDQ $candidate__size, SI
	INCQ R10
	CMPQ R10, CX
	JLT  next

done:
	SUBQ offers_base+0(FP), DI
	SHRQ $4, DI
	MOVQ DI, ret+104(FP)
	RET

keep:
	MOVQ R10, offer_slot(DI)
	MOVQ DX, offer_price(DI)
	ADDQ $offer__size, DI
	JMP  advance
