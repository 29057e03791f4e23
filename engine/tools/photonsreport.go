package tools

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"tactus/engine/dd"
	"tactus/engine/internal/photon"
	"tactus/internal/base/format"
)

// The tables and notes of photons.

// Significances, in σ, at which a pulse is called seen, and hinted at.
const detectedSigmas, hintedSigmas = 5, 3

func (r *photonRun) describe() {
	verdict := "No pulse is seen"
	switch sigmas := r.test.Sigmas(); {
	case sigmas >= detectedSigmas:
		verdict = "The pulse is detected"
	case sigmas >= hintedSigmas:
		verdict = "There is a hint of a pulse"
	}
	r.report.note("%s: H = %.1f from %s and %s, which is %.1fσ (a chance of %s in one trial).",
		verdict, r.test.H, format.Count(len(r.photons), "photon"), format.Count(r.test.Harmonics, "harmonic"),
		r.test.Sigmas(), chanceText(r.test.LogChance()))
	r.suggestWeights()
	profile := newPhotonProfile(r.photons, r.profileBins())
	r.report.Tables = []Table{r.testTable(), r.filesTable(), profile.table()}
	r.report.Figures = []Figure{r.pulseFigure(profile), r.growthFigure()}
}

// chanceText writes a probability that may be too small for a float64.
func chanceText(logChance float64) string {
	if logChance > math.Log(1e-3) {
		return format.Significant(math.Exp(logChance), 2)
	}
	return "10" + format.Superscript(int(math.Round(logChance/math.Ln10)))
}

func (r *photonRun) testTable() Table {
	table := Table{Name: "htest", Title: "H-test", Columns: []Column{
		textColumn("weights", "Weights"), numberColumn("photons", "Photons", ""), numberColumn("h", "H", ""),
		numberColumn("harmonics", "Harmonics", ""), numberColumn("log10_chance", "log₁₀ chance", ""),
		numberColumn("sigmas", "Significance", "σ"),
	}}
	add := func(weights string, test photon.HTest) {
		table.addRow(weights, strconv.Itoa(len(r.photons)), format.Fixed(test.H, 3), strconv.Itoa(test.Harmonics),
			format.Fixed(test.LogChance()/math.Ln10, 2), format.Fixed(test.Sigmas(), 2))
	}
	if !r.has("weights") {
		add("none", r.test)
		return table
	}
	add(r.text("weights"), r.test)
	unweighted := photon.NewMoments()
	for _, p := range r.photons {
		unweighted.Add(p.Phase, 1)
	}
	add("none", unweighted.Test())
	return table
}

func (r *photonRun) filesTable() Table {
	table := Table{Name: "files", Title: "Event files", Columns: []Column{
		textColumn("file", "File"), textColumn("mission", "Mission"), textColumn("frame", "Times at"),
		numberColumn("rows", "Rows", ""), numberColumn("used", "Used", ""),
		numberColumn("start", "Start", "MJD"), numberColumn("end", "End", "MJD"),
		numberColumn("exposure", "Good time", "s"), textColumn("energies", "Energies used"),
	}}
	for _, s := range r.selections {
		var start, end, exposure string
		if len(s.Rows) > 0 {
			first, last := s.Dates(s.Rows)
			start, end = format.Fixed(first, 4), format.Fixed(last, 4)
		}
		if s.Exposure() > 0 {
			exposure = format.Fixed(s.Exposure(), 0)
		}
		table.addRow(baseName(s.File), s.Mission, s.Frame.String(), strconv.Itoa(len(s.Time)), strconv.Itoa(len(s.Rows)),
			start, end, exposure, s.Energies(s.Rows))
	}
	return table
}

// phaseDecimals returns how many it takes to give a phase to a nanosecond, however slow the pulsar.
func phaseDecimals(hertz float64) int {
	const fewest, most = 9, 15
	return int(min(max(math.Ceil(9-math.Log10(hertz)), fewest), most))
}

// addListing lists the photons in the order of their files, unless there are very many and no one has asked.
func (r *photonRun) addListing() {
	const mostUnasked = 50000
	if r.Brief && len(r.photons) > mostUnasked {
		r.report.note("There are many photons: --table photons lists them, and --phased saves their phases.")
		return
	}
	table := Table{Name: "photons", Title: "Photons", Long: true, Columns: []Column{
		numberColumn("row", "Row", ""), numberColumn("bat", "At the barycentre", "MJD"),
		numberColumn("phase", "Phase", "turns"),
	}}
	weighted, manyFiles := r.has("weights"), len(r.selections) > 1
	unit := r.selections[0].EnergyUnit
	inOtherUnit := func(s *photon.Selection) bool { return s.EnergyUnit != unit }
	hasEnergy := unit != "" && !slices.ContainsFunc(r.selections, inOtherUnit)
	if weighted {
		table.Columns = append(table.Columns, numberColumn("weight", "Weight", ""))
	}
	if hasEnergy {
		table.Columns = append(table.Columns, numberColumn("energy", "Energy", unit))
	}
	if manyFiles {
		table.Columns = append(table.Columns, textColumn("file", "File"))
	}
	decimals := phaseDecimals(r.Model.F0())
	cells := make([]string, 0, len(r.photons)*len(table.Columns))
	for _, s := range r.selections {
		for _, row := range s.Rows {
			phase := fractionCell(0, s.Phase[row], decimals)
			cells = append(cells, strconv.Itoa(int(row)+1), mjdCell(s.AtBarycentre(int(row))), phase)
			if weighted {
				cells = append(cells, strconv.FormatFloat(s.Weight[row], 'g', -1, 32))
			}
			if hasEnergy {
				cells = append(cells, energyCell(s.Energy[row]))
			}
			if manyFiles {
				cells = append(cells, baseName(s.File))
			}
		}
	}
	table.Rows = slices.AppendSeq(make([][]string, 0, len(r.photons)), slices.Chunk(cells, len(table.Columns)))
	r.report.Tables = append(r.report.Tables, table)
}

func energyCell(energy float64) string {
	if math.IsNaN(energy) {
		return ""
	}
	return strconv.FormatFloat(energy, 'f', -1, 32)
}

// mjdCell writes a date to a nanosecond.
func mjdCell(date dd.MJD) string {
	day, fraction := date.Split()
	return fractionCell(int64(day), fraction, 14)
}

// fractionCell writes a whole number and a fraction, which is never rounded up to 1. It is for a million rows, where
// the general formatters are slow.
func fractionCell(whole int64, fraction float64, decimals int) string {
	one := int64(math.Pow10(decimals))
	var room [40]byte
	cell := strconv.AppendInt(room[:0], whole, 10)
	point := len(cell)
	cell = strconv.AppendInt(cell, one+min(int64(fraction*float64(one)+0.5), one-1), 10)
	cell[point] = '.' // in place of the leading 1, which kept the zeros
	return string(cell)
}

func (p photonProfile) table() Table {
	table := Table{Name: "profile", Title: "Pulse profile", Long: true, Columns: []Column{
		numberColumn("phase", "Phase", "turns"), numberColumn("counts", "Counts", ""), numberColumn("sigma", "±", ""),
	}}
	for bin, sum := range p.sums {
		table.addRow(format.Fixed(p.centre(bin), 6), fmt.Sprintf("%.8g", sum), format.Digits(math.Sqrt(p.squares[bin]), 4))
	}
	return table
}
