package teaching

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"tactus/internal/base/format"
)

// written returns a quantity as a text shows it. One that the student's model does not give is a dash.
func (v *visit) written(text string) string {
	m, places, err := v.inUnit(text)
	switch {
	case err != nil:
		v.faults = append(v.faults, fmt.Errorf("{%s}: %w", text, err))
		return "–"
	case m.time:
		return format.TypesetDuration(m.value, cmp.Or(places, 3))
	case places == 0 && m.sigma > 0:
		return withError(m)
	case places == 0 && m.value == math.Round(m.value) && math.Abs(m.value) < 1e15:
		return format.Thousands(int(m.value))
	}
	return format.Significant(m.value, cmp.Or(places, 3))
}

// withError takes a power of ten outside both numbers: (−2.4230 ± 0.0012)×10⁻¹².
func withError(m measure) string {
	power := int(math.Floor(math.Log10(max(math.Abs(m.value), m.sigma))))
	shown := func(scale float64) string {
		places := min(max(-format.TwoDigits().LastPlace(m.sigma/scale), 0), 14)
		return strings.Replace(fmt.Sprintf("%.*f ± %.*f", places, m.value/scale, places, m.sigma/scale), "-", "−", 1)
	}
	if power >= -3 && power <= 6 {
		return shown(1)
	}
	return "(" + shown(math.Pow10(power)) + ")×10" + format.Superscript(power)
}
