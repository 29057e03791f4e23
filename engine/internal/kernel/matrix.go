// Package kernel has the dense inner loops of the fit and the likelihood.
//
// Everything is blocked Go over a few micro-kernels, which are in plain.go. Each instruction set has
// its own version of those. Results differ between instruction sets by rounding, and are otherwise
// the same on every run.
//
// Nothing here allocates, apart from NewMatrix, or starts a goroutine. Products add to their output,
// which must not overlap an input. A symmetric or triangular matrix is its upper triangle: the
// lower one is neither used nor changed. Shapes that do not agree cause a panic.
package kernel

// QuickRows is the fewest rows that a product must have to be made at full speed.
const QuickRows = tileRows

// Matrix is a view of numbers stored by rows.
type Matrix struct {
	Rows, Cols int
	Stride     int // from the start of one row to that of the next
	Data       []float64
}

// NewMatrix returns a matrix of zeros.
func NewMatrix(rows, cols int) Matrix { return MatrixOf(rows, cols, make([]float64, rows*cols)) }

// MatrixOf views the start of a slice as a matrix.
func MatrixOf(rows, cols int, data []float64) Matrix {
	return Matrix{Rows: rows, Cols: cols, Stride: cols, Data: data[:rows*cols]}
}

// Row returns a view of a row.
func (m Matrix) Row(i int) []float64 { return m.Data[i*m.Stride:][:m.Cols] }

// At returns an entry.
func (m Matrix) At(i, j int) float64 { return m.Data[i*m.Stride+j] }

// Set changes an entry.
func (m Matrix) Set(i, j int, x float64) { m.Data[i*m.Stride+j] = x }

// Slice returns a view of the block of the given shape whose first entry is (row, col).
func (m Matrix) Slice(row, col, rows, cols int) Matrix {
	mustFit(row+rows <= m.Rows && col+cols <= m.Cols)
	if rows == 0 || cols == 0 {
		return Matrix{Rows: rows, Cols: cols}
	}
	return Matrix{Rows: rows, Cols: cols, Stride: m.Stride, Data: m.Data[row*m.Stride+col:]}
}

// Clear sets every entry to zero.
func (m Matrix) Clear() {
	if m.Stride == m.Cols {
		clear(m.Data[:m.Rows*m.Cols])
		return
	}
	for i := range m.Rows {
		clear(m.Row(i))
	}
}

// CopyFrom copies every entry of a matrix of the same shape.
func (m Matrix) CopyFrom(from Matrix) {
	mustFit(m.Rows == from.Rows && m.Cols == from.Cols)
	for i := range m.Rows {
		copy(m.Row(i), from.Row(i))
	}
}

// whole reports whether Data holds every entry. The micro-kernels do not check.
func (m Matrix) whole() bool {
	if m.Rows == 0 || m.Cols == 0 {
		return true
	}
	return m.Stride >= 0 && (m.Rows-1)*m.Stride+m.Cols <= len(m.Data)
}

func mustFit(fits bool) {
	if !fits {
		panic("kernel: the shapes do not agree")
	}
}
