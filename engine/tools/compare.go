package tools

import (
	"context"
	"errors"
	"math"
	"slices"

	"tactus/engine/diag"
)

func compareTool() Tool {
	asWritten := noFitOption()
	asWritten.Start = "true" // a form starts from pre-fit against post-fit, which a fit would make the same
	return Tool{
		Name:    "compare",
		Summary: "Compare two models on one set of TOAs",
		About: "Fits both models, A and B, and compares their parameters and residuals. That shows the effect of a " +
			"different clock, ephemeris or orbit model. With --nofit they are compared as written. Differences are B " +
			"− A. The two fits share their TOAs, and so their noise, so a difference in σ is in units of the larger " +
			"uncertainty, not of the two combined.",
		Example: "tactus compare de405.par de440.par psr.tim --plot difference.png",
		Needs:   TwoModels,
		Options: []Option{xAxisOption(), asWritten},
		run:     runCompare,
	}
}

func runCompare(ctx context.Context, in *input) (*Report, error) {
	report := &Report{Title: titleFor("Two models", in.Model)}
	c, err := newComparison(ctx, in, report)
	if err != nil {
		return nil, err
	}
	for row, index := range c.a.Index {
		if other, used := slices.BinarySearch(c.b.Index, index); used && c.a.toa(row).MJD == c.b.toa(other).MJD {
			c.rowsA = append(c.rowsA, row)
			c.rowsB = append(c.rowsB, other)
		}
	}
	if c.rowsA == nil {
		return nil, errors.New("the two models have no TOA in use in common")
	}
	c.addParameters(report)
	report.Tables = append(report.Tables, c.summary())
	c.warnOfConventions(report)
	return report, c.addResiduals(in, report)
}

// warnOfConventions warns when values differ only because the time scales or the epochs do.
func (c *comparison) warnOfConventions(report *Report) {
	if a, b := c.a.pulsar.Setup().TimeScale, c.b.pulsar.Setup().TimeScale; a != b {
		report.Warnings.Add(warn(diag.NotComparable,
			"A is in %s and B in %s, so their parameters differ by that alone; transform one first", a, b))
	}
	for _, epoch := range []string{"PEPOCH", "POSEPOCH", "DMEPOCH"} {
		const sameEpoch = 1e-2 // days
		a := numberOf(c.a.pulsar.Model(), epoch)
		b := numberOf(c.b.pulsar.Model(), epoch)
		if a != 0 && b != 0 && math.Abs(a-b) > sameEpoch {
			report.Warnings.Add(warn(diag.NotComparable,
				"the models have different values of %s, so what refers to it differs by that alone; transform "+
					"one first", epoch))
		}
	}
}
