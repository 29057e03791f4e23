package kernel

// AddMul adds alpha A B to C.
func AddMul(c Matrix, alpha float64, a, b Matrix) {
	mustFit(c.Rows == a.Rows && a.Cols == b.Rows && b.Cols == c.Cols)
	p := product{c: c, alpha: alpha, a: byRows(a), b: byColumns(b), depth: a.Cols}
	p.add()
}

// AddTMul adds alpha Aᵀ B to C.
func AddTMul(c Matrix, alpha float64, a, b Matrix) {
	mustFit(c.Rows == a.Cols && a.Rows == b.Rows && b.Cols == c.Cols)
	p := product{c: c, alpha: alpha, a: byColumns(a), b: byColumns(b), depth: a.Rows}
	p.add()
}

// AddMulT adds alpha A Bᵀ to C.
func AddMulT(c Matrix, alpha float64, a, b Matrix) {
	mustFit(c.Rows == a.Rows && a.Cols == b.Cols && b.Rows == c.Cols)
	p := product{c: c, alpha: alpha, a: byRows(a), b: byRows(b), depth: a.Cols}
	p.add()
}

// AddTMulUpper adds alpha Aᵀ B to the entries of C on and above its diagonal.
func AddTMulUpper(c Matrix, alpha float64, a, b Matrix) {
	mustFit(c.Rows == a.Cols && a.Rows == b.Rows && b.Cols == c.Cols)
	p := product{c: c, alpha: alpha, a: byColumns(a), b: byColumns(b), depth: a.Rows, upper: true}
	p.add()
}

// AddGram adds alpha AᵀA to the symmetric matrix C.
func AddGram(c Matrix, alpha float64, a Matrix) { AddTMulUpper(c, alpha, a, a) }

// AddGramOfRows adds alpha A Aᵀ to the symmetric matrix C.
func AddGramOfRows(c Matrix, alpha float64, a Matrix) {
	mustFit(c.Rows == a.Rows && c.Cols == a.Rows)
	p := product{c: c, alpha: alpha, a: byRows(a), b: byRows(a), depth: a.Cols, upper: true}
	p.add()
}

// factor is a matrix seen as a list of vectors: entry k of vector i is data[i·next + k·deeper].
type factor struct {
	data         []float64
	next, deeper int
}

func byRows(m Matrix) factor {
	mustFit(m.whole())
	return factor{data: m.Data, next: m.Stride, deeper: 1}
}

func byColumns(m Matrix) factor {
	mustFit(m.whole())
	return factor{data: m.Data, next: 1, deeper: m.Stride}
}

// from returns the data from entry k of vector i.
func (f *factor) from(i, k int) []float64 { return f.data[i*f.next+k*f.deeper:] }

// product adds to each entry (i, j) of c the dot product of vector i of a with vector j of b, times alpha.
//
// It is blocked for the caches. A block of b is copied into the order in which it is read, and stays in the
// second-level cache. Each few vectors of a stay in the first while a row of tiles is made from them.
type product struct {
	c     Matrix
	alpha float64
	a, b  factor
	depth int
	upper bool // only where j ≥ i
}

const (
	blockDepth = 128
	blockCols  = 120 // with blockDepth, just under the 128 KiB that Go will put on the stack

	// Copying a block of b is worth while if this many rows use it, unless its own rows are close together
	// or it is small enough for the first-level cache.
	packedRows  = 32
	closeStride = 64
	cachedSize  = 4096
)

func (p *product) add() {
	mustFit(p.c.whole())
	switch {
	case p.depth == 0 || p.c.Rows == 0 || p.c.Cols == 0:
	case p.c.Rows < tileRows || p.c.Cols < tileCols:
		p.addThin()
	case p.worthPacking():
		p.addPacked()
	default:
		for k := 0; k < p.depth; k += blockDepth {
			b := strips{data: p.b.from(0, k), next: tileCols, deeper: p.b.deeper, cols: p.c.Cols}
			b.last = p.b.from(p.c.Cols-tileCols, k)
			p.addBlock(&b, k)
		}
	}
}

func (p *product) worthPacking() bool {
	scattered := p.b.deeper > closeStride && p.depth*p.c.Cols > cachedSize
	return p.b.next != 1 || scattered && p.c.Rows >= packedRows
}

// addThin is for a product that is smaller than a tile in one direction.
func (p *product) addThin() {
	for i := range p.c.Rows {
		row := p.c.Row(i)
		first := min(p.firstColumn(i), len(row))
		if p.b.next == 1 && len(row) >= tileCols {
			for k := range p.depth {
				addScaled(row[first:], p.alpha*p.a.from(i, k)[0], p.b.from(0, k)[first:len(row)])
			}
			continue
		}
		for j := first; j < len(row); j++ {
			row[j] += p.alpha * p.entry(i, j)
		}
	}
}

func (p *product) entry(i, j int) (sum float64) {
	a, b := p.a.from(i, 0), p.b.from(j, 0)
	if p.a.deeper == 1 && p.b.deeper == 1 {
		return dot(a[:p.depth], b[:p.depth])
	}
	for k := range p.depth {
		sum += a[k*p.a.deeper] * b[k*p.b.deeper]
	}
	return sum
}

func (p *product) firstColumn(row int) int {
	if p.upper {
		return row
	}
	return 0
}

// strips is a block of b, cut into strips as wide as a tile.
type strips struct {
	data         []float64
	next, deeper int       // from a strip to the next, and from a row of one to the next
	first, cols  int       // the block's columns of c
	last         []float64 // the strip that ends at the last of those, and may overlap the one before
}

func (p *product) addPacked() {
	var buffer [blockDepth * blockCols]float64
	for k := 0; k < p.depth; k += blockDepth {
		depth := min(blockDepth, p.depth-k)
		for first := 0; first < p.c.Cols; first += blockCols {
			b := strips{data: buffer[:], next: depth * tileCols, deeper: tileCols, first: first}
			b.cols = min(blockCols, p.c.Cols-first)
			for j := 0; j < b.cols; j += tileCols {
				b.last = buffer[j*depth:][:b.next]
				p.b.pack(b.last, first+min(j, b.cols-tileCols), k)
			}
			p.addBlock(&b, k)
		}
	}
}

// pack fills a strip from the vectors that start at j, from their entries k on.
func (f *factor) pack(strip []float64, j, k int) {
	from, next := f.from(j, k), f.next
	for at := 0; len(strip) >= tileCols; at += f.deeper {
		to := (*[tileCols]float64)(strip)
		if next == 1 {
			row := *(*[tileCols]float64)(from[at:])
			*to = row
		} else {
			to[0], to[1], to[2], to[3] = from[at], from[at+next], from[at+2*next], from[at+3*next]
			to[4], to[5], to[6], to[7] = from[at+4*next], from[at+5*next], from[at+6*next], from[at+7*next]
		}
		strip = strip[tileCols:]
	}
}

// addBlock adds the share of a block of b, which starts at the depth k.
func (p *product) addBlock(b *strips, k int) {
	t := tiling{
		depth: min(blockDepth, p.depth-k), alpha: p.alpha,
		aRow: p.a.next, aDepth: p.a.deeper, bTile: b.next, bDepth: b.deeper, cRow: p.c.Stride,
	}
	whole := b.cols / tileCols
	end := b.first + b.cols
	for i := 0; i < p.c.Rows && p.firstColumn(i) < end; i += tileRows {
		top := min(i, p.c.Rows-tileRows) // the last row of tiles may overlap the one before
		a, c := p.a.from(top, k), p.c.Data[top*p.c.Stride:]
		for strip := max(p.firstColumn(i)-b.first, 0) / tileCols; strip < whole; strip += t.tiles {
			j := b.first + strip*tileCols
			t.tiles = whole - strip
			if j < p.firstColumn(top+tileRows-1) { // the diagonal crosses this one
				t.tiles = 1
			}
			p.setMasks(&t, corner{top, j}, corner{i, j})
			tiles(c[j:], a, b.data[strip*b.next:], &t)
		}
		if ragged := b.cols % tileCols; ragged > 0 {
			t.tiles = 1
			p.setMasks(&t, corner{top, end - tileCols}, corner{i, end - ragged})
			tiles(c[end-tileCols:], a, b.last, &t)
		}
	}
}

type corner struct{ row, col int }

// setMasks keeps, of the tile at one corner of c, the part that starts at another.
func (p *product) setMasks(t *tiling, tile, part corner) {
	if part == tile && tile.col >= p.firstColumn(tile.row+tileRows-1) {
		all := maskFrom(0)
		t.masks = [tileRows]*mask{all, all, all, all}
		return
	}
	for i := range t.masks {
		first := max(part.col, p.firstColumn(tile.row+i)) - tile.col
		if tile.row+i < part.row {
			first = tileCols
		}
		t.masks[i] = maskFrom(first)
	}
}
