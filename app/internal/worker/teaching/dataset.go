package teaching

import (
	"context"
	"fmt"
	"io/fs"
	"maps"
	"strings"

	"tactus/app/internal/document"
	"tactus/app/internal/lazyfs"
	"tactus/app/internal/worker/compute"
	"tactus/engine"
	"tactus/engine/tim"
	"tactus/internal/base/text"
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

func readTOAs(text string) (*tim.File, error) {
	const name = "lesson.tim"
	return tim.Read(lazyfs.Of(map[string][]byte{name: []byte(text)}), name)
}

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
	if d.truth, err = loadTruth(ctx, data, d, s.outliers); err != nil {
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

func findExample(site fs.FS, name string) (compute.Example, error) {
	all, err := compute.Examples(site)
	if err != nil {
		return compute.Example{}, err
	}
	var names []string
	for _, e := range all {
		if e.Files.Tim == "" { // it is of archives
			continue
		}
		if e.Name == name {
			return e, nil
		}
		names = append(names, e.Name)
	}
	return compute.Example{}, oneOf("example", name, names...)
}

func fetchExample(site fs.FS, name string) (*dataset, error) {
	e, err := findExample(site, name)
	if err != nil {
		return nil, err
	}
	d := &dataset{real: true, credit: e.Credit}
	if d.par, err = readText(site, "examples/"+e.Files.Par); err == nil {
		d.tim, err = readText(site, "examples/"+e.Files.Tim)
	}
	return d, err
}

func readText(site fs.FS, name string) (string, error) {
	data, err := fs.ReadFile(site, name)
	if err != nil || !strings.HasSuffix(name, ".gz") {
		return string(data), err
	}
	data, err = text.Gunzip(data, tim.MaxBytes)
	return string(data), err
}

// simulateChanged gives some parameters of the truth other values. The noise stays the same.
func simulateChanged(ctx context.Context, data *engine.Data, s *source, changes map[string]string) (*dataset, error) {
	if len(changes) == 0 {
		return simulate(ctx, data, s)
	}
	model, err := s.truthModel()
	for name, value := range changes {
		if err == nil {
			model, err = model.Set(name, value)
		}
	}
	if err != nil {
		return nil, err
	}
	changed := *s
	changed.Truth = []string{strings.TrimSpace(string(model.Par()))}
	return simulate(ctx, data, &changed)
}

func (s *source) truthModel() (*engine.Model, error) {
	return engine.ReadModel("truth", []byte(joined(s.Truth)))
}

// simulate gives the TOAs pulse numbers if the truth has TRACK.
func simulate(ctx context.Context, data *engine.Data, s *source) (*dataset, error) {
	d := &dataset{par: joined(s.Truth), credit: "Simulated by Tactus. " + s.About}
	model, err := s.truthModel()
	if err != nil {
		return nil, err
	}
	_, numbered := model.Parameter("TRACK")
	if numbered {
		if model, err = model.Remove("TRACK"); err != nil {
			return nil, err
		}
	}
	plan, err := readTOAs(s.plan())
	if err != nil {
		return nil, err
	}
	made, err := engine.Simulate(ctx, data, model, plan,
		engine.SimulateOptions{White: true, Correlated: true, Seed: s.Seed})
	if err != nil {
		return nil, err
	}
	for i := range made.TOAs.TOAs {
		toa := &made.TOAs.TOAs[i]
		toa.MJD = toa.MJD.AddSeconds(s.outliers[i])
		if numbered {
			toa.Flags = toa.Flags.With(tim.Flag{Name: "pn", Value: decimal(made.Pulses[i])})
		}
	}
	d.tim = string(made.TOAs.Bytes())
	return d, nil
}

func (s *source) plan() string {
	var lines strings.Builder
	lines.WriteString("FORMAT 1\n")
	for _, c := range s.Observe {
		for i := range c.Count {
			for _, freq := range c.Frequencies {
				mjd := c.Start + float64(float64(i)*c.Every) // rounded, so that it is never fused
				fmt.Fprintf(&lines, "simulated %g %.6f %g %s\n", freq, mjd, c.Error, c.Site)
			}
		}
	}
	return lines.String()
}
