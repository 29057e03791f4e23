package scene

import "tactus/internal/figure"

// Colour is 0xRRGGBB.
type Colour = figure.Colour

// Every scene is on a night sky, in either of the page's themes. The hues are those of figure.Dark.
const (
	Sky    Colour = 0x0b1020
	Ink    Colour = 0xe8ebf0
	Muted  Colour = 0xa5aec0 // labels
	Faint  Colour = 0x4a5570 // axes and guides
	Blue   Colour = 0x56b4e9 // the pulsar, and what is observed of it
	Orange Colour = 0xf0833a // a gap, a delay or a residual
	Green  Colour = 0x2fc79b // the Earth
	Pink   Colour = 0xe08fbd // the model, and what it predicts
	Yellow Colour = 0xf0e442 // kept for what can be dragged
	Gold   Colour = 0xffc857 // the Sun
)

// Stroke returns a pen for lines, or for dots as wide as it is.
func Stroke(colour Colour, width float64) figure.Pen {
	return figure.Pen{Colour: colour, Opacity: 1, Width: width}
}

// Dashed returns a pen for dashed lines.
func Dashed(colour Colour, width float64) figure.Pen {
	return figure.Pen{Colour: colour, Opacity: 1, Width: width, Dash: 3, Gap: 4}
}

// Fill returns a pen that fills shapes.
func Fill(colour Colour) figure.Pen { return figure.Pen{Colour: colour, Opacity: 1} }

// Faded returns a pen with less opacity.
func Faded(pen figure.Pen, opacity float64) figure.Pen {
	pen.Opacity *= Clamp(opacity, 0, 1)
	return pen
}
