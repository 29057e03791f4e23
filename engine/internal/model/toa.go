package model

import (
	"fmt"
	"slices"
	"strings"

	"tactus/engine/dd"
	"tactus/engine/internal/earth"
	"tactus/engine/internal/flagscan"
	"tactus/engine/internal/geometry"
	"tactus/engine/internal/noise"
	"tactus/engine/tim"
	"tactus/internal/base/text"
)

// TOA is an arrival time with its geometry, and with what a model makes of its flags.
type TOA struct {
	Source *tim.TOA
	Index  int    // of Source in its file
	Time   dd.MJD // by the site's clock, with any shift applied
	Site   *earth.Site
	*geometry.Point

	Err   float64 // seconds, scaled
	DMErr float64 // of the DM measured with it, scaled; 0 if there is none

	flags       *numericFlags // shared between the TOAs that have none
	pulsesAdded float64       // the sum of -pnadd so far
	masks       []int32       // the slots of the JUMPs, DMX ranges and noise parameters that apply, in order
}

// Masks returns the slots of the parameters that select the TOA. The caller must not alter it.
func (t *TOA) Masks() []int32 { return t.masks }

// ForNoise returns what the noise processes need to know of the TOA.
func (t *TOA) ForNoise() noise.TOA { return noise.TOA{Source: t.Source, Time: t.Time, Masks: t.masks} }

// Ray returns what the noise processes need to know of the pulse's path.
func (s *Signal) Ray() noise.Ray { return noise.Ray{Freq: s.FreqSSB, WindColumn: s.WindColumn} }

// scale sets the TOA's uncertainties.
func (t *TOA) scale(white *noise.White) {
	t.Err = white.Sigma(t.ForNoise())
	if t.flags.hasMeasuredDM && t.flags.measuredDMErr > 0 {
		t.DMErr = white.DMSigma(t.ForNoise(), t.flags.measuredDMErr)
	}
}

// numericFlags are the flags that change the model.
type numericFlags struct {
	dm, dmOffset                   float64 // -dm, -dmo
	turns, seconds                 float64 // -padd, -radd
	measuredDM, measuredDMErr      float64 // -pp_dm, -pp_dme
	pulse                          float64 // -pn
	hasDM, hasMeasuredDM, hasPulse bool
}

// numericFlagFilter lets through the flags that read takes.
func numericFlagFilter() *flagscan.Filter {
	return flagscan.For("dm", "dmo", "padd", "radd", "pn", "pp_dm", "pp_dme")
}

// read takes in a flag if it is one of these.
func (f *numericFlags) read(name, value string) (err error) {
	var target *float64
	var sum float64 // of earlier flags of this name, where they add up
	switch name {
	case "dm":
		target, f.hasDM = &f.dm, true
	case "dmo":
		target, sum = &f.dmOffset, f.dmOffset
	case "padd":
		target, sum = &f.turns, f.turns
	case "radd":
		target, sum = &f.seconds, f.seconds
	case "pn":
		target, f.hasPulse = &f.pulse, true
	case "pp_dm":
		target, f.hasMeasuredDM = &f.measuredDM, true
	case "pp_dme":
		target = &f.measuredDMErr
	default:
		return nil
	}
	*target, err = text.Number(value)
	*target += sum
	return err
}

// bind reads a TOA's flags and finds the parameters that select it. Its masks are appended to pool.
func (t *TOA) bind(selectors *selectors, pool []int32) ([]int32, error) {
	start := len(pool)
	var flags numericFlags
	for name, value := range selectors.wanted.In(string(t.Source.Flags)) {
		pool = append(pool, selectors.flags[name][value]...)
		if err := flags.read(name, value); err != nil {
			return pool, t.Source.Pos.Errorf("the flag -%s: %v", name, err)
		}
	}
	t.flags = &selectors.noFlags
	if flags != selectors.noFlags {
		t.flags = new(flags)
	}
	pool = selectors.appendUnflagged(pool, t)
	slices.Sort(pool[start:])
	t.masks = slices.Clip(slices.Compact(pool[start:])) // a flag may repeat
	return pool[:start+len(t.masks)], nil
}

// bindsLike reports whether bind would do for t what it did for another TOA.
func (t *TOA) bindsLike(other *TOA) bool {
	a, b := t.Source, other.Source
	sameArrival := t.Time == other.Time && t.Site == other.Site && a.Freq == b.Freq
	sameLabels := a.Jump == b.Jump && a.Name == b.Name && a.Flags == b.Flags
	return sameArrival && sameLabels
}

// UnknownSite says that a site is unknown, and what may have been meant.
func UnknownSite(sites *earth.Sites, name string) string {
	if strings.HasPrefix(strings.ToUpper(name), "STL") {
		return fmt.Sprintf("the site %.40q is a spacecraft, whose position is not read from the TOAs; "+
			"write @ for TOAs at the barycentre, or coe for those at the geocentre", name)
	}
	var known []string
	for _, site := range sites.All() {
		known = append(known, site.Code, site.Name)
	}
	return fmt.Sprintf("the site %.40q is not known%s", name, text.Suggest(name, known))
}
