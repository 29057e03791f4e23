package cli

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/tim"
	"tactus/engine/tools"
	"tactus/internal/tempo2"
)

// The files that tempo2's flags and plug-ins write after a fit.

// outputs is a fit, and what its files are made with.
type outputs struct {
	ctx context.Context
	job *tempo2Job
	fit *engine.Fit

	unselected *tim.File // its TOAs before the flags deleted any
}

// outputFile is a file's name and how to make it.
type outputFile struct {
	name    string
	content func(*outputs) ([]byte, error)
}

// pluginFiles lists the plug-ins that do no more than write a file.
func pluginFiles() map[string]outputFile {
	return map[string]outputFile{
		"resid2":          {"resid2.tmp", resid2},
		"add_pulsenumber": {"withpn.tim", numberedTOAs},
		"exportres":       {"out.res", exportedResiduals},
	}
}

// saveFits writes the files that the flags ask for, once it has made them all. As in tempo2, they are
// for the last pulsar, and with several pulsars each has a par file that ends in its number.
func (job *tempo2Job) saveFits(ctx context.Context, fits []*engine.Fit) error {
	line := job.line
	wanted := []outputFile{{line.outPar, fittedPar}, {line.outTim, selectedTOAs}, pluginFiles()[line.plugin]}
	if line.residuals {
		wanted = append(wanted, outputFile{"residuals.dat", residualsDat})
	}
	wanted = slices.DeleteFunc(wanted, func(file outputFile) bool { return file.name == "" })
	var files []tools.File
	for i, f := range fits {
		var its []outputFile
		if len(fits) > 1 && line.outPar != "" {
			its = append(its, outputFile{fmt.Sprintf("%s_%d", line.outPar, i+1), fittedPar})
		}
		if i == len(fits)-1 {
			its = append(its, wanted...)
		}
		for _, file := range its {
			content, err := file.content(&outputs{ctx, job, f, job.unselected[f.Pulsar.TOAs()]})
			if err != nil {
				return err
			}
			files = append(files, tools.File{Name: file.name, Content: string(content)})
		}
	}
	if len(wanted) > 0 && len(fits) > 1 {
		note := diag.Pos{}.Warn(diag.OutputLimited, "a file without a number in its name is for the last pulsar")
		if err := job.warn(diag.Warnings{note.As(diag.Note)}); err != nil {
			return err
		}
	}
	return job.writeOutputs(files, fits)
}

// writeOutputs lets a script update its par file in place, but never lose its TOAs.
func (job *tempo2Job) writeOutputs(files []tools.File, fits []*engine.Fit) error {
	for _, file := range files {
		renumbers := file.Name == pluginFiles()["add_pulsenumber"].name // it keeps every TOA
		for _, f := range fits {
			err := checkOutput(file.Name, f.Pulsar)
			if err != nil && !(renumbers && len(fits) == 1) {
				return err
			}
		}
	}
	for _, file := range files {
		if err := job.writeFile(file.Name, []byte(file.Content)); err != nil {
			return err
		}
	}
	return nil
}

// rows lists the TOAs, with those that the flags deleted if so asked.
func (o *outputs) rows(withDeleted bool) ([]tempo2.Row, error) {
	if withDeleted {
		return tempo2.Rows(o.ctx, o.fit.Pulsar, o.fit.Post, o.unselected)
	}
	return tempo2.Rows(o.ctx, o.fit.Pulsar, o.fit.Post, nil)
}

func fittedPar(o *outputs) ([]byte, error) {
	rows, err := o.rows(false)
	if err != nil {
		return nil, err
	}
	m, err := tempo2.Rezeroed(o.fit, rows)
	if err != nil {
		return nil, err
	}
	p, err := o.fit.Pulsar.With(o.ctx, m, o.fit.Pulsar.TOAs(), o.job.loadOptions())
	if err != nil {
		return nil, err
	}
	par, notes, err := p.Export(o.ctx)
	return par, errors.Join(err, o.job.warn(notes))
}

func selectedTOAs(o *outputs) ([]byte, error) { return o.fit.Pulsar.TOAs().Bytes(), nil }

// numberedTOAs is the tim file with each TOA's pulse number, counted from the first.
func numberedTOAs(o *outputs) ([]byte, error) {
	rows, err := o.rows(true)
	if err != nil {
		return nil, err
	}
	pulses, err := tempo2.Pulses(rows, o.fit.Pulsar.Model())
	if err != nil {
		return nil, err
	}
	file := o.fit.Pulsar.TOAs().Edited(nil)
	for i, row := range rows {
		toa := &file.TOAs[row.TOA]
		// The file keeps its PHASE lines, so the number must not count them too.
		turns := toa.Turns - file.TOAs[rows[0].TOA].Turns
		tempo2.NumberPulse(toa, pulses[i].AddFloat(turns).Fixed(0))
	}
	return file.Bytes(), nil
}

// columnsOf returns some of the engine's columns for each row.
func columnsOf(rows []tempo2.Row, names ...string) (map[string][]dd.Float, error) {
	columns := map[string][]dd.Float{}
	for _, name := range names {
		values, err := tempo2.Column(rows, name)
		if err != nil {
			return nil, err
		}
		columns[name] = values
	}
	return columns, nil
}

// residualsDat has a line for each TOA: days from PEPOCH, then the residual and its uncertainty in seconds.
func residualsDat(o *outputs) (out []byte, err error) {
	rows, err := o.rows(true)
	if err != nil {
		return nil, err
	}
	columns, err := columnsOf(rows, "bat", "err")
	if err != nil {
		return nil, err
	}
	epoch, _ := o.fit.Pulsar.Model().Parameter("PEPOCH")
	for i, row := range rows {
		days := columns["bat"][i].Sub(epoch.Number).Float64()
		out = fmt.Appendf(out, "%.10g %.10g %.10g\n", days, row.Residual, columns["err"][i].Float64()*1e-6)
	}
	return out, nil
}

// exportedResiduals has a line for each TOA of the fit: sat; the residual and its uncertainty in turns; the
// pulse; the name; those two in seconds; bat; the barycentric frequency; and red, DM and chromatic noise.
func exportedResiduals(o *outputs) (out []byte, err error) {
	rows, err := o.rows(false)
	if err != nil {
		return nil, err
	}
	columns, err := columnsOf(rows, "sat", "bat", "err", "freq_ssb",
		"red_noise", "band_noise", "group_noise", "dm_noise", "chromatic_noise")
	if err != nil {
		return nil, err
	}
	m := o.fit.Pulsar.Model()
	pulses, err := tempo2.Pulses(rows, m)
	if err != nil {
		return nil, err
	}
	for i, row := range rows {
		if row.Of != o.fit.Post {
			continue
		}
		at := func(name string) float64 { return columns[name][i].Float64() }
		sigma := at("err") * 1e-6
		red := at("red_noise") + at("band_noise") + at("group_noise")
		out = fmt.Appendf(out, "%s %f %f %s %s %.6g %.6g %s %8.3f %.15g %.15g %.15g\n",
			columns["sat"][i].Fixed(15), row.Residual*m.F0(), sigma*m.F0(), pulses[i].Fixed(0),
			o.fit.Pulsar.TOAs().TOAs[row.TOA].Name, row.Residual, sigma, columns["bat"][i].Fixed(15),
			at("freq_ssb"), red, at("dm_noise"), at("chromatic_noise"))
	}
	return out, nil
}

// resid2 is tempo1's file: a Fortran record of nine little-endian doubles for each TOA.
func resid2(o *outputs) ([]byte, error) {
	f := o.fit
	const recordBytes = 9 * 8
	const bat, residual, orbitalPhase, freq, sigma = 0, 1, 2, 3, 4 // places in columns
	columns, err := f.Post.Table("bat", "residual", "orbital_phase", "freq_ssb", "err")
	if err != nil {
		return nil, err
	}
	pre, _ := f.Pre.Column("residual") // a column that exists, and needs no model
	weights := make([]float64, len(pre))
	weighted := f.Pulsar.Setup().Weighted
	for i, err := range columns[sigma] {
		weights[i] = 1
		if weighted {
			weights[i] = math.Pow(err.Float64(), -2)
		}
	}
	floats.Scale(float64(len(weights))/floats.Sum(weights), weights)
	spin := f.Pulsar.Model().F0()
	var out []byte
	for i := range pre {
		at := func(column int) float64 { return columns[column][i].Float64() }
		record := []float64{
			at(bat), at(residual) * spin, at(residual), at(orbitalPhase),
			at(freq), weights[i], at(sigma), pre[i] * spin,
			0, // a correction to the DM, which tempo1 takes from the tim file
		}
		out = binary.LittleEndian.AppendUint32(out, recordBytes)
		for _, value := range record {
			out = binary.LittleEndian.AppendUint64(out, math.Float64bits(value))
		}
		out = binary.LittleEndian.AppendUint32(out, recordBytes)
	}
	return out, nil
}
