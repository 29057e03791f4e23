package model

import (
	"math"

	"tactus/engine/internal/param"
	"tactus/engine/internal/units"
)

// The interstellar delay is dispersion by free electrons, a term in any other power of the barycentric
// frequency ν, and the FD polynomial for a pulse shape that changes with frequency:
//
//	delay = DM/(k_D ν²) + FDDC/ν^FDDI + Σ FDk ln(ν/1 GHz)^k
//
// Source: Hobbs, Edwards & Manchester (2006), section 3.5, equations 1 and 5. FDk is as PINT 1.1.8 defines
// it, after Arzoumanian et al. (2015, ApJ 813, 65), equation 2.

// The parameters of the frequency-dependent delays.
var (
	KD = &param.Decl{
		Name: "KD", Fixed: true, Valid: param.Positive, Unit: "pc s/cm^3",
		About: "The constant k_D in delay = DM/(k_D f²), with f in Hz (default 2.41e-16). With KD 1, " +
			"DM is the dispersion constant",
	}
	FDDC = &param.Decl{Name: "FDDC", Unit: "s MHz^FDDI", About: "Scale of a delay of FDDC/f^FDDI"}
	FDDI = &param.Decl{Name: "FDDI", About: "Index of that delay", StepLimit: param.Within(0.5)}
	FD   = &param.Decl{
		Name: "FD", Numbering: param.Indexed, First: 1, Last: param.MaxOrder, Unit: "s",
		Dimension: inSeconds,
		About:     "Delay in powers of ln(f/1 GHz)",
	}
)

func interstellar() definition {
	decls := []*param.Decl{KD, FDDC, FDDI, FD}
	return definition{group: param.GroupDispersion, decls: decls, atSite: true, build: buildInterstellar}
}

func buildInterstellar(b *builder) effect {
	e := &interstellarEffect{dispersion: b.Dispersion, weight: b.weights[ISM], shape: b.Series(FD)}
	e.scale = b.Take(FDDC)
	if e.scale.Given {
		e.index = b.Take(FDDI)
		if !e.index.Given {
			b.failMissing("FDDC needs FDDI, the power of frequency", FDDI.Name)
		}
	}
	return e
}

type interstellarEffect struct {
	dispersion, weight float64
	scale, index       param.Ref
	shape              []param.Ref

	perDM, powerLaw, logFreq float64 // at the last apply
}

// readDispersion returns k_D for frequencies in MHz.
func readDispersion(view *param.View) float64 {
	if kd := view.Take(KD); kd.Given {
		return kd.Value * 1e12
	}
	return units.Dispersion
}

func (e *interstellarEffect) apply(s *Signal) {
	if s.FreqSSB == 0 {
		return
	}
	e.perDM = 1 / (e.dispersion * s.FreqSSB * s.FreqSSB)
	s.late.time -= e.weight * s.late.dm * e.perDM
	delay := s.DM * e.perDM
	if e.scale.Given {
		e.powerLaw = math.Pow(s.FreqSSB, -e.index.Value)
		delay += e.scale.Value * e.powerLaw
	}
	if len(e.shape) > 0 {
		e.logFreq = math.Log(s.FreqSSB / 1000)
		power := e.logFreq
		for _, coefficient := range e.shape[1:] {
			delay += coefficient.Value * power
			power *= e.logFreq
		}
	}
	s.Delays[ISM] = delay
}

func (e *interstellarEffect) partials(s *Signal, g *gradient) {
	if s.FreqSSB == 0 {
		return
	}
	by := g.delays[ISM]
	byLogFreq := -2 * s.DM * e.perDM
	g.dm += by * e.perDM
	g.late.dm -= e.weight * g.late.time * e.perDM
	if e.scale.Given {
		g.Add(e.scale, by*e.powerLaw)
		g.Add(e.index, -by*e.scale.Value*e.powerLaw*math.Log(s.FreqSSB))
		byLogFreq -= e.index.Value * e.scale.Value * e.powerLaw
	}
	power := 1.0
	for k := 1; k < len(e.shape); k++ {
		g.Add(e.shape[k], by*power*e.logFreq)
		byLogFreq += float64(k) * e.shape[k].Value * power
		power *= e.logFreq
	}
	g.freq += by * byLogFreq / s.FreqSSB
}
