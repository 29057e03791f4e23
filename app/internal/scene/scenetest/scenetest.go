// Package scenetest lays scenes out with no browser, for tests.
package scenetest

import (
	"os"
	"testing"

	"tactus/app/internal/scene"
	"tactus/internal/base/numeric"
	"tactus/internal/figure"
	"tactus/internal/figure/vector"
)

// Size is that of a scene, in its own units.
type Size struct {
	Name          string
	Width, Height float64
}

// The sizes that a scene has above the residual plot, and alone.
var (
	Phone       = Size{"phone", 390, 204}
	Laptop      = Size{"laptop", 760, 320}
	PhoneAlone  = Size{"phone", 390, 356}
	LaptopAlone = Size{"laptop", 640, 480}
)

// Tally is a painter that counts its work.
type Tally struct {
	Calls, Points int
	Texts         []string
	NotFinite     int // places
}

// Path implements figure.Painter.
func (t *Tally) Path(path figure.Path, _ figure.Pen) {
	t.Calls++
	for _, step := range path {
		t.count(step.X, step.Y)
	}
}

// Text implements figure.Painter.
func (t *Tally) Text(text string, x, y float64, _ figure.Font) {
	t.Calls++
	t.Texts = append(t.Texts, text)
	t.count(x, y)
}

// Shade implements figure.Painter. It is too slow for a scene.
func (t *Tally) Shade(figure.Rect, func(x, y float64) figure.Colour) { panic("a scene cannot shade") }

// Light implements scene.Lamp.
func (t *Tally) Light(path figure.Path, pen figure.Pen, _ scene.XY, _ float64) { t.Path(path, pen) }

func (t *Tally) count(x, y float64) {
	t.Points++
	if !numeric.Finite(x + y) {
		t.NotFinite++
	}
}

// at is a clock that has run steadily for some seconds.
func at(time float64) *scene.Clock { return &scene.Clock{Time: time, Elapsed: time} }

// Lay returns a scene's frame after it has played for some seconds, with its marks and grips, and the work it took.
func Lay(s scene.Scene, cue scene.Cue, size Size, time float64) (*scene.Sketch, *Tally) {
	tally := &Tally{}
	return scene.Frame(s, cue, tally, size.Width, size.Height, at(time)), tally
}

// Picture saves that frame as a PNG file.
func Picture(t testing.TB, file string, s scene.Scene, cue scene.Cue, size Size, time float64) {
	t.Helper()
	png, err := vector.Painting(size.Width, size.Height, func(painter figure.Painter) {
		scene.Frame(s, cue, painter, size.Width, size.Height, at(time)).Invite(nil, "")
	})
	if err == nil {
		err = os.WriteFile(file, png, 0o644)
	}
	if err != nil {
		t.Fatal(err)
	}
}
