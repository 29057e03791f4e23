package model

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/internal/model/binary"
	"tactus/engine/internal/noise"
	"tactus/engine/internal/param"
	"tactus/engine/par"
	"tactus/engine/tim"
	"tactus/internal/text"
)

// Checked is a set of parameters that makes a model.
type Checked struct {
	*param.Set
	Settings Settings
	Modelled []bool // by slot: whether the parameter has any effect
	Warnings diag.Warnings
}

// Check takes what reading or changing a set returned, and finds whether it makes a
// model and which parameters that leaves unused. The error joins every fault; with one,
// the result is nil or holds only warnings.
func Check(set *param.Set, lineErr error) (*Checked, error) {
	if set == nil {
		return nil, lineErr
	}
	if lineErr == nil && len(set.Params) == 0 {
		return &Checked{Warnings: set.Warnings}, set.Pos().Errorf("there are no parameters")
	}
	var err error
	if lineErr == nil {
		if set, err = periodToFrequency(set); err != nil {
			return nil, err
		}
	}
	view := set.View(set.Values(), nil)
	evaluator, err := NewEvaluator(view, Off{})
	c := &Checked{Set: set, Settings: ReadSettings(view), Modelled: make([]bool, len(set.Params)), Warnings: slices.Clone(set.Warnings)}
	noiseWarnings, noiseErr := noise.Check(view)
	if err = errors.Join(lineErr, lessEchoes(errors.Join(err, noiseErr, checkRanges(set)), set, lineErr)); err != nil {
		return c, err
	}
	c.Warnings.Add(evaluator.Warnings...)
	c.Warnings.Add(noiseWarnings...)
	for slot := range set.Params {
		c.Modelled[slot] = view.Taken(slot)
	}
	c.warnIdle()
	c.warnUnstatedScale()
	return c, nil
}

// lessEchoes drops the faults that only miss a parameter whose own line is faulty.
func lessEchoes(err error, set *param.Set, lineErr error) error {
	var faulty []string
	for _, fault := range diag.Errors(lineErr) {
		name, _, _ := strings.Cut(fault.Cause, ":")
		if faulty = append(faulty, name); name == P0.Name || set.Get(P0) != nil {
			faulty = append(faulty, F.Key(0))
		}
	}
	var kept []error
	for _, fault := range diag.Errors(err) {
		words := strings.FieldsFunc(fault.Cause, func(r rune) bool { return r == ' ' || r == ',' })
		if !slices.ContainsFunc(words, func(word string) bool { return slices.Contains(faulty, word) }) {
			kept = append(kept, fault)
		}
	}
	return errors.Join(kept...)
}

func checkRanges(set *param.Set) error {
	var errs []error
	for _, slot := range set.Slots(DMX) {
		if p := &set.Params[slot]; set.Slot(DMXR1, p.Index) < 0 || set.Slot(DMXR2, p.Index) < 0 {
			errs = append(errs, p.Pos.Errorf("%s needs its range, DMXR1_%s and DMXR2_%[2]s", p.Name, p.Name[len(DMX.Name):]))
		}
	}
	return errors.Join(errs...)
}

// warnIdle reports the parameters that have no effect, a family at a time, and fit
// flags that cannot be obeyed.
func (c *Checked) warnIdle() {
	var families []*param.Decl
	idle := map[*param.Decl][]string{}
	for slot := range c.Params {
		switch p := &c.Params[slot]; {
		case p.Decl.Note:
		case !c.Modelled[slot] && p.Flag != param.Free && p.Value == (dd.Float{}) && p.Word == "" && ZeroIsAbsent(p.Decl):
		case !c.Modelled[slot]:
			if idle[p.Decl] == nil {
				families = append(families, p.Decl)
			}
			idle[p.Decl] = append(idle[p.Decl], p.Name)
		case p.Flag == param.Free && p.Decl.Fixed && p.Decl != SIFUNC && p.Decl != DMMODEL:
			c.Warnings.Add(p.Pos.Warnf("%s cannot be fitted, and is held", p.Decl.Name))
		}
	}
	for _, d := range families {
		slot, _ := c.Named(idle[d][0])
		verb := "has"
		if len(idle[d]) > 1 {
			verb = "have"
		}
		c.Warnings.Add(c.Params[slot].Pos.Warnf("%s %s no effect %s", text.List(idle[d]), verb, c.whyIdle(d)))
	}
}

// warnUnstatedScale reports a file from PINT that leaves out UNITS: the two defaults differ.
func (c *Checked) warnUnstatedScale() {
	byPINT := func(line par.Line) bool { return line.Key == "" && strings.Contains(line.Text, "PINT_version") }
	if !StatesScale(c.Set) && slices.ContainsFunc(c.File().Lines, byPINT) {
		c.Warnings.Add(c.Pos().Warnf("there is no UNITS line, so the file counts as TCB; PINT wrote it and would take TDB, so you may need to add UNITS TDB"))
	}
}

func (c *Checked) whyIdle(d *param.Decl) string {
	orbit := c.Get(binary.Model)
	switch group := Catalogue().GroupOf(d); {
	case group == "Orbit" && orbit == nil:
		return "without a BINARY line"
	case group == "Orbit":
		return "in BINARY " + orbit.Word + " with the other parameters given"
	case group == "Astrometry":
		return "in the frame that the position is given in"
	case group == "Spin":
		return "where the frequency is given too"
	case d == CorrectTropo:
		return "with T2CMETHOD TEMPO"
	case d == TRACK, d == SWM, d == windRate, d == SIFUNC, d == CONSTRAIN, d.Name == "TNSubtractPoly":
		return "at this value, which is not modelled"
	case (d == DM || d == DMX) && c.Get(DMMODEL) != nil:
		return "beside DMMODEL"
	}
	return "without the parameters that go with it"
}

// Complete adds to a model what follows from its TOAs: the waves' fundamental, and a
// free jump for each pair of JUMP lines that has none. span is in days.
func (c *Checked) Complete(file *tim.File, span float64) (*Checked, error) {
	set, err := withFundamental(c.Set, span)
	if err != nil {
		return nil, err
	}
	var lines []string
	for i, last := 0, 0; i < len(file.TOAs); i++ {
		if pair := file.TOAs[i].Jump; pair > last {
			if last = pair; set.Slot(JumpPair, pair) < 0 {
				lines = append(lines, param.Line("JUMP_"+strconv.Itoa(pair), "0", "1"))
			}
		}
	}
	if set == c.Set && lines == nil {
		return c, nil
	}
	return Check(set.WithLines(lines...))
}

// ZeroIsAbsent reports whether a model with a parameter at zero is the model without it.
// That is not so for an epoch, an angle or a period.
func ZeroIsAbsent(d *param.Decl) bool {
	origins := []*param.Decl{ELONG, ELAT, FDDI, EXPINDEX, WaveOmega, binary.OM, binary.KIN, binary.KOM, binary.STIG}
	return (d.Form == param.Number || d.Form == param.Pair || d.Form == param.Sample) && d.Valid != param.Positive && !slices.Contains(origins, d)
}
