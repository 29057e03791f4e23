package tools

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/internal/convert"
	"tactus/engine/internal/model"
	"tactus/engine/tim"
)

func transformTool() Tool {
	return Tool{
		Name:    "transform",
		Summary: "Convert a model to another time scale, frame, orbit model or epoch",
		About: "Rewrites a par file so that it predicts the same pulses, without a fit. Comments and other lines " +
			"stay as they are. It then evaluates both models, at your TOAs or at 500 dates, and reports how far " +
			"apart their pulses are. That is under a nanosecond for a change of time scale or frame. For an orbit " +
			"model or an epoch, it depends on whether the new model can express all of the old one.\n\n" +
			"TOAs at the barycentre and the flags -dm, -dmo and -radd are in the model's time scale too. If you give " +
			"a tim file that has any, a converted tim file is written as well.",
		Example: "tactus transform old.par --units tcb --epoch 57000 > new.par",
		Needs:   OneModel,
		Options: []Option{
			{Name: "units", Kind: Choice, Choices: []string{"tcb", "tdb"}, Help: "time scale to convert to"},
			{Name: "assume", Kind: Choice, Choices: []string{"tcb", "tdb"}, Default: "tcb",
				Help: "time scale of a file with no UNITS or EPHVER line; tempo1's files are in tdb"},
			{Name: "frame", Kind: Choice, Choices: []string{"equatorial", "ecliptic"},
				Help: "coordinates to convert to"},
			{Name: "binary", Kind: Choice, Choices: []string{"bt", "dd", "ell1"}, Help: "orbit model to convert to"},
			{Name: "epoch", Kind: Text, Unit: "MJD", Offers: []string{"centre"},
				Help: "new epoch, or \"centre\" for the middle of the TOAs"},
		},
		run: runTransform,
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
	t := &transformation{old: in.Model, oldTOAs: comparisonTOAs(in)}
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
		report.Warnings.Add(diag.Pos{}.Warn(diag.TOAsConverted,
			"the tim file has TOAs or flags in the old time scale; "+
				"use the converted one with the new model (--out FOLDER saves both)"))
	}
	report.Tables = []Table{t.changes()}
	err := t.compare(ctx, in, report)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		report.Warnings.Add(diag.Pos{}.Warn(diag.ConversionUnchecked, "the two models could not be compared: %v", err))
	}
	report.Notes = append(report.Notes, m.Notes...)
	if m.Mixed {
		report.note("A par file holds no correlations, so uncertainties were combined as if independent. A fit gives the " +
			"true ones.")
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
		scaling.AllAtBarycentre = !slices.ContainsFunc(t.oldTOAs.TOAs, func(toa tim.TOA) bool {
			return !scaling.AtBarycentre(toa.Site)
		})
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
