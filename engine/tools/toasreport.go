package tools

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"tactus/engine/diag"
	"tactus/engine/internal/scrunch"
	"tactus/internal/base/format"
	"tactus/internal/base/profile"
	"tactus/internal/base/text"
)

// The report of the tool toas.

func (r *toasRun) describe() {
	report, pulsar := r.report, r.observed[0].Pulsar
	if pulsar != "" {
		report.Title += " of " + pulsar
	}
	summary, toas := r.archiveTable(), r.toaTable()
	report.Tables = []Table{summary, toas}
	if r.in.on("zap") {
		report.Tables = append(report.Tables, r.damageTable())
	}
	if r.in.on("profiles") {
		report.Tables = append(report.Tables, r.profileTable())
	}
	var sigmas []float64
	for _, o := range r.observed {
		r.warnAbout(o)
		sigmas = append(sigmas, r.goodSigmas(o)...)
	}
	finding := fmt.Sprintf("%s gave %s", format.Count(len(r.observed), "archive"), format.Count(len(sigmas), "TOA"))
	if len(sigmas) > 0 {
		finding += ", with a median uncertainty of " + format.Duration(medianOf(sigmas))
	}
	report.Notes = slices.Insert(report.Notes, 0, finding+".")
	report.Warnings = append(report.Warnings, r.warnings.merged()...)
	report.Figures = r.figures()

	tim, par := r.timText(), r.carriedModel()
	report.Files = []File{{Name: safeStem(pulsar) + ".tim", Content: tim}}
	if par != "" {
		report.Files = append(report.Files, File{Name: safeStem(pulsar) + "-folded.par", Content: par})
	}
	if len(sigmas) == 0 {
		return
	}
	report.Steps = []Step{{Name: "Add the TOAs", Tim: tim, AddsTOAs: true}}
	if par != "" {
		report.Steps = append(report.Steps, Step{Name: "Use only them, with the archives' model", Par: par, Tim: tim})
	}
}

// carriedModel returns the model of the latest archive that has one.
func (r *toasRun) carriedModel() string {
	var latest *observation
	for _, o := range r.observed {
		if strings.TrimSpace(o.Model) != "" && (latest == nil || o.Start.Cmp(latest.Start) > 0) {
			latest = o
		}
	}
	if latest == nil {
		return ""
	}
	keys := map[string]bool{}
	for line := range strings.Lines(latest.Model) {
		key, _ := text.Field(strings.TrimSpace(line))
		keys[strings.ToUpper(key)] = true
	}
	par := latest.Model
	if !keys["DM"] { // PSRCHIVE may keep it apart
		par += fmt.Sprintf("DM %v\n", latest.DM)
	}
	if !keys["MODE"] { // a model for folding has had no need to ask for a weighted fit
		par += "MODE 1\n"
	}
	return par
}

// goodSigmas returns the uncertainties of the TOAs that are not commented out.
func (r *toasRun) goodSigmas(o *observation) (sigmas []float64) {
	for i := range o.TOAs {
		if r.hasPulse(&o.TOAs[i]) {
			sigmas = append(sigmas, o.TOAs[i].Sigma)
		}
	}
	return sigmas
}

func (r *toasRun) warnAbout(o *observation) {
	const poorFit = 3 // reduced χ²
	file := diag.Pos{File: o.file}
	count := func(w diag.Warning, holds func(*scrunch.TOA) bool) {
		for i := range o.TOAs {
			if holds(&o.TOAs[i]) {
				w.TOAs++
			}
		}
		if w.TOAs > 0 {
			r.warnings.add(w)
		}
	}
	count(file.Warn(diag.NoPulse, "no pulse reaches an S/N of %g in some profiles, so their TOAs are commented out; "+
		"sum more, with --subints and --bands", r.in.number("min-snr")),
		func(toa *scrunch.TOA) bool { return !r.hasPulse(toa) })
	count(file.Warn(diag.FaintPulse, "below an S/N of %d, a TOA may be further out than its uncertainty says",
		profile.Reliable),
		func(toa *scrunch.TOA) bool { return r.hasPulse(toa) && toa.Match.SNR < profile.Reliable })
	count(file.Warn(diag.TemplateMismatch, "the template fits poorly, with -gof over %d, which widens the uncertainties; "+
		"the cause may be interference, or a change in the pulse's shape", poorFit).As(diag.Note),
		func(toa *scrunch.TOA) bool { return r.hasPulse(toa) && toa.Match.Misfit > poorFit })

	const unlike = 0.2 // of the pulse's power
	if o.Missed > unlike {
		r.warnings.add(file.Warn(diag.TemplateMismatch, "the profile is unlike the template, so its TOAs may be far out; "+
			"look at --plot, for a template of another pulsar or band, a wrong DM or period, or interference"))
	}
	if o.fault != nil {
		r.warnings.add(file.Warn(diag.ArchiveLeftOut, "only a part gave TOAs: %v", o.fault))
	}
	if o.Flat > 0 {
		r.warnings.add(file.Warn(diag.ArchiveLeftOut, "some profiles are flat, and gave no TOAs").As(diag.Note))
	}
	if o.DM == 0 && o.Channels > 1 && !o.Dedispersed && !r.in.has("dm") {
		r.warnings.add(file.Warn(diag.ArchiveDoubt, "its header has no DM, so it has not been dedispersed; give --dm"))
	}
	bands := r.in.integer("bands")
	if bands > o.Channels {
		r.warnings.add(file.Warn(diag.ArchiveDoubt, "there are fewer channels than bands, so each is a band").As(diag.Note))
	}
	if o.Dedispersed && bands != 1 && o.Channels > 1 {
		r.warnings.add(file.Warn(diag.ArchiveDoubt, "it is stored dedispersed, so the TOAs of all bands are for "+
			"the centre frequency, and cannot measure the DM").As(diag.Note))
	}
}

func (r *toasRun) archiveTable() Table {
	table := Table{Name: "archives", Title: "Archives", Columns: []Column{
		textColumn("file", "File"), textColumn("site", "Site"), numberColumn("start", "Start", "MJD"),
		numberColumn("freq", "Centre", "MHz"), numberColumn("snr", "S/N", ""),
		numberColumn("toas", "TOAs", ""), numberColumn("error", "Median uncertainty", "µs"),
	}}
	for _, o := range r.observed {
		sigmas, median := r.goodSigmas(o), ""
		if len(sigmas) > 0 {
			median = toaSigma(medianOf(sigmas))
		}
		table.addRow(baseName(o.file), o.site, format.Fixed(o.Start.Float64(), 5), format.Fixed(o.Centre, 1),
			format.Fixed(o.Match.SNR, 1), strconv.Itoa(len(sigmas)), median)
	}
	return table
}

func (r *toasRun) toaTable() Table {
	table := Table{Name: "toas", Title: "TOAs", Long: true, Columns: []Column{
		textColumn("name", "Name"), numberColumn("freq", "Frequency", "MHz"), numberColumn("mjd", "Arrival", "MJD"),
		numberColumn("error", "Uncertainty", "µs"), textColumn("site", "Site"),
		numberColumn("subint", "Sub-int", ""), numberColumn("band", "Band", ""),
		numberColumn("snr", "S/N", ""), numberColumn("gof", "Reduced χ²", ""), textColumn("pulse", "Pulse"),
	}}
	for _, o := range r.observed {
		for i := range o.TOAs {
			toa := &o.TOAs[i]
			pulse := "no"
			if r.hasPulse(toa) {
				pulse = "yes"
			}
			table.addRow(append(toaWords(o, toa), strconv.Itoa(toa.Subint), strconv.Itoa(toa.Band),
				format.Fixed(toa.Match.SNR, 2), format.Fixed(toa.Match.Misfit, 2), pulse)...)
		}
	}
	return table
}

// profileTable gives the profiles, and the template as it was fitted to each, in units of the noise.
func (r *toasRun) profileTable() Table {
	table := Table{Name: "profiles", Title: "Profiles", Long: true, Columns: []Column{
		textColumn("name", "Name"), numberColumn("freq", "Frequency", "MHz"), numberColumn("mjd", "Arrival", "MJD"),
		textColumn("profile", "Profile"), textColumn("template", "Template"),
	}}
	join := func(bins []float64) string {
		words := make([]string, len(bins))
		for i, x := range bins {
			words[i] = format.Fixed(x, 2)
		}
		return strings.Join(words, " ")
	}
	view := newProfileView(r.template)
	for _, o := range r.observed {
		for i := range o.TOAs {
			toa := &o.TOAs[i]
			if toa.Profile != nil && len(table.Rows) < maxKeptProfiles {
				observed, fitted := view.curves(toa.Profile, toa.Match)
				table.addRow(append(toaWords(o, toa)[:3], join(observed), join(fitted))...)
			}
		}
	}
	return table
}

// damageTable says what interference has ruined, and warns of it.
func (r *toasRun) damageTable() Table {
	table := Table{Name: "interference", Title: "Dropped for interference", Columns: []Column{
		textColumn("file", "File"), textColumn("channels", "Channels"), textColumn("subints", "Sub-integrations"),
		textColumn("profiles", "Single profiles (sub-int:channels)"),
	}}
	for _, o := range r.observed {
		file, d := diag.Pos{File: o.file}, o.damage
		if max(o.Channels, o.Subints) < profile.FewestCompared {
			r.warnings.add(file.Warn(diag.Interference,
				"there are too few channels and sub-integrations to compare their noise").As(diag.Note))
		}
		var singles, dropped []string
		count := 0
		for subint, channels := range d.Profiles {
			if len(channels) > 0 {
				singles = append(singles, fmt.Sprintf("%d:%s", subint, runsOf(channels)))
				count += len(channels)
			}
		}
		if len(d.Channels) > 0 {
			dropped = append(dropped, namedRuns("channel", d.Channels))
		}
		if len(d.Subints) > 0 {
			dropped = append(dropped, namedRuns("sub-integration", d.Subints))
		}
		if count > 0 {
			dropped = append(dropped, format.Count(count, "single profile"))
		}
		if len(dropped) > 0 {
			table.addRow(baseName(o.file), runsOf(d.Channels), runsOf(d.Subints), strings.Join(singles, " "))
			r.warnings.add(file.Warn(diag.Interference, "dropped for interference: %s", text.List(dropped)).As(diag.Note))
		}
	}
	if len(table.Rows) == 0 {
		r.report.note("No interference was found.")
	}
	return table
}

func namedRuns(thing string, numbers []int) string {
	if len(numbers) > 1 {
		thing += "s"
	}
	return thing + " " + runsOf(numbers)
}

// runsOf writes rising numbers as "3,7-9".
func runsOf(numbers []int) string {
	var runs []string
	for len(numbers) > 0 {
		n := 1
		for n < len(numbers) && numbers[n] == numbers[0]+n {
			n++
		}
		run := strconv.Itoa(numbers[0])
		if n > 1 {
			run += "-" + strconv.Itoa(numbers[n-1])
		}
		runs = append(runs, run)
		numbers = numbers[n:]
	}
	return strings.Join(runs, ",")
}
