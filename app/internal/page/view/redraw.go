//go:build js

package view

import (
	"time"

	"tactus/app/internal/page/dom"
	"tactus/internal/figure"
)

// A plot that is too slow to move smoothly on a dense screen is drawn at one
// pixel to the CSS pixel while it moves, and sharply once it has come to rest.
const (
	frameBudget = 12 * time.Millisecond
	rest        = 150 * time.Millisecond
)

// redrawer draws the plot on a canvas when it has changed.
type redrawer struct {
	p      *page
	canvas *dom.Canvas
	drawn  picture
	slow   bool // the last sharp picture was over budget
}

type picture struct {
	frame *figure.Frame
	theme *figure.Theme
	ratio float64
}

func (r *redrawer) draw() {
	next := picture{r.p.Frame(), r.p.theme, dom.PixelRatio()}
	if next == r.drawn || next.frame == nil {
		return
	}
	old := r.drawn.frame
	moving := old != nil && old != next.frame && old.Figure == next.frame.Figure
	r.drawn = next
	if !moving || !r.slow || next.ratio <= 1 {
		start := time.Now()
		r.paint(next.ratio)
		r.slow = time.Since(start) > frameBudget
		return
	}
	r.paint(1)
	dom.After(rest, func() {
		if r.drawn == next {
			r.drawn = picture{}
			r.p.invalidate()
		}
	})
}

func (r *redrawer) paint(ratio float64) {
	f := r.drawn.frame
	r.canvas.Begin(f.Width, f.Height, ratio*r.p.scale)
	f.Draw(r.canvas, r.drawn.theme)
}
