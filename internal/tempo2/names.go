package tempo2

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"tactus/engine"
)

// InFrameOf returns a model's own name for a parameter. To tempo2, RAJ and ELONG are one
// parameter, and so with the rest of the position and the proper motion.
func InFrameOf(m *engine.Model, name string) string {
	if _, ecliptic := m.Parameter("ELONG"); !ecliptic {
		return name
	}
	names := map[string]string{"RAJ": "ELONG", "DECJ": "ELAT", "PMRA": "PMELONG", "PMDEC": "PMELAT"}
	return cmp.Or(names[strings.ToUpper(name)], name)
}

// reportOrder lists the families of parameters in the order of tempo2's report.
const reportOrder = `
	RAJ ELONG DECJ ELAT F PEPOCH POSEPOCH DMEPOCH DM CM PMRA PMELONG PMDEC PMELAT PX SINI PB FB T0 A1 OM
	PMRV ECC EDOT XPBDOT PBDOT XDOT X2DOT OMDOT OM2DOT TASC EPS1 EPS2 M2 GAMMA MTOT GLEP GLPH GLF0 GLF1 GLF2
	EXPEP EXPPH EXPTAU EXPINDEX GAUSEP GAUSAMP GAUSSIG GAUSINDEX GLF0D GLTD START FINISH TRACK BP BPP TZRMJD TZRFRQ
	TZRSITE FDDC FDDI FD DR DTHETA BPJEP BPJPH BPJA1 BPJEC BPJOM BPJPB WAVE_OM KOM KIN SHAPMAX A0 B0 XOMDOT AFAC
	EPS1DOT EPS2DOT TRES DSHK EPHVER WAVEEPOCH SIFUNC DMX DMMODEL H3 H4 NHARM STIG DM_S1YR DM_C1YR NE_SW
	GLTD2 GLTD3 GLF0D2 GLF0D3`

var families = strings.Fields(reportOrder)

// Family splits a parameter's name into its stem and its index: F1, PB_2 and DMX_0001 have one, and A1 has none.
func Family(name string) (stem string, index int) {
	if slices.Contains(families, name) {
		return name, 0
	}
	stem = strings.TrimRight(name, "0123456789")
	index, _ = strconv.Atoi(name[len(stem):]) // 0 if there is none
	return strings.TrimSuffix(stem, "_"), index
}

// Sort puts parameters in tempo2's order, and last those that it does not have.
func Sort(parameters []engine.Parameter) {
	key := func(p engine.Parameter) []int {
		stem, index := Family(p.Name)
		place := slices.Index(families, stem)
		if place < 0 {
			return []int{len(families)}
		}
		return []int{place, index}
	}
	slices.SortStableFunc(parameters, func(a, b engine.Parameter) int { return slices.Compare(key(a), key(b)) })
}

// Label returns a parameter's name with its unit, as tempo2's report has it.
func Label(name string) string {
	stem, index := Family(name)
	unit := ""
	switch stem {
	case "F":
		unit = fmt.Sprintf("s^-%d", index+1)
	case "RAJ", "DECJ":
		unit = "rad"
	case "PEPOCH", "POSEPOCH", "DMEPOCH", "WAVEEPOCH", "START", "FINISH", "TRACK", "TASC", "T0":
		unit = "MJD"
		if index > 0 {
			unit = "mjd"
		}
	case "DM":
		unit = "cm^-3 pc" + perYears(index)
	case "CM":
		unit = "arb" + perYears(index)
	case "DMX", "DM_S1YR", "DM_C1YR":
		unit = "cm^-3 pc"
	case "PMRA", "PMDEC":
		unit = "mas/yr"
	default:
		unit = map[string]string{
			"PX": "mas", "PB": "d", "A1": "lt-s", "OM": "deg", "OMDOT": "deg/yr",
			"DSHK": "kpc", "TZRFRQ": "MHz", "NE_SW": "cm^-3",
		}[stem]
	}
	if unit == "" {
		return name
	}
	return name + " (" + unit + ")"
}

func perYears(power int) string {
	if power == 0 {
		return ""
	}
	return fmt.Sprintf(" yr^-%d", power)
}
