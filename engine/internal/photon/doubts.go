package photon

// What an event file's header says against the phases that a model gives it.

import (
	"math"
	"strings"

	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/internal/model"
	"tactus/engine/internal/units"
	"tactus/engine/internal/vec"
	"tactus/internal/base/format"
	"tactus/internal/base/text"
)

// visibleShift is the error in phase, in turns, that is worth a warning.
const visibleShift = 0.005

func (f *Folder) addDoubts(folded *Folded) error {
	warn := func(code diag.Code, message string, args ...any) {
		folded.FoldWarnings.Add(folded.pos().Warn(code, message, args...))
	}
	visible := visibleShift / f.pulsar.Model().F0() // seconds
	doubtClock(folded.Events, visible, warn)
	if folded.Frame == Barycentre {
		f.doubtEphemeris(folded.Events, visible, warn)
	}
	if !f.hasPosition() {
		return nil
	}
	direction, err := f.directionAt(folded.axis.date(folded.Time[len(folded.Time)/2]))
	if err != nil {
		return err
	}
	doubtPosition(folded.Events, direction, visible, warn)
	return nil
}

type warner func(code diag.Code, message string, args ...any)

func doubtClock(e *Events, visible float64, warn warner) {
	step, _ := e.header.Float("TIMEDEL")
	if step*e.axis.unit > 10*visible {
		warn(diag.EventTimesDoubt, "its times come in steps of %s (TIMEDEL), which blurs the pulse",
			format.Duration(step*e.axis.unit))
	}
	// These clocks drift, and only the missions' own calibration files say by how much.
	drift := map[string]float64{"NUSTAR": 0.1, "SWIFT": 40}[e.Mission] // seconds, roughly
	if drift > visible && e.Frame != Barycentre && !e.header.Bool("CLOCKAPP") {
		warn(diag.EventTimesDoubt, "the drift of the spacecraft's clock has not been taken out (CLOCKAPP is not T), "+
			"and may shift or smear the pulse; barycorr does that, with the mission's clock file")
	}
}

func (f *Folder) doubtEphemeris(e *Events, visible float64, warn warner) {
	used := strings.TrimPrefix(strings.ToUpper(e.header.Text("PLEPHEM")), "JPL-")
	wanted := strings.ToUpper(f.set.Settings.Ephemeris)
	gap := 10e-6 // seconds, roughly, between the ephemerides of the ICRS
	if used == "DE200" || wanted == "DE200" {
		gap = 2e-3
	}
	if used != "" && used != wanted && gap > visible && f.hasPosition() {
		warn(diag.OtherBarycentre, "it was barycentred with %.20s, but the model is for %s, which may shift the pulse "+
			"by about %s; use the events at the spacecraft, with their orbit", used, wanted, format.RoughDuration(gap))
	}
}

// Direction returns the unit vector to the pulsar in the middle of Fermi's mission, or zero if the model has none.
func (f *Folder) Direction() (vec.Vec, error) {
	const year2017 = 57754 // MJD; proper motion is far below the LAT's resolution
	if !f.hasPosition() {
		return vec.Vec{}, nil
	}
	return f.directionAt(dd.NewMJD(year2017, 0))
}

func (f *Folder) directionAt(date dd.MJD) (vec.Vec, error) {
	evaluator, err := model.NewEvaluator(f.set.View(f.set.Values(), nil), model.Off{})
	if err != nil {
		return vec.Vec{}, err
	}
	return evaluator.DirectionAt(date), nil
}

func doubtPosition(e *Events, pulsar vec.Vec, visible float64, warn warner) {
	target, radius, ok := e.target()
	if !ok {
		return
	}
	const rounding = 1e-5 * units.Degree // of a position in a header
	angle := angleBetween(target, pulsar)
	switch {
	case angle > radius:
		warn(diag.OtherTarget, "its photons come from %.1f° away from the model's position; "+
			"check that the par file is of this pulsar", angle/units.Degree)
	case e.Frame == Barycentre && (angle-rounding)*units.AU > visible:
		warn(diag.OtherBarycentre, "its header gives a position %.2g″ from the model's; if it was barycentred for that, "+
			"the pulse is shifted by up to %s", angle/units.Arcsecond, format.RoughDuration(angle*units.AU))
	}
}

// target returns the direction that the header gives for the source, and the radians from it within which photons
// were collected. Fermi surveys the sky, and has a target only where a circle has been cut out.
func (e *Events) target() (direction vec.Vec, radius float64, ok bool) {
	radius = 2 * units.Degree // more than the field of any pointed X-ray timing instrument
	if e.Mission == "FERMI" {
		direction, radius, ok = e.circle()
		if !ok || e.Frame != Barycentre {
			return direction, radius, ok
		}
	}
	for _, suffix := range []string{"_OBJ", "_TARG", "_NOM", "_PNT"} {
		ra, hasRA := e.header.Float("RA" + suffix)
		dec, hasDec := e.header.Float("DEC" + suffix)
		if hasRA && hasDec {
			return skyDirection(ra, dec), radius, true
		}
	}
	return direction, radius, false
}

// circle reads a cut such as CIRCLE(7.61,4.86,2), in degrees.
func (e *Events) circle() (centre vec.Vec, radius float64, ok bool) {
	for _, card := range e.header {
		inside, isCircle := strings.CutPrefix(strings.ToUpper(card.Value), "CIRCLE(")
		if !isCircle || !strings.HasPrefix(card.Key, "DSVAL") {
			continue
		}
		var degrees []float64
		for word := range strings.SplitSeq(strings.TrimSuffix(inside, ")"), ",") {
			if number, err := text.Number(strings.TrimSpace(word)); err == nil {
				degrees = append(degrees, number)
			}
		}
		if len(degrees) == 3 {
			return skyDirection(degrees[0], degrees[1]), degrees[2] * units.Degree, true
		}
	}
	return centre, 0, false
}

// angleBetween returns the radians between two unit vectors.
func angleBetween(a, b vec.Vec) float64 { return 2 * math.Asin(min(a.Sub(b).Norm()/2, 1)) }

func skyDirection(raDegrees, decDegrees float64) vec.Vec {
	sinRA, cosRA := math.Sincos(raDegrees * units.Degree)
	sinDec, cosDec := math.Sincos(decDegrees * units.Degree)
	return vec.Vec{X: cosDec * cosRA, Y: cosDec * sinRA, Z: sinDec}
}
