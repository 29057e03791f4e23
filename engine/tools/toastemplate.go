package tools

import (
	"cmp"
	"context"
	"fmt"
	"hash/crc32"
	"math"
	"slices"

	"tactus/engine/diag"
	"tactus/engine/internal/psrfits"
	"tactus/engine/internal/scrunch"
	"tactus/internal/base/format"
	"tactus/internal/base/profile"
)

// The template of the tool toas.

// farBand is the ratio of frequencies over which a pulse's shape usually changes.
const farBand = 1.3

// readTemplate reads the template, if one is given, and leaves out the archives of other pulsars.
func (r *toasRun) readTemplate(ctx context.Context) error {
	if r.in.has("template") {
		template, err := scrunch.ReadTemplate(ctx, r.in.Files, r.in.text("template"))
		if err != nil {
			return fmt.Errorf("the template %w", err)
		}
		r.template, r.templateName = template.Spectrum, baseName(r.in.text("template"))
		r.keepPulsarOf(template.Of, "the template", "give that pulsar's template")
		if template.Archive != nil {
			r.checkTemplate(template.Archive)
		}
		if template.Of != (psrfits.Identity{}) {
			return nil
		}
	}
	first := r.observed[max(slices.IndexFunc(r.observed, r.isOfModel), 0)]
	r.keepPulsarOf(first.Identity(), baseName(first.file), "time one pulsar at a time")
	return nil
}

func (r *toasRun) keepPulsarOf(chosen psrfits.Identity, name, cure string) {
	r.keepIf(func(o *observation) error {
		if r.in.on("any-pulsar") || o.Identity().MayBe(chosen) {
			return nil
		}
		return fmt.Errorf("it is of %s, and %s is of %s; %s, or give --any-pulsar if they are the same",
			o.Identity(), name, chosen, cure)
	})
}

func (r *toasRun) checkTemplate(template *psrfits.Archive) {
	if template.Channels > 1 {
		r.warnings.add(diag.Pos{File: template.Name}.Warn(diag.TemplateMismatch,
			"the template's %d channels have been summed, and every band is matched to that sum", template.Channels,
		).As(diag.Note))
	}
	for _, o := range r.observed {
		if isFar(o.Centre, template.Centre) {
			r.warnings.add(diag.Pos{File: o.file}.Warn(diag.TemplateMismatch,
				"the template is for %.0f MHz, far from this band; a change in the pulse's shape will offset the TOAs",
				template.Centre))
		}
	}
}

func isFar(freq, other float64) bool { return math.Abs(math.Log(freq/other)) > math.Log(farBand) }

// makeTemplate makes and saves a template, if none is given.
func (r *toasRun) makeTemplate(ctx context.Context) error {
	if r.template != nil {
		return nil
	}
	totals := make([]*scrunch.Sum, len(r.in.list("archives")))
	err := r.each(ctx, "Making a template", func(o *observation, plan scrunch.Plan) {
		totals[o.place], o.fault = scrunch.Total(ctx, o.Archive, plan)
	})
	if err != nil {
		return err
	}
	r.keepIf(func(o *observation) error {
		if totals[o.place] == nil {
			return cmp.Or(o.fault, fmt.Errorf("none of its %s has any weight", format.Count(o.Channels, "channel")))
		}
		return nil
	})
	if len(r.observed) == 0 {
		return nil
	}
	var profiles []profile.Spectrum
	for _, o := range r.observed {
		profiles = append(profiles, totals[o.place].Spectrum)
	}
	standard := profile.Average(profiles)
	if standard.Spectrum == nil {
		return fmt.Errorf("the archives show no pulse from which to make a template, which takes an S/N of %d; "+
			"give a template, add more archives, or drop interference with --zap", profile.Reliable)
	}
	seed := r.observed[max(standard.Seed, 0)]
	if err := r.saveTemplate(standard, seed, totals[seed.place]); err != nil {
		return err
	}
	r.checkMadeTemplate(standard, seed)
	return nil
}

func (r *toasRun) saveTemplate(standard profile.Standard, seed *observation, total *scrunch.Sum) error {
	bins := max(seed.Bins, 2*len(standard.Spectrum))
	content, err := scrunch.WriteTemplate(standard.Spectrum, bins, seed.Archive, total)
	if err != nil {
		return err
	}
	// With its checksum in its name, it cannot take the place of a template that earlier TOAs rest on.
	name := fmt.Sprintf("%.18s-%08x.std", safeStem(seed.Pulsar), crc32.ChecksumIEEE(content))
	name = cmp.Or(r.in.text("save-template"), name)
	r.template, r.templateName = standard.Spectrum, baseName(name)
	if err := r.in.save(File{Name: name, Content: string(content)}); err != nil {
		return fmt.Errorf("the template could not be saved: %w; choose another place with --save-template", err)
	}
	r.report.note("The template %s is the smoothed sum of %s, with an S/N of %.0f. Use it for later archives too: "+
		"TOAs from another template differ by a constant, and need a JUMP.",
		name, format.Count(standard.Used, "archive"), standard.SNR)
	return nil
}

func (r *toasRun) checkMadeTemplate(standard profile.Standard, seed *observation) {
	const bright = 30 // below this S/N, smoothing takes much of the pulse's detail with the noise
	if standard.SNR < bright {
		r.report.Warnings.Add(warn(diag.TemplateMismatch,
			"the template has an S/N of only %.0f, and shares its noise with the archives, so the TOAs may scatter "+
				"less than they should; make another when you have more data", standard.SNR))
	}
	if slices.ContainsFunc(r.observed, func(o *observation) bool { return isFar(o.Centre, seed.Centre) }) {
		r.report.Warnings.Add(warn(diag.TemplateMismatch,
			"the template mixes bands that are far apart, where the pulse's shape differs; make one for each receiver"))
	}
}
