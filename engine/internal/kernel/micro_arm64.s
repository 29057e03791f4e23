// The micro-kernels of plain.go, for NEON. A V register holds two numbers, and its F register is the first.
// The only vector arithmetic that Go's assembler has is the fused multiply-add, VFMLA.
// The sums are in the same order as on amd64, so that both round alike.

#include "go_asm.h"
#include "textflag.h"

#define ZERO(a, b, c, d) \
	VEOR a.B16, a.B16, a.B16; \
	VEOR b.B16, b.B16, b.B16; \
	VEOR c.B16, c.B16, c.B16; \
	VEOR d.B16, d.B16, d.B16

// ADD_EIGHT adds the eight numbers in V16 to V19, times a factor, to four registers.
#define ADD_EIGHT(factor, a, b, c, d) \
	VFMLA V16.D2, factor.D2, a.D2; \
	VFMLA V17.D2, factor.D2, b.D2; \
	VFMLA V18.D2, factor.D2, c.D2; \
	VFMLA V19.D2, factor.D2, d.D2

// SUM_FOUR adds the products of the next four numbers at R0 and R1 to two registers.
#define SUM_FOUR(a, b) \
	VLD1.P 32(R0), [V16.D2, V17.D2]; \
	VLD1.P 32(R1), [V18.D2, V19.D2]; \
	VFMLA  V16.D2, V18.D2, a.D2; \
	VFMLA  V17.D2, V19.D2, b.D2

// PLUS adds one register to another, given ones in V24.
#define PLUS(from, to) VFMLA from.D2, V24.D2, to.D2

// func vectorDot(x, y []float64) float64
TEXT ·vectorDot(SB), NOSPLIT, $0-56
	MOVD x_base+0(FP), R0
	MOVD x_len+8(FP), R2
	MOVD y_base+24(FP), R1
	FMOVD $1.0, F24
	VDUP V24.D[0], V24.D2
	ZERO(V0, V1, V2, V3)
	ZERO(V4, V5, V6, V7)
	LSR  $4, R2, R3
	CBZ  R3, fours

sixteen:
	SUM_FOUR(V0, V1)
	SUM_FOUR(V2, V3)
	SUM_FOUR(V4, V5)
	SUM_FOUR(V6, V7)
	SUB  $1, R3
	CBNZ R3, sixteen
	PLUS(V2, V0)
	PLUS(V3, V1)
	PLUS(V6, V4)
	PLUS(V7, V5)
	PLUS(V4, V0)
	PLUS(V5, V1)

fours:
	UBFX $2, R2, $2, R3
	CBZ  R3, ones

four:
	SUM_FOUR(V0, V1)
	SUB  $1, R3
	CBNZ R3, four

ones:
	PLUS(V1, V0)
	VDUP  V0.D[1], V1.D2
	FADDD F1, F0
	AND   $3, R2
	CBZ   R2, done

one:
	SUB    $1, R2
	FMOVD  (R0)(R2<<3), F1
	FMOVD  (R1)(R2<<3), F2
	FMADDD F1, F0, F2, F0
	CBNZ   R2, one

done:
	FMOVD F0, ret+48(FP)
	RET

// func vectorAddScaled(y []float64, scale float64, x []float64)
TEXT ·vectorAddScaled(SB), NOSPLIT, $0-56
	MOVD  y_base+0(FP), R0
	FMOVD scale+24(FP), F4
	MOVD  x_base+32(FP), R1
	MOVD  x_len+40(FP), R2
	VDUP  V4.D[0], V4.D2
	LSR   $3, R2, R3
	CBZ   R3, ones

eight:
	VLD1   (R0), [V0.D2, V1.D2, V2.D2, V3.D2]
	VLD1.P 64(R1), [V16.D2, V17.D2, V18.D2, V19.D2]
	ADD_EIGHT(V4, V0, V1, V2, V3)
	VST1.P [V0.D2, V1.D2, V2.D2, V3.D2], 64(R0)
	SUB    $1, R3
	CBNZ   R3, eight

ones:
	AND $7, R2
	CBZ R2, done

one:
	FMOVD   (R0), F0
	FMOVD.P 8(R1), F1
	FMADDD  F1, F0, F4, F0
	FMOVD.P F0, 8(R0)
	SUB     $1, R2
	CBNZ    R2, one

done:
	RET

// func vectorScale(x []float64, by float64)
TEXT ·vectorScale(SB), NOSPLIT, $0-32
	MOVD  x_base+0(FP), R0
	MOVD  x_len+8(FP), R2
	FMOVD by+24(FP), F4
	VDUP  V4.D[0], V4.D2
	LSR   $3, R2, R3
	CBZ   R3, ones

eight:
	ZERO(V0, V1, V2, V3)
	VLD1   (R0), [V16.D2, V17.D2, V18.D2, V19.D2]
	ADD_EIGHT(V4, V0, V1, V2, V3)
	VST1.P [V0.D2, V1.D2, V2.D2, V3.D2], 64(R0)
	SUB    $1, R3
	CBNZ   R3, eight

ones:
	AND $7, R2
	CBZ R2, done

one:
	FMOVD   (R0), F0
	FMULD   F4, F0
	FMOVD.P F0, 8(R0)
	SUB     $1, R2
	CBNZ    R2, one

done:
	RET

// DOT_ROW adds the next four numbers of a row, times those in V16 and V17, to two registers.
#define DOT_ROW(pointer, a, b) \
	VLD1.P 32(pointer), [V18.D2, V19.D2]; \
	VFMLA  V16.D2, V18.D2, a.D2; \
	VFMLA  V17.D2, V19.D2, b.D2

// func vectorFourDots(sums *laneSums, a []float64, stride int, x []float64)
TEXT ·vectorFourDots(SB), NOSPLIT, $0-64
	MOVD sums+0(FP), R0
	MOVD a_base+8(FP), R11
	MOVD stride+32(FP), R5
	MOVD x_base+40(FP), R1
	MOVD x_len+48(FP), R2
	ADD  R5<<3, R11, R12
	ADD  R5<<3, R12, R13
	ADD  R5<<3, R13, R14
	ZERO(V0, V1, V2, V3)
	ZERO(V4, V5, V6, V7)

four:
	VLD1.P 32(R1), [V16.D2, V17.D2]
	DOT_ROW(R11, V0, V1)
	DOT_ROW(R12, V2, V3)
	DOT_ROW(R13, V4, V5)
	DOT_ROW(R14, V6, V7)
	SUB    $4, R2
	CBNZ   R2, four

	VST1.P [V0.D2, V1.D2, V2.D2, V3.D2], 64(R0)
	VST1   [V4.D2, V5.D2, V6.D2, V7.D2], (R0)
	RET

// SUM_ROW adds the entry of a at a pointer, times the row of b, to a row of the tile. It moves the pointer deeper.
#define SUM_ROW(pointer, entry, a, b, c, d) \
	VLD1R.P (pointer)(R6), [entry.D2]; \
	ADD_EIGHT(entry, a, b, c, d)

// STORE_ROW adds a row of the tile, masked and times alpha, to c at R11, and moves R11 down a row.
#define STORE_ROW(row, a, b, c, d) \
	MOVD   (tiling_masks+8*row)(R3), R12; \
	VLD1   (R12), [V20.D2, V21.D2, V22.D2, V23.D2]; \
	VAND   V20.B16, a.B16, a.B16; \
	VAND   V21.B16, b.B16, b.B16; \
	VAND   V22.B16, c.B16, c.B16; \
	VAND   V23.B16, d.B16, d.B16; \
	VLD1   (R11), [V16.D2, V17.D2, V18.D2, V19.D2]; \
	VFMLA  a.D2, V24.D2, V16.D2; \
	VFMLA  b.D2, V24.D2, V17.D2; \
	VFMLA  c.D2, V24.D2, V18.D2; \
	VFMLA  d.D2, V24.D2, V19.D2; \
	VST1.P [V16.D2, V17.D2, V18.D2, V19.D2], (R11)(R9)

// func vectorTiles(c, a, b []float64, t *tiling)
//
// V0 to V15 hold the tile. R11 to R14 walk down the four rows of a, and R15 down b.
TEXT ·vectorTiles(SB), NOSPLIT, $0-80
	MOVD  c_base+0(FP), R0
	MOVD  a_base+24(FP), R1
	MOVD  b_base+48(FP), R2
	MOVD  t+72(FP), R3
	MOVD  tiling_tiles(R3), R4
	MOVD  tiling_aRow(R3), R5
	MOVD  tiling_aDepth(R3), R6
	MOVD  tiling_bTile(R3), R7
	MOVD  tiling_bDepth(R3), R8
	MOVD  tiling_cRow(R3), R9
	FMOVD tiling_alpha(R3), F24
	VDUP  V24.D[0], V24.D2
	LSL   $3, R6                // in bytes
	LSL   $3, R8
	LSL   $3, R9

tile:
	MOVD tiling_depth(R3), R10
	MOVD R1, R11
	ADD  R5<<3, R11, R12
	ADD  R5<<3, R12, R13
	ADD  R5<<3, R13, R14
	MOVD R2, R15
	ZERO(V0, V1, V2, V3)
	ZERO(V4, V5, V6, V7)
	ZERO(V8, V9, V10, V11)
	ZERO(V12, V13, V14, V15)

deeper:
	VLD1.P (R15)(R8), [V16.D2, V17.D2, V18.D2, V19.D2]
	SUM_ROW(R11, V20, V0, V1, V2, V3)
	SUM_ROW(R12, V21, V4, V5, V6, V7)
	SUM_ROW(R13, V22, V8, V9, V10, V11)
	SUM_ROW(R14, V23, V12, V13, V14, V15)
	SUB    $1, R10
	CBNZ   R10, deeper

	MOVD R0, R11
	STORE_ROW(0, V0, V1, V2, V3)
	STORE_ROW(1, V4, V5, V6, V7)
	STORE_ROW(2, V8, V9, V10, V11)
	STORE_ROW(3, V12, V13, V14, V15)
	ADD  $64, R0
	ADD  R7<<3, R2, R2
	SUB  $1, R4
	CBNZ R4, tile
	RET
