//go:build js && tactus_simd

package kernel

import "unsafe"

// Only our own site sets this build tag, since a program that has these imports does not start with
// Go's wasm_exec.js alone. They are in micro.wat, and internal/site/kernels.js binds them.

// vectors is whether the browser has SIMD.
var vectors = simdBound()

// Instructions names the micro-kernels that are in use.
func Instructions() string {
	if vectors {
		return "WebAssembly SIMD"
	}
	return plainGo
}

func start(x []float64) *float64 { return unsafe.SliceData(x) }
func inBytes(numbers int) uint32 { return uint32(8 * numbers) }

func dot(x, y []float64) float64 {
	if vectors {
		return simdDot(start(x), start(y), inBytes(len(x)))
	}
	return PlainDot(x, y)
}

func addScaled(y []float64, scale float64, x []float64) {
	if vectors {
		simdAddScaled(start(y), scale, start(x), inBytes(len(x)))
	} else {
		PlainAddScaled(y, scale, x)
	}
}

func scale(x []float64, by float64) {
	if vectors {
		simdScale(start(x), by, inBytes(len(x)))
	} else {
		plainScale(x, by)
	}
}

func fourDots(sums *laneSums, a []float64, stride int, x []float64) {
	if vectors {
		simdFourDots(&sums[0][0], start(a), inBytes(stride), start(x), inBytes(len(x)))
	} else {
		plainFourDots(sums, a, stride, x)
	}
}

func tiles(c, a, b []float64, t *tiling) {
	if vectors {
		simdTiles(start(c), start(a), start(b), uint32(t.tiles), uint32(t.depth), t.alpha,
			inBytes(t.aRow), inBytes(t.aDepth), inBytes(t.bTile), inBytes(t.bDepth), inBytes(t.cRow),
			unsafe.Pointer(&t.masks))
	} else {
		plainTiles(c, a, b, t)
	}
}

//go:wasmimport kernels bound
func simdBound() bool

//go:wasmimport kernels dot
//go:noescape
func simdDot(x, y *float64, size uint32) float64

//go:wasmimport kernels addScaled
//go:noescape
func simdAddScaled(y *float64, scale float64, x *float64, size uint32)

//go:wasmimport kernels scale
//go:noescape
func simdScale(x *float64, by float64, size uint32)

//go:wasmimport kernels fourDots
//go:noescape
func simdFourDots(sums, a *float64, stride uint32, x *float64, size uint32)

//go:wasmimport kernels tiles
//go:noescape
func simdTiles(
	c, a, b *float64, tiles, depth uint32, alpha float64, aRow, aDepth, bTile, bDepth, cRow uint32, masks unsafe.Pointer,
)
