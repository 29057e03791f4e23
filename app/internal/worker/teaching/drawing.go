package teaching

import (
	"fmt"
	"math"
	"strings"

	"tactus/app/internal/protocol"
	"tactus/engine"
	"tactus/internal/base/format"
)

func (v *visit) drawing() protocol.Node {
	switch v.step().Drawing {
	case "pulses":
		return drawPulses()
	case "orbit":
		picture, err := v.drawOrbit()
		if err == nil {
			return picture
		}
		v.faults = append(v.faults, fmt.Errorf("the drawing of the orbit: %w", err))
	}
	return protocol.Node{}
}

func stroke(class, format string, args ...any) protocol.Node {
	return el("path."+class, attrs{"d", fmt.Sprintf(format, args...)})
}

func pixel(v float64) string { return fmt.Sprintf("%.1f", v) }

func disc(class string, x, y, radius float64) protocol.Node {
	return el("circle."+class, attrs{"cx", pixel(x), "cy", pixel(y), "r", pixel(radius)})
}

func caption(x, y float64, anchor, text string) protocol.Node {
	return el("text", attrs{"x", pixel(x), "y", pixel(y), "text-anchor", anchor}, text)
}

// drawPulses is a diagram of what a residual is.
func drawPulses() protocol.Node {
	const base, top = 74, 30
	var marks []protocol.Node
	trace := fmt.Sprintf("M4 %d", base)
	for i, late := range []float64{0, 24, -16} {
		due := 50 + 108*float64(i)
		trace += fmt.Sprintf("H%gc7 0 6 %d 10 %[2]ds3 %d 10 %[3]d", due+late-10, top-base, base-top)
		marks = append(marks,
			stroke("faint.dashed", "M%g 20V82", due),
			caption(due, 96, "middle", "predicted"),
			when(late != 0, stroke("gap", "M%g 24h%g", due, late)),
			caption(due+late/2, 13, "middle", []string{"on time", "late", "early"}[i]))
	}
	label := "Three pulses beside the times predicted for them: one on time, one late and one early."
	return el("svg.drawing", attrs{"viewBox", "0 0 320 100", "role", "img", "aria-label", label},
		marks, stroke("signal", "%sH316", trace))
}

// earthPath returns where the telescope is at each TOA, in light-seconds in the plane of the ecliptic:
// towards the pulsar, and across. Each is the Roemer delay of a pulsar that lies on that axis.
func (v *visit) earthPath() (path [2][]float64, err error) {
	d, err := v.data()
	if err != nil {
		return path, err
	}
	if d.path[1] != nil {
		return d.path, nil
	}
	longitude, err := parameter(d.truth.Model(), "ELONG")
	if err != nil {
		return path, err
	}
	for axis := range path {
		probe := &subject{ctx: v.ctx, load: func() (*engine.Pulsar, error) {
			elong := math.Mod(longitude.Number.Float64()+90*float64(axis), 360)
			model, err := d.truth.Model().Set("ELONG", decimal(elong))
			if err == nil {
				model, err = model.Set("ELAT", "0")
			}
			if err != nil {
				return nil, err
			}
			return d.truth.With(v.ctx, model, d.truth.TOAs(), engine.Options{})
		}}
		if path[axis], err = probe.column("roemer"); err != nil {
			return path, err
		}
	}
	d.path = path
	return path, nil
}

// drawOrbit shows the Earth's orbit from the north, with the pulsar to the right, and the Earth on the marked date.
func (v *visit) drawOrbit() (protocol.Node, error) {
	const sunX, sunY, scale = 104.0, 84.0, 62.0 / 500 // pixels to the light-second
	path, err := v.earthPath()
	if err != nil {
		return protocol.Node{}, err
	}
	row, err := v.markedRow()
	if err != nil {
		return protocol.Node{}, err
	}
	at := func(i int) (x, y float64) {
		return sunX + path[0][i]*scale, sunY - path[1][i]*scale
	}
	var dots strings.Builder
	for i := range path[0] {
		x, y := at(i)
		fmt.Fprintf(&dots, "M%.1f %.1fh0", x, y)
	}
	x, y := at(row)
	outward := 1 + 23/math.Hypot(x-sunX, y-sunY) // puts the Earth's caption outside the orbit
	lead, side := path[0][row], " farther"
	if lead > 0 {
		side = " nearer"
	}
	words := format.TypesetDuration(math.Abs(lead), 3) + side
	label := "The Earth’s orbit, with the pulsar far off to the right. " +
		"In light time, the Earth is " + words + " than the barycentre."
	return el("svg.drawing", attrs{"viewBox", "0 0 320 170", "role", "img", "aria-label", label},
		stroke("dots", "%s", dots.String()),
		stroke("faint", "M222 46v76M238 46v76M254 46v76"), caption(238, 38, "middle", "pulses"),
		stroke("ink", "M266 %gh44m-7-5 7 5-7 5", sunY), caption(314, sunY+20, "end", "to the"),
		caption(314, sunY+33, "end", "pulsar"),
		stroke("faint.dashed", "M%g 14V154", sunX),
		stroke("gap", "M%g %.1fH%.1f", sunX, y, x),
		disc("sun", sunX, sunY, 7), disc("earth", x, y, 5),
		caption(sunX+6, sunY+20, "start", "Sun"),
		caption(sunX+(x-sunX)*outward, sunY+(y-sunY)*(outward-0.14)+4, "middle", "Earth"),
		caption(314, 160, "end", "Earth is "+words)), nil
}
