package param

import (
	"slices"
	"strings"
)

// catalogueKeys are the ATNF catalogue's columns that do not bear on timing, less any number at the end.
var catalogueKeys = strings.Fields(`AGE AGE_I ASSOC B_LC BINCOMP BNAME BSURF BSURF_I DATE DECJD DIST DIST_A DIST_AMN
	DIST_AMX DIST_DM DMSINB EDOT_I EDOTD GB GL JNAME MASSFN MEDMASS MINMASS MINOMDOT NAME NGLT OM_ASC OSURVEY P1_I
	PMB PMERR_PA PML PMTOT R_LUM RAJD S S100G S150G SI SPINDX SURVEY TAU_SC TYPE UPRMASS VTRANS W XX YY ZZ`)

// otherProgramsKeys are settings of their output, and the source of a continuous gravitational wave.
var otherProgramsKeys = strings.Fields(`AVERAGERES IBOOT NOTRACK NSPAN TSPAN PLANET_SHAPIRO2
	COSIOTA H0 IOTA PHI0 PSI`)

func isAmong(keys []string, key string) bool {
	return slices.Contains(keys, key) || slices.Contains(keys, stemOf(key))
}

func isNonTiming(key string) bool {
	return isAmong(catalogueKeys, key) || isAmong(otherProgramsKeys, key)
}

// FromCatalogue reports whether the file is the ATNF catalogue's long listing, which gives many values in two forms.
func (s *Set) FromCatalogue() bool {
	const enough = 5
	columns := 0
	for _, line := range s.file.Lines {
		if isAmong(catalogueKeys, line.Key) {
			columns++
		}
	}
	return columns >= enough
}
