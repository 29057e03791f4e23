package tools

import (
	"cmp"
	"strconv"
	"strings"

	"tactus/engine"
	"tactus/internal/base/format"
)

// How the tool publish writes labels and units, in plain Unicode.

func publishedLabel(q engine.Parameter) string {
	labels := map[string]string{
		"RAJ":      "Right ascension (J2000)",
		"DECJ":     "Declination (J2000)",
		"PMRA":     "Proper motion in right ascension",
		"PMELONG":  "Proper motion in ecliptic longitude",
		"F0":       "Pulse frequency",
		"F1":       "First derivative of pulse frequency",
		"F2":       "Second derivative of pulse frequency",
		"PEPOCH":   "Epoch of frequency determination",
		"POSEPOCH": "Epoch of position determination",
		"DMEPOCH":  "Epoch of dispersion measure determination",
		"DM1":      "First derivative of DM",
		"DM2":      "Second derivative of DM",
		"A1":       "Projected semi-major axis of orbit",
		"ECC":      "Orbital eccentricity",
		"SINI":     "Sine of inclination angle",
		"M2":       "Companion mass",
		"PBDOT":    "First derivative of orbital period",
		"XDOT":     "First derivative of projected semi-major axis",
		"OMDOT":    "Periastron advance",
		"EPS1":     "First Laplace–Lagrange parameter, e sin ω",
		"EPS2":     "Second Laplace–Lagrange parameter, e cos ω",
		"MTOT":     "Total mass",
		"FB0":      "Orbital frequency",
		"SHAPMAX":  "Shapiro parameter, −ln(1 − sin i)",
	}
	description := q.Description
	for _, aside := range []string{";", ". ", " ("} {
		description, _, _ = strings.Cut(description, aside)
	}
	series := map[string]string{"F": "pulse frequency", "FB": "orbital frequency", "DM": "dispersion measure"}
	switch d := declOf(q.Name); {
	case isNuisance(q):
		return q.Label()
	case series[d.Name] != "" && q.Name != "DM":
		description = "Derivative " + q.Name[len(d.Name):] + " of " + series[d.Name]
	case d.Name == "FD":
		description = "Profile evolution, " + q.Name
	case q.Name != d.Name:
		description += ", " + q.Name
	}
	return cmp.Or(labels[q.Name], description)
}

// typesetUnit turns "pc/cm^3/yr^2" into "pc cm⁻³ yr⁻²".
func typesetUnit(unit string) string {
	unit = strings.NewReplacer("h:m:s", "", "d:m:s", "", "Msun", "M☉", "1e-20", "10⁻²⁰", "log10", "log₁₀", "^1/2",
		"^½").Replace(unit)
	var factors []string
	for k, factor := range strings.Split(unit, "/") {
		base, exponent, _ := strings.Cut(factor, "^")
		power, err := strconv.Atoi(cmp.Or(exponent, "1"))
		if k > 0 {
			power = -power
		}
		if err == nil && power != 1 {
			factor = base + format.Superscript(power)
		} else if err == nil {
			factor = base
		}
		if factor != "1" {
			factors = append(factors, factor)
		}
	}
	return strings.Join(factors, " ")
}

// typesetName gives a name such as J0437-4715 its minus sign.
func typesetName(name string) string {
	if len(name) > 5 && name[5] == '-' && strings.Trim(name[1:5], "0123456789") == "" {
		return name[:5] + "−" + name[6:]
	}
	return name
}
