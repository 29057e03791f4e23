package cli

import (
	"context"
	"errors"

	"tactus/engine"
	"tactus/engine/tim"
	"tactus/internal/tempo2"
)

// selection gathers the rules of -del, -modify, -filter, -pass and -select, in that order.
func (job *tempo2Job) selection() (all tempo2.Selection, err error) {
	line := job.line
	fromFile := func(name string, read func(string, []byte) (tempo2.Selection, error)) error {
		if name == "" {
			return nil
		}
		content, err := job.readInput(name)
		if err != nil {
			return err
		}
		rules, err := read(name, content)
		all = append(all, rules...)
		return err
	}
	fromFlags := func(flag string, words []string) error {
		rules, ok := tempo2.ByFlags(words, flag == "-pass")
		if !ok && words != nil {
			return usagef(`%s takes a flag and its values in one pair of quotes, such as "-be A B"`, flag)
		}
		if ok {
			all = append(all, rules...)
		}
		return nil
	}
	readSelection := func(name string, content []byte) (tempo2.Selection, error) {
		rules, warnings, err := tempo2.ReadSelection(name, content)
		return rules, errors.Join(err, job.warn(warnings))
	}
	err = errors.Join(
		fromFile(line.deleteFile, tempo2.ReadDeletions),
		fromFile(line.modifyFile, tempo2.ReadModifications),
		fromFlags("-filter", line.filter),
		fromFlags("-pass", line.pass),
		fromFile(line.selectFile, readSelection),
	)
	return all, err
}

// scaledErrs returns each TOA's uncertainty in µs, as the model scales it.
func (job *tempo2Job) scaledErrs(ctx context.Context, m *engine.Model, toas *tim.File) ([]float64, error) {
	// Unweighted, a TOA loads even if its uncertainty is 0, so that a rule can reject it.
	toas.Weighted = new(false)
	m, err := m.Set("MODE", "0")
	if err != nil {
		return nil, err
	}
	p, err := engine.Load(ctx, job.data, m, toas, job.loadOptions())
	if err != nil {
		return nil, err
	}
	r, err := p.Residuals(ctx)
	if err != nil {
		return nil, err
	}
	rows, err := tempo2.Rows(ctx, p, r, nil)
	if err != nil {
		return nil, err
	}
	column, err := tempo2.Column(rows, "err")
	if err != nil {
		return nil, err
	}
	errs := make([]float64, len(toas.TOAs))
	for i, row := range rows {
		errs[row.TOA] = column[i].Float64()
	}
	return errs, nil
}
