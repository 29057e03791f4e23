package cli

import (
	"cmp"
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/par"
	"tactus/engine/tim"
	"tactus/engine/tools"
	"tactus/internal/base/text"
	"tactus/internal/tempo2"
)

// A pulsar as tempo2's flags have it. They apply in tempo2's order: -tempo1, -set, -nofit and -fit;
// -nojump and -last; the choice of TOAs; -epoch; and last -global, whose lines override all the others.

var errNoneSelected = errors.New("the selection leaves no TOA")

// read loads each -f.
func (job *tempo2Job) read(ctx context.Context, needsTOAs bool) (all tools.Request, err error) {
	all.Data, err = job.openData()
	if err != nil {
		return all, err
	}
	for _, pair := range job.line.pairs {
		if pair[1] == "" && (needsTOAs || len(job.line.pairs) > 1) {
			return all, usagef("-f %s needs a tim file after it", pair[0])
		}
		one, err := job.readOne(ctx, pair)
		if err != nil {
			return all, err
		}
		all.Model = cmp.Or(all.Model, one.Model)
		all.Pulsars = append(all.Pulsars, one.Pulsars...)
	}
	return all, nil
}

func (job *tempo2Job) readOne(ctx context.Context, pair [2]string) (one tools.Request, err error) {
	one.Data = job.data
	if pair[1] == "" {
		one, err = job.readPairs(ctx, pair[:1])
	} else {
		one.Pulsars = make([]*engine.Pulsar, 1)
		one.Pulsars[0], err = job.readPulsar(ctx, pair)
	}
	if err != nil {
		return one, err
	}
	if one.Pulsars != nil {
		one.Model = one.Pulsars[0].Model()
	}
	if job.line.epoch != "" {
		one, err = job.moveEpoch(ctx, one)
	}
	if err != nil || job.line.global == "" {
		return one, err
	}
	one.Model, err = job.withGlobal(one.Model)
	if err != nil || one.Pulsars == nil {
		return one, err
	}
	one.Pulsars[0], err = one.Pulsars[0].With(ctx, one.Model, one.Pulsars[0].TOAs(), job.loadOptions())
	return one, err
}

func (job *tempo2Job) loadOptions() engine.Options {
	return engine.Options{Off: job.Without, Progress: job.showProgress}
}

// readPulsar deletes TOAs before it loads them, since a selection often serves to drop those that cannot be used.
func (job *tempo2Job) readPulsar(ctx context.Context, pair [2]string) (*engine.Pulsar, error) {
	parName, timName := parFirst(pair[0], pair[1])
	m, parErr := job.readModel(parName)
	if parErr == nil {
		m, parErr = job.edited(m)
	}
	unselected, timErr := tim.Read(job.files(), filepath.ToSlash(timName))
	selection, selectErr := job.selection()
	if err := errors.Join(parErr, timErr, selectErr); err != nil {
		return nil, err
	}
	job.inputs = slices.Concat(job.inputs, pair[:], unselected.Sources)
	m, toas, err := job.withoutJumps(m, unselected)
	if err == nil {
		m, err = job.withLastDays(m, toas)
	}
	if err == nil {
		scaledErrs := func(toas *tim.File) ([]float64, error) { return job.scaledErrs(ctx, m, toas) }
		toas, err = selection.Apply(toas, scaledErrs)
	}
	if err != nil {
		return nil, err
	}
	if tempo2.AnyUsed(unselected) && !tempo2.AnyUsed(toas) {
		return nil, errNoneSelected
	}
	job.unselected[toas] = unselected
	p, err := engine.Load(ctx, job.data, m, toas, job.loadOptions())
	if err == nil && job.line.nofit {
		p, err = job.holdTimJumps(ctx, p, m)
	}
	if err != nil {
		return nil, errors.Join(job.warn(m.Warnings(), toas.Warnings), err) // a warning may explain it
	}
	return p, job.warn(p.Warnings())
}

// edited applies -set, -nofit and -fit.
func (job *tempo2Job) edited(m *engine.Model) (*engine.Model, error) {
	changes := job.edits
	changes.Fit = nil
	for _, name := range job.Fit {
		changes.Fit = append(changes.Fit, tempo2.InFrameOf(m, name))
	}
	return changes.apply(m)
}

// holdTimJumps holds the parameters that came with the tim file's JUMP lines, after -nofit held the par file's.
func (job *tempo2Job) holdTimJumps(ctx context.Context, p *engine.Pulsar, given *engine.Model) (*engine.Pulsar, error) {
	var added edits
	for _, parameter := range p.Model().Parameters() {
		_, wasGiven := given.Parameter(parameter.Name)
		if parameter.Free && !wasGiven {
			added.Hold = append(added.Hold, parameter.Name)
		}
	}
	if added.Hold == nil {
		return p, nil
	}
	m, err := added.apply(p.Model())
	if err != nil {
		return nil, err
	}
	return p.With(ctx, m, p.TOAs(), job.loadOptions())
}

// withoutJumps obeys -nojump.
func (job *tempo2Job) withoutJumps(m *engine.Model, toas *tim.File) (*engine.Model, *tim.File, error) {
	if !job.line.nojump {
		return m, toas, nil
	}
	var jumps []string
	for _, p := range m.Parameters() {
		if strings.HasPrefix(p.Name, "JUMP") {
			jumps = append(jumps, p.Name)
		}
	}
	toas = toas.Edited(nil)
	for i := range toas.TOAs {
		toas.TOAs[i].Jump = 0
	}
	m, err := m.Remove(jumps...)
	return m, toas, err
}

// withLastDays obeys -last, which puts START so many days before the file's last TOA.
func (job *tempo2Job) withLastDays(m *engine.Model, toas *tim.File) (*engine.Model, error) {
	if job.line.last == "" {
		return m, nil
	}
	days, err := text.Number(job.line.last)
	if err != nil || days <= 0 {
		return nil, usagef("-last takes a positive number of days, not %.40q", job.line.last)
	}
	for _, toa := range slices.Backward(toas.TOAs) {
		if toa.Used() {
			start := dd.Float(toa.Time()).AddFloat(-days)
			cut := edits{}
			cut.Set = []string{"START=" + start.Fixed(12)}
			cut.Fit = []string{"START"}
			return cut.apply(m)
		}
	}
	return m, nil
}

// readInput reads a small file that a flag names.
func (job *tempo2Job) readInput(name string) ([]byte, error) {
	job.inputs = append(job.inputs, name)
	content, err := text.ReadFile(job.files(), name, par.MaxBytes)
	if err != nil {
		return nil, diag.Pos{File: name}.Errorf("%v", err)
	}
	return content, nil
}
