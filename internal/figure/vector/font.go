package vector

import (
	"slices"
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font/sfnt"
	"gonum.org/v1/plot/font"

	"tactus/internal/figure"
)

// typeface is not parsed until a figure is asked for.
var typeface = sync.OnceValue(func() *sfnt.Font {
	parsed, err := sfnt.Parse(liberationsansregular.TTF)
	if err != nil {
		panic("vector: the built-in font is damaged: " + err.Error())
	}
	return parsed
})

func faceAt(size float64) font.Face {
	return font.Face{Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: font.Length(size)}, Face: typeface()}
}

// The font lacks most superscripts and subscripts, so each is set as a small plain character.
var (
	superscripts      = []rune("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿᵀ")
	plainSuperscripts = []rune("0123456789+−()nT")
	subscripts        = []rune("₀₁₂₃₄₅₆₇₈₉₊₋ₑₚₛₓ")
	plainSubscripts   = []rune("0123456789+−epsx")
)

const sun = "☉" // drawn as a ring and a dot

// The baselines of scripts, as fractions of the text's size.
const raised, lowered = 0.38, -0.2

// run is characters of one size on one baseline.
type run struct {
	text string
	rise float64
}

// runOf returns what the font sets for a character.
func runOf(r rune) run {
	if i := slices.Index(superscripts, r); i >= 0 {
		return run{string(plainSuperscripts[i]), raised}
	}
	if i := slices.Index(subscripts, r); i >= 0 {
		return run{string(plainSubscripts[i]), lowered}
	}
	glyph, _ := typeface().GlyphIndex(nil, r) // 0 on any error
	switch {
	case r == '☉' || r == '⊙':
		return run{sun, lowered}
	case unicode.IsSpace(r):
		return run{text: " "}
	case glyph == 0 || !unicode.IsGraphic(r):
		return run{text: "?"}
	}
	return run{text: string(r)}
}

// runs splits text by baseline. Nothing in it is markup.
func runs(text string) (all []run) {
	for _, r := range text {
		next, last := runOf(r), len(all)-1
		joins := last >= 0 && all[last].rise == next.rise
		if joins && all[last].text != sun && next.text != sun {
			all[last].text += next.text
		} else {
			all = append(all, next)
		}
	}
	return all
}

// size returns that of the run's characters, within a text of some size.
func (r run) size(textSize float64) float64 {
	if r.rise != 0 {
		return 0.72 * textSize
	}
	return textSize
}

func (r run) width(textSize float64) float64 {
	if r.text == sun {
		return r.size(textSize)
	}
	face := faceAt(r.size(textSize))
	return face.Width(r.text).Points()
}

func textWidth(text string, size float64) (width float64) {
	for _, r := range runs(text) {
		width += r.width(size)
	}
	return width
}

// typesetter hands its painter each text as runs that the font can set, all anchored at their start.
type typesetter struct{ figure.Painter }

func (t typesetter) Text(text string, x, y float64, style figure.Font) {
	place := func(along, up float64) figure.XY {
		if style.Upright {
			return figure.XY{X: x - up, Y: y - along}
		}
		return figure.XY{X: x + along, Y: y - up}
	}
	end := -textWidth(text, style.Size) * float64(style.Anchor) / float64(figure.End)
	for _, r := range runs(text) {
		end += r.width(style.Size)
		r.text = strings.TrimLeft(r.text, " ") // SVG drops leading blanks
		start, size := end-r.width(style.Size), r.size(style.Size)
		up := r.rise*style.Size - (style.Size-size)*figure.CapHeight/2
		if r.text == sun {
			t.drawSun(place(start+size/2, up), size, style.Colour)
		} else if r.text != "" {
			at := place(start, up)
			t.Painter.Text(r.text, at.X, at.Y, figure.Font{Size: size, Colour: style.Colour, Upright: style.Upright})
		}
	}
}

func (t typesetter) drawSun(centre figure.XY, size float64, colour figure.Colour) {
	dot := figure.Path{{Op: figure.Dot, XY: centre}}
	t.Path(dot, figure.Pen{Colour: colour, Opacity: 1, Width: 0.84 * size})
	t.Path(dot, figure.Pen{Colour: figure.Print.Paper, Opacity: 1, Width: 0.7 * size})
	t.Path(dot, figure.Pen{Colour: colour, Opacity: 1, Width: 0.2 * size})
}
