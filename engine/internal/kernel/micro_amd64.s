// The micro-kernels of plain.go, for AVX2 and FMA. A Y register holds four numbers.

#include "go_asm.h"
#include "textflag.h"

// func vectorDot(x, y []float64) float64
TEXT ·vectorDot(SB), NOSPLIT, $0-56
	MOVQ   x_base+0(FP), SI
	MOVQ   x_len+8(FP), CX
	MOVQ   y_base+24(FP), DI
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3
	SUBQ   $16, CX
	JLT    fours

sixteen:
	VMOVUPD     (SI), Y4
	VMOVUPD     32(SI), Y5
	VMOVUPD     64(SI), Y6
	VMOVUPD     96(SI), Y7
	VFMADD231PD (DI), Y4, Y0
	VFMADD231PD 32(DI), Y5, Y1
	VFMADD231PD 64(DI), Y6, Y2
	VFMADD231PD 96(DI), Y7, Y3
	ADDQ        $128, SI
	ADDQ        $128, DI
	SUBQ        $16, CX
	JGE         sixteen
	VADDPD      Y1, Y0, Y0
	VADDPD      Y3, Y2, Y2
	VADDPD      Y2, Y0, Y0

fours:
	ADDQ $12, CX
	JLT  ones

four:
	VMOVUPD     (SI), Y4
	VFMADD231PD (DI), Y4, Y0
	ADDQ        $32, SI
	ADDQ        $32, DI
	SUBQ        $4, CX
	JGE         four

ones:
	VEXTRACTF128 $1, Y0, X1
	VADDPD       X1, X0, X0
	VHADDPD      X0, X0, X0
	ADDQ         $4, CX
	JEQ          done

one:
	VMOVSD      -8(SI)(CX*8), X4
	VFMADD231SD -8(DI)(CX*8), X4, X0
	DECQ        CX
	JNE         one

done:
	VMOVSD X0, ret+48(FP)
	VZEROUPPER
	RET

// ADD_SCALED adds Y0 times the four numbers at an offset from SI to those from DI.
#define ADD_SCALED(offset) \
	VMOVUPD     offset(DI), Y1; \
	VFMADD231PD offset(SI), Y0, Y1; \
	VMOVUPD     Y1, offset(DI)

// func vectorAddScaled(y []float64, scale float64, x []float64)
TEXT ·vectorAddScaled(SB), NOSPLIT, $0-56
	MOVQ         y_base+0(FP), DI
	VBROADCASTSD scale+24(FP), Y0
	MOVQ         x_base+32(FP), SI
	MOVQ         x_len+40(FP), CX
	SUBQ         $16, CX
	JLT          fours

sixteen:
	ADD_SCALED(0)
	ADD_SCALED(32)
	ADD_SCALED(64)
	ADD_SCALED(96)
	ADDQ $128, SI
	ADDQ $128, DI
	SUBQ $16, CX
	JGE  sixteen

fours:
	ADDQ $12, CX
	JLT  ones

four:
	ADD_SCALED(0)
	ADDQ $32, SI
	ADDQ $32, DI
	SUBQ $4, CX
	JGE  four

ones:
	ADDQ $4, CX
	JEQ  done

one:
	VMOVSD      -8(DI)(CX*8), X1
	VFMADD231SD -8(SI)(CX*8), X0, X1
	VMOVSD      X1, -8(DI)(CX*8)
	DECQ        CX
	JNE         one

done:
	VZEROUPPER
	RET

// func vectorScale(x []float64, by float64)
TEXT ·vectorScale(SB), NOSPLIT, $0-32
	MOVQ         x_base+0(FP), DI
	MOVQ         x_len+8(FP), CX
	VBROADCASTSD by+24(FP), Y0
	SUBQ         $4, CX
	JLT          ones

four:
	VMULPD  (DI), Y0, Y1
	VMOVUPD Y1, (DI)
	ADDQ    $32, DI
	SUBQ    $4, CX
	JGE     four

ones:
	ADDQ $4, CX
	JEQ  done

one:
	VMULSD -8(DI)(CX*8), X0, X1
	VMOVSD X1, -8(DI)(CX*8)
	DECQ   CX
	JNE    one

done:
	VZEROUPPER
	RET

// func vectorFourDots(sums *laneSums, a []float64, stride int, x []float64)
TEXT ·vectorFourDots(SB), NOSPLIT, $0-64
	MOVQ   sums+0(FP), DI
	MOVQ   a_base+8(FP), AX
	MOVQ   stride+32(FP), R8
	MOVQ   x_base+40(FP), SI
	MOVQ   x_len+48(FP), CX
	SHLQ   $3, R8            // in bytes
	LEAQ   (R8)(R8*2), R9    // three rows
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3

four:
	VMOVUPD     (SI), Y4
	VFMADD231PD (AX), Y4, Y0
	VFMADD231PD (AX)(R8*1), Y4, Y1
	VFMADD231PD (AX)(R8*2), Y4, Y2
	VFMADD231PD (AX)(R9*1), Y4, Y3
	ADDQ        $32, SI
	ADDQ        $32, AX
	SUBQ        $4, CX
	JGT         four

	VMOVUPD Y0, (DI)
	VMOVUPD Y1, 32(DI)
	VMOVUPD Y2, 64(DI)
	VMOVUPD Y3, 96(DI)
	VZEROUPPER
	RET

// SUM_ROW adds an entry of a, times the row of b in Y8 and Y9, to a row of the tile.
#define SUM_ROW(entry, left, right) \
	VBROADCASTSD entry, Y10; \
	VFMADD231PD  Y8, Y10, left; \
	VFMADD231PD  Y9, Y10, right

// STORE_ROW adds a row of the tile, masked and times alpha, to c at AX, and moves AX down a row.
#define STORE_ROW(row, left, right) \
	MOVQ        (tiling_masks+8*row)(DX), BX; \
	VANDPD      (BX), left, left; \
	VANDPD      32(BX), right, right; \
	VFMADD213PD (AX), Y11, left; \
	VFMADD213PD 32(AX), Y11, right; \
	VMOVUPD     left, (AX); \
	VMOVUPD     right, 32(AX); \
	LEAQ        (AX)(R12*8), AX

// func vectorTiles(c, a, b []float64, t *tiling)
//
// Y0 to Y7 hold the tile. AX walks down a, and BX down b.
TEXT ·vectorTiles(SB), NOSPLIT, $0-80
	MOVQ         c_base+0(FP), DI
	MOVQ         b_base+48(FP), SI
	MOVQ         t+72(FP), DX
	MOVQ         tiling_tiles(DX), R13
	MOVQ         tiling_aRow(DX), R8
	MOVQ         tiling_aDepth(DX), R10
	MOVQ         tiling_bDepth(DX), R11
	MOVQ         tiling_cRow(DX), R12
	VBROADCASTSD tiling_alpha(DX), Y11
	SHLQ         $3, R8                 // in bytes
	LEAQ         (R8)(R8*2), R9         // three rows

tile:
	LEAQ       (DI)(R12*8), AX // fetch c while the sums are made
	LEAQ       (AX)(R12*8), BX
	PREFETCHT0 56(DI)
	PREFETCHT0 56(AX)
	PREFETCHT0 56(BX)
	PREFETCHT0 56(BX)(R12*8)
	MOVQ       a_base+24(FP), AX
	MOVQ       SI, BX
	MOVQ       tiling_depth(DX), CX
	VXORPD     Y0, Y0, Y0
	VXORPD     Y1, Y1, Y1
	VXORPD     Y2, Y2, Y2
	VXORPD     Y3, Y3, Y3
	VXORPD     Y4, Y4, Y4
	VXORPD     Y5, Y5, Y5
	VXORPD     Y6, Y6, Y6
	VXORPD     Y7, Y7, Y7
	PCALIGN    $32

deeper:
	VMOVUPD (BX), Y8
	VMOVUPD 32(BX), Y9
	SUM_ROW((AX), Y0, Y1)
	SUM_ROW((AX)(R8*1), Y2, Y3)
	SUM_ROW((AX)(R8*2), Y4, Y5)
	SUM_ROW((AX)(R9*1), Y6, Y7)
	LEAQ    (AX)(R10*8), AX
	LEAQ    (BX)(R11*8), BX
	DECQ    CX
	JNE     deeper

	MOVQ DI, AX
	STORE_ROW(0, Y0, Y1)
	STORE_ROW(1, Y2, Y3)
	STORE_ROW(2, Y4, Y5)
	STORE_ROW(3, Y6, Y7)
	ADDQ $64, DI
	MOVQ tiling_bTile(DX), AX
	LEAQ (SI)(AX*8), SI
	DECQ R13
	JNE  tile
	VZEROUPPER
	RET
