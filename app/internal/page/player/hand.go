//go:build js

package main

import (
	"slices"
	"strconv"

	"tactus/app/internal/page/dom"
	"tactus/app/internal/scene"
)

// hand is the student's, on the scene.
type hand struct {
	held    string // the name of a grip, or ""
	pointer int
	offset  scene.XY // from the pointer to the grip, so that it does not jump when it is taken
	touched []string
}

func (p *player) followPointer() {
	p.surface.On("pointerdown", p.take)
	p.surface.On("pointermove", func(e dom.Event) {
		if id, _ := e.Pointer(); p.hand.held != "" && id == p.hand.pointer {
			p.drag(p.place(e))
		} else if p.frame != nil {
			_, _, near := p.frame.GripNear(p.place(e))
			p.surface.SetFlag("data-near", near)
		}
	})
	p.surface.On("pointerup", p.letGo)
	p.surface.On("pointercancel", p.letGo)
	// Chromium otherwise takes a quick drag for a fling, and spends the next tap on stopping it.
	p.surface.On("touchmove", func(e dom.Event) {
		if p.hand.held != "" {
			e.Consume()
		}
	})
}

func (p *player) place(e dom.Event) scene.XY {
	x, y := e.Place()
	return scene.At(x/p.magnification(), y/p.magnification())
}

func (p *player) take(e dom.Event) {
	if p.frame == nil || p.hand.held != "" || e.Button() != dom.LeftButton {
		return
	}
	at := p.place(e)
	grip, offset, near := p.frame.GripNear(at)
	if !near {
		return
	}
	e.Consume()
	e.Capture()
	p.hand.held, p.hand.offset = grip.Name(), offset
	p.hand.pointer, _ = e.Pointer()
	if !slices.Contains(p.hand.touched, grip.Name()) {
		p.hand.touched = append(p.hand.touched, grip.Name())
	}
	control(grip.Sliders[0].Parameter).FocusInPlace() // so that the arrow keys can finish the job
	if offset == (scene.XY{}) {
		p.drag(at)
	}
	p.wake()
}

func (p *player) drag(to scene.XY) {
	if p.frame == nil {
		return
	}
	i := slices.IndexFunc(p.frame.Grips, func(g scene.Grip) bool { return g.Name() == p.hand.held })
	if i < 0 {
		return
	}
	grip := p.frame.Grips[i]
	for n, value := range grip.Towards(scene.Moved(to, p.hand.offset.X, p.hand.offset.Y)) {
		slider := &grip.Sliders[n] // which is the frame's, so the next move starts here even before it is drawn
		if input := control(slider.Parameter); value != slider.Value && input.Exists() {
			slider.Value = value
			input.Input(strconv.FormatFloat(value, 'g', 15, 64))
		}
	}
}

func (p *player) letGo(e dom.Event) {
	if id, _ := e.Pointer(); p.hand.held == "" || id != p.hand.pointer {
		return
	}
	p.hand.held = ""
	if button := p.figure.Find(".let-go"); button.Exists() {
		button.Click()
	}
	p.wake()
}
