package format

import (
	"fmt"
	"math"
	"strings"
)

// timeUnits are each a thousandth of the one before.
var timeUnits = [...]string{"s", "ms", "µs", "ns", "ps"}

// Places in timeUnits.
const nanoseconds, picoseconds = 3, 4

// TimeUnit returns the largest unit, down to ps, of which a time is at least 1, and how many of it make a second.
func TimeUnit(seconds float64) (perSecond float64, unit string) {
	perSecond, place := timeUnit(seconds, picoseconds)
	return perSecond, timeUnits[place]
}

func timeUnit(seconds float64, smallest int) (perSecond float64, place int) {
	perSecond = 1
	for place < smallest && math.Abs(seconds)*perSecond < 1 {
		perSecond *= 1000
		place++
	}
	return perSecond, place
}

// inTimeUnit returns a time in the unit that suits it once it is rounded to so many digits, or to a whole number.
// What would round up to 1000 is 1 of the next unit: to four digits, 999.96 µs is 1 ms.
func inTimeUnit(seconds float64, digits, smallest int) (value float64, unit string) {
	perSecond, place := timeUnit(seconds, smallest)
	value = seconds * perSecond
	halfLastDigit := 0.5 / math.Pow10(max(digits-3, 0))
	if place > 0 && math.Abs(value) >= 1000-halfLastDigit {
		return math.Copysign(1, value), timeUnits[place-1]
	}
	return value, timeUnits[place]
}

// Duration writes seconds to four digits, in the unit that suits them, down to ns: 1.500 µs.
func Duration(seconds float64) string {
	value, unit := inTimeUnit(seconds, 4, nanoseconds)
	return strings.TrimSuffix(fmt.Sprintf("%#.4g", value), ".") + " " + unit
}

// FineDuration is [Duration], but in ps and to three digits at most below 1 ns.
func FineDuration(seconds float64) string {
	if value, unit := inTimeUnit(seconds, 3, picoseconds); unit == timeUnits[picoseconds] {
		return fmt.Sprintf("%.3g %s", value, unit)
	}
	return Duration(seconds)
}

// RoughDuration writes an estimate, to two digits at most or to a whole number: 7.2 ns, 1 µs, 277 µs.
func RoughDuration(seconds float64) string {
	value, unit := inTimeUnit(seconds, 2, nanoseconds)
	if math.Abs(value) >= 10 {
		return fmt.Sprintf("%.0f %s", value, unit)
	}
	return fmt.Sprintf("%.2g %s", value, unit)
}

// TypesetDuration writes seconds as [Significant] does a number, in the unit that suits them.
func TypesetDuration(seconds float64, digits int) string {
	value, unit := inTimeUnit(seconds, digits, nanoseconds)
	return Significant(value, digits) + " " + unit
}
