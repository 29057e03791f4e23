package teaching

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// tryGlitch puts a glitch of no size in the model, ticked, in place of any that it has.
func (v *visit) tryGlitch(date float64) error {
	dates, err := v.now().column("sat")
	if err != nil {
		return err
	}
	if first, last := slices.Min(dates), slices.Max(dates); date <= first || date >= last {
		return fmt.Errorf("a glitch must be among the TOAs that are fitted, from MJD %.0f to %.0f", first, last)
	}
	// The date has no effect, and so cannot be fitted, unless the step has some size.
	lines := "GLEP_1 " + decimal(date) + " 1\nGLF0_1 1e-12 1"
	return v.editModel(action{Remove: v.present("GLF0_1", "GLEP_1"), Add: []string{lines}})
}

// tryOrbit gives the model the circular orbit of some period that best follows the residuals, ticked.
func (v *visit) tryOrbit(period float64) error {
	if !(period >= 0.01 && period <= 1e5) {
		return errors.New("the period must be from 0.01 to 100,000 days")
	}
	if old := v.present("BINARY", "PB", "A1", "TASC", "EPS1", "EPS2"); len(old) > 0 {
		if err := v.editModel(action{Remove: old}); err != nil {
			return err
		}
	}
	dates, err := v.now().column("bat")
	if err != nil {
		return err
	}
	residuals, err := v.now().column("residual")
	if err != nil {
		return err
	}
	middle := (slices.Min(dates) + slices.Max(dates)) / 2
	var sine, cosine float64
	for i, date := range dates {
		sin, cos := math.Sincos(2 * math.Pi * (date - middle) / period)
		sine += residuals[i] * sin
		cosine += residuals[i] * cos
	}
	a1 := 2 * math.Hypot(sine, cosine) / float64(len(dates))
	tasc := middle - math.Atan2(cosine, sine)/(2*math.Pi)*period
	lines := fmt.Sprintf("BINARY ELL1\nPB %s 1\nA1 %.3g 1\nTASC %.3f 1\nEPS1 0\nEPS2 0", decimal(period), a1, tasc)
	return v.editModel(action{Add: []string{lines}})
}
