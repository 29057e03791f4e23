//go:build js

package view

import (
	"time"

	"tactus/app/internal/page/dom"
	"tactus/internal/figure"
)

// While a plot moves, its canvas may reuse pixels. If it is too slow on a dense screen, it is also drawn
// at one pixel to the CSS pixel. It is drawn exactly once it has come to rest.
const (
	frameBudget = 10 * time.Millisecond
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
	r.canvas.Moving = old != nil && old != next.frame && old.Figure == next.frame.Figure
	r.drawn = next
	if r.canvas.Moving && r.slow && next.ratio > 1 {
		r.paint(1)
		r.redrawAtRest()
		return
	}
	start := time.Now()
	r.paint(next.ratio)
	r.slow = time.Since(start) > frameBudget
	if r.canvas.Inexact {
		r.redrawAtRest()
	}
}

func (r *redrawer) redrawAtRest() {
	rough := r.drawn
	dom.After(rest, func() {
		if r.drawn == rough {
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
