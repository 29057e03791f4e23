package tools

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/internal/convert"
	"tactus/engine/internal/model"
	"tactus/engine/tim"
	"tactus/internal/base/format"
)

func transformTool() Tool {
	return Tool{
		Name: "transform", Summary: "Convert a model to another time scale, frame, orbit model or epoch", Needs: OneModel, run: runTransform,
		About: "Rewrites a par file so that it predicts the same pulses, without a fit. Comments and other lines stay as they are. " +
			"It then evaluates both models, at your TOAs or at 500 dates, and reports how far apart they are: under a nanosecond for " +
			"a time scale or a frame, and as near as the models allow for an orbit or an epoch.\n\n" +
			"TOAs at the barycentre and the flags -dm, -dmo and -radd are in the model's time scale too. Give the tim file, and a " +
			"converted one comes with the result if it has any.",
		Example: "tactus transform old.par --units tcb --epoch 57000 > new.par",
		Options: []Option{
			{Name: "units", Kind: Choice, Choices: []string{"tcb", "tdb"}, Help: "time scale to convert to"},
			{Name: "assume", Kind: Choice, Choices: []string{"tcb", "tdb"}, Default: "tcb", Help: "time scale of a file with no UNITS or EPHVER line; tempo1's files are in tdb"},
			{Name: "frame", Kind: Choice, Choices: []string{"equatorial", "ecliptic"}, Help: "coordinates to convert to"},
			{Name: "binary", Kind: Choice, Choices: []string{"bt", "dd", "ell1"}, Help: "orbit model to convert to"},
			{Name: "epoch", Kind: Text, Unit: "MJD", Offers: []string{"centre"}, Help: "new epoch, or \"centre\" for the middle of the TOAs"},
		},
	}
}

// transformation is a model and its TOAs, before and after.
type transformation struct {
	old, new         *engine.Model
	oldTOAs, newTOAs *tim.File
}

func runTransform(ctx context.Context, in *input) (*Report, error) {
	if !slices.ContainsFunc([]string{"units", "frame", "binary", "epoch"}, in.has) {
		return nil, optionErrorf("units", "say what to convert: give --units, --frame, --binary or --epoch")
	}
	t := &transformation{old: in.Model, oldTOAs: transformProbes(in)}
	if in.text("assume") == "tdb" && !model.StatesScale(parametersOf(in.Model).Set) {
		var err error
		t.old, err = in.Model.AddLine("UNITS          TDB")
		if err != nil {
			return nil, err
		}
	}
	m := convert.Of(parametersOf(t.old))
	report := &Report{Title: titleFor("Converted model", in.Model), Warnings: in.Model.Warnings()}
	if err := t.convert(in, m, report); err != nil {
		return nil, err
	}
	par, notes := exportModel(ctx, in.Data, t.new, t.newTOAs)
	report.Files = []File{{fileFor(in.Model, "-new.par"), string(par)}}
	report.Warnings.Add(notes...)
	if t.newTOAs != t.oldTOAs && len(in.Pulsars) > 0 {
		report.Files = append(report.Files, File{fileFor(in.Model, "-new.tim"), string(t.newTOAs.Bytes())})
		report.Warnings.Add(diag.Pos{}.Warn(diag.TOAsConverted, "the tim file has TOAs or flags in the old time scale; "+
			"use the converted one with the new model (--out FOLDER saves both)"))
	}
	report.Tables = []Table{t.changes()}
	if err := t.compare(ctx, in, report); ctx.Err() != nil {
		return nil, ctx.Err()
	} else if err != nil {
		report.Warnings.Add(diag.Pos{}.Warn(diag.ConversionUnchecked, "the two models could not be compared: %v", err))
	}
	if report.Notes = append(report.Notes, m.Notes...); m.Mixed {
		report.Notes = append(report.Notes, "A par file holds no correlations, so uncertainties were combined as if independent. A fit gives the true ones.")
	}
	return report, nil
}

func (t *transformation) convert(in *input, m *convert.Model, report *Report) (err error) {
	t.newTOAs = t.oldTOAs
	if in.has("units") {
		scaling := convert.Scaling{ToTDB: in.text("units") == "tdb", AtBarycentre: func(name string) bool {
			site, err := in.Data.Site(name)
			return err == nil && site.Clock == ""
		}}
		scaling.AllAtBarycentre = !slices.ContainsFunc(t.oldTOAs.TOAs, func(toa tim.TOA) bool { return !scaling.AtBarycentre(toa.Site) })
		if m.Settings.TDB != scaling.ToTDB {
			t.newTOAs = cmp.Or(m.ScaleTOAs(t.oldTOAs, scaling), t.oldTOAs)
		} else if !m.StatesScale() && !scaling.ToTDB {
			report.Warnings.Add(diag.Pos{}.Warn(diag.ScaleAssumed,
				"the file has no UNITS line, so it counts as TCB already; if it is tempo1's, add --assume tdb"))
		}
		err = m.Scale(scaling)
	}
	if err == nil && in.has("frame") {
		err = m.Frame(in.text("frame") == "ecliptic")
	}
	if err == nil && in.has("epoch") {
		var date dd.MJD
		if date, err = newEpoch(in); err == nil {
			err = m.Epoch(date)
		}
	}
	if err == nil && in.has("binary") {
		err = m.Binary(strings.ToUpper(in.text("binary")))
	}
	if err == nil {
		t.new = modelOf(m.Checked)
	}
	return err
}

func newEpoch(in *input) (dd.MJD, error) {
	if word := strings.ToLower(in.text("epoch")); word == "centre" || word == "center" {
		first, last, known := dataSpan(in)
		if !known {
			return dd.MJD{}, optionErrorf("epoch", "the centre needs a tim file, or START and FINISH in the par file")
		}
		return dd.NewMJD(math.Round((first+last)/2), 0), nil
	}
	date, err := dd.ParseMJD(in.text("epoch"))
	if err != nil || date.Float64() < 15000 || date.Float64() > 100000 {
		return date, optionErrorf("epoch", "give an MJD between 15000 and 100000, or \"centre\"")
	}
	return date, nil
}

// dataSpan returns the dates of the first and last TOA in use or, with no tim file, START and FINISH.
func dataSpan(in *input) (first, last float64, known bool) {
	first, last = numberOf(in.Model, "START"), numberOf(in.Model, "FINISH")
	if len(in.Pulsars) == 0 {
		return first, last, first > 0 && last > first
	}
	start, _ := in.Model.Parameter("START")
	finish, _ := in.Model.Parameter("FINISH")
	var dates []float64
	for _, toa := range in.pulsar().TOAs().TOAs {
		const slack = 1e-9 // days
		if date := toa.Time().Float64(); toa.Used() && !(start.Free && date < first-slack) && !(finish.Free && date > last+slack) {
			dates = append(dates, date)
		}
	}
	return slices.Min(dates), slices.Max(dates), true
}

// transformProbes returns the TOAs at which to compare the models.
func transformProbes(in *input) *tim.File {
	if len(in.Pulsars) > 0 {
		return in.pulsar().TOAs()
	}
	first, last, known := dataSpan(in)
	if epoch := numberOf(in.Model, "PEPOCH"); !known {
		first, last = epoch-2000, epoch+2000
	}
	dates := make([]float64, 500)
	for k := range dates { // uneven, so as not to keep step with an orbit
		dates[k] = first + (last-first)*(float64(k)+math.Mod(float64(k*k)*math.Phi, 1))/float64(len(dates))
	}
	site := "coe"
	if !hasParameter(in.Model, "RAJ") && !hasParameter(in.Model, "ELONG") {
		site = "@"
	}
	probes := probesAt(dates, site, 1400)
	for k := 0; k < len(dates); k += 2 { // so that a chromatic term is more than a constant
		probes.TOAs[k].Freq = 700
	}
	return probes
}

func (t *transformation) changes() Table {
	table := Table{Name: "changes", Title: "What changed", Columns: []Column{
		{Name: "parameter", Title: "Parameter"}, {Name: "old", Title: "Old"}, {Name: "new", Title: "New"}, {Name: "sigma", Title: "Uncertainty", Numeric: true},
	}}
	old := map[string]string{}
	for _, p := range t.old.Parameters() {
		old[p.Name] = p.Value
	}
	for _, p := range t.new.Parameters() {
		if row := []string{p.Label(), old[p.Name], p.Value, ""}; row[1] != row[2] {
			if p.Sigma > 0 {
				row[3] = format.Sigma(p.Sigma)
			}
			table.Rows = append(table.Rows, row)
		}
		delete(old, p.Name)
	}
	for _, p := range t.old.Parameters() {
		if _, gone := old[p.Name]; gone {
			table.Rows = append(table.Rows, []string{p.Label(), p.Value, "", ""})
		}
	}
	return table
}

// compare reports how far the two models' pulses are from each other, but for a constant.
func (t *transformation) compare(ctx context.Context, in *input, report *Report) error {
	in.Progress("Comparing the models", 0, 0)
	r, err := residualsAt(ctx, in.Data, t.old, t.oldTOAs)
	if err != nil {
		return err
	}
	before, err := r.Phases()
	if err != nil {
		return err
	}
	after, err := phasesAt(ctx, in.Data, t.new, t.newTOAs)
	if err != nil {
		return err
	}
	gaps, dates := make([]float64, len(before)), make([]float64, len(before))
	for i, toa := range r.Index {
		gaps[i], dates[i] = after[i].Sub(before[i]).Sub(after[0].Sub(before[0])).Float64()/t.old.F0(), t.oldTOAs.TOAs[toa].MJD.Float64()
	}
	mean := stat.Mean(gaps, nil)
	for i := range gaps {
		gaps[i] -= mean
	}
	worst, rms := largest(gaps), stat.PopStdDev(gaps, nil)
	where := format.Count(len(gaps), "TOA")
	if len(in.Pulsars) == 0 {
		where = fmt.Sprintf("%d dates from MJD %.0f to %.0f", len(dates), dates[0], dates[len(dates)-1])
	}
	report.Notes = append(report.Notes, fmt.Sprintf("The new model's pulses are within %.3f ns of the old one's (%.3f ns rms), at %s.", worst*1e9, rms*1e9, where))
	if worst > 1e-9 {
		report.Warnings.Add(diag.Pos{}.Warn(diag.ConversionInexact,
			"the new model cannot say all that the old one does, and differs from it by up to %s", format.Duration(worst)))
	}
	report.Tables = append(report.Tables, Table{Name: "agreement", Title: "New model less old",
		Columns: []Column{{"largest", "Largest", "ns", true}, {"rms", "Rms", "ns", true}},
		Rows:    [][]string{{fmt.Sprintf("%.4f", worst*1e9), fmt.Sprintf("%.4f", rms*1e9)}},
	})
	scale, unit := timeUnitFor(worst)
	for i := range gaps {
		gaps[i] *= scale
	}
	report.Figures = []Figure{{Name: "difference", Title: report.Title, Panels: []Panel{{
		X: Axis{Label: "Date (MJD)"}, Y: Axis{Label: "New model less old (" + unit + ")"}, Series: []Series{{Style: Points, X: dates, Y: gaps}},
	}}}}
	return nil
}
