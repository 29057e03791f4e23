//go:build js

// Command player draws the lessons' scenes, and lets them be moved by hand. It is a program apart from the page,
// on the same thread, so that it is fetched only with a lesson.
//
// The two meet in the document. The toolbox lays out a form within #scene, whose attributes have the scene's numbers
// and its cue, and which has a slider for each grip. A drag moves that slider, and the page does the rest.
package main

import (
	"tactus/app/internal/browser"
	"tactus/app/internal/page/dom"
	"tactus/app/internal/scene"
)

const reducedMotion = dom.Media("(prefers-reduced-motion: reduce)")

type player struct {
	figure, surface dom.Element
	canvas          *dom.Canvas
	box             dom.Box
	script          script
	hand            hand

	clock  scene.Clock
	last   float64       // the time of the last frame, if this one follows straight on
	frame  *scene.Sketch // as it was last drawn
	paused bool

	speaker   browser.Speaker
	listening bool
	clicked   float64 // the last turn whose click is on its way

	request   func()
	requested bool
	stale     bool // the document may have changed since it was read
	shown     flags
}

func main() {
	p := &player{figure: dom.ByID("scene"), paused: reducedMotion.Matches()}
	p.surface = p.figure.Find("canvas")
	p.canvas = p.surface.Canvas()
	p.request = dom.NextFrameAt(p.play)
	p.figure.OnMutation(p.reread, "data-numbers", "data-cue", "hidden")
	dom.Root().OnAttribute("data-state", p.reread) // the page puts sliders right as it comes to rest
	dom.Root().OnEach("input", "input", func(dom.Element, dom.Event) { p.reread() })
	for _, kind := range []string{"focus", "blur", "keydown"} {
		p.figure.OnEach(kind, "input", func(dom.Element, dom.Event) { p.reread() })
	}
	p.surface.OnResize(func() {
		p.box = p.surface.Box()
		p.reread()
	})
	reducedMotion.OnChange(func() { p.pause(reducedMotion.Matches()) })
	p.figure.OnEach("click", ".pause", func(dom.Element, dom.Event) { p.pause(!p.paused) })
	p.figure.OnEach("click", ".listen", func(dom.Element, dom.Event) { p.listen(!p.listening) })
	p.followPointer()
	p.attend()
	select {}
}

func (p *player) reread() {
	p.stale = true
	p.wake()
}

func (p *player) wake() {
	if !p.requested {
		p.requested = true
		p.request()
	}
}

func (p *player) pause(paused bool) {
	p.paused = paused
	p.wake()
}

// play draws a frame, and asks for the next if the scene is moving.
func (p *player) play(now float64) {
	const longestFrame = 0.1 // s; a tab that was hidden goes on from where it was
	p.requested = false
	p.clock.Elapsed = 0
	if p.last > 0 && !p.paused {
		p.clock.Elapsed = min(now-p.last, longestFrame)
	}
	p.clock.Time += p.clock.Elapsed
	p.last = 0
	if p.stale {
		p.read()
	}
	if p.script.scene == nil || p.box.Width == 0 || p.box.Height == 0 {
		p.frame = nil
		p.show(flags{})
		return
	}
	p.draw()
	if p.frame.Moving && !p.paused {
		p.last = now
		p.sound()
		p.wake()
	}
}

func (p *player) read() {
	p.stale = false
	step := p.script.step
	p.script.read(p.figure.Find(".script"))
	if p.script.step == step {
		return
	}
	p.hand, p.clock, p.clicked = hand{}, scene.Clock{}, 0
	if p.paused {
		p.clock.Time = scene.Still
	}
}

func (p *player) magnification() float64 { return scene.Magnification(p.box.Width, p.box.Height) }

func (p *player) draw() {
	by := p.magnification()
	width, height := p.box.Width/by, p.box.Height/by
	p.canvas.Begin(width, height, dom.PixelRatio()*by)
	p.frame = scene.Frame(p.script.scene, p.script.cue, p.canvas, width, height, &p.clock)
	held := p.hand.held
	if held == "" {
		held = p.script.focused
	}
	p.frame.Invite(p.hand.touched, held)
	p.show(flags{p.script.step, p.frame.Moving, p.frame.Beat > 0, p.paused, p.listening})
}

// flags is what the style sheet and the buttons show of the player.
type flags struct {
	step                               string
	moving, audible, paused, listening bool
}

func (p *player) show(now flags) {
	if now == p.shown {
		return
	}
	p.shown = now
	p.figure.SetAttr("data-playing", now.step)
	p.figure.SetFlag("data-moving", now.moving)
	p.figure.SetFlag("data-audible", now.audible)
	if now.step == "" {
		return
	}
	label := "Pause"
	if now.paused {
		label = "Play"
	}
	p.figure.Find(".pause").SetText(label)
	p.figure.Find(".listen").SetState("aria-pressed", now.listening)
}
