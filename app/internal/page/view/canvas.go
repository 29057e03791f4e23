//go:build js

package view

import (
	"tactus/app/internal/page/dom"
	"tactus/app/internal/page/gesture"
	"tactus/internal/base/format"
	"tactus/internal/figure"
)

var toolHints = map[gesture.Tool]string{
	gesture.Select: "Drag to select · Scroll to zoom · Right-click to delete",
	gesture.Zoom:   "Drag a box to zoom · Double-click to show all",
	gesture.Pan:    "Drag to pan · Scroll to zoom · Double-click to show all",
}

// An embedded page that is wide enough has large type, here and in the style sheet.
const (
	projector      = dom.Media("(min-width: 1100px)")
	projectorScale = 1.5
)

// plotCanvas draws the plot, with the controls that come and go over it.
func plotCanvas(p *page) (render func()) {
	element := dom.ByID("canvas")
	followPointers(p, element)
	followArrows(p, element)
	if dom.Media("(pointer: coarse)").Matches() {
		p.gestures.Tool = gesture.Pan
	}
	draw := (&redrawer{p: p, canvas: element.Canvas()}).draw
	measure := func() {
		box := element.Box()
		p.scale = 1
		if embedded() && projector.Matches() {
			p.scale = projectorScale
		}
		p.Resize(box.Width/p.scale, box.Height/p.scale)
	}
	measure()
	element.OnResize(func() {
		measure()
		draw() // now, or the old picture would be seen stretched
		p.invalidate()
	})
	controls := plotControls(p, element)
	return func() {
		draw()
		controls()
	}
}

func plotControls(p *page, canvas dom.Element) (render func()) {
	var tool memo[gesture.Tool]
	var zoomed, arriving memo[bool]
	var selected memo[int]
	var box memo[*figure.Rect]
	return func() {
		if tool.changed(p.gestures.Tool) {
			canvas.SetAttr("data-tool", string(p.gestures.Tool))
			dom.ByID("hint").SetText(toolHints[p.gestures.Tool])
		}
		if arriving.changed(p.Arriving()) {
			canvas.Closest(".stage").SetFlag("data-arriving", p.Arriving())
		}
		if zoomed.changed(p.Zoomed()) {
			dom.ByID("unzoom").Show(p.Zoomed())
		}
		if count := len(p.Selected()); selected.changed(count) {
			dom.ByID("selection").Show(count > 0)
			dom.ByID("selection-count").SetText(format.Count(count, "TOA"))
		}
		if box.changed(p.gestures.Box) {
			p.showBox(dom.ByID("drag-box"), p.gestures.Box)
		}
	}
}

func (p *page) showBox(e dom.Element, box *figure.Rect) {
	e.Show(box != nil)
	if box != nil {
		moveTo(e, box.Left*p.scale, box.Top*p.scale)
		e.SetStyle("width", pixels(box.Width()*p.scale))
		e.SetStyle("height", pixels(box.Height()*p.scale))
	}
}

func moveTo(e dom.Element, x, y float64) { e.SetStyle("translate", pixels(x)+" "+pixels(y)) }

func (p *page) pointer(e dom.Event) gesture.Pointer {
	x, y := e.Place()
	at := gesture.Pointer{
		X:   x / p.scale,
		Y:   y / p.scale,
		Add: e.Shift() || e.Control(),
		Pan: e.Alt() || e.Button() == dom.MiddleButton,
	}
	at.ID, at.Touch = e.Pointer()
	return at
}

func followPointers(p *page, canvas dom.Element) {
	pointer := p.pointer
	on := func(kind string, handle func(dom.Event)) {
		canvas.On(kind, func(e dom.Event) {
			if p.Frame() != nil {
				handle(e)
				p.invalidate()
			}
		})
	}
	on("pointerdown", func(e dom.Event) {
		if e.Button() == dom.RightButton {
			p.DeleteAt(pointer(e))
			return
		}
		e.Capture()
		p.gestures.Down(pointer(e))
	})
	on("pointermove", func(e dom.Event) { p.gestures.Move(pointer(e)) })
	on("pointerup", func(e dom.Event) { p.gestures.Up(pointer(e)) })
	on("pointercancel", func(dom.Event) { p.gestures.Cancel() })
	on("pointerleave", func(e dom.Event) {
		// WebKit also sends this when a click ends, with the pointer still there.
		if !pointer(e).Touch && !e.StillOver(canvas) {
			p.Leave()
		}
	})
	on("contextmenu", dom.Event.Consume)
	canvas.On("touchmove", dom.Event.Consume) // or Chromium starts a fling, and spends the next tap on stopping it
	on("dblclick", func(dom.Event) { p.Unzoom() })
	on("wheel", func(e dom.Event) {
		e.Consume()
		dx, dy := e.Scroll()
		p.Leave()
		p.gestures.Wheel(pointer(e), dx, dy, e.Shift())
	})
	// A key pressed after a click would otherwise draw the focus ring around the whole plot.
	canvas.On("pointerdown", func(dom.Event) { canvas.SetFlag("data-pointed", true) })
	canvas.On("blur", func(dom.Event) { canvas.SetFlag("data-pointed", false) })
}

func followArrows(p *page, canvas dom.Element) {
	steps := map[string]int{
		"ArrowLeft": -1, "ArrowRight": 1, "PageUp": -25, "PageDown": 25, "Home": -1 << 30, "End": 1 << 30,
	}
	canvas.On("keydown", func(e dom.Event) {
		switch by, isStep := steps[e.Key()]; {
		case e.Control() || e.Alt():
		case isStep:
			e.Consume()
			p.Step(by, e.Shift())
		case e.Key() == " " || e.Key() == "Enter":
			e.Consume()
			p.ToggleCursor()
		}
	})
}
