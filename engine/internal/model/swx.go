package model

import (
	"math"

	"tactus/engine/internal/param"
	"tactus/engine/internal/units"
)

// SWX gives the solar wind a size and a radial power of its own in each range of dates.
// The size is the rise in DM from opposition to conjunction:
//
//	ΔDM = SWXDM_k (column − least)/(greatest − least)
//
// The columns are for the power SWXP_k. The greatest and least are seen from 1 AU, with the Sun at its
// nearest to the pulsar and at its farthest. It adds to the wind of NE_SW.
//
// Source: as PINT 1.1.8 defines it (SolarWindDispersionX).

var (
	swxKeys = declareRanges("SWX", &param.Decl{
		Name: "SWXDM_", Numbering: param.Indexed, Sparse: true, Unit: "pc/cm^3",
		Dimension: dispersive,
		About:     "The solar wind's DM at conjunction less that at opposition, within a range",
	}, true)
	swxIndex = &param.Decl{
		Name: "SWXP_", Numbering: param.Indexed, Valid: windIndices, StepLimit: SWP.StepLimit,
		ExampleValue: "2",
		About:        "Power of the distance by which its density falls there (default 2)",
	}
)

func windRanges() definition {
	decls := append(swxKeys.decls(), swxIndex)
	return definition{group: param.GroupDispersion, decls: decls, atSite: true, inDM: true, build: buildWindRanges}
}

// windRangeEffect holds the ranges by the slot of their size.
type windRangeEffect map[int32]*windRange

type windRange struct {
	size, index     param.Ref
	least, greatest windColumn
	column          windColumn // at the last apply
}

func buildWindRanges(b *builder) effect {
	slots := b.Set.Slots(swxKeys.value)
	if len(slots) == 0 || !b.Switch(IPMOn, true) {
		return nil
	}
	opposition, conjunction := b.sky.extremePaths()
	e := windRangeEffect{}
	for _, slot := range slots {
		index := b.Member(swxIndex, b.Set.Params[slot].Index).Or(inverseSquare)
		e[int32(slot)] = &windRange{
			size: b.At(slot), index: index,
			least: opposition.column(index.Value), greatest: conjunction.column(index.Value),
		}
	}
	if !(conjunction.angle-opposition.angle > flatColumn) {
		b.fail("SWX has no meaning at the pole of the ecliptic, where the solar wind is the same all year")
	}
	b.hasWind = true
	return e
}

// extremePaths returns the lines of sight from 1 AU at opposition and conjunction. The Sun's least
// distance from the pulsar on the sky is the pulsar's ecliptic latitude.
func (k *sky) extremePaths() (opposition, conjunction windPath) {
	const halfYear = 183 // days: PINT takes the first conjunction after the epoch
	sin := max(math.Abs(k.position.Dot(eclipticPole(k.epoch.Value+halfYear))), 1e-12)
	latitude := math.Asin(min(sin, 1))
	cos := math.Cos(latitude)
	return windPath{units.AU, latitude, sin, cos}, windPath{units.AU, math.Pi - latitude, sin, -cos}
}

func (r *windRange) rise() float64 { return r.greatest.value - r.least.value }

// share returns the DM for a size of 1.
func (r *windRange) share() float64 { return (r.column.value - r.least.value) / r.rise() }

func (e windRangeEffect) apply(s *Signal) {
	for _, slot := range s.masks {
		r := e[slot]
		if r == nil {
			continue
		}
		r.column = pathOf(s).column(r.index.Value)
		s.WindDM += r.size.Value * r.share()
	}
}

// The change of the extremes with the pulsar's position is left out, as it is in PINT.
func (e windRangeEffect) partials(s *Signal, g *gradient) {
	for _, slot := range s.masks {
		r := e[slot]
		if r == nil {
			continue
		}
		share := r.share()
		byColumn := g.windDM * r.size.Value / r.rise()
		g.Add(r.size, g.windDM*share)
		g.Add(r.index, byColumn*(r.column.byIndex-share*r.greatest.byIndex-(1-share)*r.least.byIndex))
		g.addByWindAngle(s, byColumn*r.column.byCos)
	}
}
