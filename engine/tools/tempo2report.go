package tools

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/engine/internal/model"
	"tactus/engine/internal/param"
	"tactus/engine/internal/units"
	"tactus/internal/tempo2"
)

// Tempo2Report returns the report of a fit in tempo2's layout. Scripts find its numbers by their
// labels and by their places on the line, so those are tempo2's and must not change.
func Tempo2Report(ctx context.Context, f *engine.Fit) (string, error) {
	rows, err := tempo2.Rows(ctx, f.Pulsar, f.Post, nil)
	if err != nil {
		return "", err
	}
	r := &tempo2Report{fit: f, before: f.Pre.Pulsar().Model(), dataset: datasetOf(f.Pre)}
	r.after, err = tempo2.Rezeroed(f, rows)
	if err != nil {
		return "", err
	}
	r.summary()
	r.table()
	r.jumps()
	r.waves()
	r.derived()
	r.timeSpan(rows)
	r.settings()
	return r.out.String(), nil
}

type tempo2Report struct {
	out           strings.Builder
	fit           *engine.Fit
	before, after *engine.Model
	dataset       *model.Dataset
}

func (r *tempo2Report) line(format string, args ...any) { fmt.Fprintf(&r.out, format+"\n", args...) }

func (r *tempo2Report) summary() {
	f, points := r.fit, len(r.fit.Post.Index)
	r.line("\n\nResults for PSR %s\n\n", r.after.Name())
	r.line("RMS pre-fit residual = %.3f (us), RMS post-fit residual = %.3f (us)", f.Pre.RMS*1e6, f.Post.RMS*1e6)
	if r.dataset.Weighted {
		r.line("Fit Chisq = %.4g\tChisqr/nfree = %.2f/%d = %s\tpre/post = %s",
			f.Chi2, f.Chi2, f.Dof, ratio(f.Chi2, float64(f.Dof)), ratio(f.Pre.RMS, f.Post.RMS))
	}
	r.line("Number of fit parameters: %d", points+r.dataset.MeasuredDMs-f.Dof)
	r.line("Number of points in fit = %d", points)
	offset, sigma := f.Offset()
	r.line("Offset: %.6g %.6g offset_e*sqrt(n) = %.6g n = %d\n\n",
		offset, sigma, sigma*math.Sqrt(float64(points)), points)
}

// ratio writes a quotient in a way that awk and Python read even if it is undefined.
func ratio(a, b float64) string {
	if b <= 0 {
		return "nan"
	}
	return fmt.Sprintf("%.6g", a/b)
}

// tempo2Rows returns the parameters of a fitted model that tempo2's table has, in its order.
func tempo2Rows(before, after *engine.Model) []engine.Parameter {
	records := []string{"START", "FINISH", "TRACK", "TZRMJD", "TZRFRQ", "TZRSITE", "TRES"}
	listedApart := []string{"JUMP", "DMXR1", "DMXR2", "IFUNC"}
	rows := slices.DeleteFunc(after.Parameters(), func(p engine.Parameter) bool {
		if slices.Contains(records, p.Name) {
			return false
		}
		_, given := before.Parameter(p.Name) // a fit spells out defaults such as NE_SW
		stem, _ := tempo2.Family(p.Name)
		isSetting := slices.Contains([]string{param.GroupSettings, param.GroupNotes, param.GroupNoise}, p.Group)
		isWave := strings.HasSuffix(p.Name, "_SIN") || strings.HasSuffix(p.Name, "_COS")
		isCounted := strings.Contains(p.Name, "#")
		return !given || isSetting || isWave || isCounted || !isNumeric(p) || slices.Contains(listedApart, stem)
	})
	tempo2.Sort(rows)
	return rows
}

// tableRule is as wide as the table.
var tableRule = strings.Repeat("-", 99)

func (r *tempo2Report) table() {
	r.line("%-15s %-25s %-25s %-13s %-12s %s", "PARAMETER", "Pre-fit", "Post-fit", "Uncertainty", "Difference", "Fit")
	r.line("%s", tableRule)
	rows := append(tempo2Rows(r.before, r.after), engine.Parameter{Name: "EPHVER"})
	if sine, _ := r.after.Parameter("SINI"); strings.EqualFold(sine.Value, "KIN") {
		rows = append(rows, engine.Parameter{Name: "SINI"})
	}
	tempo2.Sort(rows)
	for _, p := range rows {
		if p.Name == "SINI" && p.Value == "" {
			r.sineOfKIN()
			continue
		}
		switch p.Name {
		case "TZRSITE":
			r.line("%-15s %-25.25s", p.Name, p.Value)
		case "EPHVER":
			mode := either(r.dataset.Tempo1, "TEMPO1", "TEMPO2")
			r.line("%-15s %-25s %-25s ", p.Name, mode, mode)
		default:
			r.row(p)
		}
	}
	series, _ := r.after.Parameter("DM_SERIES")
	r.line("%-15s %-25s", "DM_SERIES", either(strings.EqualFold(series.Value, "POLY"), "POLY", "TAYLOR"))
	r.line("%s\n", tableRule)
}

// sineOfKIN is the row of a SINI that follows KIN.
func (r *tempo2Report) sineOfKIN() {
	pre := math.Sin(numberOf(r.before, "KIN") * units.Degree)
	post := math.Sin(numberOf(r.after, "KIN") * units.Degree)
	r.line(rowFormat, "SINI", pre, post, 0.0, post-pre, "N")
}

const rowFormat = "%-15.15s %-25.15g %-25.15g %-13.5g %-13.5g %s"

func either(condition bool, yes, no string) string {
	if condition {
		return yes
	}
	return no
}

// fittedSigma returns a parameter's uncertainty from this fit, which is 0 if it was held.
func fittedSigma(p engine.Parameter) float64 {
	if !p.Free || !p.Fittable {
		return 0
	}
	return p.Sigma
}

func (r *tempo2Report) row(p engine.Parameter) {
	old, _ := r.before.Parameter(p.Name) // 0 if the fit added it
	pre, post := r.numberIn(r.before, old), r.numberIn(r.after, p)
	sigma, change := fittedSigma(p), post-pre
	if p.Fittable {
		change = p.Number.Sub(old.Number).Float64()
	}
	flag := "N"
	if p.Free {
		flag = either(p.Fittable, "Y", "S") // the second for START and FINISH that cut
	}
	scale, notation := 1.0, ""
	switch p.Name {
	case "RAJ":
		scale, notation = 15*units.Arcsecond, "hms"
	case "DECJ":
		scale, notation = units.Arcsecond, "dms"
	}
	r.line(rowFormat, tempo2.Label(p.Name), pre*scale, post*scale, sigma*scale, change*scale, flag)
	if notation != "" {
		r.line("%-15s %-25.25s %-25.25s %-13.5g %-13.5g", p.Name+" ("+notation+")", old.Value, p.Value, sigma, change)
	}
}

// numberIn returns the value of a parameter, even of one that a model keeps as a word.
func (r *tempo2Report) numberIn(m *engine.Model, p engine.Parameter) float64 {
	switch {
	case p.Name == "TRES" && m == r.after:
		return r.fit.Post.RMS * 1e6
	case p.Name == "TRES" || p.Name == "TZRFRQ":
		value, _ := dd.Parse(p.Value) // 0 for an infinite frequency
		return value.Float64()
	}
	return p.Number.Float64()
}

// jumps lists each JUMP and FDJUMP. The brackets repeat the rest of its line in the par file,
// so the place of the value depends on that, as in tempo2.
func (r *tempo2Report) jumps() {
	before := parametersOf(r.before)
	count := 0
	for _, p := range r.after.Parameters() {
		stem, _, _ := strings.Cut(p.Name, "#")
		label := stem
		switch {
		case stem == "JUMP" || strings.HasPrefix(stem, "JUMP_"):
			count++
			label = fmt.Sprint("Jump ", count)
		case !strings.HasPrefix(stem, "FDJUMP") || p.Selector == "":
			continue
		}
		old, _ := r.before.Parameter(p.Name)
		written := " " + old.Selector
		if p.Selector == "" { // a pair of JUMP lines in the tim file
			written = "-tim_jump " + strings.TrimPrefix(stem, "JUMP_")
		} else if slot, err := before.Named(p.Name); err == nil && old.Line > 0 {
			line := before.File().Lines[before.LineOf(slot)]
			written = " " + strings.Join(strings.Fields(line.Text)[1:], " ")
		}
		r.line("%s (%s): %.14g %.14g %s", label, written, p.Number.Float64(), fittedSigma(p), either(p.Free, "Y", "N"))
	}
}

// waves lists each harmonic's frequency and period in years, its two amplitudes and its power.
func (r *tempo2Report) waves() {
	omega, _ := r.after.Parameter("WAVE_OM")
	for _, sine := range r.after.Parameters() {
		name, isSine := strings.CutSuffix(sine.Name, "_SIN")
		stem, harmonic := tempo2.Family(name)
		if !isSine || stem != "WAVE" {
			continue
		}
		cosine, _ := r.after.Parameter(name + "_COS")
		frequency := float64(harmonic) * omega.Number.Float64() / units.Turn * units.Year / units.Day
		c, s := cosine.Number.Float64(), sine.Number.Float64()
		powerSigma := 2 * math.Hypot(c*fittedSigma(cosine), s*fittedSigma(sine))
		r.line("%s\t%-15.5g %-15.5g %-+10.5g %-+10.5g %-+10.5g %-+10.5g %-+10.5g %-+10.5g",
			name, frequency, 1/frequency, c, fittedSigma(cosine), s, fittedSigma(sine), c*c+s*s, powerSigma)
	}
}

// timeSpan counts the TOAs outside START and FINISH too.
func (r *tempo2Report) timeSpan(rows []tempo2.Row) {
	first, last := math.Inf(1), math.Inf(-1)
	for _, row := range rows {
		date := r.fit.Pulsar.TOAs().TOAs[row.TOA].Time().Float64()
		first, last = min(first, date), max(last, date)
	}
	r.line("Total time span = %.3f days = %.3f years", last-first, (last-first)*units.Day/units.Year)
}

func (r *tempo2Report) settings() {
	d, setup := r.dataset, r.fit.Pulsar.Setup()
	r.line("\nTempo2 usage")
	setting := func(label, value string) { r.line("%-22s %s", label, value) }
	setting("Units:", either(d.TDB, "TDB (tempo1)", "TCB (tempo2)"))
	setting("Time ephemeris:", either(setup.TimeEphemeris == "FB90", "FB90 (tempo1)", "IF99 (tempo2)"))
	setting("Troposphere corr.?", either(d.Troposphere, "Yes (tempo2)", "No (tempo1)"))
	setting("Dilate freq?", either(d.DilateFreq, "Yes (tempo2)", "No (tempo1)"))
	setting("Electron density (1AU)", fmt.Sprintf("%.6g", numberOf(r.after, "NE_SW")))
	setting("Solar system ephem", setup.Ephemeris)
	setting("Time scale", setup.Clock)
	binary, has := r.after.Parameter("BINARY")
	setting("Binary model", either(has, binary.Value, "NONE"))
}
