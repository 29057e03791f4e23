package tools

import (
	"math"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/internal/lsq"
	"tactus/engine/internal/units"
	"tactus/internal/tempo2"
)

// derivative is general2's {d_NAME}: a column of tempo2's design matrix.
func (c *signalTable) derivative(name string) field {
	p, has := c.model.Parameter(tempo2.InFrameOf(c.model, name))
	if has {
		name = p.Name
	}
	partials := perRow(c.general2Table, func(r *engine.Residuals) ([]float64, error) {
		dataset := datasetOf(r)
		slot, err := dataset.Set.Named(name)
		if err != nil {
			return nil, err
		}
		system, err := lsq.NewSystem(dataset, []int{slot})
		if err != nil {
			return nil, err
		}
		values := make([]float64, len(dataset.TOAs))
		keep := func(row int, partials []float64) { values[row] = partials[0] }
		return values, system.Partials(dataset.Set.Values(), keep)
	})
	scale, known := c.designScale(name)
	if !known {
		scale = 1
		warning := diag.Pos{}.Warn(diag.OwnUnit,
			"{d_%.40s} is the residual's derivative in the par file's unit; tempo2's sign and unit may differ", name)
		c.w.warnings.Add(warning.As(diag.Caution))
	}
	return func(row int) string { return asDouble(dd.New(partials[row] * scale)) }
}

// designScale returns tempo2's column for a parameter, over the derivative of the residual.
// tempo2 differentiates a delay, and so has the other sign, and it fits in units of its own.
func (c *signalTable) designScale(name string) (scale float64, known bool) {
	const masPerYear = units.Milliarcsecond * units.Day / units.Year // in rad/day
	stem, index := tempo2.Family(name)
	switch stem {
	case "F":
		return spinScale(index, c.model.F0())
	case "GLPH", "GLF0", "GLF1":
		return 1, true
	case "RAJ":
		return -1 / (15 * units.Arcsecond), true
	case "DECJ":
		return -1 / units.Arcsecond, true
	case "ELONG", "ELAT", "OM":
		return -1 / units.Degree, true
	case "PMRA", "PMELONG": // the rate of the angle itself
		parts := c.components(c.pulsar.Position)
		return -math.Hypot(parts[0], parts[1]) / masPerYear, true
	case "PMDEC", "PMELAT":
		return -1 / masPerYear, true
	case "PB":
		return -1 / units.Day, index == 0
	case "FB":
		return -math.Pow10(-7 * (index + 1)), index < 2
	case "DM", "DMX", "FD":
		return -1, true
	case "PX", "NE_SW", "A1", "ECC", "T0", "TASC", "EPS1", "EPS2", "M2", "SINI", "GAMMA",
		"OMDOT", "PBDOT", "XDOT", "EDOT", "EPS1DOT", "EPS2DOT":
		return -1, index == 0
	}
	return 0, false
}

// spinScale is for a spin derivative, which from F1 on tempo2 takes in turns and days, and scales down.
func spinScale(order int, spin float64) (scale float64, known bool) {
	shrinks := []float64{1: 1, 2: 1e9, 3: 1e18, 4: 1e18}
	switch {
	case order == 0:
		return 1, true
	case order >= len(shrinks):
		return 0, false
	}
	return spin / math.Pow(units.Day, float64(order+1)) / shrinks[order], true
}
