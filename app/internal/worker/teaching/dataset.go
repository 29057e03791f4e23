package teaching

import (
	"context"
	"maps"
	"strings"

	"tactus/app/internal/document"
	"tactus/app/internal/worker/staging"
	"tactus/engine"
	"tactus/engine/tim"
)

// dataset is a source, made or fetched.
type dataset struct {
	par, tim string
	credit   string
	truth    *engine.Pulsar // on the TOAs that deserve to be fitted
	real     bool
	best     *engine.Fit // of the truth, once it is needed
	subject  *subject
	start    *subject // of startPar, with which a step began
	startPar string
	path     [2][]float64   // of the Earth, once it has been drawn
	kept     map[string]any // for the scenes
}

func joined(lines []string) string { return strings.Join(lines, "\n") + "\n" }

func readTOAs(text string) (*tim.File, error) { return staging.ReadTOAs("lesson.tim", text) }

// dataset keeps the last that it made, which is the one that the student is working on.
func (t *teacher) dataset(
	ctx context.Context, s *source, changes map[string]string, tables document.Tables,
) (d *dataset, err error) {
	data, err := t.server.Data(tables)
	if err != nil {
		return nil, err
	}
	if t.madeFrom == s && maps.Equal(t.madeWith, changes) && t.made.truth.Data() == data {
		return t.made, nil
	}
	if s.Example != "" {
		d, err = fetchExample(t.server.Site(), s.Example)
	} else {
		d, err = simulateChanged(ctx, data, s, changes)
	}
	if err != nil {
		return nil, err
	}
	d.truth, err = loadTruth(ctx, data, d, s.outliers)
	if err != nil {
		return nil, err
	}
	if s.Model != nil {
		d.par = joined(s.Model)
	} else if s.Truth != nil {
		d.par = joined(s.Truth)
	}
	d.kept = map[string]any{}
	t.made, t.madeFrom, t.madeWith = d, s, changes
	return d, nil
}

func loadTruth(ctx context.Context, data *engine.Data, d *dataset, outliers map[int]float64) (*engine.Pulsar, error) {
	model, err := engine.ReadModel("truth", []byte(d.par))
	if err != nil {
		return nil, err
	}
	toas, err := readTOAs(d.tim)
	if err != nil {
		return nil, err
	}
	edits := map[int]tim.Edit{}
	for i := range outliers {
		edits[i] = tim.Edit{Delete: true}
	}
	return engine.Load(ctx, data, model, toas.Edited(edits), engine.Options{})
}

// fitted returns the best that the data allow.
func (d *dataset) fitted(ctx context.Context) (_ *engine.Fit, err error) {
	if d.best == nil {
		d.best, err = d.truth.Fit(ctx, engine.FitOptions{})
	}
	return d.best, err
}
