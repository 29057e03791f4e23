package vector

import "tactus/internal/figure"

// Painting returns a PNG file of whatever draw paints, on a surface of a size in points.
func Painting(width, height float64, draw func(figure.Painter)) ([]byte, error) {
	file := newPNG(width, height)
	draw(typesetter{file})
	return file.bytes()
}
