package cli

import (
	"errors"
	"slices"
	"strings"

	"tactus/engine"
	"tactus/engine/diag"
	"tactus/engine/par"
)

// withGlobal gives a model the lines of -global's par file, each a name, a value and perhaps a fit flag.
func (job *tempo2Job) withGlobal(m *engine.Model) (*engine.Model, error) {
	name := job.line.global
	content, err := job.readInput(name)
	if err != nil {
		return nil, err
	}
	file, err := par.Parse(name, content)
	if err != nil {
		return nil, err
	}
	for _, line := range file.Lines {
		if line.Key == "" {
			continue
		}
		m, err = job.withGlobalLine(m, line)
		if err != nil {
			return nil, diag.Pos{File: name, Line: line.Number}.Errorf("%v", err)
		}
	}
	return m, job.warn(m.Warnings())
}

func (job *tempo2Job) withGlobalLine(m *engine.Model, line par.Line) (_ *engine.Model, err error) {
	const common = "2" // the fit flag of a parameter that the pulsars share
	fields := slices.Clone(line.Fields)
	isCut := line.Key == "START" || line.Key == "FINISH"
	if len(fields) >= 2 && fields[1] == common && !isCut {
		if len(job.line.pairs) > 1 {
			return nil, errors.New("-global fits nothing in common to several pulsars; use `tactus fit --common NAME`")
		}
		fields[1] = "1"
	}
	old, given := m.Parameter(line.Key)
	if !given || old.Selector != "" {
		return m.AddLine(line.Key + " " + strings.Join(fields, " "))
	}
	if len(fields) == 0 {
		return m, nil
	}
	m, err = m.Set(old.Name, fields[0])
	if err != nil || len(fields) < 2 {
		return m, err
	}
	return m.SetFree(old.Name, fields[1] == "1")
}
