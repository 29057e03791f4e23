package portable

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"tactus/engine/dd"
	"tactus/engine/internal/model"
	"tactus/engine/internal/model/binary"
	"tactus/engine/internal/param"
	"tactus/engine/par"
	"tactus/engine/tim"
	"tactus/internal/base/text"
)

// Respell returns a model that says the same in words that tempo2 and PINT both take as we do.
// It leaves alone each line that they already do.
func Respell(c *model.Checked, toas *tim.File) (*model.Checked, error) {
	s := &speller{Checked: c, lines: slices.Clone(c.File().Lines)}
	for slot := range c.Params {
		s.respell(slot)
	}
	s.datePairs(toas)
	s.fillSeries()
	s.sayInBothWays()
	s.stateDefaults()
	return model.Check(model.Catalogue().Read(&par.File{Name: c.File().Name, Lines: s.lines}))
}

type speller struct {
	*model.Checked
	lines []par.Line
}

func (s *speller) line(slot int) *par.Line { return &s.lines[s.LineOf(slot)] }

// replace gives a parameter another line, with the same number and comment.
func (s *speller) replace(slot int, written string) {
	old := s.line(slot)
	line := par.ParseLine(strings.TrimSpace(written + "  " + old.Comment))
	line.Number = old.Number
	*old = line
}

func (s *speller) silence(slot int) {
	old := s.line(slot)
	*old = par.Line{Number: old.Number, Text: "# " + old.Text}
}

func (s *speller) add(key, value string) {
	s.lines = append(s.lines, par.ParseLine(param.Line(key, value)))
}

// oneSided is the spellings that only one of the programs reads. Both read the standard ones.
var oneSided = []string{
	"CLOCK", "EFAC", "EQUAD", "ECCDOT", "STIGMA", "VARSIGMA", "TZRFREQ", "CHROM_INDEX", "XDOT2",
}

func (s *speller) respell(slot int) {
	p, line := &s.Params[slot], s.line(slot)
	pintsFDJump := p.Decl == model.FDJUMP && strings.HasSuffix(line.Key, "JUMP")
	mixed := line.Key == "TNECORR" && hasKey(s.Set, "ECORR") // PINT refuses two names for one key
	switch {
	case slices.Contains(oneSided, line.Key), pintsFDJump, mixed:
		s.replace(slot, param.Line(p.Decl.Key(p.Index), line.Fields...))
	case p.Decl == model.ECL && !model.Ecliptic(s.Set), p.Decl == binary.Model && p.Word == "NONE":
		s.silence(slot)
	case p.Decl == model.ECL && p.Word == "DEFAULT":
		s.replace(slot, param.Line(line.Key, "IERS2003"))
	case p.Decl == binary.Model && p.Word == "DDFWHE":
		s.replace(slot, param.Line(line.Key, "DDH"))
	case p.Decl == binary.EPS1DOT, p.Decl == binary.EPS2DOT:
		s.inPicoUnits(slot)
	}
}

// inPicoUnits is for the rates that PINT takes in units of 10⁻¹² at any size.
func (s *speller) inPicoUnits(slot int) {
	const perUnit = 1e12
	p, line := s.Params[slot], s.line(slot)
	written, _ := dd.Parse(line.Fields[0])
	scaled := p.Value.MulFloat(perUnit)
	if param.Pico(written.Float64()) != 1 || param.Pico(scaled.Float64()) == 1 {
		return
	}
	fields := []string{scaled.Text(17)}
	if p.Flag != param.NoFlag {
		fields = append(fields, strconv.Itoa(int(p.Flag-param.Held)))
	}
	if p.Sigma > 0 {
		fields = append(fields, strconv.FormatFloat(math.Abs(p.Sigma)*perUnit, 'e', 5, 64))
	}
	key, _ := text.Field(line.Text)
	s.replace(slot, param.Line(key, fields...))
}

// fillSeries adds as zeros the derivatives that a series skips. PINT refuses a gap.
func (s *speller) fillSeries() {
	for _, d := range []*param.Decl{model.F, model.DMRate, model.CMRate, binary.FB} {
		highest := 0
		for _, slot := range s.Slots(d) {
			highest = max(highest, s.Params[slot].Index)
		}
		if d == binary.FB && s.Slot(binary.PBDOT, 1) >= 0 {
			continue // FB1 would take its place
		}
		for k := 1; k < highest; k++ {
			if s.Slot(d, k) < 0 {
				s.add(d.Key(k), "0")
			}
		}
	}
}

// sayInBothWays is for the settings that each program has its own key for.
func (s *speller) sayInBothWays() {
	supply := func(key, value string) {
		if !hasKey(s.Set, key) {
			s.add(key, value)
		}
	}
	if slot := s.Slot(binary.NHARM, 1); slot >= 0 && s.Slot(binary.H4, 1) >= 0 {
		supply("NHARM", s.Params[slot].Text())
		if s.Get(binary.Model) != nil && s.Get(binary.Model).Word == "ELL1H" {
			supply("NHARMS", s.Params[slot].Text())
		}
	}
	scale, logarithmic := s.Get(model.FDJumpScale), s.Get(model.FDJUMPLOG)
	linear := scale != nil && scale.Word == "LINEAR"
	if logarithmic != nil {
		linear = !logarithmic.On()
	}
	if linear {
		supply(model.FDJumpScale.Name, "LINEAR")
		supply(model.FDJUMPLOG.Name, "N")
	}
}

// stateDefaults spells out the settings for which the programs have other defaults.
func (s *speller) stateDefaults() {
	for _, line := range s.Defaults() {
		s.lines = append(s.lines, par.ParseLine(line))
	}
	if s.Get(model.EPHEM) == nil {
		s.add(model.EPHEM.Name, s.Settings.Ephemeris)
	}
	if s.Get(model.SWEPOCH) == nil && hasKey(s.Set, "NE_SW1") {
		s.add(model.SWEPOCH.Name, s.Get(model.PEPOCH).Text())
	}
	if s.Get(model.CLK) == nil {
		s.add(model.CLK.Name, s.Settings.Clock)
	}
}
