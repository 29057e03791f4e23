package kernel

// These are the micro-kernels in plain Go. They define what each instruction set's must do, and
// run where there is none. The slices of one call have the same length.

const plainGo = "plain Go"

// PlainDot is Dot with the same rounding on every processor. It keeps four sums,
// so that no addition waits for the one before.
func PlainDot(x, y []float64) float64 {
	var s0, s1, s2, s3 float64
	for ; len(x) >= 4 && len(y) >= 4; x, y = x[4:], y[4:] {
		s0 += x[0] * y[0]
		s1 += x[1] * y[1]
		s2 += x[2] * y[2]
		s3 += x[3] * y[3]
	}
	for i := range x {
		s0 += x[i] * y[i]
	}
	return s0 + s1 + s2 + s3
}

// PlainAddScaled is AddScaled with the same rounding on every processor. It takes four at a time, since in
// WebAssembly a turn of a loop costs more than its arithmetic.
func PlainAddScaled(y []float64, scale float64, x []float64) {
	for ; len(x) >= 4 && len(y) >= 4; x, y = x[4:], y[4:] {
		y[0] += scale * x[0]
		y[1] += scale * x[1]
		y[2] += scale * x[2]
		y[3] += scale * x[3]
	}
	for i := range x {
		y[i] += scale * x[i]
	}
}

func plainScale(x []float64, by float64) {
	for i := range x {
		x[i] *= by
	}
}

// laneSums has, for each of four rows, the sums over every fourth column from 0, 1, 2 and 3.
type laneSums [4][4]float64

// plainFourDots sums the products of x with four rows of a. The length of x is a multiple of four, and not 0.
func plainFourDots(sums *laneSums, a []float64, stride int, x []float64) {
	for i := range sums {
		var s0, s1, s2, s3 float64
		for row, x := a[i*stride:], x; len(row) >= 4 && len(x) >= 4; row, x = row[4:], x[4:] {
			s0, s1, s2, s3 = s0+row[0]*x[0], s1+row[1]*x[1], s2+row[2]*x[2], s3+row[3]*x[3]
		}
		sums[i] = [4]float64{s0, s1, s2, s3}
	}
}

// A tile is the block of a product that is summed in registers.
const (
	tileRows = 4
	tileCols = 8
)

// tiling lays out a row of tiles. For each tile t, row i and column j,
//
//	c[i·cRow + t·tileCols + j] += alpha Σₖ a[i·aRow + k·aDepth] b[t·bTile + k·bDepth + j]
//
// but only where row i's mask keeps column j. There is at least one tile, and the depth is at least 1.
type tiling struct {
	tiles, depth  int
	alpha         float64
	aRow, aDepth  int
	bTile, bDepth int
	cRow          int
	masks         [tileRows]*mask
}

// mask has, for each column of a tile, every bit set if its sum is kept, and otherwise none.
type mask [tileCols]int64

// ramp holds every mask. It is never modified.
var ramp = [2 * tileCols]int64{tileCols: -1, -1, -1, -1, -1, -1, -1, -1}

// maskFrom returns the mask that keeps the columns from one on. That may lie outside the tile.
func maskFrom(column int) *mask { return (*mask)(ramp[tileCols-min(max(column, 0), tileCols):]) }

func plainTiles(c, a, b []float64, t *tiling) {
	for tile := range t.tiles {
		for i := range tileRows {
			var s0, s1, s2, s3, s4, s5, s6, s7 float64
			inA, inB := i*t.aRow, tile*t.bTile
			for range t.depth {
				x, y := a[inA], (*[tileCols]float64)(b[inB:])
				s0, s1, s2, s3 = s0+x*y[0], s1+x*y[1], s2+x*y[2], s3+x*y[3]
				s4, s5, s6, s7 = s4+x*y[4], s5+x*y[5], s6+x*y[6], s7+x*y[7]
				inA += t.aDepth
				inB += t.bDepth
			}
			sums := [tileCols]float64{s0, s1, s2, s3, s4, s5, s6, s7}
			row := c[i*t.cRow+tile*tileCols:][:tileCols]
			for j, sum := range sums {
				if t.masks[i][j] != 0 {
					row[j] += t.alpha * sum
				}
			}
		}
	}
}
