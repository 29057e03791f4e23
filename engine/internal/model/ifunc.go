package model

import "tactus/engine/internal/param"

// An interpolated function is an offset given at a grid of dates, joined by straight lines and level beyond
// the ends. At a fraction w of the way from one date to the next:
//
//	offset = (1 − w) IFUNC_k + w IFUNC_k+1
//
// Shared between pulsars, it measures the error of the clock that they were all timed against.
//
// Source: as tempo2 2025.02.1 defines it, with SIFUNC 2.

// The parameters of the interpolated function.
var (
	SIFUNC = &param.Decl{
		Name: "SIFUNC", Fixed: true,
		About: "Interpolation between the IFUNC samples: 2 is linear, and the only one modelled. " +
			"Its fit flag frees them",
	}
	IFUNC = &param.Decl{
		Name: "IFUNC", Numbering: param.Indexed, First: 1, Form: param.Sample, FreedBy: SIFUNC,
		Unit: "s", Dimension: inSeconds,
		About: "An MJD at the site, and the offset there",
	}
)

func interpolated() definition {
	decls := []*param.Decl{SIFUNC, IFUNC}
	return definition{group: param.GroupTimingNoise, decls: decls, build: buildInterpolated}
}

func buildInterpolated(b *builder) effect {
	if kind := b.Set.Get(SIFUNC); kind == nil || kind.Value.Float64() != 2 {
		return nil
	}
	b.Take(SIFUNC)
	samples := readSamples(b.View, IFUNC)
	if samples.dates == nil {
		return nil
	}
	return &sampleEffect{samples}
}

type sampleEffect struct{ samples samples }

func (e *sampleEffect) apply(s *Signal) { e.samples.terms(s, s.addOffset) }

func (e *sampleEffect) partials(s *Signal, g *gradient) { e.samples.terms(s, g.Add) }
