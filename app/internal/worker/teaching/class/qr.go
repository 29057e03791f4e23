package class

import (
	"fmt"
	"image/color"
	"strings"

	"github.com/boombuler/barcode/qr"
)

const quietZone = 4 // modules of white that a reader needs on each side

// QR is a QR code, as a drawing in which a module is one unit wide.
type QR struct {
	Width int    // with the quiet zone
	Path  string // of the dark modules, for SVG
}

// NewQR encodes an address. A screen is never soiled, so the least error correction serves, and gives larger modules.
func NewQR(address string) (QR, error) {
	code, err := qr.Encode(address, qr.L, qr.Unicode)
	if err != nil {
		return QR{}, err
	}
	size := code.Bounds().Dx()
	dark := func(x, y int) bool { return x < size && color.GrayModel.Convert(code.At(x, y)) == color.Gray{} }
	var path strings.Builder
	for y := range size {
		for x := 0; x < size; x++ {
			start := x
			for dark(x, y) {
				x++
			}
			if x > start {
				fmt.Fprintf(&path, "M%d %dh%dv1h-%[3]dz", start+quietZone, y+quietZone, x-start)
			}
		}
	}
	return QR{Width: size + 2*quietZone, Path: path.String()}, nil
}

// SVG returns the code as a file.
func (q QR) SVG() []byte {
	const form = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %[1]d %[1]d" shape-rendering="crispEdges">` +
		`<rect width="%[1]d" height="%[1]d" fill="#fff"/><path d="%s"/></svg>` + "\n"
	return fmt.Appendf(nil, form, q.Width, q.Path)
}
