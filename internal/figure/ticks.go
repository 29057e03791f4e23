package figure

import (
	"math"
	"strconv"

	"tactus/internal/base/format"
)

// ticks is the marks of an axis.
type ticks struct {
	marks   []tick
	label   string  // of the axis, with any factor or offset that the marks' labels leave out
	size    float64 // of the marks' labels
	upright bool    // they read upwards
	grid    bool    // the marks cross the panel
}

// tick is a mark on an axis.
type tick struct {
	value  float64
	label  string
	length float64 // into the panel, in points
}

// The lengths of ticks.
const major, minor = 4, 2

// evenTicks returns at most about count round values within r, labelled in multiples of unit.
// One mark would give no scale, so it may return more than were asked for.
func evenTicks(r Range, count, unit float64) []tick {
	const alwaysTwo = 5 // a round step is under 2.5 times the rough one
	marks := roundTicks(r, max(count, 2), unit)
	for more := 3.0; len(marks) < 2 && more <= alwaysTwo; more++ {
		marks = roundTicks(r, more, unit)
	}
	return marks
}

func roundTicks(r Range, count, unit float64) (marks []tick) {
	digit, power := roundStep(r.Width() / unit / count)
	step := digit * math.Pow10(power)
	first := math.Ceil(r.Min/unit/step - 1e-9)
	for i := 0.0; i <= count+2; i++ {
		value := (first + i) * step
		if value > r.Max/unit+step*1e-9 {
			break
		}
		marks = append(marks, tick{value * unit, decimal(value, -power), major})
	}
	return marks
}

// roundStep returns the first of 1, 2, 5, 10, 20, … that is at least rough, as digit × 10^power.
func roundStep(rough float64) (digit float64, power int) {
	power = int(math.Floor(math.Log10(rough)))
	for _, digit := range [...]float64{1, 2, 5} {
		if digit*math.Pow10(power) >= rough*(1-1e-9) {
			return digit, power
		}
	}
	return 1, power + 1
}

// decimal writes a tick's value, with a true minus sign.
func decimal(value float64, decimals int) string {
	digits := strconv.FormatFloat(math.Abs(value), 'f', max(decimals, 0), 64)
	if value < 0 {
		return "−" + digits
	}
	return digits
}

// TimeUnit returns the SI fraction of a second in which a time is best read, and its symbol.
func TimeUnit(seconds float64) (size float64, symbol string) {
	if seconds == 0 {
		return 1, "s"
	}
	perSecond, symbol := format.TimeUnit(seconds)
	return 1 / perSecond, symbol
}

// UnitOver returns the unit in which the axis is read over a range, and its symbol.
func (a *Axis) UnitOver(r Range) (size float64, symbol string) {
	if a.Unit == "s" {
		return TimeUnit(r.magnitude())
	}
	return 1, a.Unit
}

// unitFor returns the unit of the ticks' labels over a range, and the axis's label with that unit.
func (a *Axis) unitFor(r Range) (unit float64, label string) {
	unit, symbol := a.UnitOver(r)
	if symbol == "" {
		return unit, a.Label
	}
	return unit, a.Label + " (" + symbol + ")"
}
