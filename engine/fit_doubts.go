package engine

import (
	"math"
	"strings"

	"tactus/engine/diag"
	"tactus/engine/internal/model"
	"tactus/engine/internal/param"
	"tactus/internal/base/format"
	"tactus/internal/base/text"
)

// surprises reports where a fit is not the one that the files' author is likely to expect.
func (f *Fit) surprises() (warnings diag.Warnings) {
	file := f.Pre.pulsar.set().Pos()
	if len(f.system.Slots) == 0 {
		warnings.Add(file.Warn(diag.NothingFree,
			"no parameter is free, so only a constant offset is fitted; a 1 after a value frees it").As(diag.Note))
	}
	if f.ignoresUncertainties() {
		warnings.Add(file.Warn(diag.Unweighted, "there is no MODE line, so the fit gives every TOA the same weight, "+
			"as tempo2 does; add the line MODE 1 to weight them by their uncertainties, as PINT does").As(diag.Note))
	}
	if recorded, missed := f.missesRecord(); missed {
		warnings.Add(f.Pre.pulsar.set().Get(model.TRES).Pos.Warn(diag.RecordMissed,
			"TRES records an rms of %s for as many TOAs, but this fit has %s; "+
				"if neither file has changed since, the program that wrote TRES read them in another way",
			format.Duration(recorded), format.Duration(f.Post.RMS)))
	}
	return warnings
}

// ignoresUncertainties reports whether the fit is unweighted by default, and weights would make a difference.
func (f *Fit) ignoresUncertainties() bool {
	p := f.Pre.pulsar
	isChosen := p.set().Get(model.MODE) != nil || p.TOAs().Weighted != nil
	if p.dataset().Weighted || isChosen {
		return false
	}
	least, most := math.Inf(1), 0.0
	for i := range p.dataset().TOAs {
		least = min(least, p.dataset().TOAs[i].Err)
		most = max(most, p.dataset().TOAs[i].Err)
	}
	return least > 0 && most > least
}

// missesRecord compares the residuals with the par file's TRES, where that seems to be of the same TOAs. It is a
// net for any convention that is not known here. With correlated noise, programs differ in what TRES measures.
func (f *Fit) missesRecord() (recorded float64, missed bool) {
	const margin, rounding = 1.5, 5e-9 // tempo1 writes TRES to 10 ns
	p := f.Pre.pulsar
	recorded = firstNumber(p.set().Get(model.TRES)) * 1e-6
	sameTOAs := firstNumber(p.set().Get(model.NTOA)) == float64(len(f.Post.Index))
	if !sameTOAs || !(recorded > 0) || p.dataset().Correlated() {
		return 0, false
	}
	return recorded, min(f.Pre.RMS, f.Post.RMS) > margin*(recorded+rounding)
}

// firstNumber returns the number with which a line of words starts, or 0.
func firstNumber(line *param.Param) float64 {
	if line == nil {
		return 0
	}
	word, _, _ := strings.Cut(line.Word, " ")
	number, _ := text.Number(word)
	return number
}
