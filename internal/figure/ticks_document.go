package figure

import (
	"math"
	"strconv"
	"strings"
	"time"

	"tactus/internal/base/format"
)

// chooseTicks returns as many marks as fit a length with their labels well apart.
func (f *Frame) chooseTicks(axis *Axis, s *Scale, length float64, vertical bool) ticks {
	const fewest, most = 3, 9
	if len(axis.Categories) > 0 {
		return f.categoryTicks(axis, s.Range, length)
	}
	pitch := 52.0
	if vertical {
		pitch = 24
	}
	count := max(fewest, min(length/pitch, most))
	for axis.ticks(s, count).labelled() < fewest && count < most {
		count++
	}
	for ; ; count-- {
		t := axis.ticks(s, count)
		fits := (f.widestLabel(t)+8)*float64(t.labelled()) < length
		if vertical || fits || count < fewest {
			return t
		}
	}
}

// ticks marks a scale in at most count steps.
func (a *Axis) ticks(s *Scale, count float64) ticks {
	unit, label := a.unitFor(s.Range)
	t := ticks{label: label, size: tickSize}
	switch {
	case a.Clock:
		t.marks = clockTicks(s.Range, count)
	case a.Log && s.EvenRange().Width() >= 1:
		t.marks = logTicks(Range{math.Log10(s.Min / unit), math.Log10(s.Max / unit)}, count, unit)
	default:
		t.marks, t.label = shortTicks(s.Range, count, unit, 1e8, label)
	}
	return t
}

func (t ticks) labelled() (count int) {
	for _, mark := range t.marks {
		if mark.label != "" {
			count++
		}
	}
	return count
}

func (f *Frame) widestLabel(t ticks) (width float64) {
	for _, mark := range t.marks {
		width = max(width, f.textWidth(mark.label, t.size))
	}
	return width
}

// categoryTicks names every category in view, in smaller letters if need be, or every few where there is no room.
func (f *Frame) categoryTicks(axis *Axis, r Range, length float64) ticks {
	const smallest, widest = 4.5, 120
	pitch := length / r.Width()
	t := ticks{label: axis.Label, size: min(max(0.9*pitch, f.smallestText, smallest), tickSize)}
	every := max(int(math.Ceil(t.size/pitch)), 1)
	for i := 0; i < len(axis.Categories); i += every {
		if r.Contains(float64(i)) {
			t.marks = append(t.marks, tick{value: float64(i), label: f.shorten(axis.Categories[i], t.size, widest)})
		}
	}
	return t
}

// shortTicks is evenTicks with minor marks, and with labels kept short by
// moving an offset or a power of ten into the label of the axis. No label is further from zero than mostSteps.
func shortTicks(r Range, count, unit, mostSteps float64, label string) (marks []tick, newLabel string) {
	r = Range{r.Min / unit, r.Max / unit}
	digit, power := roundStep(r.Width() / max(count, 2))
	step := digit * math.Pow10(power)
	offset := 0.0
	if r.magnitude() > mostSteps*step { // the labels would differ only in their last digits
		offset = math.Round(r.Min/math.Pow10(power+2)) * math.Pow10(power+2)
		label = withOffset(label, offset, int(math.Log10(r.magnitude()))-power)
		r = Range{r.Min - offset, r.Max - offset}
	}
	factor := 1.0
	if exponent := int(math.Floor(math.Log10(r.magnitude()))); exponent < -3 || exponent > 5 {
		factor = math.Pow10(exponent)
		label = withFactor(label, powerOfTen(exponent), offset != 0)
	}
	marks = evenTicks(r, count, factor)
	parts := 5.0
	if digit == 2 {
		parts = 4
	}
	for k := math.Ceil(r.Min / step * parts); k <= r.Max/step*parts; k++ {
		if math.Mod(k, parts) != 0 {
			marks = append(marks, tick{value: k / parts * step, length: minor})
		}
	}
	for i := range marks {
		if marks[i].value == 0 {
			marks[i].label = "0"
		}
		marks[i].value = (marks[i].value + offset) * unit
	}
	return marks, label
}

// withOffset writes "F0 − 339.3 (Hz)".
func withOffset(label string, offset float64, digits int) string {
	term := " − "
	if offset < 0 {
		term = " + "
	}
	term += strconv.FormatFloat(math.Abs(offset), 'g', digits, 64)
	end := unitStart(label)
	return label[:end] + term + label[end:]
}

// withFactor puts a factor before the unit that ends a label or, if there is none, divides the label by it.
func withFactor(label, factor string, isSum bool) string {
	if open := unitStart(label); open < len(label) {
		return label[:open+2] + factor + " " + label[open+2:]
	}
	if isSum {
		label = "(" + label + ")"
	}
	return label + " / " + factor
}

// unitStart returns where " (Hz)" starts in a label, or the label's length.
func unitStart(label string) int {
	if open := strings.LastIndex(label, " ("); open >= 0 && strings.HasSuffix(label, ")") {
		return open
	}
	return len(label)
}

// clockTicks marks round times of day within a range of hours, in at most count steps.
func clockTicks(hours Range, count float64) (marks []tick) {
	const hour, day = 3600, 86400
	steps := []int{12 * hour, 6 * hour, 3 * hour, 2 * hour, hour, 1800, 900, 600, 300, 120, 60, 30, 10, 5, 1}
	step := day * int(math.Ceil(hours.Width()/24/count)) // seconds
	for _, shorter := range steps {
		if float64(shorter)*count >= hours.Width()*hour {
			step = shorter
		}
	}
	first := step * int(math.Ceil(hours.Min*hour/float64(step)))
	for second := first; float64(second) <= hours.Max*hour; second += step {
		label := time.Unix(int64(second), 0).UTC().Format(time.TimeOnly)
		if step >= 60 {
			label = strings.TrimSuffix(label, ":00")
		}
		marks = append(marks, tick{float64(second) / hour, label, major})
	}
	return marks
}

// logTicks marks powers of ten within a range of logarithms, and labels 2 and 5 too on a short axis.
func logTicks(logs Range, count, unit float64) (marks []tick) {
	every := int(math.Ceil(logs.Width() / count))
	short := logs.Width() < 2
	plain := logs.Min > -4 && logs.Max < 5
	logs = Range{logs.Min - 1e-9, logs.Max + 1e-9}
	lastDigit := 9
	if every > 1 {
		lastDigit = 1
	}
	for power := int(math.Floor(logs.Min)); float64(power) <= logs.Max; power++ {
		for digit := 1; digit <= lastDigit; digit++ {
			value := float64(digit) * math.Pow10(power)
			if !logs.Contains(math.Log10(value)) {
				continue
			}
			mark := tick{value: value * unit, length: minor}
			if digit == 1 && power%every == 0 {
				mark.label, mark.length = powerOfTen(power), major
			} else if short && (digit == 2 || digit == 5) {
				mark.label = strconv.Itoa(digit) + "×" + powerOfTen(power)
			}
			if plain && mark.label != "" {
				mark.label = decimal(value, -power)
			}
			marks = append(marks, mark)
		}
	}
	return marks
}

func powerOfTen(power int) string { return "10" + format.Superscript(power) }
