package model

import (
	"slices"

	"tactus/engine/internal/noise"
	"tactus/engine/internal/param"
	"tactus/engine/internal/units"
)

// The solar wind's electron density falls as the inverse square of the distance r from the Sun. PINT lets
// it change with time and, with SWM 1, fall as any power:
//
//	density = (NE_SW + Σ NE_SWk t^k/k!) (r/AU)^−SWP
//
// t is the years from SWEPOCH to the arrival at the site. windcolumn.go integrates the density along the
// ray.
//
// Source: Hobbs, Edwards & Manchester (2006), section 3.5, for the inverse square. The rest is as PINT
// 1.1.8 defines it (SolarWindDispersion), after Hazboun et al. (2022, ApJ 929, 39), equation 11.

// The parameters of the solar wind.
var (
	NESW = &param.Decl{
		Name: "NE_SW", Aliases: []string{"SOLARN0", "NE1AU"}, Unit: "1/cm^3", Restated: true,
		About: "Electron density of the solar wind at 1 AU (default 4; 9.961 as tempo1; 0 if PINT wrote the file)",
	}
	windRate = &param.Decl{
		Name: "NE_SW", Numbering: param.Indexed, First: 1, Last: param.MaxOrder, Unit: "1/cm^3/yr^k",
		Dimension: param.Dimension{PerIndex: -1},
		About:     "Derivatives of NE_SW",
	}
	SWEPOCH = &param.Decl{
		Name: "SWEPOCH", Form: param.Epoch, Fixed: true, Unit: "MJD",
		About: "Epoch of NE_SW (default PEPOCH)",
	}
	IPMOn = &param.Decl{Name: "IPM", Form: param.Switch, About: "Whether the solar wind is included (default Y)"}
	SWM   = &param.Decl{
		Name: "SWM", Fixed: true,
		About: "Solar-wind model: 0 is the inverse square, and PINT's 1 the power SWP. tempo2's 1 is not modelled",
	}
	SWP = &param.Decl{
		Name: "SWP", Valid: windIndices, StepLimit: param.Within(0.3), ExampleValue: "2",
		About: "Power of the distance by which the density falls, with SWM 1 (default 2)",
	}
)

// windDelay gives the delay in seconds as windDelay × NE_SW × ρ/(d sin ρ) / f², with d in
// light-seconds and f in MHz. Its constants are the rounded ones that par files assume.
const windDelay = 1e6 * 1.49598e11 * 1.49598e11 / (7.436e6 * units.SpeedOfLight * 1e12)

// inverseSquare is the power of the plain model.
const inverseSquare = 2

func solarWind() definition {
	decls := []*param.Decl{NESW, windRate, SWEPOCH, IPMOn, SWM, SWP}
	return definition{group: param.GroupDispersion, decls: decls, atSite: true, inDM: true, build: buildWind}
}

type windEffect struct {
	density, epoch param.Ref
	rates          []param.Ref
	anyPower       bool // SWM 1
	index          param.Ref
	dispersion     float64

	column windColumn // as the DM for a density of 1, at the last apply
	now    float64    // the density then
}

func buildWind(b *builder) effect {
	e := &windEffect{density: b.Take(NESW).Or(b.WindDensity), dispersion: b.Dispersion}
	e.readPower(b)
	if !b.Switch(IPMOn, true) {
		return nil
	}
	e.rates, e.epoch = b.Series(windRate), b.Take(SWEPOCH, PEPOCH)
	hasWind := func(density param.Ref) bool { return density.Value != 0 || density.Column != 0 }
	if !hasWind(e.density) && !slices.ContainsFunc(e.rates, hasWind) && !noise.InSolarWind(b.Set) {
		return nil
	}
	b.hasWind = true
	return e
}

// readPower takes SWM and SWP where they are modelled. tempo2 has an SWM 1 of its own, which needs
// maps of the Sun's magnetic field; it has no SWP.
func (e *windEffect) readPower(b *builder) {
	model, index := b.Set.Get(SWM), b.Set.Get(SWP)
	switch {
	case model == nil || model.Value.Float64() == 0:
		b.Take(SWM)
		if index != nil && index.Value.Float64() == inverseSquare && index.Flag != param.Free {
			b.Take(SWP)
		}
	case model.Value.Float64() == 1 && (index != nil || b.Set.Dialect() != param.Tempo2):
		b.Take(SWM)
		e.anyPower = true
		e.index = b.Take(SWP).Or(inverseSquare)
	}
}

func (e *windEffect) columnOf(path windPath) windColumn {
	if e.anyPower {
		const parsecsPerAU = units.Arcsecond
		scale := parsecsPerAU * e.dispersion / units.Dispersion
		column := path.column(e.index.Value)
		return windColumn{scale * column.value, scale * column.byIndex, scale * column.byCos}
	}
	column := windColumn{value: windDelay * e.dispersion * path.angle / (path.distance * path.sin)}
	if path.angle > flatColumn {
		column.byCos = column.value * (path.cos/path.sin - 1/path.angle) / path.sin
	}
	return column
}

// terms calls add with each parameter of the density, and its coefficient.
func (e *windEffect) terms(s *Signal, add func(param.Ref, float64)) {
	add(e.density, 1)
	if e.rates != nil {
		seriesTerms(e.rates, s.daysAtSite(e.epoch.MJD())*units.Day/units.Year, true, add)
	}
}

func (e *windEffect) apply(s *Signal) {
	e.column = e.columnOf(pathOf(s))
	e.now = 0
	e.terms(s, func(ref param.Ref, coefficient float64) { e.now += ref.Value * coefficient })
	s.WindColumn = e.column.value
	s.WindDM += e.now * e.column.value
}

func (e *windEffect) partials(s *Signal, g *gradient) {
	e.terms(s, func(ref param.Ref, coefficient float64) { g.Add(ref, g.windDM*e.column.value*coefficient) })
	g.Add(e.index, g.windDM*e.now*e.column.byIndex)
	g.addByWindAngle(s, g.windDM*e.now*e.column.byCos)
}
