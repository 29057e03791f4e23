package tools

import (
	"context"
	"fmt"
	"math"
	"strconv"
	"strings"

	"tactus/engine"
	"tactus/engine/diag"
	"tactus/engine/internal/typeset"
	"tactus/internal/base/format"
	"tactus/internal/base/text"
)

// The section of a published table that describes the fit and the data set.

// fitSummary is the figures of a fit as the table has them; "" for one that is not known.
type fitSummary struct {
	toas, rms, reducedChi2 string
	dof                    int // 0 if it is not known
	weighted               bool
}

func (p *publication) dataSet(ctx context.Context) (typeset.Section, error) {
	s := typeset.Section{Heading: "Fit and data set"}
	if p.model.Name() != "" {
		s.Add("Pulsar name", typesetName(p.model.Name()))
	}
	if first, last, known := dataSpan(p.input); known {
		s.Add("MJD range", fmt.Sprintf("%.1f–%.1f", first, last))
		fromMiddle := math.Abs(numberOf(p.model, "PEPOCH") - (first+last)/2)
		if fromMiddle > (last-first)/4 {
			p.report.Warnings.Add(warn(diag.UnfitToPublish,
				"PEPOCH is far from the middle of the data, which inflates the uncertainties; transform --epoch "+
					"centre moves it").As(diag.Note))
		}
	}
	summary, err := p.summariseFit(ctx)
	if err != nil {
		return s, err
	}
	if summary.toas != "" {
		s.Add("Number of TOAs", summary.toas)
	}
	if summary.rms != "" {
		s.Add("Rms timing residual (µs)", summary.rms)
	}
	s.Add("Weighted fit", yesOrNo(summary.weighted))
	switch {
	case summary.dof > 0:
		s.Add("Reduced χ² (degrees of freedom)", fmt.Sprintf("%s (%d)", summary.reducedChi2, summary.dof))
	case summary.weighted && summary.reducedChi2 != "":
		s.Add("Reduced χ²", summary.reducedChi2)
	}
	if p.derivedModel.fit != nil {
		s.Add("Fit converged", yesOrNo(p.derivedModel.fit.Converged))
	}
	return s, nil
}

// summariseFit takes what it can from the TOAs, and the rest from the par file.
func (p *publication) summariseFit(ctx context.Context) (summary fitSummary, err error) {
	summary = fitSummary{
		toas:        p.stated("NTOA"),
		rms:         p.stated("TRES"),
		reducedChi2: p.stated("CHI2R"),
		weighted:    p.set.Settings.Weighted,
	}
	if len(p.Pulsars) == 0 {
		return summary, nil
	}
	fit := p.derivedModel.fit
	var r *engine.Residuals
	if fit != nil {
		r, p.pulsar = fit.Post, fit.Pulsar
	} else if r, p.pulsar, err = p.residuals(ctx, p.Pulsars[0], p.report); err != nil {
		return summary, err
	}
	summary.toas = strconv.Itoa(len(r.Index))
	summary.rms = strings.TrimSuffix(fmt.Sprintf("%#.4g", r.RMS*1e6), ".")
	summary.weighted = p.pulsar.Setup().Weighted
	if fit == nil || !summary.weighted || fit.Dof <= 0 {
		return summary, nil
	}
	reduced := fit.Chi2 / float64(fit.Dof)
	summary.reducedChi2, summary.dof = fmt.Sprintf("%.2f", reduced), fit.Dof
	allowed := max(0.2, 3*math.Sqrt(2/float64(fit.Dof))) // about 20%, or 3σ
	if math.Abs(math.Log(reduced)) > allowed {
		p.report.Warnings.Add(warn(diag.UnfitToPublish,
			"the reduced χ² is %.3g, so the TOAs' uncertainties or the model need attention", reduced))
	}
	return summary, nil
}

// stated returns a figure that the par file gives of its own fit.
func (p *publication) stated(name string) string {
	note, _ := p.model.Parameter(name)
	value, _, _ := strings.Cut(note.Value, " ")
	if number, err := text.Number(value); err == nil && name != "NTOA" {
		return format.Typeset(strconv.FormatFloat(number, 'g', 4, 64))
	}
	return value
}

func yesOrNo(on bool) string {
	if on {
		return "Yes"
	}
	return "No"
}
