package convert

import (
	"math"
	"strings"

	"tactus/engine/dd"
	"tactus/engine/internal/model"
	"tactus/engine/internal/noise"
	"tactus/engine/internal/param"
	"tactus/engine/internal/units"
	"tactus/engine/tim"
)

// TCB runs faster than TDB by the factor K, so that a quantity of dimension time^k changes
// by K^k (Hobbs, Edwards & Manchester 2006, section 3.3).

// Scaling is a change of time scale.
type Scaling struct {
	ToTDB bool
	// AtBarycentre reports whether a site's name means the barycentre.
	AtBarycentre func(site string) bool
	// AllAtBarycentre says that every TOA is there, so that dates which select TOAs change too.
	AllAtBarycentre bool
}

// factor returns what multiplies a quantity of the given dimension in time.
func (s Scaling) factor(power float64) dd.Float {
	if s.ToTDB {
		power = -power
	}
	const e = units.KMinus1 // the binomial series reaches 10⁻³⁰ in four terms
	small := e * e * power * (power - 1) / 2 * (1 + e*(power-2)/3)
	return dd.New(e).MulFloat(power).AddFloat(small).AddFloat(1)
}

func (s Scaling) epoch(mjd dd.Float) dd.Float {
	const offset = units.TephOffset / units.Day
	since := mjd.AddFloat(-units.CommonEpoch)
	if s.ToTDB {
		return since.Mul(s.factor(1)).AddFloat(offset).AddFloat(units.CommonEpoch)
	}
	return since.AddFloat(-offset).Mul(s.factor(1)).AddFloat(units.CommonEpoch)
}

// StatesScale reports whether the par file says, by any line, which time scale it is in.
func (m *Model) StatesScale() bool { return model.StatesScale(m.Set) }

// Scale converts the model between TDB and TCB.
func (m *Model) Scale(s Scaling) error {
	e := m.edit()
	if s.ToTDB {
		e.state(model.UNITS, "TDB")
	} else {
		e.state(model.UNITS, "TCB")
	}
	if m.Settings.TDB == s.ToTDB {
		return e.apply()
	}
	for slot, p := range m.Params {
		if p.Decl.Numeric() && p.Word == "" {
			if converted := m.scaled(p, s); converted != p {
				e.changes[slot] = converted
			}
		}
	}
	if m.Settings.Tempo1 && !s.ToTDB {
		e.leaveTempo1()
	}
	return e.apply()
}

func (m *Model) scaled(p param.Param, s Scaling) param.Param {
	if s.AllAtBarycentre && p.Decl.Form == param.Sample {
		p.At = s.epoch(p.At)
	}
	if by := &p.Selector; s.AllAtBarycentre && p.Decl.Selects && by.By == param.ByMJD {
		by.Text = "MJD " + s.epoch(by.Low).Text(23) + " " + s.epoch(by.High).Text(23)
	}
	if p.Decl.Form == param.Epoch {
		barycentric := !p.Decl.Dimension.SiteTime || s.AllAtBarycentre
		if site := m.Get(model.TZRSITE); p.Decl == model.TZRMJD && site != nil {
			barycentric = s.AtBarycentre(site.Word)
		}
		if barycentric {
			p.Value = s.epoch(p.Value)
		}
		return p
	}
	if power := m.power(p); power != 0 && p.Value.Float64() != 0 {
		p.Value = p.Value.Mul(s.factor(power))
	}
	return p
}

func (m *Model) power(p param.Param) float64 {
	dimension := p.Decl.Dimension
	power := float64(dimension.Time + dimension.PerIndex*p.Index)
	switch index := m.Get(model.FDDI); {
	case dimension.Dispersive:
		return power + m.chromaticPower(2)
	case dimension.Chromatic:
		return power + m.chromaticPower(noise.ChromaticIndex(m.view()))
	case p.Decl == model.FDDC && index != nil:
		return m.chromaticPower(index.Value.Float64())
	}
	return power
}

// chromaticPower is the dimension of A in a delay of A/f^index. The frequency changes with
// the time scale only under DILATEFREQ.
func (m *Model) chromaticPower(index float64) float64 {
	if m.Settings.DilateFreq {
		return 1 - index
	}
	return 1
}

// leaveTempo1 spells out tempo1's defaults, since tempo2 takes any file in that mode for TDB.
func (e *edit) leaveTempo1() {
	e.state(model.EPHVER, "5")
	e.drop(e.Slot(model.TEMPO1, 0))
	e.supply(model.TIMEEPH, "FB90")
	e.supply(model.T2CMETHOD, "TEMPO")
	e.supply(model.DILATEFREQ, "N")
	e.supply(model.PlanetShapiro, "N")
	e.supply(model.CorrectTropo, "N")
	e.supply(model.NESW, dd.New(e.Settings.WindDensity).Text(10))
	if model.Ecliptic(e.Set) {
		e.supply(model.ECL, "IERS1992")
	}
	e.notef("The file left tempo1's methods as defaults. " +
		"They are now spelt out; to use the newer ones, delete those lines and fit again.")
}

// ScaleTOAs converts what a tim file has in the model's time scale: TOAs at the barycentre,
// and the flags -dm, -dmo and -radd. It returns nil if there is none.
func (m *Model) ScaleTOAs(file *tim.File, s Scaling) *tim.File {
	powers := map[string]float64{"dm": m.chromaticPower(2), "dmo": m.chromaticPower(2), "radd": 1}
	converted, changed := file.Edited(nil), false
	for i := range converted.TOAs {
		toa := &converted.TOAs[i]
		if s.AtBarycentre(toa.Site) {
			shift := toa.Time().Since(toa.MJD).DivFloat(units.Day)
			mjd, _ := dd.Parse(s.epoch(dd.Float(toa.Time())).Sub(shift).Fixed(18))
			toa.MJD, changed = dd.MJD(mjd), true
		}
		words, touched := strings.Fields(string(toa.Flags)), false
		for k := 1; k < len(words); k++ {
			name, isFlag := strings.CutPrefix(words[k-1], "-")
			if !isFlag || powers[name] == 0 {
				continue
			}
			const negligible = 1e-7 // changes the TOA by under a picosecond above 10 MHz
			if value, err := dd.Parse(words[k]); err == nil && math.Abs(value.Float64()) > negligible {
				words[k], touched = value.Mul(s.factor(powers[name])).Text(17), true
			}
		}
		if touched {
			toa.Flags, changed = tim.Flags(strings.Join(words, " ")), true
		}
	}
	if !changed {
		return nil
	}
	return converted
}
