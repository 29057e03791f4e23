package scrunch

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"

	"tactus/engine/internal/fits"
	"tactus/engine/internal/profiletext"
	"tactus/engine/internal/psrfits"
	"tactus/internal/base/profile"
	"tactus/internal/base/text"
)

// Template is the profile that observations are matched to.
type Template struct {
	Spectrum profile.Spectrum
	Of       psrfits.Identity // empty if the file does not say
	Archive  *psrfits.Archive // that it was read from; nil if it was text

	rows []float64 // of a text that has one for each bin
}

// Samples returns the template's values at even steps from phase 0, which is where a text's first row is taken to be.
func (t Template) Samples() []float64 {
	if t.rows != nil {
		return t.rows
	}
	n := 2 * len(t.Spectrum)
	return t.Spectrum.Moved(1, 0.5/float64(n)).Bins(n)
}

// ReadTemplate reads a template from PSRFITS, whose channels and sub-integrations it sums, or from text.
func ReadTemplate(ctx context.Context, files fs.FS, name string) (Template, error) {
	a, err := psrfits.Open(files, name)
	if errors.Is(err, fits.ErrNotFITS) {
		return readTextTemplate(files, name)
	}
	var shape profile.Spectrum
	if err == nil {
		shape, err = shapeOf(ctx, a)
	}
	if err != nil {
		return Template{}, fmt.Errorf("%s: %w", name, err)
	}
	return Template{Spectrum: shape, Of: a.Identity(), Archive: a}, nil
}

func readTextTemplate(files fs.FS, name string) (Template, error) {
	const most = 16 << 20
	content, err := text.ReadFile(files, name, most)
	if err != nil {
		return Template{}, fmt.Errorf("%s: %w", name, err)
	}
	read, err := profiletext.Read(name, content)
	if err != nil {
		return Template{}, err
	}
	t := Template{Spectrum: profile.SpectrumOf(read.Bins), Of: psrfits.Identity{Name: read.Pulsar, Period: read.Period}}
	if !read.OfComponents {
		t.rows = read.Bins
	}
	return t, nil
}

// shapeOf returns an archive's total, with the phase that it has at its mean frequency.
func shapeOf(ctx context.Context, a *psrfits.Archive) (shape profile.Spectrum, err error) {
	m := newSummer(a, Plan{Bands: 1, Subints: 1, DM: a.DM})
	m.shapeOnly = a.Channels == 1 || a.Dedispersed || a.DM == 0
	if a.Channels == 1 && a.Subints == 1 { // its frequency, which is often not set with care, does not matter
		m.DM, m.archive = 0, withoutDispersion(a)
	}
	err = m.run(ctx, func(s *Sum) { shape = s.Spectrum.Moved(1, s.Dispersion) })
	if err == nil && (shape == nil || isFlat(shape)) {
		err = errors.New("the template is flat, or has no weight")
	}
	return shape, err
}

func withoutDispersion(a *psrfits.Archive) *psrfits.Archive {
	plain := *a
	plain.DM = 0
	return &plain
}

// isFlat reports whether a profile holds nothing but rounding errors.
func isFlat(s profile.Spectrum) bool {
	const rounding = 1e-24
	return !(s.Power() > rounding*real(s[0])*real(s[0]))
}

// WriteTemplate returns a template as a PSRFITS file, with the header of the archive whose total it has the phase of.
func WriteTemplate(template profile.Spectrum, bins int, a *psrfits.Archive, total *Sum) ([]byte, error) {
	h := a.Header
	h.Model, h.Predictor, h.Dedispersed = "", nil, true
	row := psrfits.Row{
		Epoch: total.Epoch, Period: total.Period, Duration: total.Duration,
		Freqs: []float64{h.Centre}, Weights: []float64{1}, Profiles: [][]float64{template.Bins(bins)},
	}
	var file bytes.Buffer
	err := psrfits.Write(&file, h, []psrfits.Row{row})
	return file.Bytes(), err
}
