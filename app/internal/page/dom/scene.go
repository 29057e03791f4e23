//go:build js

package dom

import (
	"fmt"
	"math"
	"syscall/js"

	"tactus/internal/figure"
)

// Only the player of scenes makes these calls.

// OnMutation calls changed after any change to some attributes of e or of what is within it, or to its children.
func (e Element) OnMutation(changed func(), attributes ...any) {
	options := map[string]any{"subtree": true, "childList": true, "attributeFilter": attributes}
	js.Global().Get("MutationObserver").New(listener(func(Event) { changed() })).Call("observe", e.v, options)
}

// OnAttribute calls changed after each change to one attribute of e.
func (e Element) OnAttribute(name string, changed func()) {
	options := map[string]any{"attributeFilter": []any{name}}
	js.Global().Get("MutationObserver").New(listener(func(Event) { changed() })).Call("observe", e.v, options)
}

// Input sets what a control holds, as though the user had.
func (e Element) Input(value string) {
	e.SetValue(value)
	e.v.Call("dispatchEvent", js.Global().Get("Event").New("input", map[string]any{"bubbles": true}))
}

// NextFrameAt is NextFrame for an animation. It gives draw the time of the frame, in seconds.
func NextFrameAt(draw func(time float64)) (request func()) {
	callback := js.FuncOf(func(_ js.Value, args []js.Value) any {
		draw(args[0].Float() / 1e3)
		return nil
	})
	return func() { js.Global().Call("requestAnimationFrame", callback) }
}

// Light fills a path with a pen, whose opacity falls to nothing at some reach from a source.
func (c *Canvas) Light(path figure.Path, pen figure.Pen, source figure.XY, reach float64) {
	gradient := c.context.Call("createRadialGradient", source.X, source.Y, 0, source.X, source.Y, reach)
	for _, distance := range []float64{0, 0.45, 1} {
		opacity := pen.Opacity * (1 - distance) * (1 - distance/2)
		gradient.Call("addColorStop", distance, fmt.Sprintf("%s%02x", pen.Colour, int(255*min(opacity, 1))))
	}
	c.context.Set("fillStyle", gradient)
	c.context.Call("fill", js.Global().Get("Path2D").New(path.Data(1, 1)))
}

// Etch strokes a path as lines of one pixel, side by side. A browser paints those many times faster than a wide one.
func (c *Canvas) Etch(path figure.Path, pen figure.Pen) {
	const mostLines = 3
	shape, pixel := js.Global().Get("Path2D").New(path.Data(1, 2)), 1/c.ratio
	c.context.Call("save")
	defer c.context.Call("restore")
	c.context.Set("globalAlpha", pen.Opacity)
	c.setStroke(pen.Colour, 0.99*pixel) // rounding must not take it over a pixel
	for range int(min(max(math.Round(pen.Width/pixel), 1), mostLines)) {
		c.context.Call("stroke", shape)
		c.context.Call("translate", 0.8*pixel, 0.4*pixel)
	}
}
