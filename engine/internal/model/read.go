package model

import (
	"errors"
	"slices"

	"tactus/engine/diag"
	"tactus/engine/internal/model/binary"
	"tactus/engine/internal/noise"
	"tactus/engine/internal/param"
	"tactus/engine/tim"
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
	c := &Checked{
		Set:      set,
		Settings: ReadSettings(view),
		Modelled: make([]bool, len(set.Params)),
		Warnings: slices.Clone(set.Warnings),
	}
	noiseWarnings, noiseErr := noise.Check(view)
	faults := unjoin(err, noiseErr, checkRanges(set))
	if err := errors.Join(lineErr, dropConsequences(faults, set, lineErr)); err != nil {
		return c, err
	}
	c.Warnings.Add(evaluator.Warnings...)
	c.Warnings.Add(noiseWarnings...)
	for slot := range set.Params {
		c.Modelled[slot] = view.Taken(slot)
	}
	c.warnIdle()
	c.warnHeld()
	c.warnUnstatedScale()
	return c, nil
}

// dropConsequences drops the faults that come only from the lack of a parameter whose own line is faulty.
func dropConsequences(faults []error, set *param.Set, lineErr error) error {
	faulty := map[string]bool{}
	for _, fault := range unjoin(lineErr) {
		if line, ok := errors.AsType[*param.LineError](fault); ok {
			faulty[line.Key] = true
		}
	}
	// P0 becomes F0 only when every line is sound.
	if faulty[P0.Name] || lineErr != nil && set.Get(P0) != nil {
		faulty[F.Key(0)] = true
	}
	isConsequence := func(fault error) bool {
		missing, ok := errors.AsType[*param.MissingError](fault)
		return ok && slices.ContainsFunc(missing.Keys, func(key string) bool { return faulty[key] })
	}
	return errors.Join(slices.DeleteFunc(faults, isConsequence)...)
}

// unjoin lists the errors that errors.Join has joined, at any depth.
func unjoin(errs ...error) (all []error) {
	for _, err := range errs {
		if joined, ok := err.(interface{ Unwrap() []error }); ok {
			all = append(all, unjoin(joined.Unwrap()...)...)
		} else if err != nil {
			all = append(all, err)
		}
	}
	return all
}

// Complete adds to a model what follows from its TOAs: the waves' fundamental, and a
// free jump for each pair of JUMP lines that has none. span is in days.
func (c *Checked) Complete(file *tim.File, span float64) (*Checked, error) {
	set, err := withFundamental(c.Set, span)
	if err != nil {
		return nil, err
	}
	var lines []string
	last := 0
	for i := range file.TOAs {
		pair := file.TOAs[i].Jump
		if pair <= last {
			continue
		}
		last = pair
		if !hasOffset(set, file, pair) {
			lines = append(lines, param.Line(JumpPair.Key(pair), "0", "1"))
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
	zeroHasEffect := []*param.Decl{
		ELONG, ELAT, FDDI, EXPINDEX, WaveOmega, binary.OM, binary.KIN, binary.KOM, binary.STIG,
		SWP, swxIndex, dipIndex, eventLogSize, eventLogWidth, eventSign,
	}
	isAmount := d.Form == param.Number || d.Form == param.Pair || d.Form == param.Sample
	return isAmount && d.Valid != param.Positive && !slices.Contains(zeroHasEffect, d)
}
