package tools

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/internal/photon"
	"tactus/engine/internal/scrunch"
	"tactus/engine/internal/units"
	"tactus/internal/base/format"
	"tactus/internal/base/profile"
)

// The TOAs of photons.

func (r *photonRun) makeTOAs(ctx context.Context) error {
	wantsTOAs := r.has("toas") || r.has("toa-span") || r.has("template")
	if !wantsTOAs && !r.has("save-template") {
		return nil
	}
	template, err := r.template(ctx)
	if err != nil {
		return err
	}
	if wantsTOAs {
		r.Progress("TOAs", 0, 0)
		arrivals, err := r.folder.Arrivals(ctx, template, r.runs())
		if err != nil {
			return err
		}
		if err := r.reportTOAs(arrivals); err != nil {
			return err
		}
	}
	r.drawTemplate(template)
	return r.saveTemplate(template)
}

func (r *photonRun) template(ctx context.Context) (*photon.Template, error) {
	if !r.has("template") {
		return r.ownTemplate()
	}
	given, err := scrunch.ReadTemplate(ctx, r.Files, r.text("template"))
	if err != nil {
		return nil, fmt.Errorf("the template %w", err)
	}
	if pulsar := identityOf(r.Model); !given.Of.MayBe(pulsar) {
		const message = "the template is of %s, and the model is of %s; give that pulsar's template, or none"
		doubt := diag.Pos{File: r.text("template")}.Warn(diag.TemplateMismatch, message, given.Of, pulsar)
		r.report.Warnings.Add(doubt.As(diag.Serious))
	}
	template, err := photon.TemplateOfBins(profile.Smooth(given.Samples()))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", r.text("template"), err)
	}
	return template, nil
}

func (r *photonRun) ownTemplate() (*photon.Template, error) {
	if sigmas := r.test.Sigmas(); sigmas < detectedSigmas {
		return nil, fmt.Errorf("the pulse is seen at only %.1fσ, which is too weak to make a template from; "+
			"give one with --template, or try --weights and an energy range", sigmas)
	}
	template, err := photon.TemplateOfPhotons(r.photons)
	if err != nil {
		return nil, err
	}
	r.report.note("The template is made from these photons, with %s.", format.Count(template.Harmonics, "harmonic"))
	const noisy = 0.1
	if template.NoiseShare > noisy {
		r.report.Warnings.Add(warn(diag.OwnTemplateNoise, "about %.0f%% of the template's slope is these photons' own "+
			"noise, which pulls the TOAs towards the model and makes their uncertainties too small; give a --template",
			100*template.NoiseShare))
	}
	return template, nil
}

// runs cuts the photons into one run for each TOA.
func (r *photonRun) runs() [][]photon.Photon {
	const hPerTOA, mostUnasked = 64, 100 // an S/N of about 8
	if r.has("toa-span") {
		return photon.SplitByTime(r.photons, r.number("toa-span"))
	}
	suited := min(max(int(r.test.H/hPerTOA), 1), mostUnasked)
	return photon.SplitEvenly(r.photons, cmp.Or(r.integer("toas"), suited))
}

func (r *photonRun) reportTOAs(arrivals []photon.Arrival) error {
	table := Table{Name: "toas", Title: "TOAs", Columns: []Column{
		numberColumn("mjd", "Arrival", "MJD"), textColumn("site", "Site"), numberColumn("photons", "Photons", ""),
		numberColumn("snr", "S/N", ""), numberColumn("residual", "Residual", "µs"), numberColumn("sigma", "±", "µs"),
		numberColumn("pulsed", "Pulsed share", ""),
	}}
	var toas strings.Builder
	toas.WriteString("FORMAT 1\nMODE 1\n")
	points := Series{Style: Points}
	period, name := 1/r.Model.F0(), r.toaName()
	_, toAxis := timeAxisOf(r.photons)
	best := 0.0
	for _, a := range arrivals {
		best = max(best, a.SNR)
		if a.SNR < r.number("min-snr") {
			continue
		}
		mjd, sigma := dd.Float(a.MJD).Fixed(16), format.Micro(a.Sigma*period)
		fmt.Fprintf(&toas, " %s 0 %s %s %s -fe %s -photons %d -snr %.1f -length %.1f\n",
			name, mjd, sigma, a.Site, name, a.Photons, a.SNR, a.Days*units.Day)
		table.addRow(mjd, a.Site, strconv.Itoa(a.Photons), format.Fixed(a.SNR, 1), format.Micro(a.Turns*period), sigma,
			format.Fixed(a.Pulsed, 3))
		points.addMeasurement(toAxis(a.MJD.Float64()), a.Turns, a.Sigma)
	}
	const cure = "ask for fewer or longer TOAs, or check the model and the template"
	switch weak := len(arrivals) - len(table.Rows); {
	case weak == len(arrivals):
		return errors.New("no TOA reaches --min-snr: the best has an S/N of " + format.Fixed(best, 1) + "; " + cure)
	case weak > 0:
		r.report.Warnings.Add(warn(diag.TooFewPhotons, "%d of %d runs of photons have an S/N below %g, and give no TOA; %s",
			weak, len(arrivals), r.number("min-snr"), cure))
	}
	r.report.note("%s, with a median uncertainty of %s.",
		format.Count(len(table.Rows), "TOA"), format.Duration(medianOf(points.Err)*period))
	r.report.Tables = append(r.report.Tables, table)
	r.report.Figures = append(r.report.Figures, r.toaFigure(points))
	r.report.Files = []File{{Name: "photons.tim", Content: toas.String()}}
	r.report.Steps = []Step{{Name: "Add the photons' TOAs", Tim: toas.String(), AddsTOAs: true}}
	return nil
}

// toaName is the mission, as one word, if there is only one. A JUMP can select it with -fe.
func (r *photonRun) toaName() string {
	mission := r.selections[0].Mission
	for _, s := range r.selections {
		if s.Mission != mission {
			mission = ""
		}
	}
	isOdd := func(c rune) bool { return (c < 'A' || c > 'Z') && (c < '0' || c > '9') }
	return cmp.Or(strings.Join(strings.FieldsFunc(mission, isOdd), "_"), "photons")
}

func (r *photonRun) toaFigure(points Series) Figure {
	axis, toAxis := timeAxisOf(r.photons)
	guide := zeroLine(toAxis(r.photons[0].MJD), toAxis(r.photons[len(r.photons)-1].MJD))
	panel := Panel{X: axis, Y: Axis{Label: "Residual (turns)"}, Series: []Series{guide, points}}
	return Figure{Name: "toas", Title: "The TOAs against the model", Panels: []Panel{panel}}
}

// drawTemplate lays the template over the profile, where it fits all the photons best.
func (r *photonRun) drawTemplate(template *photon.Template) {
	const points = 1024
	match := template.Match(r.photons)
	var weight, square float64
	for _, p := range r.photons {
		weight += p.Weight
		square += p.Weight * p.Weight
	}
	line := Series{Name: "Template", Style: Line, Colour: 1}
	for i := range points + 1 {
		phase := 2 * float64(i) / points
		pulsed := square * match.Pulsed * (template.At(phase-match.Turns) - 1)
		line.addPoint(phase, (weight+pulsed)/float64(r.profileBins()))
	}
	panel := &r.report.Figures[0].Panels[0]
	panel.Series = append(panel.Series, line)
}

func (r *photonRun) saveTemplate(template *photon.Template) error {
	const bins = 1024
	if !r.has("save-template") {
		return nil
	}
	var rows strings.Builder
	rows.WriteString("# phase, and the pulse's height\n")
	for bin := range bins {
		phase := float64(bin) / bins
		fmt.Fprintf(&rows, "%.8f %.8f\n", phase, template.At(phase))
	}
	return r.save(File{Name: r.text("save-template"), Content: rows.String()})
}
