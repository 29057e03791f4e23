package model

import (
	"cmp"
	"slices"
	"strings"

	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/internal/model/binary"
	"tactus/engine/internal/param"
	"tactus/internal/base/text"
)

// idleness is why some parameters have no effect.
type idleness struct {
	reason   string
	severity diag.Severity // if one of them has a value
}

// warnIdle reports the parameters that have no effect: one warning for each group and reason.
func (c *Checked) warnIdle() {
	type family struct {
		group string
		idleness
	}
	var families []family
	idle := map[family][]*param.Param{}
	for slot := range c.Params {
		p := &c.Params[slot]
		absent := p.Flag != param.Free && p.Value == (dd.Float{}) && p.Word == "" && ZeroIsAbsent(p.Decl)
		if c.Modelled[slot] || p.Decl.Note || absent {
			continue
		}
		f := family{Catalogue().GroupOf(p.Decl), c.whyIdle(slot)}
		if idle[f] == nil {
			families = append(families, f)
		}
		idle[f] = append(idle[f], p)
	}
	for _, f := range families {
		var names []string
		for _, p := range idle[f] {
			names = append(names, p.Name)
		}
		verb := "has"
		if len(names) > 1 {
			verb = "have"
		}
		warning := idle[f][0].Pos.Warn(diag.IdleKey, "%s %s no effect %s", text.List(names), verb, f.reason)
		if !slices.ContainsFunc(idle[f], actsAlone) {
			f.severity = min(f.severity, diag.Caution)
		}
		c.Warnings.Add(warning.As(f.severity))
	}
}

// actsAlone reports whether a parameter would do something by itself, as an epoch or a setting would not.
func actsAlone(p *param.Param) bool {
	return p.Decl.Form != param.Epoch && p.Value != (dd.Float{})
}

// whyIdle says why a parameter has no effect. That is Serious where the file's author must have meant it to
// apply. One that the binary model lacks is only a Caution, since tempo2 and PINT ignore it too.
func (c *Checked) whyIdle(slot int) idleness {
	d, orbit := c.Params[slot].Decl, c.Get(binary.Model)
	overruling := binary.Overruling(c.Set, c.Modelled, slot)
	switch group := Catalogue().GroupOf(d); {
	case binary.IsLuminosity(&c.Params[slot]):
		return idleness{"at this size, at which it must be the spin-down luminosity", diag.Note}
	case d == binary.EDOT && orbit == nil && c.Slots(binary.A1) == nil:
		return idleness{"without an orbit", diag.Note} // the catalogue's luminosity, scaled by each run of tempo2
	case group == param.GroupOrbit && orbit == nil:
		return idleness{"without a BINARY line", diag.Serious}
	case overruling != "":
		return idleness{"because " + overruling + " is used instead", c.severityOfRestating(slot)}
	case group == param.GroupOrbit && d.Numbering == param.PerCompanion && !c.hasCompanion(c.Params[slot].Index):
		return idleness{"in BINARY " + orbit.Word + "; a further companion needs its A1, and BINARY T2, " +
			"BINARY2, or PLAN with BTX", diag.Serious}
	case group == param.GroupOrbit:
		return idleness{"in BINARY " + orbit.Word + " with the other parameters given", diag.Caution}
	case group == param.GroupAstrometry && (d == RAJ || d == DECJ || d == ELONG || d == ELAT):
		return idleness{"where the position is given in both frames", c.severityOfRestating(slot)}
	case group == param.GroupAstrometry && c.hasModelled(PMRA, PMDEC, PMELONG, PMELAT) && c.FromCatalogue():
		return idleness{"where the position is given in both frames", c.severityOfRestating(slot)}
	case group == param.GroupAstrometry:
		return idleness{"in the frame that the position is given in", diag.Serious}
	case d == P0, d == P1:
		return idleness{"where the frequency is given too", diag.Note}
	case d == CorrectTropo:
		return idleness{"with T2CMETHOD TEMPO", diag.Caution}
	case (d == DM || d == DMX) && c.Get(DMMODEL) != nil:
		return idleness{"beside DMMODEL", diag.Caution}
	case d == TRACK: // which matters only if the residuals wrap, and that has its own warning
		return idleness{"at this value: each TOA takes its nearest pulse", diag.Note}
	case d.Name == "TNSubtractPoly":
		return idleness{"at this value, which is not modelled", diag.Caution}
	case d == SWM, d == SIFUNC, d == CONSTRAIN:
		return idleness{"at this value, which is not modelled", diag.Serious}
	case strings.HasPrefix(d.Name, "GL") && c.Slot(GLEP, c.Params[slot].Index) < 0:
		return idleness{"without " + GLEP.Key(c.Params[slot].Index), diag.Serious}
	case d.Fittable():
		return idleness{"without the parameters that go with it", diag.Serious}
	}
	return idleness{"without the parameters that go with it", diag.Caution}
}

// severityOfRestating grades a parameter that says again what another does. Programs write such lines for the
// reader: the catalogue every form, and tempo the terms that DDGR derives. Its PB may have more digits than its FB0.
func (c *Checked) severityOfRestating(slot int) diag.Severity {
	d, orbit := c.Params[slot].Decl, c.Get(binary.Model)
	derived := []*param.Decl{binary.OMDOT, binary.GAMMA, binary.PBDOT, binary.SINI, binary.DR, binary.DTHETA}
	byRelativity := orbit != nil && orbit.Word == "DDGR" && slices.Contains(derived, d)
	byCatalogue := c.FromCatalogue() && d != binary.PB
	if c.Params[slot].Flag != param.Free && (byRelativity || byCatalogue) {
		return diag.Note
	}
	return diag.Caution
}

func (c *Checked) hasCompanion(index int) bool {
	size := c.Slot(binary.A1, index)
	return index == 1 || size >= 0 && c.Modelled[size]
}

func (c *Checked) hasModelled(decls ...*param.Decl) bool {
	return slices.ContainsFunc(decls, func(d *param.Decl) bool {
		return c.Get(d) != nil && c.Modelled[c.Slot(d, 0)]
	})
}

// warnHeld reports, in one warning, the fit flags that cannot be obeyed.
func (c *Checked) warnHeld() {
	var first diag.Pos
	var names, ofNoise []string
	var firstOfNoise diag.Pos
	for slot := range c.Params {
		p := &c.Params[slot]
		held := c.Modelled[slot] && p.Flag == param.Free && p.Decl.Fixed && !p.Decl.Note
		freesItsSamples := p.Decl == SIFUNC || p.Decl == DMMODEL
		named := slices.Contains(names, p.Decl.Name) || slices.Contains(ofNoise, p.Decl.Name)
		if !held || freesItsSamples || named {
			continue
		}
		if Catalogue().GroupOf(p.Decl) == param.GroupNoise {
			firstOfNoise = cmp.Or(firstOfNoise, p.Pos)
			ofNoise = append(ofNoise, p.Decl.Name)
			continue
		}
		first = cmp.Or(first, p.Pos)
		names = append(names, p.Decl.Name)
	}
	if ofNoise != nil {
		c.Warnings.Add(firstOfNoise.Warn(diag.HeldKey,
			"a timing fit holds %s; the fit flag tells only the tools noise and sample what to estimate", text.List(ofNoise)))
	}
	verb := "is"
	if len(names) > 1 {
		verb = "are"
	}
	if names != nil {
		c.Warnings.Add(first.Warn(diag.HeldKey, "%s cannot be fitted, and %s held", text.List(names), verb))
	}
}
