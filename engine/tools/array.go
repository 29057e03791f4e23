package tools

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"tactus/engine"
	"tactus/engine/diag"
	"tactus/engine/internal/array"
	"tactus/engine/internal/timing"
	"tactus/internal/base/format"
	"tactus/internal/base/text"
)

// binaryIndex is 13/3, the spectral index of a background from black-hole binaries in circular orbits.
const binaryIndex = "4.333333333"

func arrayTool() Tool {
	noiseFiles := noiseFileOptions()
	noiseFiles[0].Kind = InputFiles
	noiseFiles[0].Help += "; it may be repeated"
	return Tool{
		Name:    "array",
		Summary: "Search many pulsars for a common process and its correlations",
		About: "Adds one power law to the noise of every pulsar, and asks whether it is correlated between them: as " +
			"Hellings and Downs predict for gravitational waves, as a monopole (a clock's error), or as a dipole (the " +
			"ephemeris's). Each pulsar's own noise is held as its par file gives it, and its timing model is " +
			"marginalised.\n\n" +
			"The optimal statistic estimates A² from the pairs of pulsars. Its sigma is the scatter expected with no " +
			"correlations. Each p is the share of phase shifts or sky scrambles whose S/N is as high as the data's: " +
			"trust it before the S/N.",
		Example: "tactus array a.par a.tim b.par b.tim c.par c.tim --plot array.png",
		Needs:   ManyPulsars,
		Slow:    true,
		Options: append([]Option{
			{Name: "amplitude", Kind: Number, Min: array.LeastAmplitude, Max: array.MostAmplitude,
				Help: "log10 of the common process's strain at one cycle a year; by default the likeliest"},
			{Name: "index", Kind: Number, Default: binaryIndex, Min: 0, Max: 10,
				Help: "its spectral index; 13/3 for black-hole binaries"},
			{Name: "harmonics", Kind: Integer, Default: "14", Min: 1, Max: 100,
				Help: "its number of frequencies, at multiples of 1/span of the whole array"},
			{Name: "bins", Kind: Integer, Default: "10", Min: 1, Max: 1000, Help: "bins of angle in the plot"},
			{Name: "shifts", Kind: Integer, Default: "1000", Min: 0, Max: 1e7, Help: "number of phase shifts"},
			{Name: "scrambles", Kind: Integer, Default: "1000", Min: 0, Max: 1e7, Help: "number of sky scrambles"},
			{Name: "seed", Kind: Integer, Default: "1", Min: 0, Max: 1 << 53, Help: "seed of those"},
			{Name: "no-likelihood", Kind: Switch,
				Help: "give only the optimal statistic and the pairs, which is much quicker for many pulsars"},
		}, noiseFiles...),
		run: runArray,
	}
}

// arraySearch is an array, with the common process that is assumed of it.
type arraySearch struct {
	names     []string
	members   []*array.Member
	spectrum  array.Spectrum
	amplitude float64 // log₁₀ A
	likeliest array.Amplitude

	bare, withCommon []array.Pulsar // without that process among their noise, and with it
}

func runArray(ctx context.Context, in *input) (*Report, error) {
	report := &Report{Title: "An array of " + format.Count(len(in.Pulsars), "pulsar")}
	s := &arraySearch{}
	pulsars, err := s.load(ctx, in, report)
	if err != nil {
		return nil, err
	}
	if err := s.project(ctx, in); err != nil {
		return nil, err
	}
	if !in.has("amplitude") || !in.on("no-likelihood") {
		s.likeliest = array.Likeliest(s.bare)
	}
	s.amplitude = s.likeliest.Best
	if in.has("amplitude") {
		s.amplitude = in.number("amplitude")
	}
	for _, p := range s.bare {
		noisier, ok := p.WithCommon(s.amplitude)
		if !ok {
			return nil, optionErrorf("amplitude", "%g is too far above what the data allow", s.amplitude)
		}
		s.withCommon = append(s.withCommon, noisier)
	}
	s.warnOfDoubts(in, pulsars, report)
	if err := s.describeCorrelations(ctx, in, report); err != nil {
		return nil, err
	}
	if in.on("no-likelihood") {
		s.noteAssumptions(report)
		return report, nil
	}
	return report, s.describeCommonProcess(ctx, in, report)
}

// load returns the pulsars with the noise that the search takes them to have.
func (s *arraySearch) load(ctx context.Context, in *input, report *Report) (pulsars []*engine.Pulsar, err error) {
	noisy, err := withNoiseFiles(ctx, in, report)
	if err != nil {
		return nil, err
	}
	var stripped []string
	for i, p := range noisy {
		in.Progress("Reading the pulsars", i, len(in.Pulsars))
		name := cmp.Or(p.Model().Name(), fmt.Sprint("pulsar ", i+1))
		if m := withoutBackground(p.Model()); m != p.Model() {
			stripped = append(stripped, name)
			p, err = p.With(ctx, m, p.TOAs(), engine.Options{Off: in.Without})
			if err != nil {
				return nil, err
			}
		}
		member, err := array.NewMember(ctx, (*timing.Pulsar)(p))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		report.Warnings.Add(p.Warnings()...)
		pulsars = append(pulsars, p)
		s.names = append(s.names, name)
		s.members = append(s.members, member)
	}
	if stripped != nil {
		report.Warnings.Add(warn(diag.SharedProcess,
			"the common process takes the place of TNGWAmp in %s", text.List(stripped)).As(diag.Note))
	}
	return pulsars, nil
}

// project reduces each pulsar to what it says of the common process.
func (s *arraySearch) project(ctx context.Context, in *input) error {
	origin, span := array.Extent(s.members)
	if span == 0 {
		return errors.New("the TOAs span no time")
	}
	s.spectrum = array.Spectrum{Span: span, Harmonics: in.integer("harmonics"), Index: in.number("index")}
	for i, member := range s.members {
		in.Progress("Weighing the residuals", i, len(s.members))
		p, err := member.Project(ctx, s.spectrum, origin)
		if err != nil {
			return fmt.Errorf("%s: %w", s.names[i], err)
		}
		s.bare = append(s.bare, p)
	}
	return nil
}

// withoutBackground returns a model without its own term for the gravitational-wave background.
func withoutBackground(m *engine.Model) *engine.Model {
	for _, name := range []string{"TNGWAmp", "TNGWGam", "TNGWC"} {
		if without, err := m.Remove(name); err == nil && hasParameter(m, name) {
			m = without
		}
	}
	return m
}
