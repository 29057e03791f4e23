package model

import (
	"strconv"

	"tactus/engine/internal/earth"
	"tactus/engine/internal/param"
)

// Defaults returns lines that state the settings which a model leaves to their defaults.
// Other programs have other defaults, so a fitted par file spells these out.
func (c *Checked) Defaults() (lines []string) {
	s := c.Settings
	state := func(d *param.Decl, value string) {
		if c.Get(d) == nil {
			lines = append(lines, param.Line(d.Name, value))
		}
	}
	either := func(condition bool, yes, no string) string {
		if condition {
			return yes
		}
		return no
	}
	state(UNITS, either(s.TDB, "TDB", "TCB"))
	state(TIMEEPH, s.TimeEphemeris)
	state(T2CMETHOD, either(s.Rotation == earth.Tempo, "TEMPO", "IAU2000B"))
	state(DILATEFREQ, either(s.DilateFreq, "Y", "N"))
	state(PlanetShapiro, either(s.Planets, "Y", "N"))
	state(CorrectTropo, either(s.Troposphere, "Y", "N"))
	state(NESW, strconv.FormatFloat(s.WindDensity, 'f', -1, 64))
	if c.WrittenByPINT() {
		state(MODE, "1")
	}
	if Ecliptic(c.Set) {
		state(ECL, either(s.Tempo1, "IERS1992", "IERS2003"))
	}
	return lines
}

// EpochsInUse lists the epochs that default to PEPOCH and that a term of the model counts from, other
// than those of the position and the DM. They must be stated before PEPOCH moves.
func EpochsInUse(set *param.Set) (epochs []*param.Decl) {
	add := func(epoch, family *param.Decl) {
		if len(set.Slots(family)) > 0 {
			epochs = append(epochs, epoch)
		}
	}
	add(WAVEEPOCH, WAVE)
	add(SWEPOCH, windRate)
	for _, keys := range []waveKeys{delayWaveKeys, dmWaveKeys, cmWaveKeys} {
		add(keys.epoch, keys.frequency)
	}
	if set.Dialect() != param.Tempo2 {
		add(CMEPOCH, CMRate)
	}
	return epochs
}
