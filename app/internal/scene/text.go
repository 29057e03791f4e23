package scene

import (
	"unicode/utf8"

	"tactus/internal/base/calendar"
	"tactus/internal/figure"
)

// The part of a text that lies at its place.
const (
	Start  = figure.Start
	Middle = figure.Middle
	End    = figure.End
)

// TextSize is that of a label.
const TextSize = 12

// Label writes a few words, centred in height on a place. It moves them as far as it must to keep them in the picture.
func (s *Sketch) Label(text string, at XY, anchor figure.Anchor, colour Colour) {
	s.Text(text, at, figure.Font{Size: TextSize, Colour: colour, Anchor: anchor, Halo: true})
}

// Heading is Label for what matters most.
func (s *Sketch) Heading(text string, at XY, anchor figure.Anchor, colour Colour) {
	s.Text(text, at, figure.Font{Size: TextSize + 2, Colour: colour, Anchor: anchor, Halo: true, Bold: true})
}

// Upright writes the title of a vertical axis, centred on a place.
func (s *Sketch) Upright(text string, at XY) {
	s.Text(text, at, figure.Font{Size: TextSize, Colour: Muted, Anchor: Middle, Upright: true})
}

// Text is Label in any font.
func (s *Sketch) Text(text string, at XY, font figure.Font) {
	const margin = 3
	if text == "" {
		return
	}
	font.Paper = Sky
	if !font.Upright {
		width := TextWidth(text, font.Size)
		before := width * float64(font.Anchor) / float64(End)
		at.X = Clamp(at.X, margin+before, s.Area.Right-margin-(width-before))
		at.Y = Clamp(at.Y, margin+font.Size/2, s.Area.Bottom-margin-font.Size/2)
	}
	s.painter.Text(text, at.X, at.Y, font)
}

// TextWidth returns about how wide a text is. Systems' fonts differ, and this allows for a wide one.
func TextWidth(text string, size float64) float64 {
	return 0.56 * size * float64(utf8.RuneCountInString(text))
}

// Day writes the date of an MJD.
func Day(mjd float64) string { return calendar.Date(mjd).Format("2 Jan 2006") }
